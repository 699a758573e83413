#include "dscdemod/receiver/control/burst_decoder.h"

#include "call/codes.h"
#include "decode/breaks.h"
#include "decode/decision.h"
#include "decode/selcall.h"
#include "dscdemod/receiver/control/splatter.h"
#include "dscdemod/receiver/estimate/slips.h"

/* A symbol this likely is used to measure the signal: a few wrong ones do little harm there. */
#define GUESS_CERTAINTY 0.7F

/* A call that has ended with this probability is worth a thorough look. */
#define PERHAPS_ENDED 0.2

/* A call whose format specifier is less certain than this may yet be an alert. */
#define SURE_FORMAT 0.99F

/* What this alert must add itself to be claimed with the help of the earlier ones. */
#define OWN_SHARE_LOG_ODDS 25.0

/* Echoes count as noise, so with an Eb/N0 over this they are too weak to mislead. */
#define ECHOLESS_RATIO 20.0F

/* A call that is broken with this probability is searched for slips of whole characters. */
#define SUSPECT 0.01

/* A character with these odds for its symbol is in step with the track. */
#define IN_STEP_ODDS 20.0F

#define CONTRADICTING_ODDS 0.002F

enum {
    THOROUGH_ROUNDS = 3,
    GONE_CHARACTERS = 14, /* of noise alone: longer than a fade, and than the time between looks */
    LONGEST_CALL = DSC_CALL_START + 2 * CALL_SYMBOLS_MAX + DSC_CLOSING_CHARACTERS,
};

/* The MAP decoder takes about as long as the detectors do for this many characters. */
enum { DECODING_EFFORT = 8 };

static const struct alignment unbroken = { .join_count = 0 };

