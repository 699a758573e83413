/*
 *                                +-> discriminator ---------> receiver -+
 *   IQ -> dc_blocker -> history -+                                      +-> signal_meter -> arbiter
 *                          |     +-> coherent_demodulator --> receiver -+
 *                   carrier_search
 *
 * Spurs and sparks are taken out on the way in. Only the search runs on an empty channel. When it
 * finds a carrier, a demodulator goes back to before the signal began, catches up, and feeds an
 * audio receiver until the carrier has gone. With a strong signal the coherent one waits, and is
 * never run if the discriminator reads a whole call.
 */
#include "dscdemod/fm/fm_receiver.h"

#include "dscdemod/fm/arbiter.h"
#include "dscdemod/fm/carrier_search.h"
#include "dscdemod/fm/coherent_demodulator.h"
#include "dscdemod/fm/dc_blocker.h"
#include "dscdemod/fm/discriminator.h"
#include "dscdemod/fm/impulse_blanker.h"
#include "dscdemod/fm/signal_meter.h"
#include "dscdemod/fm/spur_notch.h"

#include <stdlib.h>

enum {
    /* The longest transmission that can be read, and the time to notice that it has ended. */
    HISTORY_TICKS = 120,

    /* A weak call may be nearly over before it is found, and one that starts in a fade as well. */
    REWIND_TICKS = 28,
    /* A demodulator outlasts its carrier by this much, to ride out a fade. */
    HANG_TICKS = 16,

    /* The discriminator, and two coherent ones, so that a new carrier need not cut off the last. */
    BRANCHES = 3,

    /* A coherent demodulator waits until this long after the signal was last strong, by when the
     * discriminator has reported; but it falls no further behind than this. */
    WAIT_TICKS = 12,
    BACKLOG_TICKS = 80,

    /* Going back takes time, so a carrier that keeps moving is followed only this often. */
    TICKS_A_START = 14,
    STARTS_SAVED = 4,

    /* The discriminator's filter has this much to spare. */
    RETUNE_HZ = 400,
};

_Static_assert((int)IF_RATE_HZ == (int)RECEIVER_FM_RATE_HZ, "the receiver reads the IF too");

/* An Eb/N0 of 16 dB, which is 3 dB more than a discriminator needs. */
#define STRONG_PROMINENCE 5.0
#define STRONG_SNR_DB 13.0

/* A demodulator and the receiver of its audio. */
struct branch {
    struct fm_receiver *owner;
    struct coherent_demodulator *coherent; /* NULL in the discriminator's */
    struct receiver *receiver;
    struct fm_signal signal;

    bool active;
    bool waiting; /* active, but it has demodulated nothing yet */
    double carrier_hz;
    int64_t next;     /* the IF sample that is to be demodulated next */
    int64_t found_at; /* the IF sample at which the carrier was last there */
    int64_t best_at;  /* and at which it was last the plainest in the channel */
    double origin_s;  /* the time at which the receiver's clock would have read 0 */
};

struct fm_receiver {
    struct fm_settings settings;
    struct impulse_blanker blanker;
    struct dc_blocker dc_blocker;
    struct spur_notch notch;
    struct analyser *analyser;
    struct carrier_search search;
    struct discriminator discriminator;
    struct branch branches[BRANCHES];
    size_t branch_count;
    unsigned start_debt; /* in ticks */
    int64_t wait_until;  /* these are IF samples */
    int64_t read_until;  /* the end of the last strong call that the discriminator read whole */
    struct arbiter arbiter;

    float complex tick[FM_TICK];
    size_t tick_count;
    struct history radio;
    float complex radio_ring[HISTORY_TICKS * FM_TICK];
};

static int64_t if_now(const struct fm_receiver *receiver)
{
    return receiver->radio.end / IF_DECIMATION;
}

static double now_s(const struct fm_receiver *receiver)
{
    return (double)receiver->radio.end / FM_RATE_HZ;
}

static void on_ruling(void *context, const struct heard_call *call)
{
    const struct fm_settings *settings = context;
    if (call->sequence.call.count > 0)
        settings->on_call(settings->context, call);
    else if (settings->on_near_miss)
        settings->on_near_miss(settings->context, call);
}

static bool leaves_nothing_to_gain(const struct heard_call *call)
{
    const struct dsc_sequence *sequence = &call->sequence;
    return call->snr_db > STRONG_SNR_DB && dsc_call_intact(&sequence->call) &&
           (sequence->expansion.count == 0 || dsc_expansion_intact(&sequence->expansion));
}

/* What follows the call will be found afresh. */
static void dismiss_waiting(struct fm_receiver *receiver, double end_s)
{
    receiver->read_until = (int64_t)(end_s * IF_RATE_HZ) / IF_TICK * IF_TICK;
    carrier_search_forget(&receiver->search);
    for (size_t i = 0; i < receiver->branch_count; i++)
        if (receiver->branches[i].waiting)
            receiver->branches[i].active = false;
}

