/* Calls counted by some key, in bounded memory. When the table is full the lesser half of it is
 * forgotten, so the entries that matter stay, though one that returns starts again from nothing. */
#ifndef DSCDEC_DIGEST_TALLY_H
#define DSCDEC_DIGEST_TALLY_H

#include "dscdec/digest/heard.h"

/* As for qsort, with the entry that matters most first. */
typedef int tally_order(const void *a, const void *b);
tally_order most_calls_first, latest_first;

struct tally;

/* An entry is of the caller's own kind, and begins with a `struct dsc_count`. */
struct tally *tally_create(size_t entry_size, size_t entries_max, tally_order *order);
void tally_destroy(struct tally *tally);

/* Counts a call, and returns its entry, of which the caller's part begins as zeros. */
void *tally_add(struct tally *tally, uint64_t key, const struct dsc_heard *heard);

/* NULL when there is none. Not for a tally that has been sorted. */
void *tally_find(const struct tally *tally, uint64_t key);

/* After the last addition: puts the entries in order. */
void tally_sort(struct tally *tally);

size_t tally_size(const struct tally *tally);
void *tally_at(const struct tally *tally, size_t index);
bool tally_has_forgotten(const struct tally *tally);

#endif
