#include "dscenc/send.h"

#include "call/attempt.h"
#include "call/band.h"
#include "call/complete.h"
#include "call/encode.h"
#include "call/validate.h"
#include "dscenc/locate.h"
#include "host/output.h"
#include "link/frame.h"
#include "text/symbol_line.h"

#include <math.h>

static const int32_t DISTRESS_HZ[] = { DSC_DISTRESS_FREQUENCIES_HZ };

static void write_line(struct encoder *encoder, const struct dsc_symbol_line *line)
{
    dsc_put_symbol_line(&encoder->record, line);
    dsc_queue_record(&encoder->record);
}

/* Moves a line that is placed in time to the end of the call that it holds. */
static void step_past(struct dsc_symbol_line *line, const struct dsc_call *call)
{
    const double airtime_s = dsc_airtime_s(&line->sequence, dsc_call_dots(call), call->band);
    line->attributes.at_s.value += airtime_s;
    line->attributes.time_ms += llround(1000 * airtime_s);
}

/* The alerts follow each other with no gap (11.1). On one frequency only the last has the
 * expansion; on several, each has (11.4). */
static void write_attempt(struct encoder *encoder, const struct dsc_call *alert,
                          struct dsc_symbol_line *line)
{
    const bool multi = encoder->options->attempt == MULTI_FREQUENCY_ATTEMPT;
    const size_t count = multi ? DSC_COUNT(DISTRESS_HZ) : DSC_ALERTS_IN_ATTEMPT;
    const size_t expansion_count = line->sequence.expansion.count;
    for (size_t i = 0; i < count; i++) {
        if (multi)
            line->attributes.freq_khz = dsc_known(DISTRESS_HZ[i] / 1000.0);
        line->sequence.expansion.count = multi || i + 1 == count ? expansion_count : 0;
        write_line(encoder, line);
        step_past(line, alert);
    }
}

static bool is_allowed(const struct encoder *encoder, const struct dsc_call *call,
                       struct dsc_measure sent_khz)
{
    const struct enc_options *options = encoder->options;
    if (options->attempt && call->type != DSC_TYPE_DISTRESS) {
        dsc_refuse(encoder->place, "type: only a distress alert is sent as an attempt (11.1)");
        return false;
    }
    if (options->attempt == MULTI_FREQUENCY_ATTEMPT && call->band != DSC_BAND_HF) {
        dsc_refuse(encoder->place, "band: a multi-frequency attempt is for MF/HF (11.1)");
        return false;
    }
    struct dsc_problems problems;
    problems.count = 0;
    if (options->attempt == MULTI_FREQUENCY_ATTEMPT)
        sent_khz = dsc_known(DSC_HF_8_DISTRESS_HZ / 1000.0);
    if (options->force || (dsc_validate(call, options->edition, options->equipment, &problems) &&
                           dsc_validate_frequency(call, sent_khz.value, options->edition,
                                                  options->equipment, &problems)))
        return true;
    for (size_t i = 0; i < problems.count; i++)
        dsc_refuse(encoder->place, "%s", problems.at[i].text);
    return false;
}

static bool write_call(struct encoder *encoder, const struct dsc_call *call,
                       struct dsc_symbol_line *line)
{
    if (!is_allowed(encoder, call, line->attributes.freq_khz))
        return false;
    if (!dsc_encode(call, &line->sequence)) {
        dsc_refuse(encoder->place, "more than %d symbols in a call or an expansion",
                   DSC_SYMBOLS_MAX);
        return false;
    }
    if (encoder->options->attempt)
        write_attempt(encoder, call, line);
    else
        write_line(encoder, line);
    return true;
}

/* The call could name a working frequency and has none, while its freq_khz is not one for DSC. */
static bool mistakes_freq_khz(const struct dsc_description *description)
{
    const struct dsc_call *call = &description->call;
    const struct dsc_measure sent_khz = description->attributes.freq_khz;
    const struct dsc_choice choice = dsc_choose(call->type, call->band);
    return sent_khz.known && !description->from_decoder && choice.count > 0 &&
           choice.rows[0]->working && !dsc_call_holds(call, DSC_FIELD_WORKING) &&
           !(sent_khz.value < INT32_MAX / 1000 &&
             dsc_is_calling_frequency((int32_t)lround(sent_khz.value * 1000)));
}

void enc_send(struct encoder *encoder, struct dsc_description *description)
{
    struct dsc_call *call = &description->call;
    struct dsc_symbol_line line = { .alarm = description->alarm,
                                    .attributes = description->attributes };
    if (line.alarm) {
        write_line(encoder, &line);
        return;
    }
    if (!enc_locate(encoder, description))
        return;
    if (!call->band)
        call->band = encoder->options->band;
    dsc_call_complete(call);
    line.attributes.band = call->band;
    if (mistakes_freq_khz(description))
        dsc_warn_at(encoder->place, "freq_khz is where the call itself is sent; for a working "
                                    "frequency, did you mean rx_khz?");

    /* No ship in a circle is left out: a box too large for one call takes several. */
    const struct dsc_area box = call->area;
    for (int i = 0; i < dsc_area_piece_count(&box); i++) {
        if (i > 0)
            step_past(&line, call);
        call->area = dsc_area_piece(&box, i);
        if (!write_call(encoder, call, &line))
            return;
    }
}
