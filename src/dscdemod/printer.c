#include "dscdemod/printer.h"

#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/output.h"
#include "text/symbol_line.h"

#include <math.h>
#include <poll.h>
#include <unistd.h>

/* Live audio cannot wait for a slow reader, but lines can: some 20,000 of them. */
enum { BACKLOG_MAX_BYTES = 3 << 20 };

int64_t report_offset_ms(const struct reporter *reporter, double at_s)
{
    /* By way of microseconds, so that a tie falls the same way wherever the receivers began. */
    return reporter->origin_ms + (int64_t)floor((round(at_s * 1e6) + 500) / 1000);
}

bool report_wanted(const struct reporter *reporter, double at_s)
{
    const struct demod_options *options = reporter->options;
    const int64_t at_ms = report_offset_ms(reporter, at_s);
    return (at_ms >= options->start_ms || options->start_ms == 0) && at_ms < options->end_ms;
}

static bool reader_is_ready(void)
{
    return poll(&(struct pollfd){ .fd = STDOUT_FILENO, .events = POLLOUT }, 1, 0) > 0;
}

static void write_backlog(struct reporter *reporter, bool wait)
{
    struct dsc_buffer *backlog = &reporter->backlog;
    if (backlog->failed)
        dsc_need_memory(NULL);
    while (reporter->backlog_sent < backlog->length && (wait || reader_is_ready())) {
        const char *line = backlog->data + reporter->backlog_sent;
        const char *end = memchr(line, '\n', backlog->length - reporter->backlog_sent);
        const size_t length = (size_t)(end - line) + 1;
        struct dsc_buffer record = { 0 };
        dsc_put_bytes(&record, line, length);
        dsc_clear_progress();
        dsc_write_record(&record);
        dsc_buffer_free(&record);
        reporter->backlog_sent += length;
    }
    if (reporter->backlog_sent > 0 && reporter->backlog_sent == backlog->length) {
        dsc_buffer_clear(backlog);
        reporter->backlog_sent = 0;
    }
}

void report_catch_up(struct reporter *reporter)
{
    write_backlog(reporter, !reporter->live || reporter->backlog.length > BACKLOG_MAX_BYTES);
}

void report_finish(struct reporter *reporter)
{
    write_backlog(reporter, true);
    dsc_buffer_free(&reporter->backlog);
}

static const char *source_of(const struct reporter *reporter, unsigned channel)
{
    const struct demod_options *options = reporter->options;
    if (options->source_count > 0)
        return options->sources[channel % options->source_count];
    return options->path_count > 1 ? reporter->path : NULL;
}

/* To 100 Hz, so that a channel has one name whatever the tuning error; centre= has the detail. */
static struct dsc_measure frequency_of(const struct reporter *reporter, unsigned channel,
                                       double offset_hz)
{
    const struct demod_options *options = reporter->options;
    if (options->dial_count == 0)
        return (struct dsc_measure){ .known = false };
    const double dial_khz = options->dials_khz[channel % options->dial_count];
    return dsc_known(round(10 * dial_khz + offset_hz / 100) / 10);
}

/* `within_s` is a moment when the signal was surely arriving: a squelch may cut off its start. */
static void write_line(struct reporter *reporter, unsigned channel, struct dsc_symbol_line *line,
                       double at_s, double within_s)
{
    if (!report_wanted(reporter, at_s))
        return;
    const int64_t at_ms = report_offset_ms(reporter, at_s);
    struct dsc_attributes *attributes = &line->attributes;
    attributes->at_s = dsc_known((double)at_ms / 1000);
    attributes->source = source_of(reporter, channel);
    attributes->has_time = reporter->options->has_start_time || reporter->live;
    if (reporter->options->has_start_time)
        attributes->time_ms = reporter->options->start_time_ms + at_ms;
    else if (reporter->live)
        attributes->time_ms =
            at_ms + arrivals_lag_ms(&reporter->arrivals, report_offset_ms(reporter, within_s)) +
            dsc_utc_now_ms() - dsc_monotonic_ms();
    dsc_put_symbol_line(&reporter->backlog, line);
    report_catch_up(reporter);
}

static double tenths(double value)
{
    return round(10 * value) / 10;
}

void report_call(struct reporter *reporter, unsigned channel, const struct heard_call *call)
{
    /* Inverted tones mean the lower sideband. An FM dial shows the channel itself. */
    const double sideband = call->band == DSC_BAND_VHF ? 0 : call->inverted ? -1 : 1;
    struct dsc_symbol_line line = {
        .sequence = call->sequence,
        .attributes = { .band = call->band,
                        .snr_db = dsc_known(tenths(call->snr_db)),
                        .centre_hz = dsc_known(tenths(call->centre_hz)),
                        .inverted = call->inverted,
                        .repaired = { .known = call->repaired > 0, .value = call->repaired },
                        .freq_khz = frequency_of(reporter, channel, sideband * call->centre_hz) },
    };
    write_line(reporter, channel, &line, call->at_s, (call->at_s + call->end_s) / 2);
}

void report_alarm(struct reporter *reporter, unsigned channel, const struct heard_alarm *alarm)
{
    struct dsc_symbol_line line = {
        .alarm = true,
        .attributes = { .snr_db = dsc_known(round(alarm->snr_db)),
                        .freq_khz = frequency_of(reporter, channel, 0) },
    };
    write_line(reporter, channel, &line, alarm->at_s, alarm->sure_s);
}
