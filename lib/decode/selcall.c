/*
 * Selcall has half of DSC's phasing, a single DX copy of its format, short addresses, and no ECC:
 *
 *     DX  125 125 125 125 125 125  A   m1  m2 ... EOS EOS EOS
 *     RX  109 108 107 106 105 104  A   A   A  m1  ... ..  EOS
 *
 * Read as DSC, its second EOS stands for the ECC, and is right one time in 128.
 */
#include "decode/selcall.h"

#include "decode/prior.h"

enum {
    PHASING_PAIRS = 6,
    PHASING_RX_FIRST = 109,
    /* The symbols before the EOS. The shortest has a format, a category and two short addresses. */
    SYMBOLS_MIN = 5,
};

/* Most are that short: the log odds of each symbol more. */
#define LONGER_LOG_ODDS (-0.2)

/* The odds that these places all hold one symbol, whichever it is. */
static double log_agreement(const struct evidence *evidence, const size_t *places, size_t count)
{
    double sum = 0;
    for (int symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        double product = 1;
        for (size_t i = 0; i < count; i++)
            product *= evidence_odds(evidence, places[i], (dsc_symbol)symbol);
        sum += product;
    }
    return log(sum / DSC_SYMBOL_COUNT);
}

static double log_ending(const struct evidence *evidence, size_t dx)
{
    const size_t places[] = { dx, dx + 2, dx + 4, dx + DSC_RX_DELAY };
    double sum = 0;
    for (size_t ending = 0; ending < ENDING_COUNT; ending++) {
        double product = 1.0 / ENDING_COUNT;
        for (size_t i = 0; i < DSC_COUNT(places); i++)
            product *= evidence_odds(evidence, places[i], ENDINGS[ending]);
        sum += product;
    }
    return log(sum);
}

/* `format` is the place of the format's DX copy. A squelch may have cut the phasing short. */
static double log_odds_from(const struct evidence *evidence, size_t format, size_t symbols_max)
{
    double phasing = 0;
    double so_far = NEVER;
    for (size_t pair = PHASING_PAIRS; pair-- > 0;) {
        const size_t dx = format - 2 * (PHASING_PAIRS - pair);
        phasing += log(evidence_odds(evidence, dx, DSC_PHASING_DX) *
                       evidence_odds(evidence, dx + 1, (dsc_symbol)(PHASING_RX_FIRST - pair)));
        so_far = fmax(so_far, phasing);
    }
    so_far += log_agreement(evidence, (size_t[]){ format, format + 1, format + 3, format + 5 }, 4);

    double total = NEVER;
    for (size_t count = 1; count < symbols_max; count++) {
        const size_t dx = format + 2 * count;
        if (count >= SYMBOLS_MIN)
            total =
                log_sum(total, so_far + LONGER_LOG_ODDS * (double)count + log_ending(evidence, dx));
        so_far += log_agreement(evidence, (size_t[]){ dx, dx + DSC_RX_DELAY }, 2);
    }
    return total;
}

/* The search lines up its DX phasing with DSC's, or its RX phasing, or something between. */
double selcall_log_odds(const struct evidence *evidence, size_t symbols_max)
{
    double total = NEVER;
    for (size_t format = DSC_CALL_START; format <= DSC_CALL_START + 6; format += 2)
        total = log_sum(total, log_odds_from(evidence, format, symbols_max));
    return total;
}