static void on_heard(void *context, const struct heard_call *heard)
{
    const struct branch *branch = context;
    struct fm_receiver *receiver = branch->owner;
    struct heard_call call = *heard;
    call.at_s += branch->origin_s;
    call.end_s += branch->origin_s;
    const double carrier_hz =
        branch->coherent ? coherent_carrier_hz(branch->coherent, llround(call.at_s * IF_RATE_HZ),
                                               llround(call.end_s * IF_RATE_HZ))
                         : branch->carrier_hz;
    signal_meter_read(receiver->analyser, &receiver->radio, receiver->settings.span, carrier_hz,
                      &call);
    arbiter_offer(&receiver->arbiter, &call, now_s(receiver));
    if (!branch->coherent && leaves_nothing_to_gain(&call))
        dismiss_waiting(receiver, call.end_s);
}

static bool add_branch(struct fm_receiver *receiver, bool synchronous)
{
    struct branch *branch = &receiver->branches[receiver->branch_count++];
    branch->owner = receiver;
    branch->coherent = synchronous ? coherent_demodulator_create() : NULL;
    branch->signal.samples = branch->coherent ? coherent_signal(branch->coherent) : NULL;
    branch->receiver = receiver_create(&(struct receiver_settings){
        .rate_hz = IF_RATE_HZ,
        .band = DSC_BAND_VHF,
        .measure = receiver->settings.measure,
        .fm_signal = synchronous ? &branch->signal : NULL,
        .on_call = on_heard,
        .on_near_miss = on_heard,
        .context = branch,
    });
    return branch->receiver && (branch->coherent || !synchronous);
}

struct fm_receiver *fm_receiver_create(const struct fm_settings *settings)
{
    struct fm_receiver *receiver = settings->on_call ? calloc(1, sizeof *receiver) : NULL;
    if (!receiver)
        return NULL;
    receiver->settings = *settings;
    receiver->radio = (struct history){ .ring = receiver->radio_ring,
                                        .capacity = DSC_COUNT(receiver->radio_ring) };
    receiver->arbiter.on_ruling = on_ruling;
    receiver->arbiter.context = &receiver->settings;
    dc_blocker_init(&receiver->dc_blocker, settings->span.middle_hz);
    receiver->analyser = analyser_create();
    bool made = receiver->analyser && add_branch(receiver, false);
    while (made && settings->thorough && receiver->branch_count < BRANCHES)
        made = add_branch(receiver, true);
    if (made)
        return receiver;
    fm_receiver_destroy(receiver);
    return NULL;
}

void fm_receiver_destroy(struct fm_receiver *receiver)
{
    if (!receiver)
        return;
    for (size_t i = 0; i < receiver->branch_count; i++) {
        coherent_demodulator_destroy(receiver->branches[i].coherent);
        receiver_destroy(receiver->branches[i].receiver);
    }
    analyser_destroy(receiver->analyser);
    free(receiver);
}

/* Demodulates the ticks that end by IF sample `end`. */
static void run_branch(struct branch *branch, int64_t end)
{
    const struct fm_receiver *receiver = branch->owner;
    for (; branch->active && branch->next + IF_TICK <= end; branch->next += IF_TICK) {
        float audio[IF_TICK];
        branch->waiting = false;
        if (branch->coherent)
            coherent_run(branch->coherent, &receiver->radio, audio);
        else
            discriminator_run(&receiver->discriminator, &receiver->radio, branch->next, audio);
        receiver_feed(branch->receiver, audio, IF_TICK);
    }
}

static bool keeps_waiting(const struct branch *branch)
{
    const int64_t now = if_now(branch->owner);
    return branch->waiting && now < branch->owner->wait_until &&
           now - branch->next < BACKLOG_TICKS * IF_TICK;
}

static void stop_branch(struct branch *branch)
{
    if (!branch->active)
        return;
    run_branch(branch, if_now(branch->owner));
    receiver_finish(branch->receiver);
    branch->active = false;
}

/* A strong signal's first moments often mislead the search, so one that is waiting is just dropped.
 */
static void displace_branch(struct branch *branch)
{
    if (keeps_waiting(branch))
        branch->active = false;
    stop_branch(branch);
}

static void start_branch(struct branch *branch, double carrier_hz)
{
    displace_branch(branch);
    const int64_t first = if_now(branch->owner) - REWIND_TICKS * IF_TICK;
    branch->active = true;
    branch->found_at = branch->best_at = if_now(branch->owner);
    branch->carrier_hz = carrier_hz;
    branch->waiting = branch->coherent != NULL;
    branch->next = first > branch->owner->read_until ? first : branch->owner->read_until;
    branch->origin_s = (double)branch->next / IF_RATE_HZ - receiver_time_s(branch->receiver);
    branch->signal.origin = branch->origin_s * IF_RATE_HZ;
    if (branch->coherent)
        coherent_start(branch->coherent, carrier_hz, branch->next);
}

