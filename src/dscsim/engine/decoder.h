/* A station's reading of the symbols that it receives. Procedures repeat a few calls many times, so
 * the latest readings are kept. */
#ifndef DSCSIM_ENGINE_DECODER_H
#define DSCSIM_ENGINE_DECODER_H

#include "dscsim/engine/event.h"

enum { READINGS_KEPT = 4 };

struct reading {
    struct dsc_sequence sequence;
    enum dsc_band band;
    struct dsc_call call;
    bool intact;
};

/* Zeroed, it has read nothing. */
struct decoder {
    struct reading readings[READINGS_KEPT];
    size_t oldest;
};

/* NULL for a damaged call; otherwise valid until the next reading. `usual_band` is for a call whose
 * band neither the signal nor its fields give. */
const struct dsc_call *decoder_read(struct decoder *decoder, const struct signal *signal,
                                    enum dsc_band usual_band);

#endif
