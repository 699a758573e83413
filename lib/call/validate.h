/* Holding a call against the standard. */
#ifndef DSC_CALL_VALIDATE_H
#define DSC_CALL_VALIDATE_H

#include "call/problems.h"
#include "call/tables.h"

/* Adds each rule that a completed or parsed call breaks, and what that class of equipment may not
 * send. An unknown band may be either. With an edition, the rules of M.541 on working channels hold
 * too. True when it added nothing. */
bool dsc_validate(const struct dsc_call *call, enum dsc_edition edition, enum dsc_class equipment,
                  struct dsc_problems *problems);

/* The same for what depends on the frequency on which a call is sent; only with an edition. */
bool dsc_validate_frequency(const struct dsc_call *call, double sent_khz, enum dsc_edition edition,
                            enum dsc_class equipment, struct dsc_problems *problems);

#endif
