/* The characters that --corrupt names. */
#ifndef DSCMOD_CORRUPTION_H
#define DSCMOD_CORRUPTION_H

#include "link/frame.h"

enum { CORRUPTION_SYMBOLS = 2 * DSC_SYMBOLS_MAX };

/* By a symbol's place in its line, the expansion's following the call's. */
struct corruption {
    bool dx[CORRUPTION_SYMBOLS];
    bool rx[CORRUPTION_SYMBOLS];
};

/* Adds a list such as "dx:3,rx:5-7,9", counted from 1. False if it is not one. */
bool corruption_parse(struct corruption *corruption, const char *list);

/* Marks those places of the sequence's frame. */
void corruption_mark(const struct corruption *corruption, const struct dsc_sequence *sequence,
                     bool corrupt[DSC_FRAME_MAX]);

#endif
