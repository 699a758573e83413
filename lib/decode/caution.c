#include "decode/caution.h"

#include "decode/breaks.h"
#include "decode/decision.h"

static void scale_probabilities(struct decision *decision, double factor)
{
    decision_temper(decision, &(struct decision){ .probability = 0 }, 1 - factor);
}

/* Erases the characters that may be foreign, and adds a join where the first of them is. */
static void erase_foreign(const struct break_posterior *doubt, struct evidence *evidence,
                          struct alignment *alignment)
{
    bool found = false;
    for (size_t place = 0; place < evidence->count; place++) {
        if (!doubt->foreign[place])
            continue;
        evidence_dilute(evidence, place, 0);
        if (!found && alignment->join_count < JOINS_MAX)
            alignment->joins[alignment->join_count++] = join_of_phase(place, place);
        found = true;
    }
}

/* Where some characters may be foreign, the decision becomes a mixture of the readings with them
 * and without them. Returns the first place that is probably foreign, or READ_CHARACTERS. */
static size_t allow_for_breaks(struct caution *caution, struct map_decoder *decoder,
                               const struct part *part, const struct evidence *evidence,
                               const struct alignment *alignment, struct decision *decision)
{
    struct break_posterior doubt;
    breaks_weigh(part, evidence, alignment, decision, &doubt);
    if (doubt.wrong < SLIGHT_DOUBT || (1 - doubt.wrong) * decision->probability >= SURE_SEQUENCE) {
        scale_probabilities(decision, 1 - doubt.wrong);
        return READ_CHARACTERS;
    }

    struct evidence *trusted = &caution->trusted;
    struct alignment with_break = *alignment;
    evidence_copy(trusted, evidence);
    erase_foreign(&doubt, trusted, &with_break);
    struct decision without;
    map_decode(decoder, part, trusted, decision->start, &without);
    if (decision_is_sure(&without)) {
        struct break_posterior further;
        breaks_weigh(part, trusted, &with_break, &without, &further);
        without.probability *= 1 - further.wrong;
    }
    if (doubt.broken <= 0.5) {
        decision_temper(decision, &without, doubt.broken);
        return READ_CHARACTERS;
    }
    decision_temper(&without, decision, 1 - doubt.broken);
    if (without.end <= evidence->count)
        without.ended = fmax(without.ended, decision->ended);
    *decision = without;
    size_t first = decision->start;
    while (first < READ_CHARACTERS && !doubt.foreign[first])
        first++;
    return first;
}

/* A call that came plainly, with nothing amiss but its ECC, is taken to have been sent so. */
static bool is_test_vector(const struct decision *decision, const struct alignment *alignment)
{
    return alignment->join_count == 0 && decision_is_sure(decision) &&
           !decision_has_right_ecc(decision);
}

static void allow_for_rivals(const struct realigner *realigner, struct decisions *decisions)
{
    for (const struct rival *rival = realigner->rivals;
         rival < realigner->rivals + realigner->rival_count; rival++) {
        decision_temper(&decisions->call, &rival->decisions.call, rival->share);
        if (decisions->expanded && rival->decisions.expanded)
            decision_temper(&decisions->expansion, &rival->decisions.expansion, rival->share);
        else if (decisions->expanded)
            scale_probabilities(&decisions->expansion, 1 - rival->share);
    }
}

/* A call of no usual length that is also broken has more likely slipped again unseen, or run into
 * another, than been sent so. Only the symbols before the break are believed. */
static void disbelieve_from(struct decision *call, size_t place)
{
    for (size_t i = 0; i < call->symbols.count; i++)
        if (call->start + 2 * i >= place) {
            call->certainty[i] = 0;
            call->probability = 0;
        }
}

/* No field holds an EOS, so one that comes early is the end of some other stretch of signal. */
static bool ends_twice(const struct dsc_symbols *call)
{
    for (size_t i = 0; i + 2 < call->count; i++)
        if (dsc_is_eos(call->at[i]))
            return true;
    return false;
}

void caution_apply(struct caution *caution, struct map_decoder *decoder, const struct prior *prior,
                   const struct evidence *evidence, const struct alignment *alignment,
                   const struct realigner *realigner, struct decisions *decisions)
{
    const size_t end = decisions->call.end;
    size_t first_break = READ_CHARACTERS;
    if (!decisions->pooled && !is_test_vector(&decisions->call, alignment))
        first_break =
            allow_for_breaks(caution, decoder, &prior->call, evidence, alignment, &decisions->call);
    decisions->expanded = decisions->expanded && decisions->call.end == end;
    if (decisions->expanded && !is_test_vector(&decisions->expansion, alignment))
        allow_for_breaks(caution, decoder, &prior->expansion, evidence, alignment,
                         &decisions->expansion);
    allow_for_rivals(realigner, decisions);
    if (decision_is_sure(&decisions->call))
        first_break = READ_CHARACTERS;
    if (alignment->join_count > 0 && alignment->moved)
        first_break = smaller(first_break, alignment->joins[0].first);
    if (decision_has_odd_length(&decisions->call))
        disbelieve_from(&decisions->call, first_break);
    if (alignment->join_count > 0 && decision_is_sure(&decisions->call) &&
        ends_twice(&decisions->call.symbols))
        disbelieve_from(&decisions->call, alignment->joins[0].first);
}
