/*
 * The correlator has seen that characters repeat, which they also do in mid-call, a few bits off
 * their true edges, and in dots. Here the ten-bit check fixes the edges. It passes either sideband,
 * since a code word's complement is a code word; the format specifier tells them apart.
 */
#include "dscdemod/receiver/search/repetition.h"

#include "call/codes.h"

/* Both RX copies of a format specifier correlate this well with three of their bits wrong. */
#define FORMAT_CORRELATION 0.7F

/* Ten random bits pass the check once in eight times. */
enum { VALID_SYMBOLS_MIN = REPEATED_SYMBOLS - 2 };

/* One character over and over is no call. An identity of zeros still has a symbol on each side. */
enum { CHANGES_MIN = 2 };

/* Centres the bits between the two tones' levels, which a tilted passband makes unequal. Returns
 * half the distance between the levels. */
static float centre_bits(float bits[REPETITION_BITS])
{
    float mean = 0;
    for (size_t i = 0; i < REPETITION_BITS; i++)
        mean += bits[i] / REPETITION_BITS;
    float above = 0;
    float ones = 0;
    for (size_t i = 0; i < REPETITION_BITS; i++) {
        above += fmaxf(0, bits[i] - mean);
        ones += bits[i] > mean ? 1.0F : 0.0F;
    }
    const float high = above / fmaxf(1, ones);
    const float low = -above / fmaxf(1, REPETITION_BITS - ones);
    for (size_t i = 0; i < REPETITION_BITS; i++)
        bits[i] -= mean + (high + low) / 2;
    return (high - low) / 2;
}

/* Decides each bit on the sum of its two copies. */
static dsc_symbol read_symbol(const float *bits, size_t index, float sideband)
{
    const float *dx = bits + (DSC_CALL_START + 2 * index - UNPHASED_START) * DSC_CHARACTER_BITS;
    const float *rx = dx + DSC_RX_DELAY * DSC_CHARACTER_BITS;
    unsigned word = 0;
    for (unsigned bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        word |= (unsigned)(sideband * (dx[bit] + rx[bit]) > 0) << bit;
    return dsc_code_symbol((uint16_t)word);
}

/* The format that fits its two RX copies best, and Pearson's correlation with them, which is
 * negative on the other sideband. */
static dsc_symbol read_format(const float *values, size_t stride, float *correlation)
{
    enum { BITS = DSC_CHARACTER_BITS, FIRST = DSC_CALL_START + DSC_RX_DELAY - UNPHASED_START };
    float both[BITS];
    float sum = 0;
    float squares = TINY;
    for (size_t bit = 0; bit < BITS; bit++) {
        const float first = values[(FIRST * BITS + bit) * stride];
        const float second = values[((FIRST + 2) * BITS + bit) * stride];
        both[bit] = first + second;
        sum += first + second;
        squares += first * first + second * second;
    }
    const float spread = fmaxf(TINY, squares - sum * sum / (2 * BITS));

    dsc_symbol format = DSC_LOST;
    float best = 0;
    for (const struct dsc_code *code = dsc_codes(DSC_FORMATS); code->name; code++) {
        const unsigned word = dsc_code_word(code->symbol);
        float ones = 0;
        float at_ones = 0;
        for (size_t bit = 0; bit < BITS; bit++) {
            ones += (float)(word >> bit & 1);
            at_ones += (float)(word >> bit & 1) * both[bit];
        }
        const float fit = (at_ones - sum * ones / BITS) / sqrtf(2 * ones * (BITS - ones) / BITS);
        if (fabsf(fit) > fabsf(best)) {
            best = fit;
            format = code->symbol;
        }
    }
    *correlation = best / sqrtf(spread);
    return format;
}

bool repetition_read(const float *values, size_t stride, struct repetition *repetition)
{
    float correlation = 0;
    repetition->symbols[0] = repetition->symbols[1] = read_format(values, stride, &correlation);
    if (fabsf(correlation) < FORMAT_CORRELATION)
        return false;

    float bits[REPETITION_BITS];
    for (size_t i = 0; i < REPETITION_BITS; i++)
        bits[i] = values[i * stride];
    repetition->strength = copysignf(centre_bits(bits), correlation);

    unsigned valid = 0;
    unsigned changes = 0;
    for (size_t i = 2; i < UNPHASED_SYMBOLS; i++) {
        repetition->symbols[i] = read_symbol(bits, i, correlation);
        valid += repetition->symbols[i] != DSC_LOST;
        changes += repetition->symbols[i] != repetition->symbols[i - 1];
    }
    return valid >= VALID_SYMBOLS_MIN && changes >= CHANGES_MIN;
}
