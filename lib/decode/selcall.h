/* Tells land-mobile selcall (CCIR 493-4) from DSC, whose modem and code it shares. */
#ifndef DSC_DECODE_SELCALL_H
#define DSC_DECODE_SELCALL_H

#include "decode/map_decoder.h"

/* `call` is the decision that this evidence gave. */
bool is_selcall(const struct evidence *evidence, const struct decision *call);

/* The same, but so plainly that it cannot be a call which has slipped. */
bool is_plainly_selcall(const struct evidence *evidence, const struct decision *call);

#endif
