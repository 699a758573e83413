/* Moments in UTC, as milliseconds since 1970, to and from RFC 3339. */
#ifndef DSC_BASE_TIMESTAMP_H
#define DSC_BASE_TIMESTAMP_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* For messages about a time that could not be read. */
#define DSC_TIMESTAMP_FORM "a date and time with its zone, such as 2026-07-12T14:05:00Z"

/* Takes `T` or a space after the date, optional seconds and fraction, then `Z`, `UTC` or an
 * offset. A time with no zone could be anyone's local time, and is refused. */
bool dsc_parse_timestamp(const char *text, int64_t *utc_ms);

struct dsc_date {
    int year, month, day; /* month and day from 1 */
    int hour, minute, second;
};

/* For the years 1 to 9999. Unlike gmtime(), it needs no time_t, which on 32-bit systems ends in
 * 2038; asking for a wider one there would break the interface of libgps. */
struct dsc_date dsc_date_of(int64_t utc_ms);

/* 2026-07-12T14:05:00.250Z: always the same width, so that it sorts as text. */
void dsc_put_timestamp(struct dsc_buffer *buffer, int64_t utc_ms);

/* 2026-07-12T14:05:00Z, for people. */
void dsc_put_timestamp_seconds(struct dsc_buffer *buffer, int64_t utc_ms);

#endif
