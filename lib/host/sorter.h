/* Sorts any number of fixed-size records in a fixed amount of memory. What does not fit goes to a
 * nameless file in $TMPDIR, in sorted runs that are merged as they are read. A failure of that file
 * ends the program. */
#ifndef DSC_HOST_SORTER_H
#define DSC_HOST_SORTER_H

#include <stddef.h>

enum { DSC_SORTER_MEMORY_BYTES = 8 << 20 };

typedef int dsc_sorter_order(const void *a, const void *b);

struct dsc_sorter;

struct dsc_sorter *dsc_sorter_create(size_t record_size, dsc_sorter_order *order,
                                     size_t memory_bytes);
void dsc_sorter_destroy(struct dsc_sorter *sorter);

void dsc_sorter_add(struct dsc_sorter *sorter, const void *record);

/* After the last addition: the records in order, each valid until the next call; then NULL. */
const void *dsc_sorter_next(struct dsc_sorter *sorter);

/* Makes the next record the first again. */
void dsc_sorter_rewind(struct dsc_sorter *sorter);

#endif
