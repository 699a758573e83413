/* Where descriptions come from: the operands, or lines of words, JSON or (to reply to) symbols. */
#ifndef DSCENC_DESCRIPTIONS_H
#define DSCENC_DESCRIPTIONS_H

#include "dscenc/encoder.h"

void enc_read_operands(struct encoder *encoder);
void enc_read_files(struct encoder *encoder);

#endif
