/* Finds where a call opens when its phasing is lost, from the time diversity of M.493 1.2.1: a
 * format specifier, and then valid characters that come again five places later. It works on the
 * correlator's streams of tone contrast, in which one bit lies `stride` values after the last. */
#ifndef DSCDEMOD_SEARCH_REPETITION_H
#define DSCDEMOD_SEARCH_REPETITION_H

#include "dscdemod/receiver/baseband/track.h"

/* The symbols after the format specifiers, and the bits from UNPHASED_START that hold them. */
enum {
    REPEATED_SYMBOLS = UNPHASED_SYMBOLS - 2,
    REPETITION_BITS = (UNPHASED_END - UNPHASED_START) * DSC_CHARACTER_BITS,
};

struct repetition {
    float strength; /* the contrast of a bit; negative on the other sideband */
    dsc_symbol symbols[UNPHASED_SYMBOLS];
};

/* `values` begins with the first bit of the character at UNPHASED_START. False unless a call
 * seems to open there. */
bool repetition_read(const float *values, size_t stride, struct repetition *repetition);

#endif
