#include "dscdemod/output/printer.h"

#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/output.h"
#include "text/heartbeat.h"
#include "text/inferred.h"
#include "text/measured.h"
#include "text/symbol_line.h"

#include <math.h>
#include <poll.h>
#include <unistd.h>

/* Live audio cannot wait for a slow reader, but lines can: some 20,000 of them. */
enum { BACKLOG_MAX_BYTES = 3 << 20 };

int64_t printer_offset_ms(const struct printer *printer, double at_s)
{
    /* By way of microseconds, so that a tie falls the same way wherever the receivers began. */
    return printer->origin_ms + (int64_t)floor((round(at_s * 1e6) + 500) / 1000);
}

bool printer_wants(const struct printer *printer, double at_s)
{
    const struct demod_options *options = printer->options;
    const int64_t at_ms = printer_offset_ms(printer, at_s);
    return (at_ms >= options->start_ms || options->start_ms == 0) && at_ms < options->end_ms;
}

static bool reader_is_ready(void)
{
    return poll(&(struct pollfd){ .fd = STDOUT_FILENO, .events = POLLOUT }, 1, 0) > 0;
}

static void write_backlog(struct printer *printer, bool wait)
{
    struct dsc_buffer *backlog = &printer->backlog;
    if (backlog->failed)
        dsc_need_memory(NULL);
    while (printer->backlog_sent < backlog->length && (wait || reader_is_ready())) {
        const char *line = backlog->data + printer->backlog_sent;
        const char *end = memchr(line, '\n', backlog->length - printer->backlog_sent);
        const size_t length = (size_t)(end - line) + 1;
        struct dsc_buffer record = { 0 };
        dsc_put_bytes(&record, line, length);
        dsc_clear_progress();
        dsc_write_record(&record);
        dsc_buffer_free(&record);
        printer->backlog_sent += length;
    }
    if (printer->backlog_sent > 0 && printer->backlog_sent == backlog->length) {
        dsc_buffer_clear(backlog);
        printer->backlog_sent = 0;
    }
}

void printer_catch_up(struct printer *printer)
{
    write_backlog(printer, !printer->live || printer->backlog.length > BACKLOG_MAX_BYTES);
}

void printer_finish(struct printer *printer)
{
    write_backlog(printer, true);
    dsc_buffer_free(&printer->backlog);
}

static const char *source_of(const struct printer *printer, unsigned channel)
{
    const struct demod_options *options = printer->options;
    if (options->source_count > 0)
        return options->sources[channel % options->source_count];
    return printer->path;
}

/* To 100 Hz, so that a channel has one name whatever the tuning error; centre= has the detail. */
static struct dsc_measure frequency_of(const struct printer *printer, unsigned channel,
                                       double offset_hz)
{
    const struct demod_options *options = printer->options;
    if (options->dial_count < 2 && !printer->facts.has_dial)
        return (struct dsc_measure){ .known = false };
    const double dial_khz =
        options->dial_count < 2 ? printer->facts.dial_hz / 1000 : options->dials_khz[channel];
    return dsc_known(round(10 * dial_khz + offset_hz / 100) / 10);
}

/* `within_s` is a moment when the signal was surely arriving: a squelch may cut off its start. */
static void begin_line(struct printer *printer, struct dsc_symbol_line *line, double at_s,
                       double within_s)
{
    const int64_t at_ms = printer_offset_ms(printer, at_s);
    struct dsc_attributes *attributes = &line->attributes;
    attributes->at_s = dsc_known((double)at_ms / 1000);
    attributes->has_time = printer->has_start_time || (printer->live && !printer->options->no_live);
    if (printer->has_start_time)
        attributes->time_ms = printer->start_time_ms + at_ms;
    else if (printer->live)
        attributes->time_ms =
            arrivals_date_ms(&printer->arrivals, at_ms, printer_offset_ms(printer, within_s)) +
            dsc_utc_now_ms() - dsc_monotonic_ms();
    dsc_put_symbol_record(&printer->backlog, line);
}

/* The source comes last, where scripts have always found it. When --source
 * hides the files' names, a reader must still tell whose offsets `at` gives. */
static void end_line(struct printer *printer, unsigned channel)
{
    if (printer->path != NULL && printer->options->source_count > 0)
        dsc_put_attribute(&printer->backlog, DSC_RECORDING_KEY, printer->path);
    if (source_of(printer, channel) != NULL)
        dsc_put_attribute(&printer->backlog, "source", source_of(printer, channel));
    dsc_put_char(&printer->backlog, '\n');
    printer_catch_up(printer);
}

