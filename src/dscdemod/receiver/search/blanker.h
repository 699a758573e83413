/* Turns down static crashes on MF/HF. */
#ifndef DSCDEMOD_SEARCH_BLANKER_H
#define DSCDEMOD_SEARCH_BLANKER_H

#include "dscdemod/receiver/search/history.h"

/* The usual level is judged over 0.48 s. */
enum { BLANKER_BLOCKS = 24 };

struct blanker {
    /* The newest block first. */
    float total[BLANKER_BLOCKS];
    float broadband[BLANKER_BLOCKS];
};

void blanker_run(struct blanker *blanker, float complex block[BLOCK]);

#endif
