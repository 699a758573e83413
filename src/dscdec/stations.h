/* A set of MMSIs, as an option lists them. */
#ifndef DSCDEC_STATIONS_H
#define DSCDEC_STATIONS_H

#include "base/problem.h"
#include "call/identity.h"

#include <stddef.h>

enum { STATIONS_MAX = 1024 };

struct stations {
    size_t count;
    struct {
        uint32_t first, last;
    } ranges[STATIONS_MAX];
};

/* Takes an MMSI, or its first digits and a `*`. */
bool stations_add(struct stations *stations, const char *typed, struct dsc_buffer *problem);

bool stations_have(const struct stations *stations, struct dsc_identity identity);

#endif
