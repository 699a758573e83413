/* Which calls to print. */
#ifndef DSCDEC_SELECTION_H
#define DSCDEC_SELECTION_H

#include "dscdec/decoded_line.h"
#include "dscdec/stations.h"

enum criterion { BY_TYPE, BY_CATEGORY, BY_STATUS, BY_STATION, BY_FROM, BY_TO, CRITERION_COUNT };

/* The values listed for one criterion: names as bits, or stations. */
struct selection {
    uint32_t bits;
    struct stations stations;
};

/* A call passes when it matches each `wanted` that is not empty, and no `unwanted`. */
struct filter {
    struct selection wanted[CRITERION_COUNT];
    struct selection unwanted[CRITERION_COUNT];
    bool needs_position;
    bool needs_alarm;
    struct dsc_measure within_nm;
    int64_t since_ms, until_ms; /* UTC; INT64_MIN and INT64_MAX when not given */
};

/* The alarm signal counts as one more type. */
enum { ALARM_SIGNAL_BIT = DSC_TYPE_COUNT };

/* Leaves aside the times. */
bool filter_passes(const struct filter *filter, const struct decoded_line *decoded,
                   const struct dsc_position *own);

#endif
