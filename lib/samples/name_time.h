/* The date and time in a recording's name. */
#ifndef DSC_SAMPLES_NAME_TIME_H
#define DSC_SAMPLES_NAME_TIME_H

#include "base/timestamp.h"

struct dsc_name_time {
    struct dsc_date date;
    int milliseconds;
    bool has_zone; /* it is marked Z or UTC, or has an offset */
    int offset_minutes;
};

/* Finds the first in the last part of `path`; failing that, one whose date is in its folders. */
bool dsc_find_name_time(const char *path, struct dsc_name_time *time);

/* A time with no zone is taken to be local. */
int64_t dsc_name_time_utc_ms(const struct dsc_name_time *time);

/* Whether it is a real moment, and one at which a recording could have been made. */
bool dsc_name_time_is_valid(const struct dsc_name_time *time);

#endif