static double tenths(double value)
{
    return round(10 * value) / 10;
}

static void put_inferred(struct dsc_buffer *line, const struct heard_call *call)
{
    const struct dsc_sequence *sequence = &call->sequence;
    struct dsc_inferred inferred = { 0 };
    for (size_t i = 0; i < sequence->call.count; i++)
        inferred.at[i] = (call->inferred_call >> i & 1) != 0;
    for (size_t i = 0; i < sequence->expansion.count; i++)
        inferred.at[sequence->call.count + i] = (call->inferred_expansion >> i & 1) != 0;
    dsc_put_inferred(line, &inferred);
}

static void put_measured(struct dsc_buffer *line, const struct heard_call *call)
{
    const struct measurements *made = &call->measured;
    const double baud_steps = call->band == DSC_BAND_VHF ? 1e3 : 1e4; /* about 1 ppm */
    const struct dsc_measured measured = {
        .baud = { made->made, round(made->baud * baud_steps) / baud_steps },
        .shift_hz = { made->made, made->shift_hz },
        .dots = { made->made, made->dots },
        .offset_hz = { made->has_offset, made->offset_hz },
        .index = { made->index > 0, made->index },
    };
    dsc_put_measured(line, &measured);
}

static struct dsc_measure radio_khz(double radio_hz)
{
    return (struct dsc_measure){ radio_hz > 0, tenths(radio_hz / 1000) };
}

static struct dsc_measure frequency_of_call(const struct printer *printer, unsigned channel,
                                            const struct heard_call *call)
{
    if (dsc_samples_are_radio(&printer->facts))
        return radio_khz(call->radio_hz);
    /* Inverted tones mean the lower sideband. An FM dial shows the channel itself. */
    const double sideband = call->band == DSC_BAND_VHF ? 0 : call->inverted ? -1 : 1;
    return frequency_of(printer, channel, sideband * call->centre_hz);
}

void print_call(struct printer *printer, unsigned channel, const struct heard_call *call)
{
    printer->calls++;
    if (!printer_wants(printer, call->at_s))
        return;
    struct dsc_symbol_line line = {
        .sequence = call->sequence,
        .attributes = { .band = call->band,
                        .snr_db = dsc_known(tenths(call->snr_db)),
                        .centre_hz = { call->centre_hz > 0, tenths(call->centre_hz) },
                        .inverted = call->inverted,
                        .repaired = { .known = call->repaired > 0, .value = call->repaired },
                        .freq_khz = frequency_of_call(printer, channel, call) },
    };
    begin_line(printer, &line, call->at_s, (call->at_s + call->end_s) / 2);
    put_inferred(&printer->backlog, call);
    if (printer->options->measure)
        put_measured(&printer->backlog, call);
    end_line(printer, channel);
}

void print_alarm(struct printer *printer, unsigned channel, const struct heard_alarm *alarm)
{
    if (!printer_wants(printer, alarm->at_s))
        return;
    struct dsc_symbol_line line = {
        .alarm = true,
        .attributes = { .snr_db = dsc_known(round(alarm->snr_db)),
                        .freq_khz = frequency_of(printer, channel, 0) },
    };
    begin_line(printer, &line, alarm->at_s, alarm->sure_s);
    end_line(printer, channel);
}

void print_heartbeat(struct printer *printer, unsigned channel, const struct heard_beat *beat)
{
    /* It belongs to the piece that holds the last moment before it. */
    const double at_s = (double)(beat->at_ms - printer->origin_ms) / 1000;
    if (!printer_wants(printer, at_s - 0.001))
        return;
    const struct heard_level *level = &beat->level;
    struct dsc_symbol_line line = {
        .heartbeat = true,
        .attributes = { .band = level->band, .freq_khz = frequency_of(printer, channel, 0) },
    };
    if (dsc_samples_are_radio(&printer->facts))
        line.attributes.freq_khz = radio_khz(level->radio_hz);
    begin_line(printer, &line, at_s, at_s);
    const double level_db = level->power > 0 ? 10 * log10(level->power) : DSC_LEVEL_MIN_DB;
    dsc_put_heartbeat(
        &printer->backlog,
        &(struct dsc_heartbeat){ .level_db = dsc_known(fmax(level_db, DSC_LEVEL_MIN_DB)),
                                 .clipped = dsc_known(beat->clipped_share),
                                 .ppm = beat->ppm });
    end_line(printer, channel);
}
