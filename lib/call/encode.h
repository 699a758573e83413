/* From a call to its symbols. */
#ifndef DSC_CALL_ENCODE_H
#define DSC_CALL_ENCODE_H

#include "call/call.h"

/* Encodes a completed call whether or not it is valid, with its expansion if it has one. False
 * only when raw symbols make it too long for a sequence. */
bool dsc_encode(const struct dsc_call *call, struct dsc_sequence *sequence);

#endif
