/* Reads a transmission from what has come of it so far, or says when to try again. */
#ifndef DSCDEMOD_CONTROL_READER_H
#define DSCDEMOD_CONTROL_READER_H

#include "dscdemod/receiver/control/burst_decoder.h"
#include "dscdemod/receiver/heard_call.h"

enum input_state { INPUT_FLOWING, INPUT_STALLED, INPUT_ENDED };

struct reader {
    struct demodulator *demodulator;
    struct burst_decoder decoder;
};

struct opening {
    double log_odds;
    float amplitude; /* the geometric mean of the two tones', so one tone alone counts for little */
};

struct reading {
    bool finished;
    size_t characters;      /* to wait for; once finished, that it had */
    struct heard_call call; /* once finished; with no symbols if too few could be read */
};

/* NULL when out of memory. `fm_signal` may be NULL. */
struct reader *reader_create(const struct fm_signal *fm_signal);
void reader_destroy(struct reader *reader);

/* Refines the track, and says whether a call opens there. */
bool reader_confirm(struct reader *reader, const struct history *history, struct track *track,
                    struct opening *opening);

void reader_read(struct reader *reader, const struct history *history, const struct track *track,
                 size_t characters, enum input_state input, struct reading *reading);

#endif
