/*
 * The MAP decoder's probability is true only if the detector's model is, and if every character is
 * the call's own. So these hypotheses stand beside that one:
 *
 *   - another of the detectors has the right model;
 *   - none has, and the likelihoods say more than they know;
 *   - a stretch of the characters is foreign;
 *   - the call slipped where that cannot be seen, and only seems to be an odd one;
 *   - it is no call at all, but selcall, sidebands, or characters in no order.
 */
#include "decode/explain.h"

#include "decode/breaks.h"
#include "decode/decision.h"
#include "decode/selcall.h"

/* A model that fits the waveform this much worse than the best is not decoded. */
#define HOPELESS_LOG_RATIO (-15.0)

/* Where no model fits, the likelihoods may say twice what they know. The data favour that if the
 * copies and the phasing contradict each other more often than the likelihoods allow. */
#define OVERCONFIDENCE_LOG_ODDS (-4.0)
#define DISTORTION_LOG_ODDS (-2.0)

/* The search passes on far more openings that are noise, or something else, than it does calls. */
#define NO_ORDER_LOG_ODDS 14.0
#define SELCALL_LOG_ODDS (-3.0)
#define SPLATTER_LOG_ODDS (-35.0)

/* The odds that a call which is known to be broken has a second break that does not show. */
#define UNSEEN_BREAK_LOG_ODDS (-3.0)

/* No field holds an EOS, so one that comes early is the end of some other stretch of signal. */
#define EARLY_EOS_LOG_ODDS 7.0

/* One part of the transmission, with and without the characters that may be foreign. */
struct readings {
    struct decision unbroken;
    struct decision broken;
    double broken_log_odds;
    size_t first_foreign;
};

void explainer_init(struct explainer *explainer)
{
    prior_init(&explainer->prior);
}

/* Erases the characters that may be foreign, and adds a join where the first of them is. Returns
 * that place. */
static size_t erase_foreign(const struct break_posterior *breaks, struct evidence *evidence,
                            struct alignment *alignment)
{
    size_t first = READ_CHARACTERS;
    for (size_t place = evidence->count; place-- > 0;)
        if (breaks->foreign[place]) {
            evidence_dilute(evidence, place, 0);
            first = place;
        }
    if (first < READ_CHARACTERS && alignment->join_count < JOINS_MAX)
        alignment->joins[alignment->join_count++] = join_of_phase(first, first);
    return first;
}

/* A call that came plainly, with nothing amiss but its ECC, is taken to have been sent so. */
static bool is_test_vector(const struct decision *decision, const struct alignment *alignment)
{
    return alignment->join_count == 0 && decision_is_sure(decision) &&
           !decision_has_right_ecc(decision);
}

static void scale_probabilities(struct decision *decision, double factor)
{
    decision->probability *= factor;
    for (size_t i = 0; i < decision->symbols.count; i++)
        decision->certainty[i] *= (float)factor;
}

static struct readings read_with_breaks(struct explainer *explainer, const struct part *part,
                                        const struct evidence *evidence,
                                        const struct alignment *alignment,
                                        const struct decision *unbroken)
{
    struct readings readings = { *unbroken, *unbroken, NEVER, READ_CHARACTERS };
    if (is_test_vector(unbroken, alignment))
        return readings;
    struct break_posterior breaks;
    breaks_weigh(part, evidence, alignment, unbroken, &breaks);
    readings.broken_log_odds = breaks.log_odds;

    /* The sum over the stretches has found how often they leave the same symbols. It is only worth
     * decoding without them when they make a difference. */
    if (breaks.wrong < NEGLIGIBLE_ERROR ||
        (1 - breaks.wrong) * unbroken->probability >= SURE_SEQUENCE) {
        scale_probabilities(&readings.broken, 1 - breaks.wrong / fmax(breaks.broken, TINY));
        return readings;
    }
    struct evidence *trusted = &explainer->trusted;
    struct alignment with_break = *alignment;
    evidence_copy(trusted, evidence);
    readings.first_foreign = erase_foreign(&breaks, trusted, &with_break);
    map_decode(&explainer->decoder, part, trusted, unbroken->start, &readings.broken);
    if (decision_is_sure(&readings.broken)) {
        breaks_weigh(part, trusted, &with_break, &readings.broken, &breaks);
        readings.broken.probability *= 1 - breaks.wrong;
    }
    if (readings.broken.end <= evidence->count)
        readings.broken.ended = fmax(readings.broken.ended, unbroken->ended);
    return readings;
}

static bool ends_twice(const struct dsc_symbols *call)
{
    for (size_t i = 0; i + 2 < call->count; i++)
        if (dsc_is_eos(call->at[i]))
            return true;
    return false;
}

/* The first place at which a copy is plainly another symbol, at which the symbol has no copy, or at
 * which a whole call is already over. */
static size_t first_unsupported(const struct evidence *evidence, const struct decision *call)
{
    struct dsc_frame frame;
    dsc_frame_build(&(struct dsc_sequence){ .call = call->symbols }, &frame);
    const dsc_symbol *symbols = call->symbols.at;
    size_t first = evidence_contradiction(evidence, &frame);
    for (size_t i = 0; i < call->symbols.count; i++)
        if ((call->inferred >> i & 1) ||
            (i > 3 && dsc_is_eos(symbols[i - 2]) && dsc_ecc(symbols + 1, i - 1) == 0))
            first = smaller(first, call->start + 2 * i);
    return first;
}

