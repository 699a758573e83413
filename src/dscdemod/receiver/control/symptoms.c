#include "dscdemod/receiver/control/symptoms.h"

#include "decode/breaks.h"
#include "decode/decision.h"
#include "dscdemod/receiver/estimate/slips.h"

/* A call that is broken with this probability is searched for slips of whole characters. */
#define SUSPECT 0.01

/* A character with these odds for its symbol is in step with the track. */
#define IN_STEP_ODDS 20.0F

static size_t find_anchor(const struct demodulator *demodulator)
{
    const size_t first = demodulator->observation.track.first_character;
    for (size_t place = first; place < PHASING_CHARACTERS; place++) {
        const dsc_symbol symbol = dsc_phasing_symbol(place);
        if (symbol != DSC_LOST &&
            demodulator->detectors.evidence->odds[place][symbol] > IN_STEP_ODDS)
            return place;
    }
    return first;
}

/* Two symbols fewer would be at least as usual a length, so a silence in it may have been added. */
static bool may_be_shorter(const struct decision *call)
{
    return call->outline->length_chance[call->symbols.count - 3] >= call->length_chance;
}

struct symptoms symptoms_find(const struct demodulator *demodulator, const struct prior *prior,
                              const struct decisions *decisions)
{
    const struct observation *observation = &demodulator->observation;
    const struct evidence *evidence = demodulator->detectors.evidence;
    const struct decision *call = &decisions->call;
    const bool sure =
        decision_is_sure(call) && (!decisions->expanded || decision_is_sure(&decisions->expansion));
    struct symptoms symptoms = { .anchor = find_anchor(demodulator) };
    if (sure && decisions->pooled)
        return symptoms;

    struct dsc_frame frame;
    decisions_frame(decisions, 0, &frame);
    symptoms.join_is_seen =
        (sure && slips_find_phase_jump(observation, demodulator->detectors.tones, &frame,
                                       &symptoms.join)) ||
        (may_be_shorter(call) && slips_find_silence(observation, call->end, &symptoms.join));
    const bool contradicted = evidence_contradiction(evidence, &frame) < READ_CHARACTERS;

    /* The largest jump may be only a click. So if the symbols show a slip too, it is sought in the
     * whole call. */
    if (!symptoms.join_is_seen)
        symptoms.join = join_of_symbols(symptoms.anchor, observation->characters);
    else if (contradicted)
        symptoms.join = join_of_phase(symptoms.anchor, observation->characters);

    const struct alignment straight = { 0 };
    struct break_posterior breaks;
    breaks_weigh(&prior->call, evidence, &straight, call, &breaks);
    if (decisions->expanded && breaks.wrong < NEGLIGIBLE_ERROR)
        breaks_weigh(&prior->expansion, evidence, &straight, &decisions->expansion, &breaks);
    symptoms.broken = breaks.broken > 0.5;
    symptoms.may_slip = symptoms.join_is_seen || breaks.broken >= SUSPECT || contradicted ||
                        (!sure && decision_has_odd_length(call));
    symptoms.any = !sure || symptoms.may_slip || breaks.wrong >= NEGLIGIBLE_ERROR;
    return symptoms;
}
