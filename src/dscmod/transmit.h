/* From the input, or a test signal, to the audio output. */
#ifndef DSCMOD_TRANSMIT_H
#define DSCMOD_TRANSMIT_H

#include "dscmod/options.h"

void transmit(const struct mod_options *options);

#endif
