/*
 * Time diversity puts a symbol's copies five characters apart, so a gap of up to five leaves one
 * copy of each, once it is known how long the gap is. Every length is tried. The copies that agree
 * across the join say where it is and rule most lengths out; the MAP decoder, with the ECC and the
 * prior, chooses among the rest.
 */
#include "decode/realign.h"

#include "decode/breaks.h"
#include "decode/decision.h"

enum { LOST_MAX = 8, ADDED_MAX = 40, TRIALS = ADDED_MAX + 1 + LOST_MAX };

/* Short slips are the commoner: the log odds of each character more. */
#define LOST_LOG_ODDS (-0.7)
#define ADDED_LOG_ODDS (-0.1)

/* The chance that a character which was repeated is not the same the second time. */
#define CUT_SHARE 0.1F

/* Only the lengths whose copies agree best are decoded: so many, and none this far behind. */
enum { DECODED_LENGTHS = 5 };
#define HOPELESS_LOG_ODDS 16.0F

#define TIE_LOG_ODDS 0.5F

/* Against the likeliest alignment, one with lower log odds than this cannot matter. */
#define NEGLIGIBLE_LOG_ODDS (-12.0)

/* A character beside a join may be part of two, and a code word by chance. */
static const float trust_by_distance[] = { 0.8F, 0.98F };

/* `lost` characters are missing just before received character `at`. If it is negative, that many
 * characters from `at` on were added. */
struct edit {
    size_t at;
    int lost;
};

struct search {
    struct realigner *realigner;
    struct map_decoder *decoder;
    const struct prior *prior;
    const struct evidence *heard;
    const struct alignment *as_heard;
    struct edit edits[JOINS_MAX];
    size_t edit_count;
    size_t end;                             /* the characters heard from here on are left out */
    float usual_agreement[READ_CHARACTERS]; /* of each with the one that came five later */
};

/* Against nothing being lost or added. */
static double log_prior(const struct join *join, int lost)
{
    if (lost == 0)
        return 0;
    return log(join->slip_odds) + (lost > 0 ? LOST_LOG_ODDS * lost : ADDED_LOG_ODDS * -lost);
}

static void append(struct alignment *alignment, int source, float trust)
{
    if (alignment->places == READ_CHARACTERS)
        return;
    alignment->source[alignment->places] = (int16_t)source;
    alignment->trust[alignment->places++] = trust;
}

/* Leaves the delays alone, since they go by the characters as heard. */
static void lay_out(const struct search *search, struct alignment *alignment)
{
    size_t next = 0;
    alignment->places = 0;
    alignment->join_count = search->edit_count;
    for (size_t i = 0; i <= search->edit_count; i++) {
        const size_t stop = i < search->edit_count ? search->edits[i].at : search->end;
        for (; next < stop; next++)
            append(alignment, (int)next, search->as_heard->trust[next]);
        if (i == search->edit_count)
            break;
        alignment->joins[i] = search->as_heard->joins[i];
        alignment->joins[i].foreign_odds /=
            exp(log_prior(&search->as_heard->joins[i], search->edits[i].lost));
        alignment->joins[i].first = alignment->places;
        for (int lost = search->edits[i].lost; lost > 0; lost--)
            append(alignment, NOT_HEARD, 0);
        alignment->joins[i].last = alignment->places;
        if (search->edits[i].lost < 0)
            next += (size_t)-search->edits[i].lost;
    }
}

static void distrust_joins(struct alignment *alignment)
{
    float *trust = alignment->trust;
    for (struct join *join = alignment->joins; join < alignment->joins + alignment->join_count;
         join++) {
        while (join->first > 0 && trust[join->first - 1] == 0)
            join->first--;
        while (join->last < alignment->places && trust[join->last] == 0)
            join->last++;
        for (size_t i = 0; i < DSC_COUNT(trust_by_distance); i++) {
            if (join->first > i)
                trust[join->first - 1 - i] *= trust_by_distance[i];
            if (join->last + i < alignment->places)
                trust[join->last + i] *= trust_by_distance[i];
        }
    }
}

/* What was added is as likely to repeat what came before it as to be anything else. */
static float repeat_log_odds(const struct search *search)
{
    float total = 0;
    for (const struct edit *edit = search->edits; edit < search->edits + search->edit_count;
         edit++) {
        if (edit->lost >= 0)
            continue;
        const size_t added = (size_t)-edit->lost;
        float sum = 0;
        for (size_t i = larger(edit->at, added); i < edit->at + added && sum > -4; i++)
            sum += fast_log(CUT_SHARE +
                            (1 - CUT_SHARE) * evidence_agreement(search->heard, i - added, i));
        total += fmaxf(sum, 0) + logf(0.5F);
    }
    return total;
}

