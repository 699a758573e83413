/* Holding a call against the rows of its type, for the validator. */
#ifndef DSC_CALL_ROW_RULES_H
#define DSC_CALL_ROW_RULES_H

#include "call/problems.h"
#include "call/tables.h"

void dsc_check_rows(const struct dsc_call *call, enum dsc_edition edition, enum dsc_class equipment,
                    struct dsc_problems *problems);

#endif
