/* Sound from a file, a pipe or a sound card, as floats. Failures are reported here. */
#ifndef DSC_SAMPLES_SOUND_INPUT_H
#define DSC_SAMPLES_SOUND_INPUT_H

#include "samples/byte_stream.h"
#include "samples/pcm.h"

struct dsc_sound_input;

struct dsc_sound_facts {
    const char *name; /* for messages */
    struct dsc_sound_format format;
    int64_t waited_ms; /* for a pipe to deliver samples */
};

/* A `path` of "-" is standard input. Input with no header is s16le in the `raw` format, if that
 * has a rate. NULL after a message. */
struct dsc_sound_input *dsc_sound_open(const char *path, struct dsc_sound_format raw,
                                       struct dsc_stall_handler on_stall);

/* A zero in `wanted` leaves that choice to the card. Exits on failure. */
struct dsc_sound_input *dsc_sound_open_card(const char *name, struct dsc_sound_format wanted);

void dsc_sound_close(struct dsc_sound_input *input);

struct dsc_sound_facts dsc_sound_facts(const struct dsc_sound_input *input);

/* From 0 to 1 for a file; negative for anything else. */
double dsc_sound_share_read(const struct dsc_sound_input *input);

/* Waits for at least one frame and reads up to `frames`, interleaved. Returns 0 at the end, on a
 * stop signal and on failure. */
size_t dsc_sound_read(struct dsc_sound_input *input, float *samples, size_t frames);

/* Before the first read, jumps to `frame` if the input allows it. */
bool dsc_sound_seek(struct dsc_sound_input *input, uint64_t frame);

#endif
