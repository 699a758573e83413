#include "dscdemod/receiver/judge.h"

#include "call/codes.h"
#include "dscdemod/receiver/decode/breaks.h"
#include "dscdemod/receiver/decode/claim.h"
#include "dscdemod/receiver/decode/selcall.h"
#include "dscdemod/receiver/decode/splatter.h"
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

void judge_init(struct judge *judge)
{
    prior_init(&judge->prior);
    memset(&judge->attempts, 0, sizeof judge->attempts);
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
static bool consult_attempt(struct judge *judge, const struct examiner *examiner,
                            struct verdict *own)
{
    if (!attempts_combine(&judge->attempts, &examiner->observation.track, examiner->evidence,
                          &judge->combined))
        return false;
    struct verdict together;
    map_decode(&judge->decoder, &judge->prior.call, &judge->combined, DSC_CALL_START, &together);
    if (together.end != ALERT_CHARACTERS || together.symbols.at[0] != DSC_FORMAT_DISTRESS ||
        verdict_contradicts(own, &together.symbols) ||
        support(examiner->evidence, &together.symbols) <= OWN_SHARE_LOG_ODDS)
        return false;
    *own = together;
    return true;
}

static void decode_call(struct judge *judge, const struct examiner *examiner,
                        struct verdicts *verdicts)
{
    map_decode(&judge->decoder, &judge->prior.call, examiner->evidence, DSC_CALL_START,
               &verdicts->call);
    verdicts->pooled = consult_attempt(judge, examiner, &verdicts->call);
    verdicts->expanded = false;
}

/* The copy plainly says something else, or is no code word, or is not there. */
static bool would_mislead(const struct examiner *examiner, size_t place, dsc_symbol symbol)
{
    const float plainly = 4.5F; /* as log odds */
    return logf(examiner->evidence->odds[place][symbol]) < -plainly ||
           examiner->observation.spoilage[place].misfit > plainly ||
           examiner->evidence->fit[place] < -plainly ||
           examiner->observation.present[place] < 0.75F;
}

static void build_frame(const struct verdicts *verdicts, float certainty, struct dsc_frame *frame)
{
    struct dsc_sequence sequence = { .call = verdict_symbols(&verdicts->call, certainty) };
    if (verdicts->expanded && verdicts->expansion.ended > PERHAPS_ENDED)
        sequence.expansion = verdict_symbols(&verdicts->expansion, certainty);
    dsc_frame_build(&sequence, frame);
}

static void guess_frame(const struct examiner *examiner, const struct verdicts *verdicts,
                        struct dsc_frame *guess)
{
    build_frame(verdicts, GUESS_CERTAINTY, guess);
    for (size_t place = 0; place < smaller(guess->count, examiner->evidence->count); place++)
        if (guess->at[place] != DSC_LOST && would_mislead(examiner, place, guess->at[place]))
            guess->at[place] = DSC_LOST;
}

static bool may_be_over(const struct hearing *hearing, const struct verdicts *verdicts)
{
    return hearing->last_look || verdicts->call.ended > PERHAPS_ENDED;
}

/* Measures the signal on what has been read, and reads it again. Returns true if nothing changed.
 */
static bool read_again(struct judge *judge, const struct hearing *hearing,
                       struct verdicts *verdicts)
{
    struct examiner *examiner = hearing->examiner;
    const struct dsc_symbols before = verdict_symbols(&verdicts->call, GUESS_CERTAINTY);
    struct dsc_frame guess;
    guess_frame(examiner, verdicts, &guess);
    examine_again(examiner, hearing->history, &guess);
    decode_call(judge, examiner, verdicts);
    map_decode_expansion(&judge->decoder, &judge->prior, examiner->evidence, verdicts);
    const struct dsc_symbols after = verdict_symbols(&verdicts->call, GUESS_CERTAINTY);
    return dsc_symbols_equal(&before, &after);
}

static bool cancel_echoes(struct examiner *examiner, const struct verdicts *verdicts)
{
    const struct levels *levels = &examiner->observation.levels;
    if (!examiner->echoes.cancelled && verdict_is_sure(&verdicts->call) &&
        mean_signal(levels) > ECHOLESS_RATIO * levels->noise)
        return false;
    struct dsc_frame frame;
    build_frame(verdicts, 0, &frame);
    return examiner_cancel_echoes(examiner, &frame);
}

static void refine(struct judge *judge, const struct hearing *hearing, struct verdicts *verdicts)
{
    map_decode_expansion(&judge->decoder, &judge->prior, hearing->examiner->evidence, verdicts);
    for (int round = 0; round < THOROUGH_ROUNDS; round++)
        if (read_again(judge, hearing, verdicts))
            break;
    for (int round = 0; round < THOROUGH_ROUNDS && cancel_echoes(hearing->examiner, verdicts);
         round++)
        if (read_again(judge, hearing, verdicts))
            break;
}

/* The first character that is known to be on the track. */
static size_t find_anchor(const struct examiner *examiner)
{
    const size_t first = examiner->observation.track.first_character;
    for (size_t place = first; place < 2 * DSC_PHASING_RX_COUNT; place++) {
        const dsc_symbol symbol = dsc_phasing_symbol(place);
        if (symbol != DSC_LOST && examiner->evidence->odds[place][symbol] > IN_STEP_ODDS)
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
static bool may_be_shorter(const struct verdict *call)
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

static struct symptoms find_symptoms(const struct judge *judge, const struct examiner *examiner,
                                     const struct verdicts *verdicts)
{
    struct symptoms symptoms = { .sure = verdict_is_sure(&verdicts->call) };
    if (verdicts->expanded)
        symptoms.sure = symptoms.sure && verdict_is_sure(&verdicts->expansion);
    if (symptoms.sure && verdicts->pooled)
        return symptoms;
    struct dsc_frame frame;
    build_frame(verdicts, 0, &frame);
    if (symptoms.sure)
        symptoms.phase_jumps = slips_find_phase_jump(&examiner->observation, examiner->tones,
                                                     &frame, &symptoms.phase_jump);
    if (!symptoms.phase_jumps && may_be_shorter(&verdicts->call))
        symptoms.phase_jumps =
            slips_find_silence(&examiner->observation, verdicts->call.end, &symptoms.phase_jump);
    struct doubt doubt;
    breaks_weigh(&judge->prior.call, examiner->evidence, &unbroken, &verdicts->call, &doubt);
    if (verdicts->expanded && doubt.wrong < SLIGHT_DOUBT)
        breaks_weigh(&judge->prior.expansion, examiner->evidence, &unbroken, &verdicts->expansion,
                     &doubt);
    symptoms.broken = doubt.broken;
    if (is_contradicted(examiner->evidence, &frame) ||
        (!symptoms.sure && verdict_has_odd_length(&verdicts->call)))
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
static struct track follow_clock(const struct hearing *hearing, size_t end,
                                 struct alignment *alignment)
{
    const struct examiner *examiner = hearing->examiner;
    const size_t heard = examiner->observation.characters;
    /* A slip misleads the fit of the bit clock, so the opening's timing is the one to start from.
     */
    struct track track = examiner->observation.track;
    track.start = hearing->track->start;
    track.bit_length = hearing->track->bit_length;
    slips_follow_clock(&examiner->timing, examiner->channel, &track, find_anchor(examiner),
                       smaller(end, heard), heard, alignment);
    return track;
}

/* Then it is a waste of time to refine the reading that takes the signal to be unbroken. */
static bool plainly_slips(const struct judge *judge, const struct hearing *hearing,
                          const struct verdict *call)
{
    if (call->probability > 0.5)
        return false;
    struct alignment alignment;
    follow_clock(hearing, call->end, &alignment);
    if (alignment.join_count == 0)
        return false;
    struct doubt doubt;
    breaks_weigh(&judge->prior.call, hearing->examiner->evidence, &unbroken, call, &doubt);
    return doubt.broken > 1 - SLIGHT_DOUBT;
}

/* Looks for slips, and reads the transmission again across any that it finds. The alignment comes
 * out with a join wherever the signal is known to break. */
static void mend(struct judge *judge, const struct hearing *hearing,
                 const struct symptoms *symptoms, struct verdicts *verdicts,
                 struct alignment *alignment)
{
    struct examiner *examiner = hearing->examiner;
    const size_t heard = examiner->observation.characters;
    const size_t end = verdicts->expanded ? verdicts->expansion.end : verdicts->call.end;
    const struct track track =
        follow_clock(hearing, symptoms->broken > 0.5 ? heard : end, alignment);

    const bool clock_jumps = alignment->join_count > 0;
    if (!clock_jumps && !symptoms->phase_jumps && symptoms->broken < SUSPECT)
        return;
    if (!clock_jumps)
        alignment->joins[alignment->join_count++] =
            symptoms->phase_jumps ? symptoms->phase_jump
                                  : join_of_symbols(find_anchor(examiner), heard);
    const bool retimed = clock_jumps || (symptoms->broken > 0.5 && wanders(alignment));
    if (retimed)
        examine_aligned(examiner, hearing->history, &track, alignment);

    const bool moved =
        realign(&judge->realigner, &judge->decoder, &judge->prior, examiner->evidence, alignment);
    examiner->effort += judge->realigner.decodings * DECODING_EFFORT;
    alignment->moved = retimed || moved;
    if (alignment->moved) {
        examine_aligned(examiner, hearing->history, &track, alignment);
        decode_call(judge, examiner, verdicts);
        if (may_be_over(hearing, verdicts))
            refine(judge, hearing, verdicts);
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

/* Goes on from the verdicts on an unbroken signal to those that allow for any break. */
static void reconsider(struct judge *judge, const struct hearing *hearing,
                       struct verdicts *verdicts)
{
    struct examiner *examiner = hearing->examiner;
    const struct symptoms symptoms = find_symptoms(judge, examiner, verdicts);
    if (symptoms.sure && !symptoms.phase_jumps)
        return;
    struct alignment alignment;
    judge->realigner.rival_count = 0;
    mend(judge, hearing, &symptoms, verdicts, &alignment);
    if (!may_be_over(hearing, verdicts))
        return;

    caution_apply(&judge->caution, &judge->decoder, &judge->prior, examiner->evidence, &alignment,
                  &judge->realigner, verdicts);
}

bool judge_transmission(struct judge *judge, const struct hearing *hearing,
                        struct verdicts *verdicts)
{
    struct examiner *examiner = hearing->examiner;
    examine_blind(examiner, hearing->history, hearing->track, hearing->characters);
    decode_call(judge, examiner, verdicts);
    if (is_plainly_selcall(examiner->evidence, &verdicts->call))
        return true;
    if (!may_be_over(hearing, verdicts) && hearing->characters < verdicts->call.end)
        return false;
    if (may_be_over(hearing, verdicts) && !plainly_slips(judge, hearing, &verdicts->call))
        refine(judge, hearing, verdicts);

    if (copies_err_alike(&examiner->observation, &verdicts->call))
        verdict_count_copies_once(&verdicts->call);

    const bool gone = !verdicts->expanded && has_long_gone(examiner->evidence);
    const bool overdue = !verdicts->expanded && hearing->characters >= LONGEST_CALL + DSC_RX_DELAY;
    const bool over = (gone || overdue) && verdicts->call.ended > SURELY_ENDED &&
                      hearing->characters >= verdicts->call.end + EXPANSION_OPENING;
    struct hearing look = *hearing;
    look.last_look |= over || hearing->characters >= READ_CHARACTERS;
    /* On MF/HF, an earlier look has had all of a signal that has long gone. */
    if (look.last_look || !gone || hearing->track->band != DSC_BAND_HF ||
        verdicts->call.ended > SURELY_ENDED)
        reconsider(judge, &look, verdicts);
    return over || hearing->characters >= READ_CHARACTERS;
}

void judge_remember(struct judge *judge, const struct examiner *examiner,
                    const struct verdict *call)
{
    if (call->symbols.at[0] == DSC_FORMAT_DISTRESS || call->certainty[0] < SURE_FORMAT)
        attempts_remember(&judge->attempts, &examiner->observation.track, examiner->evidence);
}
