/* The ten-bit error-detecting code of M.493 Table 1. */
#ifndef DSC_LINK_CODE_H
#define DSC_LINK_CODE_H

#include "link/sequence.h"

enum { DSC_CHARACTER_BITS = 10, DSC_INFORMATION_BITS = 7 };

/* Bit i of the word is the i-th bit sent; 1 is Y. */
uint16_t dsc_code_word(dsc_symbol symbol);

/* DSC_LOST when the check bits do not fit. */
dsc_symbol dsc_code_symbol(uint16_t word);

#endif
