/* The command line. One table of options drives both getopt_long and --help:
 *
 *     struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
 *     while (dsc_next_option(&arguments))
 *         if (arguments.id == RATE)
 *             rate_hz = dsc_option_rate_hz(&arguments, 8000, 192000);
 *
 * --help (-h) and --version are answered here. Wrong usage ends the program with DSC_EXIT_USAGE. */
#ifndef DSC_HOST_OPTIONS_H
#define DSC_HOST_OPTIONS_H

#include "call/tables.h"
#include "host/help.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct dsc_arguments {
    /* The option that dsc_next_option() has just found. */
    int id;
    const char *name;
    const char *value; /* NULL when it has none */

    /* Once it has returned false. */
    char **operands;
    size_t operand_count;

    const struct dsc_program *program;
    int argc;
    char **argv;
    const char *rest_of_list;
    char item[DSC_ITEM_SIZE];
};

struct dsc_arguments dsc_arguments_start(const struct dsc_program *program, int argc, char **argv);
bool dsc_next_option(struct dsc_arguments *arguments);

/* Makes each item of a list with commas the value in turn:
 *
 *     for (struct dsc_arguments item = *arguments; dsc_next_item(&item);)
 *         add(dsc_option_integer(&item, 1, 99)); */
bool dsc_next_item(struct dsc_arguments *item);

/* The option's value, or a usage error that says what is allowed. Ranges include their ends.
 * Rates, frequencies and lengths of time may have the units of base/number.h. */
int64_t dsc_option_integer(const struct dsc_arguments *arguments, int64_t min, int64_t max);
double dsc_option_number(const struct dsc_arguments *arguments, double min, double max);
unsigned dsc_option_rate_hz(const struct dsc_arguments *arguments, unsigned min, unsigned max);
double dsc_option_hz(const struct dsc_arguments *arguments, double min, double max);
double dsc_option_khz(const struct dsc_arguments *arguments, double min, double max);
double dsc_option_seconds(const struct dsc_arguments *arguments, double min, double max);
enum dsc_band dsc_option_band(const struct dsc_arguments *arguments);
enum dsc_class dsc_option_class(const struct dsc_arguments *arguments);
enum dsc_edition dsc_option_edition(const struct dsc_arguments *arguments);

/* A moment in UTC: a time with its zone, the start of a day, month or year, or a length of time
 * before now. */
int64_t dsc_option_moment_ms(const struct dsc_arguments *arguments);

/* The value's index among `choices`, in any letter case and with `_` or a space for `-`. */
size_t dsc_option_choice(const struct dsc_arguments *arguments, const char *const *choices,
                         size_t count);

/* For any other kind of value: `--name value: expected ...`. */
_Noreturn void dsc_option_expected(const struct dsc_arguments *arguments, const char *expected);

#endif
