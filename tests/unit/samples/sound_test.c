#include "../unit.h"
#include "base/random.h"
#include "link/sequence.h"
#include "samples/output/pcm_packing.h"
#include "samples/sample_ring.h"
#include "samples/sound_header.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* RF64; extensible; 24-bit stereo at 44100 Hz; a chunk of odd size; 2^32 + 6 bytes of data. */
static const uint8_t LONG_HEADER[] =
    "RF64\xff\xff\xff\xffWAVE"
    "ds64\x10\0\0\0\0\0\0\0\0\0\0\0\6\0\0\0\1\0\0\0"
    "fmt \x1a\0\0\0\xfe\xff\2\0\x44\xac\0\0\0\0\0\0\6\0\x18\0\x16\0\x18\0\3\0\0\0\1\0"
    "JUNK\1\0\0\0x\0"
    "data\xff\xff\xff\xff";

static void a_long_header_is_understood(void **state)
{
    (void)state;
    const size_t size = sizeof LONG_HEADER - 1;
    const struct dsc_sound_header header = dsc_sound_sniff(LONG_HEADER, size, false, false);
    assert_int_equal(header.kind, DSC_SOUND_PCM);
    assert_int_equal(header.encoding, DSC_PCM_S24);
    assert_int_equal(header.format.rate_hz, 44100);
    assert_int_equal(header.format.channels, 2);
    assert_int_equal(header.offset, size);
    assert_int_equal(header.data_bytes, 0x100000006);
}

static void any_part_of_a_header_asks_for_more_but_not_for_samples(void **state)
{
    (void)state;
    for (size_t count = 0; count < sizeof LONG_HEADER - 1; count++) {
        const struct dsc_sound_header header = dsc_sound_sniff(LONG_HEADER, count, false, true);
        assert_int_equal(header.kind, DSC_SOUND_UNDECIDED);
        assert_in_range(header.wanted, count + 1, sizeof LONG_HEADER - 1);
        assert_int_equal(dsc_sound_sniff(LONG_HEADER, count, true, true).kind,
                         count < 12 ? DSC_SOUND_UNMARKED : DSC_SOUND_BROKEN);
    }
}

static void a_spoiled_header_never_points_outside_itself(void **state)
{
    (void)state;
    struct dsc_random random = { 1 };
    for (int trial = 0; trial < 20000; trial++) {
        const size_t count = 1 + dsc_random_below(&random, sizeof LONG_HEADER);
        uint8_t *bytes = malloc(count);
        memcpy(bytes, LONG_HEADER, count);
        bytes[dsc_random_below(&random, (uint32_t)count)] = (uint8_t)dsc_random_bits(&random);
        const struct dsc_sound_header header = dsc_sound_sniff(bytes, count, true, false);
        free(bytes);
        assert_int_not_equal(header.kind, DSC_SOUND_UNDECIDED);
        assert_true(header.offset <= count);
    }
}

static void quiet_raw_samples_are_not_mpeg(void **state)
{
    (void)state;
    struct dsc_random random = { 2 };
    for (int trial = 0; trial < 200; trial++) {
        int16_t samples[8000];
        for (size_t i = 0; i < DSC_COUNT(samples); i++)
            samples[i] = (int16_t)((1 + 10 * trial) * dsc_random_gaussian(&random));
        assert_int_equal(dsc_sound_sniff((uint8_t *)samples, sizeof samples, true, false).kind,
                         DSC_SOUND_UNMARKED);
    }
}

static void a_length_past_4_gib_is_written_as_unknown(void **state)
{
    (void)state;
    uint8_t huge[DSC_PLAIN_WAV_HEADER_BYTES], unknown[DSC_PLAIN_WAV_HEADER_BYTES];
    dsc_wav_header(DSC_SAMPLE_FORMATS[1], 8000, UINT64_C(0x100000010), huge);
    dsc_wav_header(DSC_SAMPLE_FORMATS[1], 8000, DSC_LENGTH_UNKNOWN, unknown);
    assert_memory_equal(huge, unknown, sizeof huge);
}

static void samples_keep_their_sign_and_scale(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        enum dsc_pcm_encoding encoding;
        float value;
    } rows[] = {
        { "\x40", DSC_PCM_U8, -0.5F },
        { "\0\x80", DSC_PCM_S16, -1 },
        { "\0\0\xc0", DSC_PCM_S24, -0.5F },
        { "\0\0\0\x20", DSC_PCM_S32, 0.25F },
        { "\0\0\0\xbf", DSC_PCM_F32, -0.5F },
        { "\0\0\xc0\x7f", DSC_PCM_F32, 0 },
        { "\0\0\0\0\0\0\xe0\x3f", DSC_PCM_F64, 0.5F },
        { "\0\0\0\0\0\0\xf0\xff", DSC_PCM_F64, 0 },
    };
    for (size_t row = 0; row < DSC_COUNT(rows); row++) {
        float sample = NAN;
        dsc_pcm_decode(rows[row].encoding, (const uint8_t *)rows[row].bytes, 1, &sample);
        assert_true(sample == rows[row].value);
    }

    const int16_t expected[] = { INT16_MAX, INT16_MIN, INT16_MAX, -1 };
    int16_t rounded[4];
    assert_int_equal(dsc_pcm_quantise((float[]){ 1, -2, 9, -0.6F / 32768 }, 4, rounded), 2);
    assert_memory_equal(rounded, expected, sizeof expected);
}

static void a_ring_wraps_and_refuses_what_does_not_fit(void **state)
{
    (void)state;
    int16_t store[4], taken[6];
    struct dsc_ring ring = { .samples = store, .capacity = 4 };
    const int16_t samples[] = { 1, 2, 3, 4, 5, 6, 7 };
    assert_int_equal(dsc_ring_put(&ring, samples, 3), 3);
    assert_int_equal(dsc_ring_take(&ring, taken, 2), 2);
    assert_int_equal(dsc_ring_put(&ring, samples + 3, 4), 3);
    assert_int_equal(dsc_ring_take(&ring, taken + 2, 9), 4);
    assert_memory_equal(taken, samples, sizeof taken);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_header_is_understood),
        cmocka_unit_test(any_part_of_a_header_asks_for_more_but_not_for_samples),
        cmocka_unit_test(a_spoiled_header_never_points_outside_itself),
        cmocka_unit_test(quiet_raw_samples_are_not_mpeg),
        cmocka_unit_test(a_length_past_4_gib_is_written_as_unknown),
        cmocka_unit_test(samples_keep_their_sign_and_scale),
        cmocka_unit_test(a_ring_wraps_and_refuses_what_does_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
