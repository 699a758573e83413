/* From what a sender chooses to a whole call. */
#ifndef DSC_CALL_COMPLETE_H
#define DSC_CALL_COMPLETE_H

#include "call/call.h"

/* Fills in what the standard implies: the band (by the fields, else VHF) and each absent code. */
void dsc_call_complete(struct dsc_call *call);

#endif
