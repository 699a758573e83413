/* How much of one transmission the receiver holds. */
#ifndef DSC_DECODE_CAPACITY_H
#define DSC_DECODE_CAPACITY_H

#include "link/frame.h"

enum {
    /* The longest call of the tables has 34 symbols, and all seven expansions together 46. */
    CALL_SYMBOLS_MAX = 40,
    EXPANSION_SYMBOLS_MAX = 48,
    READ_CHARACTERS = DSC_CALL_START + 2 * (CALL_SYMBOLS_MAX + EXPANSION_SYMBOLS_MAX) +
                      2 * DSC_CLOSING_CHARACTERS,
    READ_BITS = READ_CHARACTERS * DSC_CHARACTER_BITS,

    PHASING_CHARACTERS = 2 * DSC_PHASING_RX_COUNT,
    PHASING_BITS = PHASING_CHARACTERS * DSC_CHARACTER_BITS,
    /* A squelch that opens late may leave only the five phasing characters from here on. */
    LATE_PHASING = 9,
    /* The phasing, and all four copies of the format specifier. */
    OPENING_CHARACTERS = 20,
};

#endif
