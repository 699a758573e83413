/* The two forms of a distress attempt (M.493 11.1; M.541 Annex 1, 3.1.3). */
#ifndef DSC_CALL_ATTEMPT_H
#define DSC_CALL_ATTEMPT_H

#include "call/band_plan.h"

/* So many alerts on one frequency with no gap, or one on each of DSC_DISTRESS_FREQUENCIES_HZ. */
enum { DSC_ALERTS_IN_ATTEMPT = 5 };

#endif
