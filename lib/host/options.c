#include "host/options.h"

#include "base/number.h"
#include "base/spelling.h"
#include "base/timestamp.h"
#include "base/utf8.h"
#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/output.h"

#include <assert.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { OPTIONS_MAX = 64, FORMS_MAX = OPTIONS_MAX + 3, VERSION_ID = INT_MAX, NAME_SIZE = 64 };

struct getopt_tables {
    char short_forms[3 * FORMS_MAX];
    struct option long_forms[FORMS_MAX + 1];
    size_t long_count;
};

/* The next file opened would take the place of a closed standard stream, and be read or written as
 * that. One opened the wrong way round holds the place, and fails as the closed one would. */
static void hold_closed_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) == -1)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

struct dsc_arguments dsc_arguments_start(const struct dsc_program *program, int argc, char **argv)
{
    hold_closed_streams();
    assert(program->option_count <= OPTIONS_MAX);
    dsc_set_program_name(program->name);
    opterr = 0; /* getopt_long would echo control characters */
    optind = 0;
    return (struct dsc_arguments){ .program = program, .argc = argc, .argv = argv };
}

static void fill_tables(const struct dsc_program *program, struct getopt_tables *tables)
{
    char *short_form = tables->short_forms;
    struct option *long_form = tables->long_forms;
    *short_form++ = ':';
    *short_form++ = 'h';
    *long_form++ = (struct option){ .name = "help", .val = 'h' };
    *long_form++ = (struct option){ .name = "version", .val = VERSION_ID };
    for (size_t i = 0; i < program->option_count; i++) {
        const struct dsc_option *option = &program->options[i];
        if (!option->name)
            continue;
        int has_arg = no_argument;
        if (option->argument)
            has_arg = option->argument[0] == '[' ? optional_argument : required_argument;
        *long_form++ = (struct option){ option->name, has_arg, NULL, option->id };
        if (strcmp(option->name, "centre") == 0)
            *long_form++ = (struct option){ "center", has_arg, NULL, option->id };
        if (option->id >= DSC_LONG_ONLY)
            continue;
        *short_form++ = (char)option->id;
        if (has_arg != no_argument)
            *short_form++ = ':';
        if (has_arg == optional_argument)
            *short_form++ = ':';
    }
    tables->long_count = (size_t)(long_form - tables->long_forms);
}

static bool is_senior(const struct dsc_program *program, const struct option *form)
{
    const size_t length = strlen(form->name);
    for (const char *word = program->senior_names; word && *word; word += strspn(word, " ")) {
        if (strcspn(word, " ") == length && strncmp(word, form->name, length) == 0)
            return true;
        word += strcspn(word, " ");
    }
    return form->val == 'h' || form->val == VERSION_ID;
}

static _Noreturn void refuse_unknown(const struct getopt_tables *tables, const char *dashes,
                                     const char *typed)
{
    const char *names[FORMS_MAX];
    for (size_t i = 0; i < tables->long_count; i++)
        names[i] = tables->long_forms[i].name;
    const char *nearest = dsc_nearest_name(typed, names, tables->long_count);
    if (nearest)
        dsc_usage_error("unrecognized option '%s%s'; did you mean --%s?", dashes, typed, nearest);
    dsc_usage_error("unrecognized option '%s%s'", dashes, typed);
}

/* The option meant by a word for which getopt_long found none, or several. */
static struct option settle_long_form(const struct dsc_program *program,
                                      const struct getopt_tables *tables, const char *word)
{
    char typed[NAME_SIZE];
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    static struct dsc_buffer candidates;
    dsc_buffer_clear(&candidates);
    struct option senior = { 0 };
    size_t senior_count = 0;
    for (const struct option *form = tables->long_forms; form->name; form++) {
        if (strncmp(form->name, typed, strlen(typed)) != 0)
            continue;
        dsc_put_format(&candidates, "%s--%s", candidates.length > 0 ? " or " : "", form->name);
        if (is_senior(program, form)) {
            senior = *form;
            senior_count++;
        }
    }
    if (candidates.length == 0)
        refuse_unknown(tables, "--", typed);
    if (senior_count != 1)
        dsc_usage_error("option '--%s' is ambiguous: %s?", typed, dsc_buffer_text(&candidates));
    return senior;
}

