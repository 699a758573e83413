/*
 * A spectrum every half bit, with bins a quarter of the shift apart: a call that falls between
 * the steps of this grid loses at most 1.5 dB, and phasing has that to spare.
 */
#include "dscdemod/receiver/search/hf_search.h"

#include <stdlib.h>

enum { BINS = 112, SHIFT_BINS = 4, HOP = 24, HOPS_A_BIT = 2 };

_Static_assert(HOPS_A_BIT *LANES % CORRELATOR_BATCH == 0, "a bit must fill whole batches");

#define BIN_HZ ((double)BASEBAND_HZ / BINS)

/* What lies 55 dB under the strongest bin is taken to be that signal's own distortion. */
#define DYNAMIC_RANGE 3e-6F

static double stream_centre_hz(const struct hf_search *search, size_t stream)
{
    return ((double)(search->lowest_bin + stream) + SHIFT_BINS / 2.0) * BIN_HZ;
}

struct hf_search *hf_search_create(double width_hz, sync_handler *on_sync, void *context)
{
    struct hf_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    search->on_sync = on_sync;
    search->context = context;
    search->streams = (size_t)ceil((width_hz / BIN_HZ + 1) / LANES) * LANES;
    for (size_t i = 0; i < HF_SEARCH_WINDOW; i++)
        search->window[i] = (float)sin(M_PI * ((double)i + 0.5) / HF_SEARCH_WINDOW);
    search->excision = excision_create();
    search->spectrum = fft_create(BINS, FFT_FORWARD);
    search->correlator = correlator_create(HOPS_A_BIT * search->streams);
    if (search->excision && search->spectrum && search->correlator)
        return search;
    hf_search_destroy(search);
    return NULL;
}

void hf_search_destroy(struct hf_search *search)
{
    if (!search)
        return;
    excision_destroy(search->excision);
    fft_destroy(search->spectrum);
    correlator_destroy(search->correlator);
    free(search);
}

static void on_match(void *context, const struct match *match)
{
    const struct hf_search *search = context;
    const int64_t streams = (int64_t)search->streams;
    const int64_t stream = (match->index % streams + streams) % streams;
    const int64_t hop = (match->index - stream) / streams;
    struct sync_candidate sync = match->sync;
    sync.track.band = DSC_BAND_HF;
    sync.track.start = (double)(search->origin + (hop - 1) * HOP);
    sync.track.bit_length = HOPS_A_BIT * HOP;
    sync.track.centre_hz = stream_centre_hz(search, (size_t)stream);
    if (sync.track.centre_hz >= search->centres.lowest_hz &&
        sync.track.centre_hz <= search->centres.highest_hz)
        search->on_sync(search->context, &sync);
}

VECTORISED static void measure_contrast(struct hf_search *search, const float complex *samples,
                                        float *restrict contrast)
{
    float complex *restrict in = search->spectrum->in;
    for (size_t i = 0; i < HF_SEARCH_WINDOW; i++)
        in[i] = samples[i] * search->window[i];
    fft_run(search->spectrum);

    const size_t count = search->streams + LANES;
    float power[BINS];
    float highest = 0;
    for (size_t i = 0; i < BINS; i++) {
        power[i] = power_of(search->spectrum->out[i]);
        highest = fmaxf(highest, power[i]);
    }
    float level[BINS];
    for (size_t i = 0; i < count; i++)
        level[i] = sqrtf(fmaxf(power[search->lowest_bin + i], DYNAMIC_RANGE * highest));
    for (size_t i = 0; i + LANES < count; i++)
        contrast[i] = level[i] - level[i + SHIFT_BINS];
}

/* Both hops of a bit go to the correlator together. */
static void scan_clean(struct hf_search *search)
{
    size_t used = 0;
    for (; used + HOP + HF_SEARCH_WINDOW <= search->clean_count; used += HOPS_A_BIT * HOP) {
        float contrast[HOPS_A_BIT * BINS];
        for (size_t hop = 0; hop < HOPS_A_BIT; hop++)
            measure_contrast(search, search->clean + used + hop * HOP,
                             contrast + hop * search->streams);
        correlator_run(search->correlator, contrast, HOPS_A_BIT * search->streams, on_match,
                       search);
    }
    search->clean_count -= used;
    memmove(search->clean, search->clean + used, search->clean_count * sizeof *search->clean);
}

void hf_search_start(struct hf_search *search, struct centres centres, int64_t first)
{
    search->centres = centres;
    search->lowest_bin = (size_t)(centres.lowest_hz / BIN_HZ) - SHIFT_BINS / 2;
    excision_restart(search->excision);
    correlator_restart(search->correlator);

    /* The first frame overlaps the start, and the first window is centred on it. */
    search->origin = first;
    search->excised = first - EXCISION_HOP;
    search->clean_count = HF_SEARCH_WINDOW / 2;
    memset(search->clean, 0, search->clean_count * sizeof *search->clean);
}

void hf_search_run(struct hf_search *search, const struct history *history, int64_t end)
{
    for (; search->excised + EXCISION_FRAME <= end; search->excised += EXCISION_HOP) {
        excision_run(search->excision, history, search->excised,
                     search->clean + search->clean_count);
        if (search->excised < search->origin)
            continue;
        search->clean_count += EXCISION_HOP;
        scan_clean(search);
    }
}
