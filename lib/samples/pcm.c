#include "samples/pcm.h"

#include <endian.h>
#include <math.h>
#include <string.h>

/* Some programs write floats on the scale of 16-bit integers. Louder ones are silenced. */
static const float LOUDEST = 65536;

static uint16_t load16(const uint8_t *bytes)
{
    uint16_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint32_t load32(const uint8_t *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint64_t load64(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The bits of a float sort as its size does, NaN last, and integers need no branch to compare. */
static float tame_float(uint32_t word)
{
    union {
        float value;
        uint32_t word;
    } sample = { LOUDEST };
    sample.word = (word & INT32_MAX) <= sample.word ? word : 0;
    return sample.value;
}

static float tame_double(uint64_t word)
{
    const union {
        uint64_t word;
        double value;
    } sample = { word };
    return fabs(sample.value) <= LOUDEST ? (float)sample.value : 0;
}

/* Defines a function that applies `value`, an expression in the bytes `at`, to each sample. The
 * fixed inner count lets compilers vectorise it at -O2. */
#define DECODER(name, size, value)                                                                 \
    static float one_##name(const uint8_t *at)                                                     \
    {                                                                                              \
        return (value);                                                                            \
    }                                                                                              \
    static void decode_##name(const uint8_t *restrict bytes, size_t count, float *restrict out)    \
    {                                                                                              \
        enum { RUN = 32 };                                                                         \
        size_t done = 0;                                                                           \
        for (; done + RUN <= count; done += RUN)                                                   \
            for (size_t i = 0; i < RUN; i++)                                                       \
                out[done + i] = one_##name(bytes + (size) * (done + i));                           \
        for (; done < count; done++)                                                               \
            out[done] = one_##name(bytes + (size)*done);                                           \
    }

DECODER(u8, 1, (float)(*at - 128) * 0x1p-7F)
DECODER(u8_mid, 1, ((float)*at - 127.5F) * 0x1p-7F)
DECODER(s8, 1, (float)(int8_t)*at * 0x1p-7F)
DECODER(s16, 2, (float)(int16_t)le16toh(load16(at)) * 0x1p-15F)
DECODER(s24, 3, (float)((int8_t)at[2] * 0x10000 + at[1] * 0x100 + at[0]) * 0x1p-23F)
DECODER(s32, 4, (float)(int32_t)le32toh(load32(at)) * 0x1p-31F)
DECODER(f32, 4, tame_float(le32toh(load32(at))))
DECODER(f64, 8, tame_double(le64toh(load64(at))))
DECODER(s24_in_32, 4, (float)(int32_t)le32toh(load32(at)) * 0x1p-23F)
DECODER(u16, 2, (float)le16toh(load16(at)) * 0x1p-15F - 1)
DECODER(u32, 4, (float)(le32toh(load32(at)) * 0x1p-31 - 1))
DECODER(s16_be, 2, (float)(int16_t)be16toh(load16(at)) * 0x1p-15F)
DECODER(s32_be, 4, (float)(int32_t)be32toh(load32(at)) * 0x1p-31F)
DECODER(f32_be, 4, tame_float(be32toh(load32(at))))
DECODER(f64_be, 8, tame_double(be64toh(load64(at))))
DECODER(u16_be, 2, (float)be16toh(load16(at)) * 0x1p-15F - 1)
DECODER(u32_be, 4, (float)(be32toh(load32(at)) * 0x1p-31 - 1))

static const struct {
    size_t bytes;
    void (*decode)(const uint8_t *restrict bytes, size_t count, float *restrict out);
} ENCODINGS[DSC_PCM_ENCODING_COUNT] = {
    [DSC_PCM_U8] = { 1, decode_u8 },
    [DSC_PCM_U8_MID] = { 1, decode_u8_mid },
    [DSC_PCM_S8] = { 1, decode_s8 },
    [DSC_PCM_S16] = { 2, decode_s16 },
    [DSC_PCM_S24] = { 3, decode_s24 },
    [DSC_PCM_S32] = { 4, decode_s32 },
    [DSC_PCM_F32] = { 4, decode_f32 },
    [DSC_PCM_F64] = { 8, decode_f64 },
    [DSC_PCM_S24_IN_32] = { 4, decode_s24_in_32 },
    [DSC_PCM_U16] = { 2, decode_u16 },
    [DSC_PCM_U32] = { 4, decode_u32 },
    [DSC_PCM_S16_BE] = { 2, decode_s16_be },
    [DSC_PCM_S32_BE] = { 4, decode_s32_be },
    [DSC_PCM_F32_BE] = { 4, decode_f32_be },
    [DSC_PCM_F64_BE] = { 8, decode_f64_be },
    [DSC_PCM_U16_BE] = { 2, decode_u16_be },
    [DSC_PCM_U32_BE] = { 4, decode_u32_be },
};

size_t dsc_pcm_sample_bytes(enum dsc_pcm_encoding encoding)
{
    return ENCODINGS[encoding].bytes;
}

void dsc_pcm_decode(enum dsc_pcm_encoding encoding, const uint8_t *bytes, size_t count,
                    float *samples)
{
    ENCODINGS[encoding].decode(bytes, count, samples);
}

/* The sample as a share of 65536, or 0 if it is too loud even so. */
static float shrunk_float(enum dsc_pcm_encoding encoding, const uint8_t *at)
{
    union {
        uint32_t word;
        float value;
    } narrow = { encoding == DSC_PCM_F32_BE ? be32toh(load32(at)) : le32toh(load32(at)) };
    union {
        uint64_t word;
        double value;
    } wide = { .value = narrow.value };
    if (ENCODINGS[encoding].bytes == sizeof wide)
        wide.word = encoding == DSC_PCM_F64_BE ? be64toh(load64(at)) : le64toh(load64(at));
    wide.value *= 0x1p-16;
    return tame_double(wide.word);
}

void dsc_pcm_decode_stream(struct dsc_pcm_scale *scale, enum dsc_pcm_encoding encoding,
                           const uint8_t *bytes, size_t count, float *samples)
{
    /* One in sixteen of random bytes is that loud, so a quarter of a block is no accident. */
    enum { BLOCK = 512, PROOF = BLOCK / 4 };
    dsc_pcm_decode(encoding, bytes, count, samples);
    if (encoding != DSC_PCM_F32 && encoding != DSC_PCM_F32_BE && encoding != DSC_PCM_F64 &&
        encoding != DSC_PCM_F64_BE)
        return;
    const size_t size = ENCODINGS[encoding].bytes;
    size_t i = 0;
    for (; i < count && !scale->is_32_bit; i++) {
        if (samples[i] != 0 || shrunk_float(encoding, bytes + i * size) == 0)
            continue;
        const uint64_t block = (scale->samples + i) / BLOCK;
        scale->too_loud = block == scale->block ? scale->too_loud + 1 : 1;
        scale->block = block;
        scale->is_32_bit = scale->too_loud == PROOF;
    }
    for (; i < count; i++)
        samples[i] = shrunk_float(encoding, bytes + i * size);
    scale->samples += count;
}

void dsc_pcm_tame(float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = fabsf(samples[i]) <= LOUDEST ? samples[i] : 0;
}
