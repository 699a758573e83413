/* Whether a call is about the same distress as a case. When in doubt it is not, because two stories
 * of one casualty hide nothing, but one story of two casualties would. */
#ifndef DSC_TRAFFIC_TIE_H
#define DSC_TRAFFIC_TIE_H

#include "traffic/case.h"

enum {
    /* The longest attempt is that on six frequencies (M.541 Annex 1, 3.1.3.2). */
    DSC_ATTEMPT_MAX_MS = 60 * 1000,
};

/* From the weakest to the surest. */
enum dsc_tie {
    DSC_TIE_NONE,
    DSC_TIE_LIKENESS, /* it came at about the same time, and what can be read of it fits */
    DSC_TIE_PLACE,
    DSC_TIE_IDENTITY,
};

/* Whether a call at that time may belong to the case at all. */
bool dsc_case_goes_on_at(const struct dsc_case *distress, const struct dsc_heard *heard);

/* Likeness is not enough for a call that would settle the case. */
enum dsc_tie dsc_case_tie(const struct dsc_case *distress, const struct dsc_report *report);

/* Whether it is an intact acknowledgement or cancellation. */
bool dsc_report_settles(const struct dsc_report *report);

#endif
