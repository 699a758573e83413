/* --reply. The operands hold what the answering station knows, and each acknowledgement takes the
 * part that it has a place for, so that one command answers calls of every type. */
#ifndef DSCENC_ANSWER_H
#define DSCENC_ANSWER_H

#include "dscenc/encoder.h"

/* Reads `encoder->answer` from the operands, borrowing from `line`. */
void enc_prepare_answers(struct encoder *encoder, struct dsc_buffer *line);

void enc_answer(struct encoder *encoder, const struct dsc_call *request, bool damaged);

#endif
