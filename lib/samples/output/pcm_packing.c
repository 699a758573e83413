#include "samples/output/pcm_packing.h"

#include <endian.h>
#include <math.h>
#include <string.h>

enum {
    WAV_INTEGERS = 1,
    WAV_FLOATS = 3,
    WAV_STREAMING = 0x7FFFF000, /* the length that sox and others take for "unknown" */
};

size_t dsc_pcm_quantise(const float *samples, size_t count, int16_t *rounded)
{
    size_t clipped = 0;
    for (size_t i = 0; i < count; i++) {
        float scaled = samples[i] * 0x1p15F;
        clipped += fabsf(scaled) > 0x1p15F + 1;
        scaled = scaled > INT16_MAX ? INT16_MAX : scaled;
        scaled = scaled < INT16_MIN ? INT16_MIN : scaled;
        rounded[i] = (int16_t)(scaled + copysignf(0.5F, scaled));
    }
    return clipped;
}

static void put_little_endian(uint8_t *bytes, size_t size, uint32_t value)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

/* `half` is half the range of the integers, and `zero` the one that stands for 0. */
static uint32_t to_integer(float sample, double half, double zero, size_t *clipped)
{
    const double lowest = zero > 0 ? 0 : -half;
    *clipped += fabsf(sample) * half > half + 1;
    return (uint32_t)llround(fmax(lowest, fmin(lowest + 2 * half - 1, sample * half + zero)));
}

static uint32_t to_word(enum dsc_pcm_encoding encoding, float sample, size_t *clipped)
{
    uint32_t word;
    switch (encoding) {
    case DSC_PCM_U8:
        return to_integer(sample, 0x1p7, 128, clipped);
    case DSC_PCM_U8_MID:
        return to_integer(sample, 0x1p7, 127.5, clipped);
    case DSC_PCM_S8:
        return to_integer(sample, 0x1p7, 0, clipped);

    case DSC_PCM_S32:
        return to_integer(sample, 0x1p31, 0, clipped);
    default:
        memcpy(&word, &sample, sizeof word);
        return word;
    }
}

/* Nearly all audio goes this way, so it has a loop of its own. */
static size_t pack_16(const float *samples, size_t count, int16_t *words)
{
    const size_t clipped = dsc_pcm_quantise(samples, count, words);
    for (size_t i = 0; i < count; i++)
        words[i] = (int16_t)htole16((uint16_t)words[i]);
    return clipped;
}

size_t dsc_pcm_pack(enum dsc_pcm_encoding encoding, const float *samples, size_t count,
                    void *packed)
{
    if (encoding == DSC_PCM_S16)
        return pack_16(samples, count, packed);
    uint8_t *bytes = packed;
    const size_t size = dsc_pcm_sample_bytes(encoding);
    size_t clipped = 0;
    for (size_t i = 0; i < count; i++)
        put_little_endian(bytes + i * size, size, to_word(encoding, samples[i], &clipped));
    return clipped;
}

void dsc_wav_header(struct dsc_sample_format format, unsigned rate_hz, uint64_t data_bytes,
                    uint8_t header[DSC_PLAIN_WAV_HEADER_BYTES])
{
    static const char blank[] = "RIFF....WAVEfmt \x10\0\0\0................data....";
    const uint32_t after_size = DSC_PLAIN_WAV_HEADER_BYTES - 8;
    const uint32_t size =
        data_bytes < UINT32_MAX - after_size ? (uint32_t)data_bytes : WAV_STREAMING;
    const uint32_t channels = format.iq ? 2 : 1;
    const uint32_t sample_bytes = (uint32_t)dsc_pcm_sample_bytes(format.encoding);

    memcpy(header, blank, DSC_PLAIN_WAV_HEADER_BYTES);
    put_little_endian(header + 4, 4, after_size + size);
    put_little_endian(header + 20, 2, format.encoding == DSC_PCM_F32 ? WAV_FLOATS : WAV_INTEGERS);
    put_little_endian(header + 22, 2, channels);
    put_little_endian(header + 24, 4, rate_hz);
    put_little_endian(header + 28, 4, channels * sample_bytes * rate_hz);
    put_little_endian(header + 32, 2, channels * sample_bytes);
    put_little_endian(header + 34, 2, 8 * sample_bytes);
    put_little_endian(header + 40, 4, size);
}
