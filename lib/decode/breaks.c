/*
 * The MAP decoder takes errors to be independent, and would sooner believe in five unlucky
 * characters than in one accident. But audio breaks: a recorder pauses, a buffer comes twice, a
 * stronger station captures the receiver. So every stretch of characters is tried as foreign, in
 * two ways: as bits that are out of step with the code, and as a piece of another call.
 *
 * An unbroken call wins by its ECC and by the copies that agree across each end of the stretch.
 * Each symbol adds one term, so that a stretch costs only one step more than the next shorter.
 */
#include "decode/breaks.h"

#include "decode/decision.h"

/* The prior odds that a stretch begins at a given character and runs to the end. About one call in
 * a hundred is taken to be broken, and one break in twenty leaves the characters in step. */
#define GARBLED_ODDS 2e-4
#define OTHER_CALL_ODDS 1e-5

/* Against that, a stretch that ends at a given character. */
#define RESUMING_ODDS 0.1

/* A place is given up when it lies in this share of the stretches, by their probability. */
#define FOREIGN_SHARE 0.05

/* A stretch with log odds under this cannot matter. */
#define NEGLIGIBLE (-18.0)

enum { COPIES_MAX = 4 };

/* Logarithms, which add up over the slots. */
struct terms {
    float own;     /* the likelihood of the copies outside the stretch */
    float alike;   /* of those inside, if they are from a call with the same outline */
    float unlike;  /* if they are from any other */
    float claimed; /* the probability of the decision's symbol, from the copies outside */
    float parity;  /* how much of the ECC's check those copies leave */
};

struct slot {
    size_t copies;
    size_t places[COPIES_MAX];
    struct terms terms[COPIES_MAX + 1][COPIES_MAX + 1]; /* with copies from..to-1 inside */
};

struct weighing {
    const struct evidence *evidence;
    const struct alignment *alignment;
    size_t end;
    size_t first_rx;  /* the place of the first symbol's RX copy */
    size_t eos_place; /* of its first copy */
    bool ecc_matches;
    double log_base; /* the outline's prior, over the total weight of the unbroken call */
    double length_share;
    struct slot slots[SLOTS_MAX];
    size_t slot_count;
    struct slot *slot_at[READ_CHARACTERS];

    double broken; /* these are odds against the unbroken call */
    double wrong;
    double resuming;
    double cover[READ_CHARACTERS + 1]; /* the change from each place to the next */
};

static void add_copy(struct weighing *weighing, struct slot *slot, size_t place)
{
    if (place >= weighing->end)
        return;
    size_t i = slot->copies++;
    for (; i > 0 && slot->places[i - 1] > place; i--)
        slot->places[i] = slot->places[i - 1];
    slot->places[i] = place;
    weighing->slot_at[place] = slot;
}

VECTORISED static struct terms terms_of(const struct evidence *evidence, const struct slot *slot,
                                        const float *prior, dsc_symbol symbol, size_t from,
                                        size_t to)
{
    float outside[DSC_SYMBOL_COUNT];
    float inside[DSC_SYMBOL_COUNT];
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++) {
        outside[i] = prior[i];
        inside[i] = 1;
    }
    for (size_t copy = 0; copy < slot->copies; copy++) {
        float *product = copy >= from && copy < to ? inside : outside;
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            product[i] *= evidence->odds[slot->places[copy]][i];
    }
    float own = TINY;
    float alike = TINY;
    float unlike = TINY;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++) {
        own += outside[i];
        alike += inside[i] * prior[i];
        unlike += inside[i] / DSC_SYMBOL_COUNT;
    }
    const float claimed = outside[symbol] / own + TINY;
    const float parity = (DSC_SYMBOL_COUNT * claimed - 1) / (DSC_SYMBOL_COUNT - 1);
    return (struct terms){ logf(own), logf(alike), logf(unlike), logf(claimed),
                           logf(fmaxf(parity, 1e-6F)) };
}

static void prepare_slot(struct weighing *weighing, const struct part *part,
                         const struct decision *decision, size_t index)
{
    struct slot *slot = &weighing->slots[index];
    const size_t last_head = index + part->heads - 1;
    slot->copies = 0;
    for (size_t i = index == 0 ? 0 : last_head; i <= last_head; i++) {
        add_copy(weighing, slot, decision->start + 2 * i);
        add_copy(weighing, slot, decision->start + 2 * i + DSC_RX_DELAY);
    }

    const bool is_eos = index + 2 == weighing->slot_count;
    float closing_prior[DSC_SYMBOL_COUNT];
    const float *prior = decision->outline->slot[index];
    if (index + 2 >= weighing->slot_count) {
        for (int i = 0; i < DSC_SYMBOL_COUNT; i++)
            closing_prior[i] = !is_eos                     ? 1.0F / DSC_SYMBOL_COUNT
                               : dsc_is_eos((dsc_symbol)i) ? 1.0F / 3
                                                           : 0;
        prior = closing_prior;
    }
    if (is_eos) {
        add_copy(weighing, slot, decision->end - DSC_CLOSING_CHARACTERS);
        add_copy(weighing, slot, decision->end - DSC_CLOSING_CHARACTERS + 2);
    }
    for (size_t from = 0; from <= slot->copies; from++)
        for (size_t to = from; to <= slot->copies; to++)
            slot->terms[from][to] = to == from && from > 0
                                        ? slot->terms[0][0]
                                        : terms_of(weighing->evidence, slot, prior,
                                                   decision->symbols.at[last_head], from, to);
}