/* Says why getopt_long returned `fault`, which is ':' or '?'. */
static _Noreturn void refuse_option(const struct getopt_tables *tables, int fault)
{
    for (const struct option *form = tables->long_forms; form->name; form++)
        if (form->val == optopt)
            dsc_usage_error("option '--%s' %s", form->name,
                            fault == ':' ? "requires an argument" : "doesn't allow an argument");
    dsc_usage_error("unrecognized option '-%c'", optopt > ' ' && optopt <= '~' ? optopt : '?');
}

/* The id of the next option, or -1. */
static int next_id(const struct dsc_arguments *arguments)
{
    struct getopt_tables tables = { 0 };
    fill_tables(arguments->program, &tables);
    char **argv = arguments->argv;
    const int argc = arguments->argc;
    int next = optind > 0 ? optind : 1;
    while (next < argc && (argv[next][0] != '-' || argv[next][1] == '\0'))
        next++;
    const char *word = next < argc ? argv[next] : "";

    int id = getopt_long(argc, argv, tables.short_forms, tables.long_forms, NULL);
    if (id == '?' && word[1] != '-' && strlen(word) > 2)
        refuse_unknown(&tables, "-", word + 1); /* probably a long name with one dash */
    if (id == '?' && optopt == 0) {
        const struct option only[2] = { settle_long_form(arguments->program, &tables, word) };
        optind--;
        id = getopt_long(argc, argv, tables.short_forms, only, NULL);
    }
    if (id == '?' || id == ':')
        refuse_option(&tables, id);
    return id;
}

bool dsc_next_option(struct dsc_arguments *arguments)
{
    const struct dsc_program *program = arguments->program;
    const int id = next_id(arguments);
    switch (id) {
    case -1:
        arguments->operands = arguments->argv + optind;
        arguments->operand_count = (size_t)(arguments->argc - optind);
        return false;
    case 'h':
        dsc_print_help(program);
        exit(dsc_finish());
    case VERSION_ID:
        printf("%s %s\n", program->name, DSC_VERSION);
        exit(dsc_finish());
    default:
        break;
    }
    const struct dsc_option *option = program->options;
    while (!option->name || option->id != id)
        option++;
    arguments->id = id;
    arguments->name = option->name;
    arguments->value = optarg;
    return true;
}

bool dsc_next_item(struct dsc_arguments *item)
{
    if (item->rest_of_list && *item->rest_of_list == '\0')
        return false;
    const char *start = item->rest_of_list ? item->rest_of_list + 1 : item->value;
    item->rest_of_list = start + strcspn(start, ",");
    const size_t length = (size_t)(item->rest_of_list - start);
    if (length >= sizeof item->item)
        dsc_usage_error("--%s: an item of the list is longer than %d bytes", item->name,
                        DSC_ITEM_SIZE - 1);
    memcpy(item->item, start, length);
    item->item[length] = '\0';
    item->value = dsc_trim(item->item);
    return true;
}

#define EXPECTED "--%s '%s': expected "

void dsc_option_expected(const struct dsc_arguments *arguments, const char *expected)
{
    dsc_usage_error(EXPECTED "%s", arguments->name, arguments->value, expected);
}

int64_t dsc_option_integer(const struct dsc_arguments *arguments, int64_t min, int64_t max)
{
    int64_t value = 0;
    if (!dsc_parse_integer(arguments->value, &value) || value < min || value > max)
        dsc_usage_error(EXPECTED "a whole number from %" PRId64 " to %" PRId64, arguments->name,
                        arguments->value, min, max);
    return value;
}

double dsc_option_number(const struct dsc_arguments *arguments, double min, double max)
{
    double value = 0;
    if (!dsc_parse_decimal(arguments->value, &value) || value < min || value > max)
        dsc_usage_error(EXPECTED "a number from %.15g to %.15g", arguments->name, arguments->value,
                        min, max);
    return value;
}

unsigned dsc_option_rate_hz(const struct dsc_arguments *arguments, unsigned min, unsigned max)
{
    double hz = 0;
    if (!dsc_parse_frequency(arguments->value, 1, &hz) || hz < min || hz > max || hz != floor(hz))
        dsc_usage_error(EXPECTED "a whole number from %u to %u, such as 48000 or 48k",
                        arguments->name, arguments->value, min, max);
    return (unsigned)hz;
}

