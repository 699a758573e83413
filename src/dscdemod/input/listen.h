/* Listens to one input from its start to its end. */
#ifndef DSCDEMOD_INPUT_LISTEN_H
#define DSCDEMOD_INPUT_LISTEN_H

#include "dscdemod/options.h"

struct input {
    const char *path; /* ignored when the options name a device */
    bool one_of_several;
    size_t *passed_over; /* for a file in a folder, which may be no recording at all; else NULL */
};

/* False if it could not be opened. Failures are reported. */
bool listen_to(struct input input, const struct demod_options *options);

#endif
