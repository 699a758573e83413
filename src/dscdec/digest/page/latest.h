/* The latest so many records of a log that may be in any order. */
#ifndef DSCDEC_DIGEST_PAGE_LATEST_H
#define DSCDEC_DIGEST_PAGE_LATEST_H

#include "dscdec/digest/heard.h"

struct latest;

/* A record begins with a `struct dsc_heard`. */
struct latest *latest_create(size_t record_size, size_t records_max);
void latest_destroy(struct latest *latest);

/* A record to fill in: zeros, or else the earliest one, as it was left. NULL when all the records
 * are later than `heard`. */
void *latest_admit(struct latest *latest, const struct dsc_heard *heard);

/* After the last admission. `order` is as for qsort, and compares records. */
void latest_sort(struct latest *latest, int (*order)(const void *, const void *));

size_t latest_size(const struct latest *latest);
void *latest_at(const struct latest *latest, size_t index);

#endif
