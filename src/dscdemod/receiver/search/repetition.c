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

static const float *character_at(const float *bits, size_t place)
{
    return bits + (place - UNPHASED_START) * DSC_CHARACTER_BITS;
}

/* Decides each bit on the sum of its two copies. */
static dsc_symbol read_symbol(const float *bits, size_t index, float sideband)
{
    const float *dx = character_at(bits, DSC_CALL_START + 2 * index);
    const float *rx = dx + DSC_RX_DELAY * DSC_CHARACTER_BITS;
    unsigned word = 0;
    for (unsigned bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        word |= (unsigned)(sideband * (dx[bit] + rx[bit]) > 0) << bit;
    return dsc_code_symbol((uint16_t)word);
}

/* The format that fits best, and its correlation, which is negative on the other sideband. */
static dsc_symbol read_format(const float *bits, float *correlation)
{
    const float *first = character_at(bits, DSC_CALL_START + DSC_RX_DELAY);
    const float *second = first + 2 * DSC_CHARACTER_BITS;
    float squares = TINY;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        squares += first[bit] * first[bit] + second[bit] * second[bit];

    dsc_symbol format = DSC_LOST;
    float best = 0;
    for (const struct dsc_code *code = dsc_codes(DSC_FORMATS); code->name; code++) {
        const unsigned word = dsc_code_word((dsc_symbol)code->symbol);
        float sum = 0;
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            sum += (word >> bit & 1 ? 1.0F : -1.0F) * (first[bit] + second[bit]);
        if (fabsf(sum) > fabsf(best)) {
            best = sum;
            format = (dsc_symbol)code->symbol;
        }
    }
    *correlation = best / sqrtf(2 * DSC_CHARACTER_BITS * squares);
    return format;
}

bool repetition_read(const float *values, size_t stride, struct repetition *repetition)
{
    float bits[REPETITION_BITS];
    for (size_t i = 0; i < REPETITION_BITS; i++)
        bits[i] = values[i * stride];
    const float contrast = centre_bits(bits);

    float correlation = 0;
    repetition->symbols[0] = repetition->symbols[1] = read_format(bits, &correlation);
    if (fabsf(correlation) < FORMAT_CORRELATION)
        return false;
    repetition->strength = copysignf(contrast, correlation);

    unsigned valid = 0;
    for (size_t i = 2; i < UNPHASED_SYMBOLS; i++) {
        repetition->symbols[i] = read_symbol(bits, i, correlation);
        valid += repetition->symbols[i] != DSC_LOST;
    }
    return valid >= VALID_SYMBOLS_MIN;
}
