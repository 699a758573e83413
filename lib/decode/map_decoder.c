/*
 * Time diversity multiplies the likelihoods of a symbol's copies, and the ECC ties all the symbols
 * together. The distribution of an XOR of independent symbols is the product of their Walsh-
 * Hadamard transforms, so the sum over every sequence with a right ECC, for every outline and
 * length, is exact and cheap. Dividing by that sum turns the best sequence's weight into a
 * posterior probability.
 */
#include "decode/map_decoder.h"

/* The log odds at which an expansion is waited for. */
#define EXPANSION_LOG_ODDS 1.5

/* A copy supports a symbol when it makes it this much likelier than an unknown one, unless it
 * plainly fails the ten-bit check. */
#define SUPPORTING_ODDS 6.0
#define GARBLED_LOG_ODDS 1.1F

/* An outline is dropped when its first slot alone is this far behind another's. */
#define HOPELESS 1e-7

/* An end with these odds against going on is not reconsidered. */
#define FINAL_END_LOG_ODDS 5.0

struct decoding {
    struct map_decoder *work;
    const struct part *part;
    const struct evidence *evidence;
    size_t start;
};

VECTORISED static void walsh_hadamard(double *values)
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i += 4) {
        const double a = values[i] + values[i + 1];
        const double b = values[i] - values[i + 1];
        const double c = values[i + 2] + values[i + 3];
        const double d = values[i + 2] - values[i + 3];
        values[i] = a + c;
        values[i + 1] = b + d;
        values[i + 2] = a - c;
        values[i + 3] = b - d;
    }
    for (size_t half = 4; half < DSC_SYMBOL_COUNT; half *= 2)
        for (double *low = values; low < values + DSC_SYMBOL_COUNT; low += 2 * half)
            for (size_t i = 0; i < half; i++) {
                const double high = low[i + half];
                low[i + half] = low[i] - high;
                low[i] += high;
            }
}

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Scales to the given sum, and returns the factor that was taken out. */
static double scale_to(double *values, double wanted)
{
    double sum = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        sum += values[i];
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        values[i] *= wanted / sum;
    return sum / wanted;
}

static size_t dx_place(const struct decoding *decoding, size_t slot)
{
    return decoding->start + 2 * (slot + decoding->part->heads - 1);
}

static size_t end_place(const struct decoding *decoding, size_t length)
{
    return dx_place(decoding, length) + DSC_CLOSING_CHARACTERS;
}

static void multiply_copies(const struct evidence *evidence, size_t dx, double *product)
{
    for (size_t place = dx; place <= dx + DSC_RX_DELAY; place += DSC_RX_DELAY)
        for (size_t i = 0; place < evidence->count && i < DSC_SYMBOL_COUNT; i++)
            product[i] *= evidence->odds[place][i];
}

VECTORISED static double combine_copies(const struct decoding *decoding, size_t slot, double *heard)
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        heard[i] = 1;
    for (size_t dx = slot == 0 ? decoding->start : dx_place(decoding, slot);
         dx <= dx_place(decoding, slot); dx += 2)
        multiply_copies(decoding->evidence, dx, heard);
    return log(scale_to(heard, DSC_SYMBOL_COUNT));
}

static bool has_come(const struct decoding *decoding, size_t slot)
{
    return (slot == 0 ? decoding->start : dx_place(decoding, slot)) < decoding->evidence->count;
}

/* All four copies of an EOS, times its prior. */
static double ending_odds(const struct decoding *decoding, size_t length, dsc_symbol eos)
{
    const size_t closing = dx_place(decoding, length);
    return decoding->work->heard[length - 2][eos] *
           evidence_odds(decoding->evidence, closing, eos) *
           evidence_odds(decoding->evidence, closing + 2, eos) / ENDING_COUNT;
}

/* The likelihood of the ECC's slot when the XOR of the others is `symbol`. */
static double as_ecc(const double *heard, size_t symbol)
{
    return (1 - WRONG_ECC_SHARE) * heard[symbol] + WRONG_ECC_SHARE;
}

