/* Mono 16-bit sound to a file, a pipe or a sound card. A failure is reported and ends the program.
 */
#ifndef DSC_SAMPLES_OUTPUT_SOUND_OUTPUT_H
#define DSC_SAMPLES_OUTPUT_SOUND_OUTPUT_H

#include "samples/pcm.h"

#include <stdbool.h>

struct dsc_sound_output;

/* A `path` of "-" is standard output, which gets WAV; a file gets the format that its name says.
 * An existing file stays as it is until dsc_sound_finish(). */
struct dsc_sound_output *dsc_sound_create(const char *path, unsigned rate_hz, bool raw);

struct dsc_sound_output *dsc_sound_create_on_card(const char *name, unsigned rate_hz);

/* Returns how many of the samples were clipped. */
size_t dsc_sound_write(struct dsc_sound_output *output, const float *samples, size_t count);

/* Passes on what has been written, for a reader that is waiting. */
void dsc_sound_flush(struct dsc_sound_output *output);

/* Completes the header, or plays to the end. Unless `keep`, a named file is not put in place. */
void dsc_sound_finish(struct dsc_sound_output *output, bool keep);

#endif
