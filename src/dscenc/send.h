/* The last steps of a call: completed, held against the standard, encoded and written. */
#ifndef DSCENC_SEND_H
#define DSCENC_SEND_H

#include "dscenc/encoder.h"

void enc_send(struct encoder *encoder, struct dsc_description *description);

#endif