static void steer_discriminator(struct fm_receiver *receiver)
{
    const struct carrier *carrier = &receiver->search.by_power;
    struct branch *branch = &receiver->branches[0];
    if (!carrier->found)
        return;
    if (!branch->active || fabs(carrier->hz - branch->carrier_hz) > RETUNE_HZ) {
        discriminator_tune(&receiver->discriminator, carrier->hz);
        branch->carrier_hz = carrier->hz;
    }
    if (!branch->active)
        start_branch(branch, carrier->hz);
    branch->found_at = if_now(receiver);
    if (receiver->search.prominence > STRONG_PROMINENCE)
        receiver->wait_until = if_now(receiver) + WAIT_TICKS * IF_TICK;
}

/* Says whether the carrier that the search likes best is this branch's. */
static bool watch_carrier(struct branch *branch)
{
    const struct carrier_search *search = &branch->owner->search;
    if (!branch->active)
        return false;
    const bool best = search->by_symmetry.found &&
                      fabs(search->by_symmetry.hz - branch->carrier_hz) < COHERENT_PULL_IN_HZ;
    const enum carrier_state state = carrier_search_state(search, branch->carrier_hz);
    if (best)
        branch->best_at = if_now(branch->owner);
    if (best || state == CARRIER_HELD)
        branch->found_at = if_now(branch->owner);
    else if (state == CARRIER_CAPTURED)
        displace_branch(branch);
    return best;
}

/* A new carrier goes to an idle branch, or else to the one whose own has longest been outdone. */
static void steer_coherent(struct fm_receiver *receiver)
{
    struct branch *one = &receiver->branches[1];
    struct branch *other = &receiver->branches[2];
    const bool one_has_it = watch_carrier(one);
    const bool other_has_it = watch_carrier(other);
    receiver->start_debt -= receiver->start_debt > 0;
    if (!receiver->search.by_symmetry.found || one_has_it || other_has_it ||
        receiver->start_debt > (STARTS_SAVED - 1) * TICKS_A_START)
        return;
    receiver->start_debt += TICKS_A_START;
    const bool one_is_freer = !one->active || (other->active && one->best_at < other->best_at);
    start_branch(one_is_freer ? one : other, receiver->search.by_symmetry.hz);
}

static void take_tick(struct fm_receiver *receiver)
{
    dc_blocker_run(&receiver->dc_blocker, receiver->tick);
    spur_notch_run(&receiver->notch, receiver->search.power, receiver->tick);
    impulse_blanker_run(&receiver->blanker, receiver->tick);
    history_append(&receiver->radio, receiver->tick, FM_TICK);
    carrier_search_run(&receiver->search, receiver->analyser, &receiver->radio,
                       receiver->settings.thorough);
    steer_discriminator(receiver);
    if (receiver->settings.thorough)
        steer_coherent(receiver);
    for (size_t i = 0; i < receiver->branch_count; i++) {
        struct branch *branch = &receiver->branches[i];
        if (keeps_waiting(branch))
            continue;
        run_branch(branch, if_now(receiver) - COHERENT_REACH * IF_TICK);
        if (if_now(receiver) - branch->found_at > HANG_TICKS * IF_TICK)
            stop_branch(branch);
    }
    arbiter_advance(&receiver->arbiter, now_s(receiver));
}

void fm_receiver_feed(struct fm_receiver *receiver, const float complex *samples, size_t count)
{
    for (size_t taken = 0; taken < count;) {
        const size_t run = smaller(count - taken, FM_TICK - receiver->tick_count);
        memcpy(receiver->tick + receiver->tick_count, samples + taken, run * sizeof *samples);
        taken += run;
        receiver->tick_count = (receiver->tick_count + run) % FM_TICK;
        if (receiver->tick_count == 0)
            take_tick(receiver);
    }
}

void fm_receiver_stall(struct fm_receiver *receiver)
{
    for (size_t i = 0; i < receiver->branch_count; i++) {
        struct branch *branch = &receiver->branches[i];
        run_branch(branch, if_now(receiver));
        if (branch->active)
            receiver_stall(branch->receiver);
    }
    arbiter_flush(&receiver->arbiter);
}

/* Silence completes the last tick, and pushes it through the filters. */
void fm_receiver_finish(struct fm_receiver *receiver)
{
    static const float complex silence[FM_TICK];
    fm_receiver_feed(receiver, silence, FM_TICK - receiver->tick_count);
    fm_receiver_feed(receiver, silence, FM_TICK);
    for (size_t i = 0; i < receiver->branch_count; i++)
        stop_branch(&receiver->branches[i]);
    arbiter_flush(&receiver->arbiter);
}
