#include "../unit.h"
#include "link/sequence.h"
#include "samples/output/pcm_packing.h"
#include "samples/pcm.h"
#include "samples/sample_ring.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
        cmocka_unit_test(samples_keep_their_sign_and_scale),
        cmocka_unit_test(a_ring_wraps_and_refuses_what_does_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
