/*
 *   audio -> front_end -+-> history ------------------------> vhf_search -> tracker -+
 *                       |                                                            +-> reader
 *                       +-> blanker -> history -> excision -> hf_search --> tracker -+
 *                                         ^                                    |
 *                                         +------------- canceller <-----------+
 *
 * The searches run on every sample and are cheap. The reader runs only where they have found the
 * opening of a call, on the stored signal, and can afford to go over it several times.
 */
#include "dscdemod/receiver/receiver.h"

#include "dscdemod/receiver/baseband/blanker.h"
#include "dscdemod/receiver/baseband/front_end.h"
#include "dscdemod/receiver/control/tracker.h"
#include "dscdemod/receiver/search/hf_search.h"
#include "dscdemod/receiver/search/vhf_search.h"

#include <stdlib.h>

/* The longest VHF transmission that can be read, with its dots. */
enum { VHF_HISTORY = 3 * BASEBAND_HZ };

/* How far from a given centre to look: well beyond the 10 Hz of M.493 1.3.3 at each end. */
#define CAPTURE_HZ 75.0

/* How far from a call's centre another signal can disturb it. */
#define HF_REACH_HZ 350.0

_Static_assert(RECEIVER_GRID_S *BASEBAND_HZ % EXCISION_HOP == 0, "frames must fit the grid");

struct receiver {
    struct receiver_settings settings;
    uint64_t samples_fed;
    struct front_end *front_end;
    struct burst_decoder *decoder;
    struct workload workload;

    struct history plain;
    struct vhf_search *vhf_search;
    struct tracker vhf_tracker;

    struct blanker blanker;
    struct history blanked;
    struct hf_search *hf_search;
    struct cancellation cancellation;
    struct tracker hf_tracker;

    float complex plain_ring[VHF_HISTORY];
    float complex blanked_ring[HF_HISTORY];
};

static bool listens_to(const struct receiver *receiver, enum dsc_band band)
{
    return receiver->settings.band == DSC_BAND_UNKNOWN || receiver->settings.band == band;
}

static struct passband passband_for(const struct receiver_settings *settings)
{
    /* At the lowest rates the voice band's mirror image begins inside it, at half the rate. */
    const double nyquist_hz = settings->rate_hz / 2.0;
    if (nyquist_hz < 4000)
        return (struct passband){ nyquist_hz / 2, nyquist_hz - 300, nyquist_hz + 300 };
    if (settings->band == DSC_BAND_HF && settings->centre_hz > 0)
        return passband_without_aliases(settings->centre_hz, 2 * HF_REACH_HZ);
    return passband_without_aliases(1800, 3200);
}

static bool are_valid(const struct receiver_settings *settings)
{
    /* This file is compiled on the promise that no number is a NaN, so the bits are tested. */
    uint64_t bits = 0;
    memcpy(&bits, &settings->centre_hz, sizeof bits);
    const bool finite = (bits >> 52 & 0x7FF) != 0x7FF;
    const double centre_hz = finite ? settings->centre_hz : -1;
    return settings->rate_hz >= RECEIVER_RATE_MIN_HZ && settings->rate_hz <= RECEIVER_RATE_MAX_HZ &&
           (settings->band == DSC_BAND_UNKNOWN || settings->band == DSC_BAND_HF ||
            settings->band == DSC_BAND_VHF) &&
           (centre_hz == 0 ||
            (centre_hz >= RECEIVER_CENTRE_MIN_HZ && centre_hz <= RECEIVER_CENTRE_MAX_HZ)) &&
           settings->on_call;
}

static struct tracker tracker_on(struct receiver *receiver, struct history *history)
{
    return (struct tracker){ .settings = &receiver->settings,
                             .history = history,
                             .decoder = receiver->decoder,
                             .workload = &receiver->workload };
}

static bool set_up_vhf(struct receiver *receiver)
{
    receiver->vhf_tracker = tracker_on(receiver, &receiver->plain);
    receiver->vhf_search = vhf_search_create(tracker_add, &receiver->vhf_tracker);
    return receiver->vhf_search != NULL;
}

