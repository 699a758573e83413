/*
 * The score of the phasing is Pearson's correlation times the root of the number of bits. That is
 * close to a unit normal for any noise, loud or soft, steady or not, so one threshold serves
 * everywhere; and a steady tone or a tilted passband, which only shift the contrast, add nothing.
 *
 * For calls whose phasing is lost, each character is correlated with the one five places later.
 */
#include "dscdemod/receiver/search/correlator.h"

#include "dscdemod/receiver/search/repetition.h"

#include <stdlib.h>

/* Phasing scores about 5 at an Eb/N0 of 0 dB, where no single call can be read. Noise passes a few
 * times a minute, and each match is then examined properly. */
#define WHOLE_THRESHOLD 4.2F

/* The late part has 50 bits, and 30 of them, the least that M.493 3.3 accepts, score 5.4. */
#define LATE_THRESHOLD 4.7F

/* So that, beside a match of the whole, one of the end alone is not taken for the peak. */
#define LATE_DISCOUNT 0.7F

/* The mean correlation of a symbol's two copies. It is 0.5 at an Eb/N0 of about 5 dB, and in noise
 * it is -0.05, give or take 0.12. */
#define REPETITION_THRESHOLD 0.36F

/* The extra thousandth keeps rounding from passing as spread under a steady tone. */
#define ROUNDING 1.001F

enum { VECTORS = CORRELATOR_BATCH / LANES };

_Static_assert((int)REPETITION_BITS >= (int)PHASING_BITS, "the longer span is the one kept");

/* Where the known characters and their zero bits lie, as offsets into the stream. */
struct pattern {
    size_t characters[PHASING_CHARACTERS];
    size_t zeros[PHASING_BITS];
    size_t character_count;
    size_t zero_count;
};

struct correlator {
    size_t bit_stride;
    struct pattern early;
    struct pattern late;

    float *values;
    /* These three describe the character that begins at each value. */
    float *sums;
    float *squares;
    float *likeness; /* its correlation with the character five places before */

    size_t capacity;
    size_t held;
    int64_t dropped; /* values that came before values[0] */
};

static void add_character(struct pattern *pattern, size_t place, size_t bit_stride)
{
    const size_t start = place * DSC_CHARACTER_BITS * bit_stride;
    const unsigned word = dsc_code_word(dsc_phasing_symbol(place));
    pattern->characters[pattern->character_count++] = start;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        if ((word >> bit & 1) == 0)
            pattern->zeros[pattern->zero_count++] = start + bit * bit_stride;
}

/* From the first of so many bits to the last. */
static size_t span(const struct correlator *correlator, size_t bits)
{
    return (bits - 1) * correlator->bit_stride;
}

struct correlator *correlator_create(size_t bit_stride)
{
    struct correlator *correlator = calloc(1, sizeof *correlator);
    if (!correlator)
        return NULL;
    correlator->bit_stride = bit_stride;
    for (size_t place = 0; place < PHASING_CHARACTERS; place++)
        if (dsc_phasing_symbol(place) != DSC_LOST)
            add_character(place < LATE_PHASING ? &correlator->early : &correlator->late, place,
                          bit_stride);

    /* Each row is a whole number of batches, so that it is aligned as the first is. */
    correlator->capacity = 3 * REPETITION_BITS / CORRELATOR_BATCH * CORRELATOR_BATCH * bit_stride;
    correlator->values =
        aligned_alloc(CORRELATOR_BATCH * sizeof(float), 4 * correlator->capacity * sizeof(float));
    if (!correlator->values) {
        correlator_destroy(correlator);
        return NULL;
    }
    correlator->sums = correlator->values + correlator->capacity;
    correlator->squares = correlator->sums + correlator->capacity;
    correlator->likeness = correlator->squares + correlator->capacity;
    correlator_restart(correlator);
    return correlator;
}

void correlator_destroy(struct correlator *correlator)
{
    if (!correlator)
        return;
    free(correlator->values);
    free(correlator);
}

/* Silence goes before the stream, for a recording that begins within the phasing. */
void correlator_restart(struct correlator *correlator)
{
    memset(correlator->values, 0, 4 * correlator->capacity * sizeof(float));
    correlator->held = span(correlator, REPETITION_BITS);
    correlator->dropped = -(int64_t)correlator->held;
}

