/* --strict on a line from dscdemod --measure: holds the transmitter to M.493 1.3, 1.4 and 3.4. */
#ifndef DSCDEC_TRANSMITTER_RULES_H
#define DSCDEC_TRANSMITTER_RULES_H

#include "dscdec/decoded_line.h"

/* Appends each fault, after a semicolon where `faults` is not empty. */
void transmitter_put_faults(struct dsc_buffer *faults, const struct decoded_line *decoded);

#endif
