#include "dscdemod/receiver/search/vhf_search.h"

#include <stdlib.h>

/* A weak signal's noise is about level at a discriminator, and falls by 6 dB an octave after
 * de-emphasis. Half way suits both. */
#define SEARCH_TILT 0.5

struct vhf_search *vhf_search_create(sync_handler *on_sync, void *context)
{
    struct vhf_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    const struct dsc_modem *modem = dsc_modem(DSC_BAND_VHF);
    search->on_sync = on_sync;
    search->context = context;
    filter_design_voice(&search->voice, SEARCH_TILT);
    for (size_t value = 0; value < 2; value++) {
        const double hz = modem->centre_hz + (0.5 - (double)value) * modem->shift_hz;
        for (size_t i = 0; i < VHF_BIT_LENGTH; i++)
            search->tones[value][i] = (float complex)phasor(-TURN * hz * (double)i / BASEBAND_HZ);
    }
    search->correlator = correlator_create(VHF_BIT_LENGTH);
    if (search->correlator)
        return search;
    vhf_search_destroy(search);
    return NULL;
}

void vhf_search_destroy(struct vhf_search *search)
{
    if (!search)
        return;
    correlator_destroy(search->correlator);
    free(search);
}

static void on_match(void *context, const struct match *match)
{
    const struct vhf_search *search = context;
    struct sync_candidate sync = match->sync;
    sync.track.band = DSC_BAND_VHF;
    sync.track.start = (double)match->index - 0.5;
    sync.track.bit_length = VHF_BIT_LENGTH;
    sync.track.centre_hz = dsc_modem(DSC_BAND_VHF)->centre_hz;
    search->on_sync(search->context, &sync);
}

VECTORISED static void contrast_tones(const struct vhf_search *search, const float complex *samples,
                                      float *restrict contrast)
{
    for (size_t i = 0; i < BLOCK; i++) {
        float complex high = 0;
        float complex low = 0;
        for (size_t k = 0; k < VHF_BIT_LENGTH; k++) {
            high += samples[i + k] * search->tones[0][k];
            low += samples[i + k] * search->tones[1][k];
        }
        contrast[i] = magnitude_of(low) - magnitude_of(high);
    }
}

void vhf_search_run(struct vhf_search *search, const struct history *history)
{
    const int64_t ahead = BLOCK + VHF_BIT_LENGTH + (int64_t)search->voice.taps / 2;
    for (; search->searched + ahead <= history->end; search->searched += BLOCK) {
        float complex samples[BLOCK + VHF_BIT_LENGTH];
        float contrast[BLOCK];
        filter_run(&search->voice, history, search->searched, 1, DSC_COUNT(samples), samples);
        contrast_tones(search, samples, contrast);
        correlator_run(search->correlator, contrast, BLOCK, on_match, search);
    }
}
