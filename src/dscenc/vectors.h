/* --random: every type in turn, in shuffled rounds, so that even a short set has them all. */
#ifndef DSCENC_VECTORS_H
#define DSCENC_VECTORS_H

#include "dscenc/encoder.h"

void enc_send_random(struct encoder *encoder);

#endif
