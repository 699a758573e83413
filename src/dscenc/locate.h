/* The position and the area of a call: as described, from gpsd, or from a circle. */
#ifndef DSCENC_LOCATE_H
#define DSCENC_LOCATE_H

#include "dscenc/encoder.h"

/* False when that failed, which has been reported. */
bool enc_locate(struct encoder *encoder, struct dsc_description *description);

#endif
