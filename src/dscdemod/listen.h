/* Listens to one input from its start to its end. */
#ifndef DSCDEMOD_LISTEN_H
#define DSCDEMOD_LISTEN_H

#include "dscdemod/options.h"

/* `path` is ignored when the options name a device. Failures are reported. */
void listen_to(const char *path, const struct demod_options *options);

#endif