static float total_agreement(const struct search *search)
{
    struct alignment alignment;
    lay_out(search, &alignment);
    float sum = repeat_log_odds(search);
    for (size_t place = 0; place < alignment.places; place++) {
        if (alignment.trust[place] == 0)
            continue;
        const size_t dx = (size_t)alignment.source[place];
        const size_t later = place + DSC_RX_DELAY;
        if (place < PHASING_CHARACTERS && (place < DSC_CALL_START || place % 2 == 1)) {
            sum += fast_log(search->heard->odds[dx][dsc_phasing_symbol(place)]);
        } else if (place % 2 == 0 && later < alignment.places && alignment.trust[later] > 0) {
            const size_t rx = (size_t)alignment.source[later];
            sum += rx == dx + DSC_RX_DELAY ? search->usual_agreement[dx]
                                           : fast_log(evidence_agreement(search->heard, dx, rx));
        }
    }
    return sum;
}

/* The estimators need at least that much to work on. */
static bool leaves_an_opening(const struct search *search)
{
    size_t needed = OPENING_CHARACTERS;
    for (size_t i = 0; i < search->edit_count; i++)
        needed += search->edits[i].lost < 0 ? (size_t)-search->edits[i].lost : 0;
    return needed <= search->heard->count;
}

/* Finds where an edit of a given length makes the copies agree best, and returns how well. They
 * agree as well anywhere from `ties[0]` to `ties[1]`. */
static float place_edit(struct search *search, size_t index, size_t ties[2])
{
    const struct join *join = &search->as_heard->joins[index];
    struct edit *edit = &search->edits[index];
    const size_t added = edit->lost < 0 ? (size_t)-edit->lost : 0;
    const size_t limit = index + 1 < search->edit_count ? edit[1].at : search->end;
    size_t first = join->first - smaller(join->first, added);
    if (index > 0) {
        const size_t taken = edit[-1].at + (edit[-1].lost < 0 ? (size_t)-edit[-1].lost : 0);
        first = larger(first, taken);
    }

    float best = -1 / TINY;
    ties[0] = ties[1] = first;
    if (added > 0 && !leaves_an_opening(search))
        return best;
    for (edit->at = first; edit->at <= join->last && edit->at + added <= limit; edit->at++) {
        const float total = total_agreement(search);
        if (total > best + TIE_LOG_ODDS)
            ties[0] = edit->at;
        if (total > best - TIE_LOG_ODDS)
            ties[1] = edit->at;
        best = fmaxf(best, total);
    }
    return best;
}

/* Returns the log odds of the alignment that the edits now give. */
static double decode_trial(const struct search *search, struct decisions *decisions)
{
    struct evidence *trial = &search->realigner->trial;
    struct alignment alignment;
    lay_out(search, &alignment);
    distrust_joins(&alignment);
    search->realigner->decodings++;
    trial->count = alignment.places;
    double log_odds = repeat_log_odds(search);
    for (size_t place = 0; place < trial->count; place++) {
        const int source = alignment.source[place];
        if (source != NOT_HEARD) {
            memcpy(trial->odds[place], search->heard->odds[source], sizeof trial->odds[place]);
            trial->garbled[place] = search->heard->garbled[source];
        }
        evidence_dilute(trial, place, alignment.trust[place]);
        if (dsc_phasing_symbol(place) != DSC_LOST)
            log_odds += logf(trial->odds[place][dsc_phasing_symbol(place)]);
    }
    map_decode(search->decoder, &search->prior->call, trial, DSC_CALL_START, &decisions->call);
    map_decode_expansion(search->decoder, search->prior, trial, decisions);
    return log_odds + decisions_log_odds(decisions);
}

/* Characters that disagree may have taken the place of the call's own, and moved nothing. Returns
 * what that adds to the log odds of the last trial. */
static double intrusion_log_odds(const struct search *search, const struct decision *call)
{
    struct alignment alignment;
    struct break_posterior breaks;
    lay_out(search, &alignment);
    breaks_weigh(&search->prior->call, &search->realigner->trial, &alignment, call, &breaks);
    return log1p(breaks.resuming_odds);
}

static bool is_promising(const float *promise, size_t trial)
{
    size_t better = 0;
    for (size_t i = 0; i < TRIALS; i++) {
        if (promise[i] > promise[trial] + HOPELESS_LOG_ODDS)
            return false;
        better += promise[i] > promise[trial];
    }
    return better < DECODED_LENGTHS;
}

/* Decodes with an edit in the middle of its ties and at each end of them, where only the prior can
 * tell the difference. It is left at the best. */
