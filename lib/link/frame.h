/*
 * The characters of a call as they go on the air (M.493 Figure 1). DX and RX positions alternate:
 *
 *     DX  125 125 125 125 125 125  A   A   m1  m2 ... EOS ECC EOS EOS | 100 d1  d2 ... EOS EOS
 *     RX  111 110 109 108 107 106 105 104  A   A  ... ..  ..  EOS ECC | 126 126 100 .. EOS ecc
 */
#ifndef DSC_LINK_FRAME_H
#define DSC_LINK_FRAME_H

#include "link/code.h"
#include "link/modem.h"

enum {
    DSC_PHASING_DX = 125,       /* 3.2.1 */
    DSC_PHASING_RX_FIRST = 111, /* 3.2.2, counting down to 104 */
    DSC_PHASING_DX_COUNT = 6,   /* 3.2 */
    DSC_PHASING_RX_COUNT = 8,
    DSC_RX_DELAY = 5, /* characters from a symbol's DX copy to its RX copy (1.2.1) */

    DSC_CALL_START = 2 * DSC_PHASING_DX_COUNT, /* the first format specifier's DX copy */
    DSC_CLOSING_CHARACTERS = 4,                /* the two pairs after the ECC's DX copy */
    DSC_FRAME_MAX = DSC_CALL_START + 2 * (2 * DSC_SYMBOLS_MAX + DSC_CLOSING_CHARACTERS),

    DSC_DOTS_SHORT = 20, /* 3.4.2 */
    DSC_DOTS_LONG = 200, /* 3.4.1 */
};

/* Symbol i of the call is at DSC_CALL_START + 2 i, and again DSC_RX_DELAY later. */
struct dsc_frame {
    size_t count;
    dsc_symbol at[DSC_FRAME_MAX];
};

/* The phasing symbol at this place of a frame, or DSC_LOST if the place belongs to the call. */
dsc_symbol dsc_phasing_symbol(size_t place);

/* A lost symbol stays DSC_LOST in the frame. */
void dsc_frame_build(const struct dsc_sequence *sequence, struct dsc_frame *frame);

/* Bit `index` of a transmission that opens with `dots` dots. A lost symbol is sent as a word that
 * fails the ten-bit check. */
bool dsc_frame_bit(const struct dsc_frame *frame, size_t dots, size_t index);

size_t dsc_bit_count(const struct dsc_sequence *sequence, size_t dots);

double dsc_airtime_s(const struct dsc_sequence *sequence, size_t dots, enum dsc_band band);

#endif
