/* M.541 on the working channel that a call names: when it needs one, and which it may not name. */
#ifndef DSC_CALL_CHANNEL_RULES_H
#define DSC_CALL_CHANNEL_RULES_H

#include "call/problems.h"

void dsc_check_working_channel(const struct dsc_call *call, struct dsc_problems *problems);

#endif
