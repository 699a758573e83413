/* The attributes of a heartbeat: level_db, clipped and ppm. A stored log may hold a user's own
 * attributes of these names, so they stay among the extras and are never refused. */
#ifndef DSC_TEXT_HEARTBEAT_H
#define DSC_TEXT_HEARTBEAT_H

#include "text/attributes.h"

/* The level that is written for samples that are all zero. */
enum { DSC_LEVEL_MIN_DB = -200 };

struct dsc_heartbeat {
    struct dsc_measure level_db; /* the mean power in the channel, against full scale */
    struct dsc_measure clipped;  /* the share of the samples, from 0 to 1 */
    struct dsc_measure ppm;      /* the receiver's tuning error */
};

/* A value that is absent, or is not a number within its range, is left unknown. */
struct dsc_heartbeat dsc_heartbeat_of(const struct dsc_attributes *attributes);

/* Writes each value that is known, as ` key=value`. */
void dsc_put_heartbeat(struct dsc_buffer *out, const struct dsc_heartbeat *heartbeat);

#endif
