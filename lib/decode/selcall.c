/*
 * Selcall has half of DSC's phasing, a single DX copy of its format, short addresses, and no ECC:
 *
 *     DX  125 125 125 125 125 125  A   m1  m2 ... EOS EOS EOS
 *     RX  109 108 107 106 105 104  A   A   A  m1  ... ..  EOS
 *
 * Read as DSC, its second EOS stands for the ECC, and is right one time in 128.
 */
#include "decode/selcall.h"

#include "call/codes.h"
#include "decode/decision.h"

/* A distress alert, or a call to all ships. Only ATIS is shorter. */
enum { SHORTEST_CALL_SYMBOLS = 18 };

/* Over an unknown symbol, for each character. */
#define PLAIN_ODDS 10.0F

static bool repeats_in_dx(const struct evidence *evidence, size_t first, size_t copies,
                          dsc_symbol symbol)
{
    float odds = 1;
    for (size_t place = first; place < first + 2 * copies; place += 2)
        odds *= place < evidence->count ? evidence->odds[place][symbol] / PLAIN_ODDS : 0;
    return odds > 1;
}

static bool ends_too_soon(const struct evidence *evidence)
{
    const size_t earliest_eos = DSC_CALL_START + 2 * (SHORTEST_CALL_SYMBOLS - 2);
    for (size_t place = DSC_CALL_START; place + 2 < earliest_eos; place++)
        if (repeats_in_dx(evidence, place, 3, DSC_EOS_RQ) ||
            repeats_in_dx(evidence, place, 3, DSC_EOS_BQ) ||
            repeats_in_dx(evidence, place, 3, DSC_EOS_END))
            return true;
    return false;
}

static bool has_both_formats(const struct evidence *evidence, const struct decision *call)
{
    return evidence->odds[DSC_CALL_START][call->symbols.at[0]] > PLAIN_ODDS &&
           evidence->odds[DSC_CALL_START + 2][call->symbols.at[0]] > PLAIN_ODDS;
}

bool is_selcall(const struct evidence *evidence, const struct decision *call)
{
    const dsc_symbol format = call->symbols.at[0];
    if (format == DSC_FORMAT_ATIS || (decision_is_sure(call) && decision_has_right_ecc(call) &&
                                      call->symbols.count >= SHORTEST_CALL_SYMBOLS))
        return false;
    if (has_both_formats(evidence, call) && decision_is_sure(call))
        return false;
    return repeats_in_dx(evidence, DSC_CALL_START, 2, DSC_PHASING_DX) || ends_too_soon(evidence);
}

bool is_plainly_selcall(const struct evidence *evidence, const struct decision *call)
{
    return is_selcall(evidence, call) && ends_too_soon(evidence) &&
           !(has_both_formats(evidence, call) && call->symbols.at[0] != DSC_PHASING_DX);
}
