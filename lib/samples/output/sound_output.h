/* Sound or radio samples to a file, a pipe or a sound card. A failure is reported and ends the
 * program. */
#ifndef DSC_SAMPLES_OUTPUT_SOUND_OUTPUT_H
#define DSC_SAMPLES_OUTPUT_SOUND_OUTPUT_H

#include "base/buffer.h"
#include "samples/output/sigmf_writer.h"
#include "samples/sound_card.h"

enum dsc_container {
    DSC_CONTAINER_NONE,
    DSC_CONTAINER_WAV,
    DSC_CONTAINER_SIGMF,
    DSC_CONTAINER_ENCODED, /* as the name's extension says */
};

struct dsc_output_form {
    enum dsc_container container;
    struct dsc_sample_format format;
};

/* What a file of this name is to hold; "-" is standard output. `format` is NULL if none was asked
 * for, and `raw` asks for no header. */
bool dsc_output_form_for(const char *path, const struct dsc_sample_format *format, bool raw,
                         struct dsc_output_form *form, struct dsc_buffer *problem);

struct dsc_sound_output;

/* An existing file stays as it is until the output is destroyed. */
struct dsc_sound_output *dsc_sound_output_create(const char *path, enum dsc_container container,
                                                 struct dsc_sigmf_capture capture);

/* Mono. */
struct dsc_sound_output *dsc_sound_output_create_on_card(const char *name, unsigned rate_hz);

/* Completes the header, or plays to the end. Unless `keep`, a named file is not put in place. */
void dsc_sound_output_destroy(struct dsc_sound_output *output, bool keep);

/* I and Q count as a sample each. Returns how many of the samples were clipped. */
size_t dsc_sound_write(struct dsc_sound_output *output, const float *samples, size_t count);

/* Passes on what has been written, for a reader that is waiting. */
void dsc_sound_flush(struct dsc_sound_output *output);

/* Only SigMF has a place for it. */
void dsc_sound_annotate(struct dsc_sound_output *output, const struct dsc_annotation *annotation);

/* Only for a card. */
struct dsc_card_progress dsc_sound_progress(const struct dsc_sound_output *output);

#endif