VECTORISED static void prepare_slots(const struct decoding *decoding)
{
    struct map_decoder *work = decoding->work;
    double log_scale = 0;
    for (size_t slot = 0; slot < decoding->part->slots_max; slot++) {
        log_scale += combine_copies(decoding, slot, work->heard[slot]);
        work->log_scale[slot] = log_scale;
    }
    for (size_t length = 3; length <= decoding->part->slots_max; length++) {
        double *tail = work->tail[length];
        memset(tail, 0, sizeof(by_symbol));
        /* Until the ECC comes any XOR fits, and a constant has only one term in its transform. */
        if (!has_come(decoding, length - 1)) {
            for (size_t i = 0; i < ENDING_COUNT; i++)
                tail[0] += ending_odds(decoding, length, ENDINGS[i]);
            continue;
        }
        for (size_t i = 0; i < ENDING_COUNT; i++) {
            const double odds = ending_odds(decoding, length, ENDINGS[i]) / DSC_SYMBOL_COUNT;
            for (size_t ecc = 0; ecc < DSC_SYMBOL_COUNT; ecc++)
                tail[ecc ^ (uint8_t)ENDINGS[i]] += odds * as_ecc(work->heard[length - 1], ecc);
        }
        walsh_hadamard(tail);
    }
}

/* A slot's posterior under an outline, without the ECC. Returns its likelihood. */
static double weigh_slot(const struct map_decoder *work, const struct outline *outline, size_t slot,
                         double *chance)
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        chance[i] = outline->slot[slot][i] * work->heard[slot][i];
    return scale_to(chance, 1);
}

VECTORISED static void weigh_lengths(const struct decoding *decoding, const struct outline *outline,
                                     double *log_weight)
{
    struct map_decoder *work = decoding->work;
    by_symbol parity;
    double log_body = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        parity[i] = 1;
    for (size_t length = 3; length <= decoding->part->slots_max; length++) {
        by_symbol chance;
        if (has_come(decoding, length - 3))
            log_body += log(weigh_slot(work, outline, length - 3, chance));
        work->log_going_on[length - 2] =
            fmax(work->log_going_on[length - 2], log_body + work->log_scale[length - 3]);
        double ending = work->tail[length][0];
        if (has_come(decoding, length - 1)) {
            walsh_hadamard(chance);
            for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
                parity[i] *= chance[i];
            ending = dot(parity, work->tail[length]);
        }
        if (outline->length_chance[length] > 0)
            log_weight[length] = log(outline->length_chance[length] * ending) + log_body +
                                 work->log_scale[length - 1];
    }
}

/* A call and its expansion together look much like one long call with two spoiled symbols, and as
 * that explains more characters it would win. So the first convincing end is final. */
static void stop_at_first_end(const struct decoding *decoding)
{
    struct map_decoder *work = decoding->work;
    bool stopped = false;
    for (size_t length = 3; length <= decoding->part->slots_max; length++) {
        double best = NEVER;
        for (size_t i = 0; i < decoding->part->outline_count; i++) {
            if (stopped)
                work->log_weight[i][length] = NEVER;
            best = fmax(best, work->log_weight[i][length]);
        }
        stopped = stopped || (length + 4 <= decoding->part->slots_max &&
                              best > work->log_going_on[length + 2] + FINAL_END_LOG_ODDS);
    }
}

static void weigh_outlines(const struct decoding *decoding)
{
    struct map_decoder *work = decoding->work;
    const struct part *part = decoding->part;
    double opening[OUTLINES_MAX];
    double best_opening = 0;
    for (size_t i = 0; i < part->outline_count; i++) {
        by_symbol chance;
        opening[i] = weigh_slot(work, &part->outlines[i], 0, chance);
        best_opening = fmax(best_opening, opening[i]);
    }
    for (size_t length = 0; length <= SLOTS_MAX; length++)
        work->log_going_on[length] = NEVER;
    for (size_t i = 0; i < part->outline_count; i++) {
        for (size_t length = 0; length <= SLOTS_MAX; length++)
            work->log_weight[i][length] = NEVER;
        if (opening[i] > HOPELESS * best_opening)
            weigh_lengths(decoding, &part->outlines[i], work->log_weight[i]);
    }
}

