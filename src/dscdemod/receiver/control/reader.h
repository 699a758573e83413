/* Reads a transmission from what has come of it so far, or says when to try again. */
#ifndef DSCDEMOD_CONTROL_READER_H
#define DSCDEMOD_CONTROL_READER_H

#include "dscdemod/receiver/control/burst_decoder.h"
#include "dscdemod/receiver/heard_call.h"

enum input_state { INPUT_FLOWING, INPUT_STALLED, INPUT_ENDED };

struct opening {
    double log_odds;
    float amplitude; /* the geometric mean of the two tones', so one tone alone counts for little */
    float energy;    /* that the phasing explains */
};

struct reading {
    bool finished;
    size_t characters;      /* to wait for; once finished, that it had */
    struct heard_call call; /* once finished; with no symbols if too few could be read */
};

/* Refines the track, and says whether a call opens there. */
bool reader_confirm(struct burst_decoder *decoder, const struct history *history,
                    struct track *track, struct opening *opening);

/* Follows reader_confirm(), for an opening that is to be followed. It may move the track. */
void reader_find_path(struct burst_decoder *decoder, struct track *track, struct path *path);

void reader_read(struct burst_decoder *decoder, struct burst burst, enum input_state input,
                 struct reading *reading);

#endif
