/* The readers of sound files. Each begins at its mark, and gives NULL and the reason if it cannot.
 */
#ifndef DSC_SAMPLES_SOUND_SOUND_READERS_H
#define DSC_SAMPLES_SOUND_SOUND_READERS_H

#include "samples/medium.h"

struct dsc_part *dsc_wav_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);
struct dsc_part *dsc_mpeg_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);
struct dsc_part *dsc_ogg_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);
struct dsc_part *dsc_flac_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);

/* AIFF, AU, CAF and the rest, which libsndfile reads as they are. */
struct dsc_part *dsc_sndfile_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);

#endif