static double decode_ties(struct search *search, struct edit *edit, const size_t ties[2],
                          struct decisions *decisions)
{
    const size_t middle = (ties[0] + ties[1]) / 2;
    size_t best_at = edit->at = middle;
    double best = decode_trial(search, decisions);
    if (edit->lost == 0)
        return best + intrusion_log_odds(search, &decisions->call);
    for (size_t end = 0; end < 2; end++) {
        if (ties[end] == middle)
            continue;
        struct decisions other;
        edit->at = ties[end];
        const double log_odds = decode_trial(search, &other);
        if (log_odds > best + TIE_LOG_ODDS) {
            best = log_odds;
            best_at = edit->at;
            *decisions = other;
        }
    }
    edit->at = best_at;
    return best;
}

/* Each length of edit, from the most characters added to the most lost. */
struct trials {
    size_t ties[TRIALS][2];
    struct edit edits[TRIALS];
    struct hypothesis results[TRIALS];
};

static size_t likeliest(const struct trials *trials)
{
    size_t best = ADDED_MAX;
    for (size_t i = 0; i < TRIALS; i++)
        if (trials->results[i].log_weight > trials->results[best].log_weight)
            best = i;
    return best;
}

static void try_length(struct search *search, size_t index, struct trials *trials, size_t trial)
{
    struct edit *edit = &search->edits[index];
    struct hypothesis *result = &trials->results[trial];
    edit->lost = (int)trial - ADDED_MAX;
    result->log_weight = decode_ties(search, edit, trials->ties[trial], &result->decisions) +
                         log_prior(&search->as_heard->joins[index], edit->lost);
    trials->edits[trial] = *edit;
}

static void keep_others(const struct trials *trials, const struct hypothesis *best,
                        struct hypotheses *kept)
{
    struct hypotheses others;
    double agreeing = NEVER;
    hypotheses_clear(&others);
    for (const struct hypothesis *result = trials->results; result < trials->results + TRIALS;
         result++) {
        if (result->log_weight < best->log_weight + NEGLIGIBLE_LOG_ODDS)
            continue;
        if (decisions_agree(&result->decisions, &best->decisions))
            agreeing = log_sum(agreeing, result->log_weight);
        else
            hypotheses_add(&others, result->log_weight, &result->decisions);
    }
    hypotheses_add_all(kept, &others, -agreeing);
}

static void choose_edit(struct search *search, size_t index, bool is_final)
{
    struct edit *edit = &search->edits[index];
    struct trials trials;
    float promise[TRIALS];
    for (int i = 0; i < TRIALS; i++) {
        edit->lost = i - ADDED_MAX;
        promise[i] = place_edit(search, index, trials.ties[i]) +
                     (float)log_prior(&search->as_heard->joins[index], edit->lost);
        trials.results[i].log_weight = NEVER;
    }

    /* An even gap leaves DX and RX in their places, so the copies alone cannot rule it out. */
    for (size_t i = 0; i < TRIALS; i++)
        if ((i >= ADDED_MAX && (i - ADDED_MAX) % 2 == 0) || is_promising(promise, i))
            try_length(search, index, &trials, i);

    /* A run of equal symbols beside what was added passes for a repeat, and so may have been cut
     * out with it, or have stood for a loss. The lengths that keep one or two symbols more must
     * have their say. */
    const size_t favourite = likeliest(&trials);
    for (size_t i = favourite + 2; i <= favourite + 4 && i < TRIALS; i += 2)
        if (trials.results[i].log_weight <= NEVER)
            try_length(search, index, &trials, i);

    const size_t best = likeliest(&trials);
    *edit = trials.edits[best];
    if (is_final)
        keep_others(&trials, &trials.results[best], &search->realigner->others);
}

bool realign(struct realigner *realigner, struct map_decoder *decoder, const struct prior *prior,
             const struct evidence *heard, struct alignment *alignment)
{
    const struct alignment as_heard = *alignment;
    const size_t joins = as_heard.join_count;
    struct search search = { realigner, decoder, prior, heard, &as_heard, .end = heard->count };
    for (size_t i = 0; i + DSC_RX_DELAY < heard->count; i++)
        search.usual_agreement[i] = fast_log(evidence_agreement(heard, i, i + DSC_RX_DELAY));
    realigner->decodings = 0;
    hypotheses_clear(&realigner->others);

    /* Each join is first settled from the characters before the next, then again from them all. */
    for (size_t i = 0; i < joins; i++) {
        search.edit_count = i + 1;
        search.end = i + 1 < joins ? as_heard.joins[i + 1].first : heard->count;
        choose_edit(&search, i, joins == 1);
    }
    for (size_t i = 0; joins > 1 && i < joins; i++)
        choose_edit(&search, i, true);

    lay_out(&search, alignment);
    distrust_joins(alignment);
    for (size_t i = 0; i < joins; i++)
        if (search.edits[i].lost != 0)
            return true;
    return false;
}
