/* The input, line by line: each goes to the first format that knows it for its own. */
#ifndef DSCDEC_INTAKE_H
#define DSCDEC_INTAKE_H

#include "dscdec/readers/log_reader.h"
#include "host/input.h"

/* Is told the monotonic time before each read, and returns when it must be told again, though no
 * line has come by then; or NO_DEADLINE. */
typedef int64_t waker(void *context, int64_t now_ms);

/* Reads the files to their end, or to a stop signal, and reports what it cannot read. `take` gets
 * the calls in the order of their lines. `wake` may be NULL. */
struct dsc_abandoned intake_read(char *const *paths, size_t count, call_taker *take, waker *wake,
                                 void *context);

#endif