static void add_terms(struct terms *sum, const struct terms *terms, float sign)
{
    sum->own += sign * terms->own;
    sum->alike += sign * terms->alike;
    sum->unlike += sign * terms->unlike;
    sum->claimed += sign * terms->claimed;
    sum->parity += sign * terms->parity;
}

static size_t copies_before(const struct slot *slot, size_t place)
{
    size_t count = 0;
    while (count < slot->copies && slot->places[count] < place)
        count++;
    return count;
}

/* The prior odds of a break just before this place, beyond the usual ones. */
static double odds_of_join(const struct alignment *alignment, size_t place)
{
    for (const struct join *join = alignment->joins;
         join < alignment->joins + alignment->join_count; join++)
        if (place >= join->first && place <= join->last)
            return join->foreign_odds / (double)(join->last - join->first + 1);
    return 0;
}

static double bounded_exp(double x)
{
    return exp(fmax(-200, fmin(200, x)));
}

static void count_stretch(struct weighing *weighing, size_t first, size_t end,
                          const struct terms *sum, float garbled)
{
    const double log_own = weighing->log_base + sum->own;
    /* A long stretch that has a copy of every symbol so far is no other call, but this one. */
    const bool is_whole =
        first <= weighing->first_rx && end > weighing->first_rx + 2 * DSC_RX_DELAY;
    const float other_call = is_whole ? -1 / TINY : fmaxf(sum->alike, sum->unlike);
    if (log_own + fmaxf(garbled, other_call) < NEGLIGIBLE)
        return;
    const double join = odds_of_join(weighing->alignment, first);
    const double parity = exp((double)sum->parity);
    const double ecc = weighing->ecc_matches ? 1 + (DSC_SYMBOL_COUNT - 1) * parity
                                             : fmax(0, 1 - parity) + WRONG_ECC_SHARE;
    /* The decision's length holds only if its EOS is outside the stretch. */
    const bool resumes = end < weighing->end;
    const bool keeps_length = resumes || first > weighing->eos_place;
    const double odds = ecc * (resumes ? RESUMING_ODDS : 1) *
                        (keeps_length ? weighing->length_share : 1) *
                        ((GARBLED_ODDS + join) * bounded_exp(log_own + garbled) +
                         (OTHER_CALL_ODDS + join) * bounded_exp(log_own + other_call));
    const double right = exp((double)sum->claimed) / ecc *
                         (keeps_length ? 1 : weighing->length_share) *
                         (weighing->ecc_matches ? DSC_SYMBOL_COUNT : WRONG_ECC_SHARE);
    weighing->broken += odds;
    weighing->resuming += resumes ? odds : 0;
    weighing->wrong += odds * fmax(0, 1 - right);
    weighing->cover[first] += odds;
    weighing->cover[end] -= odds;
}

static void count_stretches_from(struct weighing *weighing, size_t first, struct terms sum)
{
    float garbled = 0;
    for (size_t place = first; place < weighing->end; place++) {
        const struct slot *slot = weighing->slot_at[place];
        if (slot) {
            const size_t from = copies_before(slot, first);
            const size_t to = copies_before(slot, place);
            add_terms(&sum, &slot->terms[from][to], -1);
            add_terms(&sum, &slot->terms[from][to + 1], 1);
            garbled += weighing->evidence->garbled[place];
        }
        count_stretch(weighing, first, place + 1, &sum, garbled);
    }
}

void breaks_weigh(const struct part *part, const struct evidence *evidence,
                  const struct alignment *alignment, const struct decision *decision,
                  struct break_posterior *breaks)
{
    const size_t length = decision->symbols.count - (part->heads - 1);
    struct weighing weighing = {
        .evidence = evidence,
        .alignment = alignment,
        .end = smaller(decision->end, evidence->count),
        .first_rx = decision->start + DSC_RX_DELAY,
        .eos_place = decision->start + 2 * (decision->symbols.count - 2),
        .ecc_matches = decision_has_right_ecc(decision),
        .log_base = log(decision->outline->commonest_chance) - decision->log_odds,
        .length_share = decision->length_chance / decision->outline->commonest_chance,
        .slot_count = length,
    };
    struct terms unbroken = { 0 };
    for (size_t i = 0; i < length; i++) {
        prepare_slot(&weighing, part, decision, i);
        add_terms(&unbroken, &weighing.slots[i].terms[0][0], 1);
    }
    for (size_t first = decision->start; first < weighing.end; first++)
        count_stretches_from(&weighing, first, unbroken);

    *breaks = (struct break_posterior){ .log_odds = log(weighing.broken + 1e-100),
                                        .broken = weighing.broken / (1 + weighing.broken),
                                        .wrong = weighing.wrong / (1 + weighing.broken),
                                        .resuming_odds = weighing.resuming };
    double cover = 0;
    for (size_t place = decision->start; place < evidence->count; place++) {
        /* What follows a stretch that runs to the end is foreign too. */
        if (place < weighing.end)
            cover += weighing.cover[place];
        breaks->foreign[place] = cover > FOREIGN_SHARE * weighing.broken;
    }
}
