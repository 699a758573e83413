#include "dscdemod/receiver/control/burst_decoder.h"

#include "call/codes.h"
#include "decode/decision.h"
#include "dscdemod/receiver/control/symptoms.h"
#include "dscdemod/receiver/estimate/slips.h"
#include "dscdemod/receiver/estimate/splatter.h"

#include <stdlib.h>

/* A symbol this likely is used to measure the signal: a few wrong ones do little harm there. */
#define GUESS_CERTAINTY 0.7F

/* A call whose format specifier is less certain than this may yet be an alert. */
#define SURE_FORMAT 0.99F

/* What this alert must add itself to be claimed with the help of the earlier ones. */
#define OWN_SHARE_LOG_ODDS 25.0

/* Echoes count as noise, so with an Eb/N0 over this they are too weak to mislead. */
#define ECHOLESS_RATIO 20.0F

/* The log odds that the clock has really jumped or wandered where it seems to. On a dispersive path
 * it mostly seems to because the rays have faded in turn. */
#define JUMP_LOG_ODDS 8.0
#define WANDER_LOG_ODDS (-3.0)

enum { THOROUGH_ROUNDS = 3 };

/* Each run of the MAP decoder, with the work around it, takes about as long as the detectors do for
 * this many characters. */
enum { DECODING_EFFORT = 15 };

struct burst_decoder *burst_decoder_create(const struct fm_signal *fm_signal)
{
    struct burst_decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder)
        return NULL;
    explainer_init(&decoder->explainer);
    decoder->straight = demodulator_create(fm_signal);
    decoder->aligned = demodulator_create(fm_signal);
    if (decoder->straight && decoder->aligned)
        return decoder;
    burst_decoder_destroy(decoder);
    return NULL;
}

void burst_decoder_destroy(struct burst_decoder *decoder)
{
    if (!decoder)
        return;
    demodulator_destroy(decoder->straight);
    demodulator_destroy(decoder->aligned);
    free(decoder);
}

static double support(const struct evidence *evidence, const struct dsc_symbols *call)
{
    struct dsc_frame frame;
    dsc_frame_build(&(struct dsc_sequence){ .call = *call }, &frame);
    double log_odds = 0;
    for (size_t place = DSC_CALL_START; place < smaller(frame.count, evidence->count); place++)
        log_odds += logf(evidence->odds[place][frame.at[place]]);
    return log_odds;
}

/* An alert is read together with the earlier ones of its attempt even when it seems sure alone,
 * since they are the best check on it. Only a symbol that is all but certain overrules them. */
static void decode(struct burst_decoder *decoder, struct decisions *decisions)
{
    const struct demodulator *demodulator = decoder->chosen;
    const struct prior *prior = &decoder->explainer.prior;
    struct map_decoder *map = &decoder->explainer.decoder;
    map_decode(map, &prior->call, demodulator->detectors.evidence, DSC_CALL_START,
               &decisions->call);
    decisions->pooled = false;
    if (attempts_combine(&decoder->attempts, &demodulator->observation.track,
                         demodulator->detectors.evidence, &decoder->pooled)) {
        struct decision together;
        map_decode(map, &prior->call, &decoder->pooled, DSC_CALL_START, &together);
        decisions->pooled =
            together.end == ALERT_CHARACTERS && together.symbols.at[0] == DSC_FORMAT_DISTRESS &&
            !decision_contradicts(&decisions->call, &together.symbols) &&
            support(demodulator->detectors.evidence, &together.symbols) > OWN_SHARE_LOG_ODDS;
        if (decisions->pooled)
            decisions->call = together;
    }
    map_decode_expansion(map, prior, demodulator->detectors.evidence, decisions);
}

void burst_read(struct burst_decoder *decoder, const struct burst *burst,
                struct decisions *decisions)
{
    decoder->chosen = decoder->straight;
    demodulate_blind(decoder->chosen, burst->history, burst->track, burst->path, burst->characters);
    decode(decoder, decisions);
}

/* The copy plainly says something else, or is no code word, or is not there. */
static bool would_mislead(const struct demodulator *demodulator, size_t place, dsc_symbol symbol)
{
    const float plainly = 4.5F; /* as log odds */
    return logf(demodulator->detectors.evidence->odds[place][symbol]) < -plainly ||
           demodulator->observation.spoilage[place].misfit > plainly ||
           demodulator->detectors.evidence->fit[place] < -plainly ||
           demodulator->observation.present[place] < 0.75F;
}