void burst_decoder_init(struct burst_decoder *decoder)
{
    prior_init(&decoder->prior);
    memset(&decoder->attempts, 0, sizeof decoder->attempts);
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
 * since they are the best check on it. Only a symbol beyond all doubt holds out against them. */
static bool consult_attempt(struct burst_decoder *decoder, const struct demodulator *demodulator,
                            struct decision *own)
{
    if (!attempts_combine(&decoder->attempts, &demodulator->observation.track,
                          demodulator->evidence, &decoder->combined))
        return false;
    struct decision together;
    map_decode(&decoder->map, &decoder->prior.call, &decoder->combined, DSC_CALL_START, &together);
    if (together.end != ALERT_CHARACTERS || together.symbols.at[0] != DSC_FORMAT_DISTRESS ||
        decision_contradicts(own, &together.symbols) ||
        support(demodulator->evidence, &together.symbols) <= OWN_SHARE_LOG_ODDS)
        return false;
    *own = together;
    return true;
}

static void decode_call(struct burst_decoder *decoder, const struct demodulator *demodulator,
                        struct decisions *decisions)
{
    map_decode(&decoder->map, &decoder->prior.call, demodulator->evidence, DSC_CALL_START,
               &decisions->call);
    decisions->pooled = consult_attempt(decoder, demodulator, &decisions->call);
    decisions->expanded = false;
}

/* The copy plainly says something else, or is no code word, or is not there. */
static bool would_mislead(const struct demodulator *demodulator, size_t place, dsc_symbol symbol)
{
    const float plainly = 4.5F; /* as log odds */
    return logf(demodulator->evidence->odds[place][symbol]) < -plainly ||
           demodulator->observation.spoilage[place].misfit > plainly ||
           demodulator->evidence->fit[place] < -plainly ||
           demodulator->observation.present[place] < 0.75F;
}

static void build_frame(const struct decisions *decisions, float certainty, struct dsc_frame *frame)
{
    struct dsc_sequence sequence = { .call = decision_symbols(&decisions->call, certainty) };
    if (decisions->expanded && decisions->expansion.ended > PERHAPS_ENDED)
        sequence.expansion = decision_symbols(&decisions->expansion, certainty);
    dsc_frame_build(&sequence, frame);
}

static void guess_frame(const struct demodulator *demodulator, const struct decisions *decisions,
                        struct dsc_frame *guess)
{
    build_frame(decisions, GUESS_CERTAINTY, guess);
    for (size_t place = 0; place < smaller(guess->count, demodulator->evidence->count); place++)
        if (guess->at[place] != DSC_LOST && would_mislead(demodulator, place, guess->at[place]))
            guess->at[place] = DSC_LOST;
}

static bool may_be_over(const struct burst *burst, const struct decisions *decisions)
{
    return burst->last_pass || decisions->call.ended > PERHAPS_ENDED;
}

/* Measures the signal on what has been read, and reads it again. Returns true if nothing changed.
 */
static bool read_again(struct burst_decoder *decoder, const struct burst *burst,
                       struct decisions *decisions)
{
    struct demodulator *demodulator = burst->demodulator;
    const struct dsc_symbols before = decision_symbols(&decisions->call, GUESS_CERTAINTY);
    struct dsc_frame guess;
    guess_frame(demodulator, decisions, &guess);
    demodulate_with_decisions(demodulator, burst->history, &guess);
    decode_call(decoder, demodulator, decisions);
    map_decode_expansion(&decoder->map, &decoder->prior, demodulator->evidence, decisions);
    const struct dsc_symbols after = decision_symbols(&decisions->call, GUESS_CERTAINTY);
    return dsc_symbols_equal(&before, &after);
}

static bool cancel_echoes(struct demodulator *demodulator, const struct decisions *decisions)
{
    const struct levels *levels = &demodulator->observation.levels;
    if (!demodulator->echoes.cancelled && decision_is_sure(&decisions->call) &&
        mean_signal(levels) > ECHOLESS_RATIO * levels->noise)
        return false;
    struct dsc_frame frame;
    build_frame(decisions, 0, &frame);
    return demodulator_cancel_echoes(demodulator, &frame);
}

static void refine(struct burst_decoder *decoder, const struct burst *burst,
                   struct decisions *decisions)
{
    map_decode_expansion(&decoder->map, &decoder->prior, burst->demodulator->evidence, decisions);
    for (int round = 0; round < THOROUGH_ROUNDS; round++)
        if (read_again(decoder, burst, decisions))
            break;
    for (int round = 0; round < THOROUGH_ROUNDS && cancel_echoes(burst->demodulator, decisions);
         round++)
        if (read_again(decoder, burst, decisions))
            break;
}

/* The first character that is known to be on the track. */
static size_t find_anchor(const struct demodulator *demodulator)
{
    const size_t first = demodulator->observation.track.first_character;
    for (size_t place = first; place < 2 * DSC_PHASING_RX_COUNT; place++) {
        const dsc_symbol symbol = dsc_phasing_symbol(place);
        if (symbol != DSC_LOST && demodulator->evidence->odds[place][symbol] > IN_STEP_ODDS)
            return place;
    }
    return first;
}

/* Some character is plainly another symbol than the frame has there. Noise seldom does that, but
 * a slip of whole characters does. */
static bool is_contradicted(const struct evidence *evidence, const struct dsc_frame *frame)
{
    for (size_t place = DSC_CALL_START; place < smaller(frame->count, evidence->count); place++)
        if (evidence->odds[place][frame->at[place]] < CONTRADICTING_ODDS &&
            evidence->garbled[place] < 0)
            return true;
    return false;
}

/* Two symbols fewer would be at least as usual a length, so a silence in it may have been added. */
static bool may_be_shorter(const struct decision *call)
{
    return call->outline->length_chance[call->symbols.count - 3] >= call->length_chance;
}

/* How the transmission stands when it is taken to be unbroken. */
struct symptoms {
    bool sure;
    double broken;    /* the probability, by its symbols */
    bool phase_jumps; /* or the level does */
    struct join phase_jump;
};

static struct symptoms find_symptoms(const struct burst_decoder *decoder,
                                     const struct demodulator *demodulator,
                                     const struct decisions *decisions)
{
    struct symptoms symptoms = { .sure = decision_is_sure(&decisions->call) };
    if (decisions->expanded)
        symptoms.sure = symptoms.sure && decision_is_sure(&decisions->expansion);
    if (symptoms.sure && decisions->pooled)
        return symptoms;
    struct dsc_frame frame;
    build_frame(decisions, 0, &frame);
    if (symptoms.sure)
        symptoms.phase_jumps = slips_find_phase_jump(&demodulator->observation, demodulator->tones,
                                                     &frame, &symptoms.phase_jump);
    if (!symptoms.phase_jumps && may_be_shorter(&decisions->call))
        symptoms.phase_jumps = slips_find_silence(&demodulator->observation, decisions->call.end,
                                                  &symptoms.phase_jump);
    struct break_posterior doubt;
    breaks_weigh(&decoder->prior.call, demodulator->evidence, &unbroken, &decisions->call, &doubt);
    if (decisions->expanded && doubt.wrong < SLIGHT_DOUBT)
        breaks_weigh(&decoder->prior.expansion, demodulator->evidence, &unbroken,
                     &decisions->expansion, &doubt);
    symptoms.broken = doubt.broken;
    if (is_contradicted(demodulator->evidence, &frame) ||
        (!symptoms.sure && decision_has_odd_length(&decisions->call)))
        symptoms.broken = fmax(symptoms.broken, SUSPECT);
    symptoms.sure = symptoms.sure && doubt.wrong < SLIGHT_DOUBT && symptoms.broken < SUSPECT;
    return symptoms;
}

/* The timing moves by a quarter of a bit or more, though too gently to count as a jump. */
static bool wanders(const struct alignment *alignment)
{
    return fabsf(alignment->delay_bits[alignment->heard - 1]) >= 0.25F;
}

/* Returns the track that the alignment is reckoned from. */
static struct track follow_clock(const struct burst *burst, size_t end, struct alignment *alignment)
{
    const struct demodulator *demodulator = burst->demodulator;
    const size_t heard = demodulator->observation.characters;
    /* A slip misleads the fit of the bit clock, so the opening's timing is the one to start from.
     */
    struct track track = demodulator->observation.track;
    track.start = burst->track->start;
    track.bit_length = burst->track->bit_length;
    slips_follow_clock(&demodulator->timing, demodulator->channel, &track, find_anchor(demodulator),
                       smaller(end, heard), heard, alignment);
    return track;
}

/* Then it is a waste of time to refine the reading that takes the signal to be unbroken. */
static bool plainly_slips(const struct burst_decoder *decoder, const struct burst *burst,
                          const struct decision *call)
{
    if (call->probability > 0.5)
        return false;
    struct alignment alignment;
    follow_clock(burst, call->end, &alignment);
    if (alignment.join_count == 0)
        return false;
    struct break_posterior doubt;
    breaks_weigh(&decoder->prior.call, burst->demodulator->evidence, &unbroken, call, &doubt);
    return doubt.broken > 1 - SLIGHT_DOUBT;
}

/* Looks for slips, and reads the transmission again across any that it finds. The alignment comes
 * out with a join wherever the signal is known to break. */
static void mend(struct burst_decoder *decoder, const struct burst *burst,
                 const struct symptoms *symptoms, struct decisions *decisions,
                 struct alignment *alignment)
{
    struct demodulator *demodulator = burst->demodulator;
    const size_t heard = demodulator->observation.characters;
    const size_t end = decisions->expanded ? decisions->expansion.end : decisions->call.end;
    const struct track track = follow_clock(burst, symptoms->broken > 0.5 ? heard : end, alignment);

    const bool clock_jumps = alignment->join_count > 0;
    if (!clock_jumps && !symptoms->phase_jumps && symptoms->broken < SUSPECT)
        return;
    if (!clock_jumps)
        alignment->joins[alignment->join_count++] =
            symptoms->phase_jumps ? symptoms->phase_jump
                                  : join_of_symbols(find_anchor(demodulator), heard);
    const bool retimed = clock_jumps || (symptoms->broken > 0.5 && wanders(alignment));
    if (retimed)
        demodulate_aligned(demodulator, burst->history, &track, alignment);

    const bool moved = realign(&decoder->realigner, &decoder->map, &decoder->prior,
                               demodulator->evidence, alignment);
    demodulator->effort += decoder->realigner.decodings * DECODING_EFFORT;
    alignment->moved = retimed || moved;
    if (alignment->moved) {
        demodulate_aligned(demodulator, burst->history, &track, alignment);
        decode_call(decoder, demodulator, decisions);
        if (may_be_over(burst, decisions))
            refine(decoder, burst, decisions);
    } else {
        alignment->join_count = symptoms->phase_jumps ? 1 : 0;
        alignment->joins[0] = symptoms->phase_jump;
    }
}

static bool has_long_gone(const struct evidence *evidence)
{
    for (size_t place = evidence->count - GONE_CHARACTERS; place < evidence->count; place++)
        if (evidence->fit[place] > 0)
            return false;
    return true;
}

/* Goes on from the decisions on an unbroken signal to those that allow for any break. */
static void reconsider(struct burst_decoder *decoder, const struct burst *burst,
                       struct decisions *decisions)
{
    struct demodulator *demodulator = burst->demodulator;
    const struct symptoms symptoms = find_symptoms(decoder, demodulator, decisions);
    if (symptoms.sure && !symptoms.phase_jumps)
        return;
    struct alignment alignment;
    decoder->realigner.rival_count = 0;
    mend(decoder, burst, &symptoms, decisions, &alignment);
    if (!may_be_over(burst, decisions))
        return;

    caution_apply(&decoder->caution, &decoder->map, &decoder->prior, demodulator->evidence,
                  &alignment, &decoder->realigner, decisions);
}

bool decode_burst(struct burst_decoder *decoder, const struct burst *burst,
                  struct decisions *decisions)
{
    struct demodulator *demodulator = burst->demodulator;
    demodulate_blind(demodulator, burst->history, burst->track, burst->characters);
    decode_call(decoder, demodulator, decisions);
    if (is_plainly_selcall(demodulator->evidence, &decisions->call))
        return true;
    if (!may_be_over(burst, decisions) && burst->characters < decisions->call.end)
        return false;
    if (may_be_over(burst, decisions) && !plainly_slips(decoder, burst, &decisions->call))
        refine(decoder, burst, decisions);

    if (copies_err_alike(&demodulator->observation, &decisions->call))
        decision_count_copies_once(&decisions->call);

    const bool gone = !decisions->expanded && has_long_gone(demodulator->evidence);
    const bool overdue = !decisions->expanded && burst->characters >= LONGEST_CALL + DSC_RX_DELAY;
    const bool over = (gone || overdue) && decisions->call.ended > SURELY_ENDED &&
                      burst->characters >= decisions->call.end + EXPANSION_OPENING;
    struct burst look = *burst;
    look.last_pass |= over || burst->characters >= READ_CHARACTERS;
    /* On MF/HF, an earlier look has had all of a signal that has long gone. */
    if (look.last_pass || !gone || burst->track->band != DSC_BAND_HF ||
        decisions->call.ended > SURELY_ENDED)
        reconsider(decoder, &look, decisions);
    return over || burst->characters >= READ_CHARACTERS;
}

void burst_decoder_remember(struct burst_decoder *decoder, const struct demodulator *demodulator,
                            const struct decision *call)
{
    if (call->symbols.at[0] == DSC_FORMAT_DISTRESS || call->certainty[0] < SURE_FORMAT)
        attempts_remember(&decoder->attempts, &demodulator->observation.track,
                          demodulator->evidence);
}
