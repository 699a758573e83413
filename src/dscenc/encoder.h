/* The way of a call from its description to the output, and the state that the steps share. */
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

/* Reports `problem` as a refusal, and empties it. */
void enc_refuse(struct encoder *encoder);

/* source.c: descriptions from the operands, or from files. */
void enc_read_operands(struct encoder *encoder);
void enc_read_files(struct encoder *encoder);

/* The operands as one line, in `line`. */
char *enc_join_operands(const struct enc_options *options, struct dsc_buffer *line);

/* locate.c: settles the position and the area. False when that failed and was reported. */
bool enc_locate(struct encoder *encoder, struct dsc_description *description);

/* send.c: completes and checks the call, and writes its line or lines. */
void enc_send(struct encoder *encoder, struct dsc_description *description);

/* answer.c: reads `answer` from the operands, borrowing from `line`; sends an acknowledgement. */
void enc_prepare_answers(struct encoder *encoder, struct dsc_buffer *line);
void enc_answer(struct encoder *encoder, const struct dsc_call *request, bool damaged);

/* vectors.c */
void enc_send_random(struct encoder *encoder);

#endif
