/* Message 2 of an ordinary call (M.493 8.3.2): frequencies, channels, a position or a duration. */
#ifndef DSC_CALL_WORKING_H
#define DSC_CALL_WORKING_H

#include "call/call.h"
#include "call/digits.h"

enum { DSC_POSITION_MARK = 55 }; /* before a position that stands for frequencies (Table 6) */

void dsc_working_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_working_read(struct dsc_call *call, struct dsc_slice symbols);
void dsc_duration_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_duration_read(struct dsc_call *call, struct dsc_slice symbols);
bool dsc_working_needs_10_hz(const struct dsc_call *call);

/* The length of the frequency message, or of a duration, with which these symbols begin. */
size_t dsc_working_width(const struct dsc_call *call, struct dsc_slice rest);

#endif
