/*
 * The score is Pearson's correlation times the root of the number of bits. That is close to a unit
 * normal for any noise, loud or soft, steady or not, so one threshold serves everywhere; and a
 * steady tone or a tilted passband, which only shift the contrast, add nothing to it.
 */
#include "dscdemod/receiver/search/correlator.h"

#include <stdlib.h>

/* Phasing scores about 5 at an Eb/N0 of 0 dB, where no single call can be read. Noise passes a few
 * times a minute, and each match is then examined properly. */
#define WHOLE_THRESHOLD 4.2F

/* The late part has 50 bits, and 30 of them, the least that M.493 3.3 accepts, score 5.4. */
#define LATE_THRESHOLD 4.7F

/* So that, beside a match of the whole, one of the end alone is not taken for the peak. */
#define LATE_DISCOUNT 0.7F

static void add_character(struct pattern *pattern, size_t place, size_t bit_stride)
{
    const size_t start = place * DSC_CHARACTER_BITS * bit_stride;
    const unsigned word = dsc_code_word(dsc_phasing_symbol(place));
    pattern->characters[pattern->character_count++] = start;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        if ((word >> bit & 1) == 0)
            pattern->zeros[pattern->zero_count++] = start + bit * bit_stride;
}

/* From the first bit of the phasing to its last. */
static size_t span(const struct correlator *correlator)
{
    return (PHASING_BITS - 1) * correlator->bit_stride;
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

    /* Silence goes before the stream, for a recording that begins within the phasing. */
    correlator->held = span(correlator);
    correlator->dropped = -(int64_t)correlator->held;
    correlator->capacity = 3 * span(correlator);
    correlator->values = calloc(correlator->capacity, sizeof(float));
    correlator->sums = calloc(correlator->capacity, sizeof(float));
    correlator->squares = calloc(correlator->capacity, sizeof(float));
    if (correlator->values && correlator->sums && correlator->squares)
        return correlator;
    correlator_destroy(correlator);
    return NULL;
}

void correlator_destroy(struct correlator *correlator)
{
    if (!correlator)
        return;
    free(correlator->values);
    free(correlator->sums);
    free(correlator->squares);
    free(correlator);
}

static void make_room(struct correlator *correlator)
{
    const size_t keep = span(correlator);
    const size_t drop = correlator->held - keep;
    memmove(correlator->values, correlator->values + drop, keep * sizeof(float));
    memmove(correlator->sums, correlator->sums + drop, keep * sizeof(float));
    memmove(correlator->squares, correlator->squares + drop, keep * sizeof(float));
    correlator->held = keep;
    correlator->dropped += (int64_t)drop;
}

VECTORISED static void sum_characters(struct correlator *correlator, size_t first, size_t count)
{
    const float *values = correlator->values;
    const size_t stride = correlator->bit_stride;
    for (size_t i = first; i < first + count; i += LANES) {
        lanes sum = { 0 };
        lanes square = { 0 };
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            const lanes value = *(const lanes *)(values + i + bit * stride);
            sum += value;
            square += value * value;
        }
        *(lanes *)(correlator->sums + i) = sum;
        *(lanes *)(correlator->squares + i) = square;
    }
}

struct totals {
    lanes all;
    lanes squares;
    lanes zeros; /* over the bits that the pattern has as 0, which are the fewer */
    float bit_count;
    float zero_count;
};

static inline void add_pattern(const struct correlator *correlator, const struct pattern *pattern,
                               size_t at, struct totals *totals)
{
    for (size_t i = 0; i < pattern->character_count; i++) {
        totals->all += *(const lanes *)(correlator->sums + at + pattern->characters[i]);
        totals->squares += *(const lanes *)(correlator->squares + at + pattern->characters[i]);
    }
    /* Two sums, so that one addition need not wait for the last. */
    const float *values = correlator->values + at;
    lanes spare = { 0 };
    size_t i = pattern->zero_count % 2;
    if (i == 1)
        spare = *(const lanes *)(values + pattern->zeros[0]);
    for (; i < pattern->zero_count; i += 2) {
        totals->zeros += *(const lanes *)(values + pattern->zeros[i]);
        spare += *(const lanes *)(values + pattern->zeros[i + 1]);
    }
    totals->zeros += spare;
    totals->bit_count += (float)(pattern->character_count * DSC_CHARACTER_BITS);
    totals->zero_count += (float)pattern->zero_count;
}

struct scores {
    lanes excess; /* the square of the score over that of the threshold */
    lanes strength;
};

static inline void score(const struct totals *totals, float threshold, struct scores *scores)
{
    const float bits = totals->bit_count;
    const float pattern_spread = totals->zero_count * (bits - totals->zero_count) / bits;
    const lanes covariance = totals->all * (totals->zero_count / bits) - totals->zeros;
    /* The extra thousandth keeps rounding from passing as spread under a steady tone. */
    const lanes spread = totals->squares * 1.001F - totals->all * totals->all * (1 / bits) + TINY;
    scores->excess =
        covariance * covariance * (bits / (pattern_spread * threshold * threshold)) / spread;
    scores->strength = covariance * (0.5F / pattern_spread);
}

VECTORISED static void scan(const struct correlator *correlator, size_t first, size_t count,
                            match_handler *on_match, void *context)
{
    for (size_t at = first; at < first + count; at += LANES) {
        struct totals totals = { 0 };
        struct scores late;
        struct scores whole;
        add_pattern(correlator, &correlator->late, at, &totals);
        score(&totals, LATE_THRESHOLD, &late);
        add_pattern(correlator, &correlator->early, at, &totals);
        score(&totals, WHOLE_THRESHOLD, &whole);

        float highest = 0;
        for (size_t lane = 0; lane < LANES; lane++)
            highest = fmaxf(highest, fmaxf(whole.excess[lane], late.excess[lane]));
        for (size_t lane = 0; highest > 1 && lane < LANES; lane++) {
            const bool only_late = late.excess[lane] > whole.excess[lane];
            const struct scores *best = only_late ? &late : &whole;
            const struct match match = { correlator->dropped + (int64_t)(at + lane),
                                         best->strength[lane] * (only_late ? LATE_DISCOUNT : 1),
                                         only_late };
            if (best->excess[lane] > 1)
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
    sum_characters(correlator, first - (DSC_CHARACTER_BITS - 1) * correlator->bit_stride, count);
    scan(correlator, first - span(correlator), count, on_match, context);
}
