/* How much of one transmission the receiver holds. */
#ifndef DSCDEMOD_ESTIMATE_CAPACITY_H
#define DSCDEMOD_ESTIMATE_CAPACITY_H

#include "link/frame.h"

enum {
    /* The longest call of the tables has 34 symbols, and all seven expansions together 46. */
    CALL_SYMBOLS_MAX = 40,
    EXPANSION_SYMBOLS_MAX = 48,
    READ_CHARACTERS = DSC_CALL_START + 2 * (CALL_SYMBOLS_MAX + EXPANSION_SYMBOLS_MAX) +
                      2 * DSC_CLOSING_CHARACTERS,
    READ_BITS = READ_CHARACTERS * DSC_CHARACTER_BITS,

    /* Room at each end for a clock that is 1% out. */
    CHANNEL_MARGIN_BITS = 24,
    CHANNEL_SAMPLES = (READ_BITS + 4 * CHANNEL_MARGIN_BITS) * 8,
};

#endif
