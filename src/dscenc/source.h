/* Where descriptions come from: the operands, or lines of words, JSON or (to reply to) symbols. */
#ifndef DSCENC_SOURCE_H
#define DSCENC_SOURCE_H

#include "dscenc/encoder.h"

void enc_read_operands(struct encoder *encoder);
void enc_read_files(struct encoder *encoder);

#endif
