/* Uncompressed samples, to and from floats whose full scale is 1. */
#ifndef DSC_SAMPLES_PCM_H
#define DSC_SAMPLES_PCM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Little-endian, unless marked BE. */
enum dsc_pcm_encoding {
    DSC_PCM_U8,     /* zero is 128, as in WAV */
    DSC_PCM_U8_MID, /* zero is 127.5, as from an RTL-SDR */
    DSC_PCM_S8,
    DSC_PCM_S16,
    DSC_PCM_S24,
    DSC_PCM_S32,
    DSC_PCM_F32,
    DSC_PCM_F64,
    DSC_PCM_S24_IN_32, /* SDRangel's: 32 bits whose full scale is 2^23 */
    DSC_PCM_U16,
    DSC_PCM_U32,
    DSC_PCM_S16_BE,
    DSC_PCM_S32_BE,
    DSC_PCM_F32_BE,
    DSC_PCM_F64_BE,
    DSC_PCM_U16_BE,
    DSC_PCM_U32_BE,
    DSC_PCM_ENCODING_COUNT
};

enum {
    DSC_RATE_MIN_HZ = 6000,        /* some web receivers record at 6400 */
    DSC_OUTPUT_RATE_MIN_HZ = 8000, /* room for the VHF sidebands */
    DSC_RATE_MAX_HZ = 192000,
    DSC_RATE_DEFAULT_HZ = 48000,
    DSC_CHANNELS_MAX = 64,
};

/* A frame is one sample of each channel. */
struct dsc_sound_format {
    unsigned rate_hz;
    unsigned channels;
};

size_t dsc_pcm_sample_bytes(enum dsc_pcm_encoding encoding);

/* The results are always finite. */
void dsc_pcm_decode(enum dsc_pcm_encoding encoding, const uint8_t *bytes, size_t count,
                    float *samples);

/* What a stream's floats have shown of their scale. Start it zeroed. */
struct dsc_pcm_scale {
    bool is_32_bit; /* they are on the scale of 32-bit integers */
    uint64_t samples;
    uint64_t block;    /* the last in which a sample was too loud for any other scale */
    unsigned too_loud; /* the samples in that block that were */
};

/* Decodes the next samples of a stream. Floats that prove to be on the scale of 32-bit integers
 * are brought down to that of 16-bit ones, where dsc_pcm_decode() would silence them. */
void dsc_pcm_decode_stream(struct dsc_pcm_scale *scale, enum dsc_pcm_encoding encoding,
                           const uint8_t *bytes, size_t count, float *samples);

/* Silences NaN, infinity and values that no sound has, any of which would spoil a filter's state.
 */
void dsc_pcm_tame(float *samples, size_t count);

#endif
