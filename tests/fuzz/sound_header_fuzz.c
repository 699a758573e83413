/* The first bytes of a sound, and the samples that follow a WAV header. */
#include "fuzz.h"

#include "samples/sound_header.h"

#include <math.h>

/* As a pipe is read: no more bytes at a time than were asked for. */
static struct dsc_sound_header sniff_stream(const uint8_t *data, size_t size, bool expect_raw)
{
    for (size_t count = 0;;) {
        uint8_t *seen = malloc(count + (count == 0));
        REQUIRE(seen);
        memcpy(seen, data, count);
        const struct dsc_sound_header header =
            dsc_sound_sniff(seen, count, count == size, expect_raw);
        free(seen);
        if (header.kind != DSC_SOUND_UNDECIDED)
            return header;
        REQUIRE(count < size && header.wanted > count);
        count = header.wanted < size ? header.wanted : size;
    }
}

static void check_samples(enum dsc_pcm_encoding encoding, const uint8_t *bytes, size_t size)
{
    const size_t count = size / dsc_pcm_sample_bytes(encoding);
    float *samples = calloc(count + 1, sizeof *samples);
    REQUIRE(samples);
    dsc_pcm_decode(encoding, bytes, count, samples);
    for (size_t i = 0; i < count; i++)
        REQUIRE(isfinite(samples[i]));
    free(samples);
}

static void check_header(const uint8_t *data, size_t size, bool expect_raw)
{
    const struct dsc_sound_header whole = dsc_sound_sniff(data, size, true, expect_raw);
    const struct dsc_sound_header piped = sniff_stream(data, size, expect_raw);
    REQUIRE(whole.kind == piped.kind && whole.offset == piped.offset);
    REQUIRE(whole.kind != DSC_SOUND_BROKEN || whole.problem);
    if (whole.kind == DSC_SOUND_PCM || whole.kind == DSC_SOUND_CODED)
        REQUIRE(whole.offset <= size);
    if (whole.kind == DSC_SOUND_PCM)
        check_samples(whole.encoding, data + whole.offset, size - whole.offset);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_header(data, size, false);
    check_header(data, size, true);
    if (size >= DSC_WAV_CHUNK_HEAD_BYTES) {
        const uint64_t bytes = dsc_wav_metadata_bytes(data + size - DSC_WAV_CHUNK_HEAD_BYTES);
        REQUIRE(bytes == 0 || bytes >= DSC_WAV_CHUNK_HEAD_BYTES);
    }
    return 0;
}