/* Returns true if nothing changed. */
static bool read_again(struct burst_decoder *decoder, const struct burst *burst,
                       struct decisions *decisions)
{
    struct demodulator *demodulator = decoder->chosen;
    const struct dsc_symbols before = decision_symbols(&decisions->call, GUESS_CERTAINTY);
    struct dsc_frame guess;
    decisions_frame(decisions, GUESS_CERTAINTY, &guess);
    for (size_t place = 0; place < smaller(guess.count, demodulator->detectors.evidence->count);
         place++)
        if (guess.at[place] != DSC_LOST && would_mislead(demodulator, place, guess.at[place]))
            guess.at[place] = DSC_LOST;
    demodulate_with_decisions(demodulator, burst->history, &guess);
    decode(decoder, decisions);
    const struct dsc_symbols after = decision_symbols(&decisions->call, GUESS_CERTAINTY);
    return dsc_symbols_equal(&before, &after);
}

static bool cancel_echoes(struct demodulator *demodulator, const struct decisions *decisions)
{
    const struct levels *levels = &demodulator->observation.levels;
    const float ratio =
        fmaxf(mean_signal(levels) / levels->noise, path_eb_n0(&demodulator->path.path));
    if (!demodulator->echoes.cancelled && decision_is_sure(&decisions->call) &&
        ratio > ECHOLESS_RATIO)
        return false;
    struct dsc_frame frame;
    decisions_frame(decisions, 0, &frame);
    return demodulator_cancel_echoes(demodulator, &frame);
}

void burst_refine(struct burst_decoder *decoder, const struct burst *burst,
                  struct decisions *decisions)
{
    for (int round = 0; round < THOROUGH_ROUNDS; round++)
        if (read_again(decoder, burst, decisions))
            break;
    for (int round = 0; round < THOROUGH_ROUNDS && cancel_echoes(decoder->chosen, decisions);
         round++)
        if (read_again(decoder, burst, decisions))
            break;
}

/* The chosen demodulator's reading, and all that could explain it. */
struct account {
    struct decisions decisions;
    struct hypotheses hypotheses;
};

static void explain_chosen(struct burst_decoder *decoder, const struct burst *burst,
                           const struct alignment *alignment, struct account *account)
{
    struct demodulator *chosen = decoder->chosen;
    struct soft_output output =
        detector_bank_output(&chosen->detectors, &chosen->observation, chosen->path.repeated_share);
    output.splatter_log_ratio = splatter_log_ratio(
        &decoder->straight->path, decoder->straight->observation.characters, burst->history);
    output.alignment = alignment;
    if (account->decisions.pooled) {
        attempts_combine(&decoder->attempts, &chosen->observation.track, chosen->detectors.evidence,
                         &decoder->pooled);
        output.model_count = 1;
        output.models[0].evidence = &decoder->pooled;
    }
    explain(&decoder->explainer, &output, &account->hypotheses);
    chosen->effort += account->hypotheses.count / 2 * DECODING_EFFORT;
}

static void read_aligned(struct burst_decoder *decoder, const struct burst *burst,
                         const struct track *track, const struct path *path,
                         const struct alignment *alignment, struct account *account)
{
    decoder->chosen = decoder->aligned;
    demodulate_aligned(decoder->chosen, burst->history, track, path, alignment);
    decode(decoder, &account->decisions);
    if (burst->last_pass || account->decisions.call.ended > PERHAPS_ENDED)
        burst_refine(decoder, burst, &account->decisions);
    explain_chosen(decoder, burst, alignment, account);
}

/* Finds how many characters were lost or added at each join. False if none was. */
static bool mend(struct burst_decoder *decoder, const struct evidence *as_heard,
                 struct alignment *alignment)
{
    const bool moved = realign(&decoder->realigner, &decoder->explainer.decoder,
                               &decoder->explainer.prior, as_heard, alignment);
    decoder->aligned->effort += decoder->realigner.decodings * DECODING_EFFORT;
    return moved;
}

static void add_other_mendings(const struct burst_decoder *decoder, struct hypotheses *hypotheses)
{
    hypotheses_add_all(hypotheses, &decoder->realigner.others, hypotheses_log_weight(hypotheses));
}

/* The straight line from which the clock is followed. A slip or a wandering speed misleads every
 * fit of the clock's rate, so this has the nominal one, and goes through the middle of the phasing.
 */
static struct track nominal_track(const struct burst *burst, const struct observation *observation)
{
    struct track track = burst->path->dispersive ? *burst->track : observation->track;
    track.bit_length = BASEBAND_HZ / dsc_modem(track.band)->baud;
    track.start =
        burst->track->start + PHASING_BITS / 2.0 * (burst->track->bit_length - track.bit_length);
    return track;
}

/* If the clock seems to jump or to wander, the transmission is read along it too. The heavier
 * reading becomes the chosen one, and the other's hypotheses are added to the rest. */
