/* The ordinary FM demodulator. Above its threshold it is the one that assumes least. */
#ifndef DSCDEMOD_FM_DISCRIMINATOR_H
#define DSCDEMOD_FM_DISCRIMINATOR_H

#include "dscdemod/fm/if_filter.h"

struct discriminator {
    double carrier_hz;
    struct filter filter;
};

void discriminator_tune(struct discriminator *discriminator, double carrier_hz);

/* The audio of the tick that begins at IF sample `first`: full scale is half the IF rate. */
void discriminator_run(const struct discriminator *discriminator, const struct history *radio,
                       int64_t first, float audio[IF_TICK]);

#endif
