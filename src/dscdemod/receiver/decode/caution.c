#include "dscdemod/receiver/decode/caution.h"

#include "dscdemod/receiver/decode/breaks.h"
#include "dscdemod/receiver/decode/claim.h"

static void scale_probabilities(struct verdict *verdict, double factor)
{
    verdict_temper(verdict, &(struct verdict){ .probability = 0 }, 1 - factor);
}

/* Erases the characters that may be foreign, and adds a join where the first of them is. */
static void erase_foreign(const struct doubt *doubt, struct evidence *evidence,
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

/* Where some characters may be foreign, the verdict becomes a mixture of the readings with them
 * and without them. Returns the first place that is probably foreign, or READ_CHARACTERS. */
static size_t allow_for_breaks(struct caution *caution, struct map_decoder *decoder,
                               const struct part *part, const struct evidence *evidence,
                               const struct alignment *alignment, struct verdict *verdict)
{
    struct doubt doubt;
    breaks_weigh(part, evidence, alignment, verdict, &doubt);
    if (doubt.wrong < SLIGHT_DOUBT || (1 - doubt.wrong) * verdict->probability >= SURE_SEQUENCE) {
        scale_probabilities(verdict, 1 - doubt.wrong);
        return READ_CHARACTERS;
    }

    struct evidence *trusted = &caution->trusted;
    struct alignment with_break = *alignment;
    evidence_copy(trusted, evidence);
    erase_foreign(&doubt, trusted, &with_break);
    struct verdict without;
    map_decode(decoder, part, trusted, verdict->start, &without);
    if (verdict_is_sure(&without)) {
        struct doubt further;
        breaks_weigh(part, trusted, &with_break, &without, &further);
        without.probability *= 1 - further.wrong;
    }
    if (doubt.broken <= 0.5) {
        verdict_temper(verdict, &without, doubt.broken);
        return READ_CHARACTERS;
    }
    verdict_temper(&without, verdict, 1 - doubt.broken);
    if (without.end <= evidence->count)
        without.ended = fmax(without.ended, verdict->ended);
    *verdict = without;
    size_t first = verdict->start;
    while (first < READ_CHARACTERS && !doubt.foreign[first])
        first++;
    return first;
}

/* A call that came plainly, with nothing amiss but its ECC, is taken to have been sent so. */
static bool is_test_vector(const struct verdict *verdict, const struct alignment *alignment)
{
    return alignment->join_count == 0 && verdict_is_sure(verdict) &&
           !verdict_has_right_ecc(verdict);
}

static void allow_for_rivals(const struct realigner *realigner, struct verdicts *verdicts)
{
    for (const struct rival *rival = realigner->rivals;
         rival < realigner->rivals + realigner->rival_count; rival++) {
        verdict_temper(&verdicts->call, &rival->verdicts.call, rival->share);
        if (verdicts->expanded && rival->verdicts.expanded)
            verdict_temper(&verdicts->expansion, &rival->verdicts.expansion, rival->share);
        else if (verdicts->expanded)
            scale_probabilities(&verdicts->expansion, 1 - rival->share);
    }
}

/* A call of no usual length that is also broken has more likely slipped again unseen, or run into
 * another, than been sent so. Only the symbols before the break are believed. */
static void disbelieve_from(struct verdict *call, size_t place)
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
                   const struct realigner *realigner, struct verdicts *verdicts)
{
    const size_t end = verdicts->call.end;
    size_t first_break = READ_CHARACTERS;
    if (!verdicts->pooled && !is_test_vector(&verdicts->call, alignment))
        first_break =
            allow_for_breaks(caution, decoder, &prior->call, evidence, alignment, &verdicts->call);
    verdicts->expanded = verdicts->expanded && verdicts->call.end == end;
    if (verdicts->expanded && !is_test_vector(&verdicts->expansion, alignment))
        allow_for_breaks(caution, decoder, &prior->expansion, evidence, alignment,
                         &verdicts->expansion);
    allow_for_rivals(realigner, verdicts);
    if (verdict_is_sure(&verdicts->call))
        first_break = READ_CHARACTERS;
    if (alignment->join_count > 0 && alignment->moved)
        first_break = smaller(first_break, alignment->joins[0].first);
    if (verdict_has_odd_length(&verdicts->call))
        disbelieve_from(&verdicts->call, first_break);
    if (alignment->join_count > 0 && verdict_is_sure(&verdicts->call) &&
        ends_twice(&verdicts->call.symbols))
        disbelieve_from(&verdicts->call, alignment->joins[0].first);
}
