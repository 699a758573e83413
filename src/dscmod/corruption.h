/* The characters that --corrupt names. */
#ifndef DSCMOD_CORRUPTION_H
#define DSCMOD_CORRUPTION_H

#include "link/frame.h"

enum {
    CORRUPTION_SYMBOLS = 2 * DSC_SYMBOLS_MAX,
    CORRUPTION_PHASING = DSC_PHASING_DX_COUNT + DSC_PHASING_RX_COUNT,
};

/* By a symbol's place in its line, the expansion's following the call's. */
struct corruption {
    bool dx[CORRUPTION_SYMBOLS];
    bool rx[CORRUPTION_SYMBOLS];
    bool phasing[CORRUPTION_PHASING]; /* in the order of sending */
};

/* Adds a list such as "dx:3,rx:5-7,9" or "phasing:1-8,11", counted from 1. False if it is not one.
 */
bool corruption_parse(struct corruption *corruption, const char *list);

/* Marks those places of the sequence's frame. */
void corruption_mark(const struct corruption *corruption, const struct dsc_sequence *sequence,
                     bool corrupt[DSC_FRAME_MAX]);

#endif
