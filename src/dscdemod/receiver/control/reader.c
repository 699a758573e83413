#include "dscdemod/receiver/control/reader.h"

#include "call/codes.h"
#include "decode/decision.h"
#include "decode/selcall.h"
#include "dscdemod/receiver/control/metrics.h"

/* The three phasing characters of M.493 3.3 give 10, and a format specifier 17 more. */
#define PHASING_LOG_ODDS 6.0
#define OPENING_LOG_ODDS 20.0
#define LOST_FORMAT_LOG_ODDS (-2.0)

/* An opening that falls this far short on a calm path is not made good by a dispersive one. */
#define HOPELESS_MARGIN (-10.0)

/* With no phasing, one clear copy of the format specifier gives 3, and each symbol after it 4.9. */
#define UNPHASED_FORMAT_LOG_ODDS 2.0

/* A call that has ended with this probability is waited for no longer. */
#define SURELY_ENDED 0.99

/* With these log odds against a call, a short selcall is given up at once. */
#define PLAIN_SELCALL_LOG_ODDS 15.0

/* A transmission is given up when its probability of being a call falls below this. */
#define HOPELESS_CALL 1e-9

enum {
    GONE_CHARACTERS = 14, /* of noise alone: longer than a fade, and than the time between passes */
    LONGEST_CALL = DSC_CALL_START + 2 * CALL_SYMBOLS_MAX + DSC_CLOSING_CHARACTERS,

    /* An EOS that comes just after a pass is this many characters from the call being due. */
    HF_PASS_INTERVAL = 8 + EXPANSION_OPENING,
    /* From the first pass to the end of the usual calls; any other is at most 0.25 s late. */
    VHF_PASS_INTERVAL = 32,

    /* A format specifier, twice, and an identity; a specifier and two data symbols. */
    USEFUL_CALL_SYMBOLS = 7,
    USEFUL_EXPANSION_SYMBOLS = 3,
};

/* The log odds that the symbols after the format specifier each come twice. */
static double repetition_log_odds(const struct evidence *evidence)
{
    double log_odds = 0;
    for (size_t dx = UNPHASED_START; dx + DSC_RX_DELAY < UNPHASED_END; dx += 2)
        log_odds += logf(evidence_agreement(evidence, dx, dx + DSC_RX_DELAY));
    return log_odds;
}

/* How far the opening's log odds are above the least that is accepted. */
static double margin_of_opening(const struct burst_decoder *decoder, double *log_odds)
{
    const struct evidence *evidence = decoder->straight->detectors.evidence;
    const double phasing = evidence_of_phasing(evidence);
    *log_odds = phasing + fmax(LOST_FORMAT_LOG_ODDS,
                               map_format_log_odds(&decoder->explainer.prior.call, evidence));
    if (is_unphased(&decoder->straight->observation.track))
        return fmin(*log_odds - UNPHASED_FORMAT_LOG_ODDS,
                    *log_odds + repetition_log_odds(evidence) - OPENING_LOG_ODDS);
    return fmin(phasing - PHASING_LOG_ODDS, *log_odds - OPENING_LOG_ODDS);
}

/* Most openings are noise, or a call seen at the wrong time or frequency. So each is given only as
 * much work as it takes to tell. */
bool reader_confirm(struct burst_decoder *decoder, const struct history *history,
                    struct track *track, struct opening *opening)
{
    struct demodulator *demodulator = decoder->straight;
    const struct observation *observation = &demodulator->observation;
    demodulate_opening(demodulator, history, track,
                       is_unphased(track) ? UNPHASED_END : OPENING_CHARACTERS);
    double margin = margin_of_opening(decoder, &opening->log_odds);
    if (margin < 0 && margin > HOPELESS_MARGIN && track->band == DSC_BAND_HF) {
        demodulate_dispersive_opening(demodulator);
        margin = margin_of_opening(decoder, &opening->log_odds);
    }
    const struct levels *levels = &observation->levels;
    opening->amplitude = sqrtf(sqrtf(levels->signal[0]) * sqrtf(levels->signal[1]));
    opening->energy =
        (float)evidence_total_fit(demodulator->detectors.evidence, 0, OPENING_CHARACTERS) *
        levels->true_noise;
    *track = observation->track;
    return margin >= 0;
}

void reader_find_path(struct burst_decoder *decoder, struct track *track, struct path *path)
{
    if (track->band == DSC_BAND_HF)
        demodulate_dispersive_opening(decoder->straight);
    *track = decoder->straight->observation.track;
    *path = decoder->straight->path.path;
}

/* A sure sequence does not need its last character, which a squelch or a filter may be holding. */
static bool over(const struct decision *decision, size_t characters, enum input_state input)
{
    if (input == INPUT_STALLED)
        return characters >= decision->end - (decision_is_sure(decision) ? 1 : 0) &&
               (decision_is_sure(decision) || decision->ended > SURELY_ENDED);
    return input == INPUT_ENDED || decision->ended > SURELY_ENDED;
}

