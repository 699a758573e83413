/* Sorts any number of fixed-size records in a fixed amount of memory. What does not fit goes to a
 * nameless file in $TMPDIR, in sorted runs that are merged as they are read. A failure of that file
 * ends the program. */
#ifndef DSCSIM_CHECK_SORTER_H
#define DSCSIM_CHECK_SORTER_H

#include <stddef.h>

enum { SORTER_MEMORY_BYTES = 8 << 20 };

typedef int sorter_order(const void *a, const void *b);

struct sorter;

struct sorter *sorter_create(size_t record_size, sorter_order *order, size_t memory_bytes);
void sorter_destroy(struct sorter *sorter);

void sorter_add(struct sorter *sorter, const void *record);

/* After the last addition: the records in order, each valid until the next call; then NULL. */
const void *sorter_next(struct sorter *sorter);

#endif
