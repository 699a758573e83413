/* dscdec: logs of calls in, what they mean out. */
#include "dscdec/alarm_rules.h"
#include "dscdec/intake.h"
#include "dscdec/names/name_list.h"
#include "dscdec/options.h"
#include "dscdec/own_position.h"
#include "dscdec/transmitter_rules.h"
#include "host/clock.h"
#include "host/output.h"
#include "host/stop.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A line may be dated so far ahead before its clock counts as wrong. */
enum { CLOCK_AHEAD_MAX_MS = 5 * 60 * 1000 };

struct decoder {
    struct dec_options options;
    struct own_position own;
    struct recordings recordings;
    struct recent calls;
    struct recent relays;
    struct output output;
    bool told_of_untimed;
};

static bool output_has_begun(void)
{
    struct stat status;
    return fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
           (fcntl(STDOUT_FILENO, F_GETFL) & O_APPEND);
}

static void refuse_if_faulty(const struct decoded_line *decoded, struct dsc_place place)
{
    struct dsc_buffer problems = { 0 };
    decoded_put_problems(&problems, decoded);
    transmitter_put_faults(&problems, decoded);
    if (problems.length > 0) {
        dsc_flush_records();
        dsc_refuse(place, "%s", dsc_buffer_text(&problems));
    }
    dsc_buffer_free(&problems);
}

static bool is_in_period(struct decoder *decoder, const struct decoded_line *decoded,
                         struct dsc_place place)
{
    const struct filter *filter = &decoder->options.filter;
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    /* A watch from --since runs until now, but it drops no distress for its date. */
    if (decoded->is_future && filter->since_ms != INT64_MIN && decoder->options.format->pass_over &&
        decoded_category(decoded) != DSC_CATEGORY_DISTRESS)
        return false;
    if (attributes->has_time)
        return attributes->time_ms >= filter->since_ms && attributes->time_ms < filter->until_ms;
    if (filter->since_ms == INT64_MIN && filter->until_ms == INT64_MAX)
        return true;
    if (!decoder->told_of_untimed) {
        dsc_flush_records();
        dsc_warn_at(place, "this call has no time, so --since and --until leave it out, and any "
                           "others like it; 'dscdemod --start-time' gives a recording times");
    }
    decoder->told_of_untimed = true;
    return false;
}

/* Works out what the call means for this station, and whether to print it. */
static bool choose(struct decoder *decoder, struct decoded_line *decoded, struct dsc_place place)
{
    decoded->names = decoder->output.names;
    const struct dec_options *options = &decoder->options;
    decoded_parse(decoded, options->edition, options->equipment);

    const struct own_ship ship = { &options->identities.stations, own_position_now(&decoder->own) };
    const struct moment heard =
        moment_of(&decoder->recordings, &decoded->line, place.file, dsc_monotonic_ms());
    if (ship.position.known)
        decoder->output.own_position = ship.position;
    decoded_locate(decoded, &ship.position);
    if (ship.identities->count > 0)
        decoded->alarm = judge_alarm(decoded, &ship, heard, &decoder->relays);

    decoded->is_wanted = filter_passes(&options->filter, decoded, &ship.position);
    if (!decoded->is_wanted || !is_in_period(decoder, decoded, place))
        return false;
    return !options->dedupe_s.known || !recent_repeats(&decoder->calls, decoded, heard,
                                                       llround(options->dedupe_s.value * 1000));
}

static void decode(void *context, struct decoded_line *decoded, struct dsc_place place)
{
    struct decoder *decoder = context;
    const struct dec_options *options = &decoder->options;
    struct dsc_attributes *attributes = &decoded->line.attributes;
    if (attributes->band == DSC_BAND_UNKNOWN)
        attributes->band = options->band;
    decoded->is_future =
        attributes->has_time && attributes->time_ms > dsc_utc_now_ms() + CLOCK_AHEAD_MAX_MS;

    const bool is_chosen = !decoded->line.heartbeat && choose(decoder, decoded, place);
    if (is_chosen)
        options->format->write(&decoder->output, decoded);
    else if (options->format->pass_over)
        options->format->pass_over(&decoder->output, decoded);
    dsc_queue_record(&decoder->output.text);
    if (is_chosen && options->strict)
        refuse_if_faulty(decoded, place);
}

static int64_t wake(void *context, int64_t now_ms)
{
    struct decoder *decoder = context;
    const int64_t next_ms = decoder->options.format->wake(&decoder->output, now_ms);
    dsc_queue_record(&decoder->output.text);
    return next_ms;
}

/* Reads the logs, and says in `incomplete` why any part of them was left unread. */
static void read_logs(struct decoder *decoder, struct dsc_buffer *incomplete)
{
    const struct dec_options *options = &decoder->options;
    const struct dsc_abandoned abandoned = intake_read(
        options->files, options->file_count, decode, options->format->wake ? wake : NULL, decoder);
    if (abandoned.count > 0)
        dsc_put_format(incomplete, "The log %s could not be read", abandoned.first.file);
    if (abandoned.first.line > 0)
        dsc_put_format(incomplete, " past line %lu", abandoned.first.line);
    if (abandoned.count > 1)
        dsc_put_format(incomplete, ", nor could %zu more", abandoned.count - 1);
    dsc_put(incomplete, abandoned.count > 0 ? "." : "");
    if (dsc_stop_requested())
        dsc_put_format(incomplete, "%sThe reading was interrupted before the input ended.",
                       incomplete->length > 0 ? " " : "");
}

static void call_hook(void (*hook)(struct output *), struct output *output)
{
    if (hook) {
        hook(output);
        dsc_write_record(&output->text);
    }
}

int main(int argc, char **argv)
{
    static struct decoder decoder; /* too large for the stack */
    const struct dec_options *options = &decoder.options;
    dec_parse_options(argc, argv, &decoder.options);

    struct names *names = dsc_need_memory(names_create());
    for (size_t i = 0; i < options->name_file_count; i++)
        read_name_list(names, options->name_files[i]);
    decoder.own.fixed = options->position;
    if (options->use_gpsd)
        own_position_follow_gpsd(&decoder.own, options->gpsd_address);

    struct output *output = &decoder.output;
    *output = (struct output){ .colour = dsc_output_wants_colour(),
                               .appending = output_has_begun(),
                               .as_json = options->as_json,
                               .names = names,
                               .own_position = own_position_now(&decoder.own),
                               .within_nm = options->filter.within_nm,
                               .since_ms = options->filter.since_ms,
                               .until_ms = options->filter.until_ms };
    call_hook(options->format->begin, output);

    dsc_catch_stop_signals();
    struct dsc_buffer incomplete = { 0 };
    read_logs(&decoder, &incomplete);
    output->incomplete = incomplete.length > 0 ? dsc_buffer_text(&incomplete) : NULL;
    call_hook(options->format->end, output);
    own_position_close(&decoder.own);
    names_destroy(names);
    dsc_buffer_free(&incomplete);
    dsc_buffer_free(&output->text);
    return dsc_finish();
}