static void follow_clock(struct burst_decoder *decoder, const struct burst *burst,
                         const struct symptoms *symptoms, struct account *account,
                         struct hypotheses *rest)
{
    const struct demodulator *straight = decoder->straight;
    const struct decisions *decisions = &account->decisions;
    const size_t heard = straight->observation.characters;
    const size_t end = decisions->expanded ? decisions->expansion.end : decisions->call.end;
    const struct track track = nominal_track(burst, &straight->observation);
    struct alignment alignment;
    slips_follow_clock(&straight->timing, straight->channel, &track, symptoms->anchor,
                       symptoms->broken ? heard : smaller(end, heard), heard, &alignment);
    const bool jumps = alignment.join_count > 0;
    if (!jumps && !slips_clock_wanders(&alignment))
        return;

    if (jumps) {
        demodulate_aligned(decoder->aligned, burst->history, &track, burst->path, &alignment);
        mend(decoder, decoder->aligned->detectors.evidence, &alignment);
    }
    struct account retimed;
    read_aligned(decoder, burst, &track, burst->path, &alignment, &retimed);
    if (jumps)
        add_other_mendings(decoder, &retimed.hypotheses);

    const bool dispersive = burst->path->dispersive || straight->path.path.dispersive;
    const double log_prior = jumps && !dispersive ? JUMP_LOG_ODDS : WANDER_LOG_ODDS;
    if (hypotheses_log_weight(&retimed.hypotheses) + log_prior >
        hypotheses_log_weight(&account->hypotheses)) {
        hypotheses_add_all(rest, &account->hypotheses, -log_prior);
        *account = retimed;
    } else {
        hypotheses_add_all(rest, &retimed.hypotheses, log_prior);
        decoder->chosen = decoder->straight;
    }
}

/* A slip of whole characters leaves the clock in step. Every length of it is tried, on the chosen
 * reading. If a slip is found or a join is seen, that reading's hypotheses are replaced. */
static void try_whole_slips(struct burst_decoder *decoder, const struct burst *burst,
                            const struct symptoms *symptoms, struct account *account)
{
    const struct observation *observation = &decoder->chosen->observation;
    const struct track track = observation->track;
    const struct path path = decoder->chosen->path.path;
    struct alignment alignment =
        observation->alignment.places > 0
            ? observation->alignment
            : alignment_as_heard(symptoms->anchor, observation->characters);
    alignment.joins[alignment.join_count++] = symptoms->join;
    const double log_no_call = account->hypotheses.log_no_call;
    if (mend(decoder, decoder->chosen->detectors.evidence, &alignment))
        read_aligned(decoder, burst, &track, &path, &alignment, account);
    else if (symptoms->join_is_seen)
        explain_chosen(decoder, burst,
                       &(struct alignment){ .join_count = 1, .joins = { symptoms->join } },
                       account);
    add_other_mendings(decoder, &account->hypotheses);
    /* Mending makes anything look more like a call, so an impostor keeps the weight that it had. */
    account->hypotheses.log_no_call = fmax(account->hypotheses.log_no_call, log_no_call);
}

double burst_decide(struct burst_decoder *decoder, const struct burst *burst,
                    struct decisions *decisions)
{
    const struct prior *prior = &decoder->explainer.prior;
    struct account account = { .decisions = *decisions };
    struct symptoms symptoms = symptoms_find(decoder->straight, prior, decisions);
    explain_chosen(decoder, burst, &decoder->straight->observation.alignment, &account);

    /* These stay in the sum, whatever more is made of the chosen reading. */
    struct hypotheses rest;
    hypotheses_clear(&rest);

    hypotheses_decide(&account.hypotheses, decisions);
    if (symptoms.any || !decision_is_sure(&decisions->call))
        follow_clock(decoder, burst, &symptoms, &account, &rest);
    if (decoder->chosen->observation.alignment.join_count == 0) {
        if (decoder->chosen != decoder->straight)
            symptoms = symptoms_find(decoder->chosen, prior, &account.decisions);
        if (symptoms.may_slip)
            try_whole_slips(decoder, burst, &symptoms, &account);
    }

    struct hypotheses *all = &account.hypotheses;
    hypotheses_add_all(all, &rest, 0);
    hypotheses_decide(all, decisions);
    const double calls = hypotheses_log_weight(all);
    return share_of(calls, log_sum(calls, all->log_no_call));
}

void burst_remember(struct burst_decoder *decoder, const struct decision *call)
{
    if (call->symbols.at[0] == DSC_FORMAT_DISTRESS || call->certainty[0] < SURE_FORMAT)
        attempts_remember(&decoder->attempts, &decoder->chosen->observation.track,
                          decoder->chosen->detectors.evidence);
}

uint64_t burst_decoder_effort(const struct burst_decoder *decoder)
{
    return decoder->straight->effort + decoder->aligned->effort;
}