/* A damaged line with an unassigned format is more often splatter than a call. A sure one is
 * believed, unless its format is an EOS, as it is when one character comes over and over. */
static bool opens_like_a_call(const struct decision *decision)
{
    const dsc_symbol format = decision->symbols.at[0];
    return dsc_code(DSC_FORMATS, format) || (decision_is_sure(decision) && !dsc_is_eos(format));
}

static void finish(struct burst_decoder *decoder, const struct history *history,
                   const struct decisions *decisions, bool decided, struct reading *reading)
{
    struct dsc_sequence *sequence = &reading->call.sequence;
    if (decided && opens_like_a_call(&decisions->call))
        sequence->call = decision_claim(&decisions->call, USEFUL_CALL_SYMBOLS);
    if (decisions->expanded && sequence->call.count > 0)
        sequence->expansion = decision_claim(&decisions->expansion, USEFUL_EXPANSION_SYMBOLS);
    if (sequence->call.count > 0)
        reading->call.inferred_call = decision_inferred(&decisions->call, &sequence->call);
    if (sequence->expansion.count > 0)
        reading->call.inferred_expansion =
            decision_inferred(&decisions->expansion, &sequence->expansion);
    reading->finished = true;
    reading->characters =
        sequence->expansion.count > 0 ? decisions->expansion.end : decisions->call.end;
    burst_remember(decoder, &decisions->call);
    metrics_measure(decoder->chosen, history, reading->characters, &reading->call);
}

static size_t next_pass(const struct track *track, size_t characters, size_t expected)
{
    const size_t latest =
        characters + (track->band == DSC_BAND_HF ? HF_PASS_INTERVAL : VHF_PASS_INTERVAL);
    return expected > characters ? smaller(expected, latest) : latest;
}

static bool has_long_gone(const struct evidence *evidence)
{
    for (size_t place = evidence->count - GONE_CHARACTERS; place < evidence->count; place++)
        if (evidence->fit[place] > 0)
            return false;
    return true;
}

/* A short selcall cannot be a call that has slipped, so there is nothing to refine or mend. */
static bool is_plainly_selcall(const struct evidence *evidence, const struct decision *call)
{
    return selcall_log_odds(evidence, SELCALL_SHORT) >
           evidence_of_phasing(evidence) + fmax(0, call->log_odds) + PLAIN_SELCALL_LOG_ODDS;
}

/* Reads as much as is worth the time. Returns true if the reading is one that can be reported, and
 * sets `exhausted` if nothing more can come of waiting, whatever the decisions expect. */
static bool read_in_steps(struct burst_decoder *decoder, struct burst *burst,
                          struct decisions *decisions, bool *exhausted)
{
    const struct decision *call = &decisions->call;
    burst_read(decoder, burst, decisions);
    *exhausted = is_plainly_selcall(decoder->straight->detectors.evidence, call);
    if (*exhausted)
        return false;
    if (burst->last_pass || call->ended > PERHAPS_ENDED)
        burst_refine(decoder, burst, decisions);
    else if (burst->characters < smaller(call->end, READ_CHARACTERS))
        return false;

    const bool gone = !decisions->expanded && has_long_gone(decoder->straight->detectors.evidence);
    const bool overdue = !decisions->expanded && burst->characters >= LONGEST_CALL + DSC_RX_DELAY;
    *exhausted = burst->characters >= READ_CHARACTERS ||
                 ((gone || overdue) && call->ended > SURELY_ENDED &&
                  burst->characters >= call->end + EXPANSION_OPENING);
    burst->last_pass |= *exhausted;
    /* On MF/HF, an earlier pass has had all of a signal that has long gone. */
    if (!burst->last_pass && gone && burst->track->band == DSC_BAND_HF &&
        call->ended <= SURELY_ENDED)
        return false;
    *exhausted |= burst_decide(decoder, burst, decisions) < HOPELESS_CALL;
    return true;
}

void reader_read(struct burst_decoder *decoder, struct burst burst, enum input_state input,
                 struct reading *reading)
{
    struct decisions decisions;
    bool exhausted = false;
    burst.last_pass = input != INPUT_FLOWING;
    const bool decided = read_in_steps(decoder, &burst, &decisions, &exhausted);

    /* After a slip the frame has more or fewer places than there were characters. */
    const size_t places = decoder->chosen->observation.characters;
    const struct decision *last = decisions.expanded ? &decisions.expansion : &decisions.call;
    const size_t due = last->end + (decisions.expanded ? 0 : EXPANSION_OPENING);
    *reading = (struct reading){ .characters = burst.characters +
                                               next_pass(burst.track, places, due) - places };
    if (exhausted ||
        (decided && over(last, places, input) && (input != INPUT_FLOWING || places >= due)))
        finish(decoder, burst.history, &decisions, decided, reading);
}
