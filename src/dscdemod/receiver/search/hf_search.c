/*
 * A spectrum every half bit, with bins a quarter of the shift apart: a call that falls between
 * the steps of this grid loses at most 1.5 dB, and phasing has that to spare.
 */
#include "dscdemod/receiver/search/hf_search.h"

#include <stdlib.h>

enum {
    BINS = 112,
    SHIFT_BINS = 4,
    HOP = 24,
    HOPS_A_BIT = 2,
    HOPS_MAX = EXCISION_HOP / HOP + 2 * HOPS_A_BIT
};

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
    search->groups = smaller((size_t)ceil((width_hz / BIN_HZ + 1) / LANES), HF_SEARCH_GROUPS_MAX);
    for (size_t i = 0; i < HF_SEARCH_WINDOW; i++)
        search->window[i] = (float)sin(M_PI * ((double)i + 0.5) / HF_SEARCH_WINDOW);
    search->excision = excision_create();
    search->spectrum = fft_create(BINS, FFT_FORWARD);
    bool complete = search->excision && search->spectrum;
    for (size_t i = 0; i < search->groups; i++) {
        search->correlators[i] = correlator_create(HOPS_A_BIT * LANES);
        complete = complete && search->correlators[i];
    }
    if (complete)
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
    for (size_t i = 0; i < search->groups; i++)
        correlator_destroy(search->correlators[i]);
    free(search);
}

struct group {
    const struct hf_search *search;
    size_t first_stream;
};

static void on_match(void *context, const struct match *match)
{
    const struct group *group = context;
    const struct hf_search *search = group->search;
    const int64_t lane = (match->index % LANES + LANES) % LANES;
    const int64_t hop = (match->index - lane) / LANES;
    struct sync_candidate sync = match->sync;
    sync.track.band = DSC_BAND_HF;
    sync.track.start = (double)(search->origin + (hop - 1) * HOP);
    sync.track.bit_length = HOPS_A_BIT * HOP;
    sync.track.centre_hz = stream_centre_hz(search, group->first_stream + (size_t)lane);
    if (sync.track.centre_hz >= search->centres.lowest_hz &&
        sync.track.centre_hz <= search->centres.highest_hz)
        search->on_sync(search->context, &sync);
}

VECTORISED static void measure_contrast(struct hf_search *search, size_t hop,
                                        lanes contrast[][HOPS_MAX])
{
    const float complex *samples = search->clean + hop * HOP;
    float complex *restrict in = search->spectrum->in;
    for (size_t i = 0; i < HF_SEARCH_WINDOW; i++)
        in[i] = samples[i] * search->window[i];
    fft_run(search->spectrum);

    const size_t count = (search->groups + 1) * LANES;
    float power[BINS];
    float highest = 0;
    for (size_t i = 0; i < BINS; i++) {
        power[i] = power_of(search->spectrum->out[i]);
        highest = fmaxf(highest, power[i]);
    }
    float level[BINS];
    for (size_t i = 0; i < count; i++)
        level[i] = sqrtf(fmaxf(power[search->lowest_bin + i], DYNAMIC_RANGE * highest));
    for (size_t i = 0; i < search->groups; i++)
        contrast[i][hop] =
            *(const lanes *)(level + i * LANES) - *(const lanes *)(level + i * LANES + SHIFT_BINS);
}

static void scan_clean(struct hf_search *search)
{
    lanes contrast[HF_SEARCH_GROUPS_MAX][HOPS_MAX];
    const size_t bits = (search->clean_count - HF_SEARCH_WINDOW + HOP) / (HOPS_A_BIT * HOP);
    const size_t hops = bits * HOPS_A_BIT;
    for (size_t hop = 0; hop < hops; hop++)
        measure_contrast(search, hop, contrast);
    for (size_t i = 0; i < search->groups; i++)
        correlator_run(search->correlators[i], (const float *)contrast[i], hops * LANES, on_match,
                       &(struct group){ search, i * LANES });

    const size_t used = hops * HOP;
    search->clean_count -= used;
    memmove(search->clean, search->clean + used, search->clean_count * sizeof *search->clean);
}

void hf_search_start(struct hf_search *search, struct centres centres, int64_t first)
{
    search->centres = centres;
    search->lowest_bin = (size_t)(centres.lowest_hz / BIN_HZ) - SHIFT_BINS / 2;
    excision_restart(search->excision);
    for (size_t i = 0; i < search->groups; i++)
        correlator_restart(search->correlators[i]);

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