static bool set_up_hf(struct receiver *receiver)
{
    const double centre_hz = receiver->settings.centre_hz;
    const struct centres centres = {
        (centre_hz > 0 ? centre_hz : RECEIVER_CENTRE_MIN_HZ) - CAPTURE_HZ,
        (centre_hz > 0 ? centre_hz : RECEIVER_CENTRE_MAX_HZ) + CAPTURE_HZ
    };
    const double width_hz = centres.highest_hz - centres.lowest_hz;
    struct tracker *tracker = &receiver->hf_tracker;
    receiver->blanked = (struct history){ receiver->blanked_ring, HF_HISTORY, 0 };
    receiver->hf_search = hf_search_create(width_hz, tracker_add, tracker);
    receiver->cancellation = (struct cancellation){
        .blanker = &receiver->blanker,
        .search =
            hf_search_create(fmin(width_hz, 2 * SAME_CHANNEL_HZ), tracker_add_uncovered, tracker),
        .centres = centres,
    };
    if (!receiver->hf_search || !receiver->cancellation.search)
        return false;
    hf_search_start(receiver->hf_search, centres, 0);
    *tracker = tracker_on(receiver, &receiver->blanked);
    tracker->search_delay = EXCISION_FRAME / 2 + 2 * BLOCK;
    tracker->cancellation = &receiver->cancellation;
    return true;
}

struct receiver *receiver_create(const struct receiver_settings *settings)
{
    if (!are_valid(settings))
        return NULL;
    struct receiver *receiver = calloc(1, sizeof *receiver);
    if (!receiver)
        return NULL;
    receiver->settings = *settings;
    receiver->front_end = front_end_create(settings->rate_hz, passband_for(settings));
    receiver->decoder = burst_decoder_create(settings->fm_signal);
    receiver->plain = (struct history){ receiver->plain_ring, VHF_HISTORY, 0 };
    if (receiver->front_end && receiver->decoder &&
        (!listens_to(receiver, DSC_BAND_VHF) || set_up_vhf(receiver)) &&
        (!listens_to(receiver, DSC_BAND_HF) || set_up_hf(receiver)))
        return receiver;
    receiver_destroy(receiver);
    return NULL;
}

void receiver_destroy(struct receiver *receiver)
{
    if (!receiver)
        return;
    front_end_destroy(receiver->front_end);
    burst_decoder_destroy(receiver->decoder);
    vhf_search_destroy(receiver->vhf_search);
    hf_search_destroy(receiver->hf_search);
    hf_search_destroy(receiver->cancellation.search);
    free(receiver);
}

static void run_trackers(struct receiver *receiver, enum input_state input)
{
    tracker_run(&receiver->vhf_tracker, input);
    tracker_run(&receiver->hf_tracker, input);
}

static void take_block(struct receiver *receiver)
{
    if (listens_to(receiver, DSC_BAND_VHF))
        vhf_search_run(receiver->vhf_search, &receiver->plain);
    if (listens_to(receiver, DSC_BAND_HF)) {
        float complex block[BLOCK];
        history_read(&receiver->plain, receiver->blanked.end, BLOCK, block);
        blanker_run(&receiver->blanker, block);
        history_append(&receiver->blanked, block, BLOCK);
        hf_search_run(receiver->hf_search, &receiver->blanked, receiver->blanked.end);
    }
    workload_allow(&receiver->workload, (double)BLOCK / BASEBAND_HZ);
    run_trackers(receiver, INPUT_FLOWING);
}

void receiver_feed(struct receiver *receiver, const float *samples, size_t count)
{
    receiver->samples_fed += count;
    for (size_t taken = 0; taken < count;) {
        taken += front_end_push(receiver->front_end, samples + taken, count - taken);
        for (;;) {
            float complex baseband[BLOCK];
            const size_t wanted = BLOCK - (size_t)(receiver->plain.end % BLOCK);
            const size_t made = front_end_pull(receiver->front_end, baseband, wanted);
            history_append(&receiver->plain, baseband, made);
            if (made < wanted)
                break;
            take_block(receiver);
        }
    }
}

void receiver_stall(struct receiver *receiver)
{
    run_trackers(receiver, INPUT_STALLED);
}

/* Silence pushes the last of the audio through the filters and the searches. */
void receiver_finish(struct receiver *receiver)
{
    static const float silence[RECEIVER_RATE_MIN_HZ / 10];
    const int64_t end = receiver->plain.end + 2 * EXCISION_FRAME;
    while (receiver->plain.end < end)
        receiver_feed(receiver, silence, DSC_COUNT(silence));
    run_trackers(receiver, INPUT_ENDED);
}

double receiver_time_s(const struct receiver *receiver)
{
    return (double)receiver->samples_fed / receiver->settings.rate_hz;
}
