/* --check: holds logs of symbol lines against the procedures. */
#ifndef DSCSIM_CHECK_CHECK_H
#define DSCSIM_CHECK_CHECK_H

#include "call/tables.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct check_options {
    enum dsc_band band; /* of lines that do not give theirs */
    enum dsc_edition edition;
    int64_t skew_ms; /* how far the stamps of two sources may differ */
    bool json;
    bool verbose;
};

/* Prints the breaches in order, and raises the exit status if there are any. */
void check_logs(char *const *paths, size_t count, const struct check_options *options);

#endif