/* A call of no usual form is rare. If it is also broken, or not plain throughout, it has more
 * likely slipped or run into another than been sent so. Only the symbols before that are then its
 * own. */
static void add_call(struct hypotheses *hypotheses, double log_weight,
                     const struct decisions *decisions, size_t first_break)
{
    hypotheses_add(hypotheses, log_weight, decisions);
    const struct decision *call = &decisions->call;
    double oddness = 0;
    if (decision_has_odd_length(call))
        oddness = log(call->outline->commonest_chance / call->length_chance);
    if (decision_is_sure(call) && ends_twice(&call->symbols))
        oddness += EARLY_EOS_LOG_ODDS;
    else if (!decision_has_odd_length(call))
        return;
    if (first_break >= call->start + 2 * call->symbols.count)
        return;

    struct decisions cut_short = *decisions;
    cut_short.call.probability = 0;
    for (size_t i = 0; i < call->symbols.count; i++)
        if (call->start + 2 * i >= first_break)
            cut_short.call.certainty[i] = 0;
    hypotheses_add(hypotheses, log_weight + UNSEEN_BREAK_LOG_ODDS + oddness, &cut_short);
}

/* Adds the hypotheses that take this evidence at its word, but for a foreign stretch in the call,
 * in its expansion, or in both. */
static void explain_evidence(struct explainer *explainer, const struct evidence *evidence,
                             const struct alignment *alignment, double log_prior,
                             struct hypotheses *hypotheses)
{
    const struct prior *prior = &explainer->prior;
    struct decisions decisions;
    map_decode(&explainer->decoder, &prior->call, evidence, DSC_CALL_START, &decisions.call);
    map_decode_expansion(&explainer->decoder, prior, evidence, &decisions);
    const bool expanded = decisions.expanded;
    const double log_weight = log_prior + decisions_log_odds(&decisions);
    size_t first_slip = alignment->places > 0 && alignment->join_count > 0
                            ? alignment->joins[0].first
                            : READ_CHARACTERS;
    if (decision_is_sure(&decisions.call))
        first_slip = smaller(first_slip, first_unsupported(evidence, &decisions.call));

    const struct readings call =
        read_with_breaks(explainer, &prior->call, evidence, alignment, &decisions.call);
    struct readings expansion = { .broken_log_odds = NEVER };
    if (expanded)
        expansion = read_with_breaks(explainer, &prior->expansion, evidence, alignment,
                                     &decisions.expansion);
    for (size_t i = 0; i < (expanded ? 4 : 2); i++) {
        const bool call_breaks = i % 2 == 1;
        const bool expansion_breaks = i / 2 == 1;
        decisions.call = call_breaks ? call.broken : call.unbroken;
        decisions.expansion = expansion_breaks ? expansion.broken : expansion.unbroken;
        decisions.expanded = expanded && decisions.call.end == call.unbroken.end;
        add_call(hypotheses,
                 log_weight + (call_breaks ? call.broken_log_odds : 0) +
                     (expansion_breaks ? expansion.broken_log_odds : 0),
                 &decisions,
                 call_breaks && !decision_is_sure(&call.broken)
                     ? smaller(first_slip, call.first_foreign)
                     : first_slip);
    }
}

/* A distortion spoils both copies alike, so their agreeing says nothing against it. The characters
 * are therefore as likely with it as without, and only the waveform divides their weight. */
static void allow_for_distortion(struct explainer *explainer, const struct soft_output *output,
                                 struct hypotheses *hypotheses)
{
    const double log_odds = DISTORTION_LOG_ODDS + output->distortion_log_ratio;
    const struct hypotheses plain = *hypotheses;
    struct hypotheses distorted;
    hypotheses_clear(&distorted);
    explain_evidence(explainer, output->distorted, output->alignment, 0, &distorted);
    hypotheses_clear(hypotheses);
    hypotheses_add_all(hypotheses, &plain, -log_sum(0, log_odds));
    hypotheses_add_all(hypotheses, &distorted,
                       hypotheses_log_weight(&plain) - hypotheses_log_weight(&distorted) -
                           log_sum(0, -log_odds));
}

void explain(struct explainer *explainer, const struct soft_output *output,
             struct hypotheses *hypotheses)
{
    const struct evidence *best = output->models[0].evidence;
    const double phasing = evidence_of_phasing(best);
    hypotheses_clear(hypotheses);
    for (size_t i = 0; i < output->model_count; i++)
        if (output->models[i].log_likelihood > HOPELESS_LOG_RATIO)
            explain_evidence(explainer, output->models[i].evidence, output->alignment,
                             phasing + output->models[i].log_likelihood, hypotheses);

    evidence_take_root(&explainer->tempered, best);
    explain_evidence(explainer, &explainer->tempered, output->alignment,
                     OVERCONFIDENCE_LOG_ODDS + evidence_of_phasing(&explainer->tempered),
                     hypotheses);

    if (output->distorted)
        allow_for_distortion(explainer, output, hypotheses);

    hypotheses_add_no_call(hypotheses, NO_ORDER_LOG_ODDS + phasing);
    hypotheses_add_no_call(hypotheses, SELCALL_LOG_ODDS + selcall_log_odds(best, SELCALL_LONGEST));
    hypotheses_add_no_call(hypotheses, SPLATTER_LOG_ODDS + output->splatter_log_ratio +
                                           hypotheses_log_weight(hypotheses));
}
