#include "link/code.h"

enum { INFORMATION_MASK = (1 << DSC_INFORMATION_BITS) - 1 };

/* M.493 1.1.1: the information goes low bit first, the count of its zeros high bit first. */
uint16_t dsc_code_word(dsc_symbol symbol)
{
    const unsigned information = (unsigned)symbol & INFORMATION_MASK;
    unsigned zeros = 0;
    for (unsigned bit = 0; bit < DSC_INFORMATION_BITS; bit++)
        zeros += ~information >> bit & 1;
    const unsigned check = (zeros >> 2 & 1) | (zeros & 2) | (zeros & 1) << 2;
    return (uint16_t)(information | check << DSC_INFORMATION_BITS);
}

dsc_symbol dsc_code_symbol(uint16_t word)
{
    const dsc_symbol symbol = (dsc_symbol)(word & INFORMATION_MASK);
    if (dsc_code_word(symbol) != word)
        return DSC_LOST;
    return symbol;
}
