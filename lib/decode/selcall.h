/* Land-mobile selcall (CCIR 493-4) shares DSC's modem and its code, and can pass for a call. */
#ifndef DSC_DECODE_SELCALL_H
#define DSC_DECODE_SELCALL_H

#include "decode/evidence.h"

/* The symbols before the EOS: in one that only calls, and in one that carries a message. */
enum { SELCALL_SHORT = 14, SELCALL_LONGEST = 36 };

/* The log odds that the characters are selcall, with its phasing, against characters in no order.
 */
double selcall_log_odds(const struct evidence *evidence, size_t symbols_max);

#endif
