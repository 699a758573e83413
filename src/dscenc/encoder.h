/* The state that the steps from a description to the output share: source, answer, locate, send. */
#ifndef DSCENC_ENCODER_H
#define DSCENC_ENCODER_H

#include "dscenc/options.h"
#include "host/diagnostics.h"
#include "host/gpsd.h"
#include "text/description.h"

struct encoder {
    const struct enc_options *options;
    struct dsc_place place; /* of the description in hand */
    struct dsc_buffer problem;
    struct dsc_buffer record;
    struct dsc_gpsd *gpsd;         /* NULL without --gpsd */
    int gpsd_wait_ms;              /* only the first call that needs a fix waits for it */
    struct dsc_description answer; /* with --reply, what the operands say */
};

#endif
