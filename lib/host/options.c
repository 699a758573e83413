#include "host/options.h"

#include "base/number.h"
#include "base/timestamp.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/output.h"
#include "text/spelling.h"

#include <assert.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { OPTIONS_MAX = 64, VERSION_ID = INT_MAX };

struct getopt_tables {
    char short_forms[3 * (OPTIONS_MAX + 1)];
    struct option long_forms[OPTIONS_MAX + 3];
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
    argv[0] = (char *)program->name; /* getopt_long opens its own messages with it */
    optind = 0;
    return (struct dsc_arguments){ .program = program, .argc = argc, .argv = argv };
}

static void fill_tables(const struct dsc_program *program, struct getopt_tables *tables)
{
    char *short_form = tables->short_forms;
    struct option *long_form = tables->long_forms;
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
        if (option->id >= DSC_LONG_ONLY)
            continue;
        *short_form++ = (char)option->id;
        if (has_arg != no_argument)
            *short_form++ = ':';
        if (has_arg == optional_argument)
            *short_form++ = ':';
    }
}

bool dsc_next_option(struct dsc_arguments *arguments)
{
    const struct dsc_program *program = arguments->program;
    struct getopt_tables tables = { 0 };
    fill_tables(program, &tables);
    const int id =
        getopt_long(arguments->argc, arguments->argv, tables.short_forms, tables.long_forms, NULL);
    switch (id) {
    case -1:
        arguments->operands = arguments->argv + optind;
        arguments->operand_count = (size_t)(arguments->argc - optind);
        return false;
    case '?':
        dsc_point_to_help();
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

enum dsc_band dsc_option_band(const struct dsc_arguments *arguments)
{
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

int64_t dsc_option_timestamp(const struct dsc_arguments *arguments)
{
    int64_t utc_ms = 0;
    if (!dsc_parse_timestamp(arguments->value, &utc_ms))
        dsc_option_expected(arguments, DSC_TIMESTAMP_FORM);
    return utc_ms;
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
