/* --names: the names that the user's lists give to MMSIs. */
#ifndef DSCDEC_NAMES_NAMES_H
#define DSCDEC_NAMES_NAMES_H

#include "base/problem.h"

enum { NAMES_MAX = 2000000, NAME_MAX_BYTES = 200 };

struct names;

/* NULL when memory runs out. */
struct names *names_create(void);
void names_destroy(struct names *names);

bool names_add(struct names *names, uint32_t mmsi, const char *name, struct dsc_buffer *problem);

/* Makes the names that have been added findable. */
bool names_sort(struct names *names, struct dsc_buffer *problem);

/* The last name that was listed for the MMSI, or NULL. */
const char *names_find(const struct names *names, uint32_t mmsi);

#endif
