#include "link/frame.h"

/* Three bits from the nearest code words, and as near to one of them as to another. */
enum { INVALID_WORD = 0 };

dsc_symbol dsc_phasing_symbol(size_t place)
{
    const size_t pair = place / 2;
    if (place % 2 == 0)
        return pair < DSC_PHASING_DX_COUNT ? DSC_PHASING_DX : DSC_LOST;
    if (pair < DSC_PHASING_RX_COUNT)
        return (dsc_symbol)(DSC_PHASING_RX_FIRST - pair);
    return DSC_LOST;
}

/* Lays out both copies from `start`, and the EOS twice more in the last DX positions (9). */
static size_t interleave(const struct dsc_symbols *symbols, size_t start, struct dsc_frame *frame)
{
    for (size_t i = 0; i < symbols->count; i++) {
        frame->at[start + 2 * i] = symbols->at[i];
        frame->at[start + 2 * i + DSC_RX_DELAY] = symbols->at[i];
    }
    dsc_symbol eos = DSC_LOST;
    if (symbols->count >= 2)
        eos = symbols->at[symbols->count - 2];
    const size_t closing = start + 2 * symbols->count;
    frame->at[closing] = frame->at[closing + 2] = eos;
    return closing + DSC_CLOSING_CHARACTERS;
}

void dsc_frame_build(const struct dsc_sequence *sequence, struct dsc_frame *frame)
{
    for (size_t place = 0; place < 2 * DSC_PHASING_RX_COUNT; place++)
        frame->at[place] = dsc_phasing_symbol(place);
    frame->count = interleave(&sequence->call, DSC_CALL_START, frame);
    if (sequence->expansion.count > 0) {
        frame->at[frame->count + 1] = frame->at[frame->count + 3] = DSC_NO_INFORMATION;
        frame->count = interleave(&sequence->expansion, frame->count, frame);
    }
}

bool dsc_frame_bit(const struct dsc_frame *frame, size_t dots, size_t index)
{
    if (index < dots)
        return index % 2 == 1;
    const dsc_symbol symbol = frame->at[(index - dots) / DSC_CHARACTER_BITS];
    const unsigned word = symbol == DSC_LOST ? INVALID_WORD : dsc_code_word(symbol);
    return (word >> (index - dots) % DSC_CHARACTER_BITS & 1) == 1;
}

size_t dsc_bit_count(const struct dsc_sequence *sequence, size_t dots)
{
    size_t characters = DSC_CALL_START + 2 * sequence->call.count + DSC_CLOSING_CHARACTERS;
    if (sequence->expansion.count > 0)
        characters += 2 * sequence->expansion.count + DSC_CLOSING_CHARACTERS;
    return dots + characters * DSC_CHARACTER_BITS;
}

double dsc_airtime_s(const struct dsc_sequence *sequence, size_t dots, enum dsc_band band)
{
    return (double)dsc_bit_count(sequence, dots) / dsc_modem(band)->baud;
}