static void make_room(struct correlator *correlator)
{
    const size_t keep = span(correlator, REPETITION_BITS);
    const size_t drop = correlator->held - keep;
    float *const rows[] = { correlator->values, correlator->sums, correlator->squares,
                            correlator->likeness };
    for (size_t i = 0; i < DSC_COUNT(rows); i++)
        memmove(rows[i], rows[i] + drop, keep * sizeof(float));
    correlator->held = keep;
    correlator->dropped += (int64_t)drop;
}

VECTORISED static void sum_characters(struct correlator *correlator, size_t first, size_t count)
{
    const float *values = correlator->values;
    const size_t stride = correlator->bit_stride;
    const size_t delay = DSC_RX_DELAY * DSC_CHARACTER_BITS * stride;
    for (size_t i = first; i < first + count; i += LANES) {
        lanes sum = { 0 };
        lanes square = { 0 };
        lanes product = { 0 };
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            const lanes value = *(const lanes *)(values + i + bit * stride);
            sum += value;
            square += value * value;
            product += value * *(const lanes *)(values + i - delay + bit * stride);
        }
        *(lanes *)(correlator->sums + i) = sum;
        *(lanes *)(correlator->squares + i) = square;

        sum += *(const lanes *)(correlator->sums + i - delay);
        square += *(const lanes *)(correlator->squares + i - delay);
        const lanes of_mean = sum * sum * (0.5F / DSC_CHARACTER_BITS);
        *(lanes *)(correlator->likeness + i) =
            (2 * product - of_mean) / (square * ROUNDING - of_mean + TINY);
    }
}

/* Adds up a row at each of the offsets, for a whole batch: one offset serves several vectors. */
static inline void add_at(const float *row, const size_t *offsets, size_t count, lanes sum[VECTORS])
{
    /* Two sums, so that one addition need not wait for the last. */
    lanes spare[VECTORS] = { 0 };
    for (size_t i = 0; i + 1 < count; i += 2)
        for (size_t v = 0; v < VECTORS; v++) {
            sum[v] += ((const lanes *)(row + offsets[i]))[v];
            spare[v] += ((const lanes *)(row + offsets[i + 1]))[v];
        }
    for (size_t v = 0; v < VECTORS; v++) {
        if (count % 2 == 1)
            spare[v] += ((const lanes *)(row + offsets[count - 1]))[v];
        sum[v] += spare[v];
    }
}

struct totals {
    lanes all[VECTORS];
    lanes squares[VECTORS];
    lanes zeros[VECTORS]; /* over the bits that the pattern has as 0, which are the fewer */
};

static inline void add_pattern(const struct correlator *correlator, const struct pattern *pattern,
                               size_t at, struct totals *totals)
{
    add_at(correlator->sums + at, pattern->characters, pattern->character_count, totals->all);
    add_at(correlator->squares + at, pattern->characters, pattern->character_count,
           totals->squares);
    add_at(correlator->values + at, pattern->zeros, pattern->zero_count, totals->zeros);
}

/* What turns a pattern's totals into its score. */
struct scale {
    float zero_share;
    float per_bit;
    float excess;
    float strength;
};

static struct scale scale_for(size_t characters, size_t zeros, float threshold)
{
    const float bits = (float)(characters * DSC_CHARACTER_BITS);
    const float pattern_spread = (float)zeros * (bits - (float)zeros) / bits;
    return (struct scale){ (float)zeros / bits, 1 / bits,
                           bits / (pattern_spread * threshold * threshold), 0.5F / pattern_spread };
}

struct scores {
    float excess[CORRELATOR_BATCH]; /* the square of the score over that of the threshold */
    float strength[CORRELATOR_BATCH];
};

static inline void score(const struct totals *totals, struct scale scale, struct scores *scores)
{
    for (size_t v = 0; v < VECTORS; v++) {
        const lanes all = totals->all[v];
        const lanes covariance = all * scale.zero_share - totals->zeros[v];
        const lanes spread = totals->squares[v] * ROUNDING - all * all * scale.per_bit + TINY;
        ((lanes *)scores->excess)[v] = covariance * covariance * scale.excess / spread;
        ((lanes *)scores->strength)[v] = covariance * scale.strength;
    }
}