static double log_total_weight(const struct decoding *decoding)
{
    const struct map_decoder *work = decoding->work;
    double top = NEVER;
    for (size_t i = 0; i < decoding->part->outline_count; i++)
        for (size_t length = 0; length <= SLOTS_MAX; length++)
            top = fmax(top, work->log_weight[i][length]);
    double sum = 0;
    for (size_t i = 0; i < decoding->part->outline_count; i++)
        for (size_t length = 0; length <= SLOTS_MAX; length++)
            sum += share_of(work->log_weight[i][length], top);
    return top + log(sum);
}

/* Adds `share` of the ECC's and the EOS's distributions, given the XOR of the slots before. */
VECTORISED static void add_tail_posteriors(const struct decoding *decoding, size_t length,
                                           const double *parity, double share)
{
    struct map_decoder *work = decoding->work;
    by_symbol ecc = { 0 };
    double eos[ENDING_COUNT] = { 0 };
    for (size_t i = 0; i < ENDING_COUNT; i++) {
        const double odds = ending_odds(decoding, length, ENDINGS[i]);
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
            const double asked = parity[symbol ^ (uint8_t)ENDINGS[i]] / DSC_SYMBOL_COUNT;
            const double joint = odds * work->heard[length - 1][symbol] *
                                 (asked + WRONG_ECC_SHARE / DSC_SYMBOL_COUNT);
            ecc[symbol] += joint;
            eos[i] += joint;
        }
    }
    const double sum = scale_to(ecc, 1);
    for (size_t i = 0; i < ENDING_COUNT; i++)
        work->posterior[length - 2][ENDINGS[i]] += share * eos[i] / sum;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        work->posterior[length - 1][symbol] += share * ecc[symbol];
}

/* Adds an outline's part of each slot's posterior: `share` with this length, `other_share` with any
 * other. */
VECTORISED static void add_posteriors(const struct decoding *decoding,
                                      const struct outline *outline, size_t length, double share,
                                      double other_share)
{
    struct map_decoder *work = decoding->work;
    by_symbol before;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        before[i] = 1;
    for (size_t slot = 0; slot + 2 < length; slot++) {
        by_symbol chance;
        memcpy(work->body[slot], before, sizeof before);
        weigh_slot(work, outline, slot, chance);
        walsh_hadamard(chance);
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            before[i] *= chance[i];
    }
    walsh_hadamard(before);
    add_tail_posteriors(decoding, length, before, share);

    by_symbol after;
    memcpy(after, work->tail[length], sizeof after);
    for (size_t slot = length - 2; slot-- > 0;) {
        by_symbol chance;
        double *others = work->body[slot];
        weigh_slot(work, outline, slot, chance);
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            others[i] *= after[i];
        walsh_hadamard(others);
        const double scale = share / dot(chance, others);
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            work->posterior[slot][i] += chance[i] * (others[i] * scale + other_share);
        walsh_hadamard(chance);
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            after[i] *= chance[i];
    }
}

static double probability_of(const struct decoding *decoding, const dsc_symbol *slots,
                             size_t length, double log_total)
{
    const struct map_decoder *work = decoding->work;
    if (!dsc_is_eos(slots[length - 2]))
        return 0;
    const double ecc_chance =
        dsc_ecc(slots, length) == 0 ? 1 - WRONG_ECC_SHARE : WRONG_ECC_SHARE / DSC_SYMBOL_COUNT;
    double sum = 0;
    for (size_t i = 0; i < decoding->part->outline_count; i++) {
        const struct outline *outline = &decoding->part->outlines[i];
        double weight = outline->length_chance[length];
        for (size_t slot = 0; slot + 2 < length; slot++)
            weight *= outline->slot[slot][slots[slot]] * work->heard[slot][slots[slot]];
        sum += weight;
    }
    sum *= ending_odds(decoding, length, slots[length - 2]) * ecc_chance *
           work->heard[length - 1][slots[length - 1]];
    return exp(log(sum + 1e-300) + work->log_scale[length - 1] - log_total);
}

static void read_posteriors(const struct decoding *decoding, size_t length,
                            struct decision *decision)
{
    const size_t spare_heads = decoding->part->heads - 1;
    decision->symbols.count = length + spare_heads;
    for (size_t i = 0; i < decision->symbols.count; i++) {
        const double *posterior = decoding->work->posterior[i - smaller(i, spare_heads)];
        size_t best = 0;
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            if (posterior[symbol] > posterior[best])
                best = symbol;
        decision->symbols.at[i] = (dsc_symbol)best;
        decision->certainty[i] = (float)posterior[best];
    }
    decision->probability =
        probability_of(decoding, decision->symbols.at + spare_heads, length, decision->log_odds);
}

