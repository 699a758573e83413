/* The input, line by line: each goes to the first format that knows it for its own. */
#ifndef DSCDEC_INTAKE_H
#define DSCDEC_INTAKE_H

#include "dscdec/readers/log_reader.h"

/* Reads the files to their end, or to a stop signal, and reports what it cannot read. `take` gets
 * the calls in the order of their lines. */
void intake_read(char *const *paths, size_t count, call_taker *take, void *context);

#endif
