#include "dscsim/engine/decoder.h"

#include "call/parse.h"

static bool is_of(const struct reading *reading, const struct signal *signal)
{
    return reading->band == signal->band &&
           dsc_symbols_equal(&reading->sequence.call, &signal->sequence.call) &&
           dsc_symbols_equal(&reading->sequence.expansion, &signal->sequence.expansion);
}

static struct reading read_afresh(const struct signal *signal, enum dsc_band usual_band)
{
    struct dsc_parsed parsed;
    dsc_parse(&signal->sequence, signal->band, &parsed);
    enum dsc_band band = dsc_call_band(&parsed.call);
    parsed.call.band = band == DSC_BAND_UNKNOWN ? usual_band : band;
    return (struct reading){ signal->sequence, signal->band, parsed.call,
                             .intact =
                                 parsed.status != DSC_STATUS_DAMAGED && parsed.call.from.known };
}

const struct dsc_call *decoder_read(struct decoder *decoder, const struct signal *signal,
                                    enum dsc_band usual_band)
{
    size_t index = 0;
    while (index < READINGS_KEPT && !is_of(&decoder->readings[index], signal))
        index++;
    if (index == READINGS_KEPT) {
        index = decoder->oldest;
        decoder->oldest = (index + 1) % READINGS_KEPT;
        decoder->readings[index] = read_afresh(signal, usual_band);
    }
    return decoder->readings[index].intact ? &decoder->readings[index].call : NULL;
}