static uint64_t find_inferred(const struct evidence *evidence, const struct decision *decision)
{
    uint64_t inferred = 0;
    for (size_t i = 0; i < decision->symbols.count; i++) {
        const size_t dx = decision->start + 2 * i;
        const size_t closing = decision->end - DSC_CLOSING_CHARACTERS;
        const size_t places[] = { dx, dx + DSC_RX_DELAY, closing, closing + 2 };
        const size_t copies = i + 2 == decision->symbols.count ? 4 : 2;
        double together = 1;
        double best = 0;
        for (size_t copy = 0; copy < copies; copy++) {
            if (places[copy] >= evidence->count ||
                evidence->garbled[places[copy]] > GARBLED_LOG_ODDS)
                continue;
            const double odds = evidence->odds[places[copy]][decision->symbols.at[i]];
            together *= odds;
            best = fmax(best, odds);
        }
        if (fmax(best, together) < SUPPORTING_ODDS)
            inferred |= UINT64_C(1) << i;
    }
    return inferred;
}

void map_decode(struct map_decoder *decoder, const struct part *part,
                const struct evidence *evidence, size_t start, struct decision *decision)
{
    const struct decoding decoding = { decoder, part, evidence, start };
    prepare_slots(&decoding);
    weigh_outlines(&decoding);
    stop_at_first_end(&decoding);
    *decision = (struct decision){ .log_odds = log_total_weight(&decoding), .start = start };

    double share[OUTLINES_MAX][SLOTS_MAX + 1] = { 0 };
    double outline_share[OUTLINES_MAX] = { 0 };
    double length_share[SLOTS_MAX + 1] = { 0 };
    size_t best = 3;
    for (size_t length = 3; length <= part->slots_max; length++) {
        for (size_t i = 0; i < part->outline_count; i++) {
            share[i][length] = share_of(decoder->log_weight[i][length], decision->log_odds);
            outline_share[i] += share[i][length];
            length_share[length] += share[i][length];
        }
        if (length_share[length] > length_share[best])
            best = length;
        if (end_place(&decoding, length) <= evidence->count)
            decision->ended += length_share[length];
    }
    decision->end = end_place(&decoding, best);
    size_t likeliest = 0;
    for (size_t i = 0; i < part->outline_count; i++)
        if (share[i][best] > share[likeliest][best])
            likeliest = i;
    decision->outline = &part->outlines[likeliest];
    decision->length_chance = decision->outline->length_chance[best];

    memset(decoder->posterior, 0, best * sizeof decoder->posterior[0]);
    for (size_t i = 0; i < part->outline_count; i++)
        if (outline_share[i] > 1e-5)
            add_posteriors(&decoding, &part->outlines[i], best, share[i][best],
                           outline_share[i] - share[i][best]);
    read_posteriors(&decoding, best, decision);
    decision->inferred = find_inferred(evidence, decision);
}

void map_decode_expansion(struct map_decoder *decoder, const struct prior *prior,
                          const struct evidence *evidence, struct decisions *decisions)
{
    const size_t start = decisions->call.end;
    decisions->expanded = false;
    if (start + EXPANSION_OPENING > evidence->count)
        return;
    map_decode(decoder, &prior->expansion, evidence, start, &decisions->expansion);
    for (size_t rx = start + 1; rx < smaller(evidence->count, start + DSC_RX_DELAY); rx += 2)
        decisions->expansion.log_odds += logf(evidence->odds[rx][DSC_NO_INFORMATION]);
    decisions->expanded = decisions->expansion.log_odds > EXPANSION_LOG_ODDS;
}

double map_format_log_odds(const struct part *call, const struct evidence *evidence)
{
    const struct decoding decoding = { NULL, call, evidence, DSC_CALL_START };
    by_symbol heard;
    const double log_scale = combine_copies(&decoding, 0, heard);
    double sum = 0;
    for (size_t i = 0; i < call->outline_count; i++)
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            sum += call->outlines[i].slot[0][symbol] * heard[symbol] / (double)call->outline_count;
    return log_scale + log(sum);
}