static inline bool any_above(const float values[CORRELATOR_BATCH], float threshold)
{
    int above = 0;
    for (size_t i = 0; i < CORRELATOR_BATCH; i++)
        above |= -(int)(values[i] > threshold);
    return above != 0;
}

static struct match match_at(int64_t index, float strength, size_t first_character)
{
    return (
        struct match){ index,
                       { .track = { .inverted = strength < 0, .first_character = first_character },
                         .strength = fabsf(strength) } };
}

VECTORISED static void scan_phasing(const struct correlator *correlator, size_t first, size_t count,
                                    match_handler *on_match, void *context)
{
    const struct pattern *early_part = &correlator->early;
    const struct pattern *late_part = &correlator->late;
    const struct scale late_scale =
        scale_for(late_part->character_count, late_part->zero_count, LATE_THRESHOLD);
    const struct scale whole_scale =
        scale_for(early_part->character_count + late_part->character_count,
                  early_part->zero_count + late_part->zero_count, WHOLE_THRESHOLD);
    for (size_t at = first; at < first + count; at += CORRELATOR_BATCH) {
        struct totals totals = { 0 };
        struct scores late;
        struct scores whole;
        add_pattern(correlator, late_part, at, &totals);
        score(&totals, late_scale, &late);
        add_pattern(correlator, early_part, at, &totals);
        score(&totals, whole_scale, &whole);
        if (!any_above(whole.excess, 1) && !any_above(late.excess, 1))
            continue;
        for (size_t i = 0; i < CORRELATOR_BATCH; i++) {
            if (fmaxf(whole.excess[i], late.excess[i]) <= 1)
                continue;
            const int64_t index = correlator->dropped + (int64_t)(at + i);
            const struct match match =
                late.excess[i] > whole.excess[i]
                    ? match_at(index, late.strength[i] * LATE_DISCOUNT, LATE_PHASING)
                    : match_at(index, whole.strength[i], 0);
            on_match(context, &match);
        }
    }
}

/* `first` is where the character at UNPHASED_START would begin. */
VECTORISED static void scan_repetition(const struct correlator *correlator, size_t first,
                                       size_t count, match_handler *on_match, void *context)
{
    const size_t character = DSC_CHARACTER_BITS * correlator->bit_stride;
    const float threshold = REPEATED_SYMBOLS * REPETITION_THRESHOLD;
    for (size_t at = first; at < first + count; at += CORRELATOR_BATCH) {
        float likeness[CORRELATOR_BATCH] = { 0 };
        for (size_t symbol = 0; symbol < REPEATED_SYMBOLS; symbol++) {
            const float *rx = correlator->likeness + at + (2 * symbol + DSC_RX_DELAY) * character;
            for (size_t v = 0; v < VECTORS; v++)
                ((lanes *)likeness)[v] += ((const lanes *)rx)[v];
        }
        if (!any_above(likeness, threshold))
            continue;
        for (size_t i = 0; i < CORRELATOR_BATCH; i++) {
            struct repetition found;
            if (likeness[i] <= threshold ||
                !repetition_read(correlator->values + at + i, correlator->bit_stride, &found))
                continue;
            struct match match = match_at(correlator->dropped + (int64_t)(at + i) -
                                              (int64_t)(UNPHASED_START * character),
                                          found.strength, UNPHASED_START);
            memcpy(match.sync.track.first_symbols, found.symbols, sizeof found.symbols);
            on_match(context, &match);
        }
    }
}

void correlator_run(struct correlator *correlator, const float *values, size_t count,
                    match_handler *on_match, void *context)
{
    if (correlator->held + count > correlator->capacity)
        make_room(correlator);
    const size_t first = correlator->held;
    memcpy(correlator->values + first, values, count * sizeof *values);
    correlator->held += count;
    sum_characters(correlator, first - span(correlator, DSC_CHARACTER_BITS), count);
    scan_phasing(correlator, first - span(correlator, PHASING_BITS), count, on_match, context);
    scan_repetition(correlator, first - span(correlator, REPETITION_BITS), count, on_match,
                    context);
}
