/* When a recording began, as --start-time says to find it. */
#ifndef DSCDEMOD_INPUT_START_TIME_H
#define DSCDEMOD_INPUT_START_TIME_H

#include "dscdemod/options.h"
#include "samples/source.h"

/* False if the option was not given, or finds no time. That is reported, unless `source` has a time
 * of its own. */
bool find_start_time(const struct demod_options *options, const char *path,
                     const struct dsc_source *source, int64_t *start_ms);

#endif
