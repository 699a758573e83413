/*
 * Samples from a file, a pipe or a sound card, as floats. Failures are reported here.
 *
 * A source is a series of stretches. Within one, the rate and the channels stay the same, the dial
 * all but so, and time runs on; joined files and a capture that retunes may have several.
 */
#ifndef DSC_SAMPLES_SOURCE_H
#define DSC_SAMPLES_SOURCE_H

#include "samples/source_request.h"

struct dsc_stretch {
    struct dsc_sample_facts facts;
    double start_s; /* from the start of the source */
};

struct dsc_source;

/* A `path` of "-" is standard input. NULL after a message. */
struct dsc_source *dsc_source_create(const char *path, const struct dsc_source_request *request);

/* Exits on failure. */
struct dsc_source *dsc_source_create_on_card(const char *name,
                                             const struct dsc_source_request *request);

void dsc_source_destroy(struct dsc_source *source);

/* For messages. */
const char *dsc_source_name(const struct dsc_source *source);

struct dsc_stretch dsc_source_stretch(const struct dsc_source *source);

/* Waits for at least one frame and reads up to `frames`, interleaved. Returns 0 at the end of the
 * stretch, on a stop signal and on failure. */
size_t dsc_source_read(struct dsc_source *source, float *samples, size_t frames);

/* Passes over frames, without decoding them where the format allows. Fewer than `frames` means
 * what 0 does above. */
uint64_t dsc_source_skip(struct dsc_source *source, uint64_t frames);

/* Once a stretch has ended, begins the next. False if there is none. */
bool dsc_source_next_stretch(struct dsc_source *source);

/* As against a pipe or a card. */
bool dsc_source_is_file(const struct dsc_source *source);

/* How long a pipe has kept its reader waiting for samples. */
int64_t dsc_source_waited_ms(const struct dsc_source *source);

/* From 0 to 1 for a file; negative for anything else. */
double dsc_source_share_read(const struct dsc_source *source);

#endif
