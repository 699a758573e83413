/* Looks for the signs that a transmission is not one unbroken call on a steady clock. */
#ifndef DSCDEMOD_CONTROL_SYMPTOMS_H
#define DSCDEMOD_CONTROL_SYMPTOMS_H

#include "decode/map_decoder.h"
#include "dscdemod/receiver/control/demodulator.h"

struct symptoms {
    bool any;          /* the reading is not sure, or one of the following holds */
    bool may_slip;     /* the symbols, the phase or the level suggest a slip */
    bool broken;       /* the symbols are more likely broken than not */
    struct join join;  /* where such a slip would be */
    bool join_is_seen; /* that place comes from the waveform, and not only from the symbols */
    size_t anchor;     /* the first character that is known to be on the track */
};

/* The decisions are those that the demodulator's evidence gave. */
struct symptoms symptoms_find(const struct demodulator *demodulator, const struct prior *prior,
                              const struct decisions *decisions);

#endif
