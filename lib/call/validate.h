/* Holding a call against the standard. */
#ifndef DSC_CALL_VALIDATE_H
#define DSC_CALL_VALIDATE_H

#include "call/problems.h"
#include "call/tables.h"

/* The field has a value, as against none or "unknown". */
bool dsc_call_holds(const struct dsc_call *call, enum dsc_field field);

/* Adds each rule that a completed or parsed call breaks, and what that class of equipment may not
 * send. An unknown band may be either. True when it added nothing. */
bool dsc_validate(const struct dsc_call *call, enum dsc_class equipment,
                  struct dsc_problems *problems);

#endif
