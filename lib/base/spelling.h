/* Names as people spell them, and suggestions for those they misspell. */
#ifndef DSC_BASE_SPELLING_H
#define DSC_BASE_SPELLING_H

#include "base/problem.h"

/* Equal but for letter case, and for the choice between '-', '_' and a space. */
bool dsc_same_name(const char *typed, const char *name);

/* The index of the name, or -1. A NULL among the names is passed over. */
int dsc_name_index(const char *typed, const char *const *names, size_t count);

/* The name that was probably meant, or NULL when none is near. */
const char *dsc_nearest_name(const char *typed, const char *const *names, size_t count);

/* False, and complains: 'sinkng' is not a WHAT; did you mean sinking? (one of: fire, ...) */
bool dsc_unknown_name(const char *typed, const char *what, const char *const *names, size_t count,
                      struct dsc_buffer *problem);

#endif
