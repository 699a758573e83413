/* The band of a call, and what follows from it. */
#ifndef DSC_CALL_BAND_H
#define DSC_CALL_BAND_H

#include "call/call.h"

/* The call's band, or else the one that its fields point to, or else DSC_BAND_UNKNOWN. */
enum dsc_band dsc_call_band(const struct dsc_call *call);

/* The length of the dot pattern (3.4). */
size_t dsc_call_dots(const struct dsc_call *call);

/* A position stands in place of the frequencies, as only on MF/HF it may (8.3.2.3.1). */
bool dsc_working_is_position(const struct dsc_call *call);

#endif
