#include "samples/pcm.h"

#include <endian.h>
#include <math.h>
#include <string.h>

/* Some programs write floats on the scale of 16-bit integers; nothing real is louder. */
static const float LOUDEST = 65536;

size_t dsc_pcm_sample_bytes(enum dsc_pcm_encoding encoding)
{
    static const size_t bytes[] = { [DSC_PCM_U8] = 1,  [DSC_PCM_S16] = 2, [DSC_PCM_S24] = 3,
                                    [DSC_PCM_S32] = 4, [DSC_PCM_F32] = 4, [DSC_PCM_F64] = 8 };
    return bytes[encoding];
}

static float from_s16(const uint8_t *bytes)
{
    uint16_t word;
    memcpy(&word, bytes, sizeof word);
    return (float)(int16_t)le16toh(word) * 0x1p-15F;
}

/* The top three bytes of a sample are all that a float holds. */
static float from_s24(const uint8_t *bytes)
{
    return (float)((int8_t)bytes[2] * 0x10000 + bytes[1] * 0x100 + bytes[0]) * 0x1p-23F;
}

static float from_f32(const uint8_t *bytes)
{
    union {
        uint32_t word;
        float value;
    } sample;
    memcpy(&sample.word, bytes, sizeof sample);
    sample.word = le32toh(sample.word);
    return fabsf(sample.value) <= LOUDEST ? sample.value : 0;
}

static float from_f64(const uint8_t *bytes)
{
    union {
        uint64_t word;
        double value;
    } sample;
    memcpy(&sample.word, bytes, sizeof sample);
    sample.word = le64toh(sample.word);
    return fabs(sample.value) <= LOUDEST ? (float)sample.value : 0;
}

/* Nearly all input comes this way. A fixed inner count lets compilers vectorise it at -O2. */
static void decode_s16(const uint8_t *restrict bytes, size_t count, float *restrict samples)
{
    enum { RUN = 16 };
    size_t done = 0;
    for (; done + RUN <= count; done += RUN)
        for (size_t i = 0; i < RUN; i++)
            samples[done + i] = from_s16(bytes + 2 * (done + i));
    for (; done < count; done++)
        samples[done] = from_s16(bytes + 2 * done);
}

void dsc_pcm_decode(enum dsc_pcm_encoding encoding, const uint8_t *bytes, size_t count,
                    float *samples)
{
    switch (encoding) {
    case DSC_PCM_U8:
        for (size_t i = 0; i < count; i++)
            samples[i] = (float)(bytes[i] - 128) * 0x1p-7F;
        break;
    case DSC_PCM_S16:
        decode_s16(bytes, count, samples);
        break;
    case DSC_PCM_S24:
        for (size_t i = 0; i < count; i++)
            samples[i] = from_s24(bytes + 3 * i);
        break;
    case DSC_PCM_S32:
        for (size_t i = 0; i < count; i++)
            samples[i] = from_s24(bytes + 4 * i + 1);
        break;
    case DSC_PCM_F32:
        for (size_t i = 0; i < count; i++)
            samples[i] = from_f32(bytes + 4 * i);
        break;
    case DSC_PCM_F64:
        for (size_t i = 0; i < count; i++)
            samples[i] = from_f64(bytes + 8 * i);
        break;
    }
}

void dsc_pcm_tame(float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = fabsf(samples[i]) <= LOUDEST ? samples[i] : 0;
}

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
