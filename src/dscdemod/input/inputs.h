/* Goes through the inputs on the command line, and through the folders among them. */
#ifndef DSCDEMOD_INPUT_INPUTS_H
#define DSCDEMOD_INPUT_INPUTS_H

#include "dscdemod/options.h"

/* Failures are reported. */
void listen_to_inputs(const struct demod_options *options);

#endif