static double frequency(const struct dsc_arguments *arguments, double unit_hz, double min,
                        double max)
{
    double value = 0;
    if (!dsc_parse_frequency(arguments->value, unit_hz, &value) || value < min || value > max)
        dsc_usage_error(EXPECTED "a number from %.15g to %.15g %s; k or M may follow it",
                        arguments->name, arguments->value, min, max, unit_hz == 1 ? "Hz" : "kHz");
    return value;
}

double dsc_option_hz(const struct dsc_arguments *arguments, double min, double max)
{
    return frequency(arguments, 1, min, max);
}

double dsc_option_khz(const struct dsc_arguments *arguments, double min, double max)
{
    return frequency(arguments, 1000, min, max);
}

double dsc_option_seconds(const struct dsc_arguments *arguments, double min, double max)
{
    double seconds = 0;
    if (!dsc_parse_duration(arguments->value, &seconds) || seconds < min || seconds > max)
        dsc_usage_error(EXPECTED "a number from %.15g to %.15g seconds, written as 90, 90s, 1.5m, "
                                 "1:30, 2h or 1d",
                        arguments->name, arguments->value, min, max);
    return seconds;
}

/* The start in UTC of a day, a month or a year. A bare number that is no year from 1970 to 2099
 * is left to be read as seconds. */
static bool parse_period(const char *text, bool all_digits, int64_t *utc_ms)
{
    static const char new_year[] = "2000-01-01T00:00Z";
    char start[sizeof new_year];
    const size_t length = strlen(text);
    if (all_digits && length == strlen("20260712"))
        snprintf(start, sizeof start, "%.4s-%.2s-%.2sT00:00Z", text, text + 4, text + 6);
    else if (length == strlen("2026-07-12") || length == strlen("2026-07") ||
             (length == strlen("2026") && strcmp(text, "2100") < 0))
        snprintf(start, sizeof start, "%s%s", text, new_year + length);
    else
        return false;
    return dsc_parse_timestamp(start, utc_ms);
}

int64_t dsc_option_moment_ms(const struct dsc_arguments *arguments)
{
    const double century_s = 100 * 366 * 86400.0;
    const char *text = arguments->value;
    const bool all_digits = text[strspn(text, "0123456789")] == '\0';
    const bool is_bad_date = all_digits && strlen(text) == strlen("20260712");
    int64_t utc_ms = 0;
    double ago_s = 0;
    if (dsc_parse_timestamp(text, &utc_ms) || parse_period(text, all_digits, &utc_ms))
        return utc_ms;
    if (is_bad_date || !dsc_parse_duration(text, &ago_s) || ago_s < 0 || ago_s > century_s)
        dsc_option_expected(arguments, DSC_TIMESTAMP_FORM "; a date, a month or a year; or a "
                                                          "length of time before now, such as 24h");
    return dsc_utc_now_ms() - llround(1000 * ago_s);
}

enum dsc_band dsc_option_band(const struct dsc_arguments *arguments)
{
    if (dsc_same_name(arguments->value, "mf") || dsc_same_name(arguments->value, "mf/hf"))
        return DSC_BAND_HF;
    const enum dsc_band band = dsc_band_named(arguments->value);
    if (band == DSC_BAND_UNKNOWN)
        dsc_option_expected(arguments, "hf or vhf");
    return band;
}

enum dsc_class dsc_option_class(const struct dsc_arguments *arguments)
{
    const char *names[DSC_CLASS_COUNT - DSC_CLASS_A];
    for (size_t i = 0; i < DSC_COUNT(names); i++)
        names[i] = dsc_class_name((enum dsc_class)(DSC_CLASS_A + i));
    return (enum dsc_class)(DSC_CLASS_A + dsc_option_choice(arguments, names, DSC_COUNT(names)));
}

enum dsc_edition dsc_option_edition(const struct dsc_arguments *arguments)
{
    const char *names[] = { dsc_edition_name(DSC_EDITION_11), dsc_edition_name(DSC_EDITION_16) };
    return (enum dsc_edition)(DSC_EDITION_11 +
                              dsc_option_choice(arguments, names, DSC_COUNT(names)));
}

size_t dsc_option_choice(const struct dsc_arguments *arguments, const char *const *choices,
                         size_t count)
{
    const int index = dsc_name_index(arguments->value, choices, count);
    if (index >= 0)
        return (size_t)index;
    static struct dsc_buffer list;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            dsc_put(&list, i + 1 < count ? ", " : " or ");
        dsc_put(&list, choices[i]);
    }
    dsc_option_expected(arguments, dsc_buffer_text(&list));
}
