#include "dscenc/options.h"

#include "base/json_writer.h"
#include "call/problems.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/options.h"
#include "text/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BAND = DSC_LONG_ONLY,
    CLASS,
    EDITION,
    RECEIVER,
    FORCE,
    ATTEMPT,
    REPLY,
    UNABLE,
    RANDOM,
    SEED,
    GPSD,
    GPSD_WAIT
};

enum { DEFAULT_SEED = 1, DEFAULT_GPSD_WAIT_MS = 5000, GPSD_WAIT_MAX_S = 3600, HELP_INDENT = 22 };

static const struct dsc_option OPTIONS[] = {
    { 'f', "file", "FILE", "read descriptions from FILE (repeatable; - is standard input)" },
    { BAND, "band", "hf|vhf", "the band of a call that does not give its own" },
    { CLASS, "class", "CLASS",
      "refuse what this equipment may not send: A, B, D, E, H, M or coast" },
    { EDITION, "edition", "11|16",
      "refuse what that edition of M.493 lacks, and a working channel that M.541 would not allow" },
    { FORCE, "force", NULL, "encode a call that breaks the standard" },
    { ATTEMPT, "attempt", "[=KIND]",
      "write each distress alert as an attempt: single (five on one frequency, the default) or "
      "multi (one on each of six MF/HF frequencies)" },
    { .help = "Acknowledgements" },
    { REPLY, "reply", NULL,
      "read calls, as symbols or descriptions, and write the acknowledgement of each; KEY=VALUE "
      "gives the own identity, another frequency, the position or the duration" },
    { UNABLE, "unable", "REASON", "with --reply, answer \"unable to comply\"" },
    { .help = "Test vectors" },
    { RANDOM, "random", "N", "write N valid calls of every type, or of each TYPE given" },
    { SEED, "seed", "N", "other random calls (1)" },
    { RECEIVER, "receiver", "CLASS",
      "only calls that this class must receive; to=MMSI addresses them to its station or group" },
    { .help = "Own position" },
    { GPSD, "gpsd", "[=HOST[:PORT]]", "take the position and its time from gpsd" },
    { GPSD_WAIT, "gpsd-wait", "SECONDS", "how long to wait for a fix (5)" },
};

static void print_keys_of(enum dsc_type type)
{
    static const char *const keys[DSC_FIELD_COUNT] = {
        [DSC_FIELD_FROM] = "from",         [DSC_FIELD_ATIS] = "atis",
        [DSC_FIELD_CASUALTY] = "casualty", [DSC_FIELD_NATURE] = "nature",
        [DSC_FIELD_POSITION] = "position", [DSC_FIELD_UTC] = "utc",
        [DSC_FIELD_DURATION] = "duration", [DSC_FIELD_NUMBER] = "number",
    };
    const struct dsc_choice choice = dsc_choose(type, DSC_BAND_UNKNOWN);
    const dsc_code_set formats = dsc_choice_allows(&choice, dsc_column_of(DSC_FIELD_FORMAT));
    const dsc_code_set to_station =
        DSC_SET(DSC_FORMAT_INDIVIDUAL) | DSC_SET(DSC_FORMAT_GROUP) | DSC_SET(DSC_FORMAT_AUTOMATIC);
    printf("  %-*s", HELP_INDENT - 3, dsc_type_info(type)->name);
    fputs(formats & to_station ? " to" : "", stdout);
    fputs(dsc_set_has(formats, DSC_FORMAT_AREA) ? " area_*" : "", stdout);
    for (const enum dsc_field *field = dsc_type_info(type)->fields; *field; field++) {
        const struct dsc_column *column = dsc_column_of(*field);
        if (keys[*field])
            printf(" %s", keys[*field]);
        else if (column && __builtin_popcount(dsc_choice_allows(&choice, column)) > 1)
            printf(" %s", dsc_field_name(*field));
        else if (*field == DSC_FIELD_WORKING && choice.rows[0]->working)
            fputs(" channel|rx_khz", stdout);
    }
    putchar('\n');
}

static void print_values(const char *label, enum dsc_code_list list)
{
    enum { NAMES_SIZE = 640 };
    char names[NAMES_SIZE];
    dsc_code_set all = 0;
    for (const struct dsc_code *code = dsc_codes(list); code->name; code++)
        all |= DSC_SET(code->symbol);
    dsc_set_names(list, all, names, sizeof names);
    dsc_print_help_entry(label, HELP_INDENT, names);
}

static void print_types(void)
{
    puts("\nTypes and their main keys (dsc-calls(5) has them all):");
    for (enum dsc_type type = DSC_TYPE_DISTRESS; type < DSC_TYPE_COUNT; type++)
        print_keys_of(type);
    puts("\nValues:");
    print_values("  category", DSC_CATEGORIES);
    print_values("  nature", DSC_NATURES);
    print_values("  tc1, comm", DSC_FIRST_TELECOMMANDS);
    print_values("  tc2, REASON", DSC_SECOND_TELECOMMANDS);
}

static const struct dsc_program PROGRAM = {
    .name = "dscenc",
    .summary = "Turn descriptions of DSC calls into the symbol lines that dscmod and dscdec read.",
    .examples = "  dscenc test from=232012345 to=002320001\n"
                "  dscenc distress from=232012345 nature=sinking position=50-12.3N,001-30.5W\n"
                "  dscenc individual from=232012345 to=235099999 channel=72 | dscenc --reply\n"
                "  dscenc --random 100 --seed 7 --band hf | dscmod -o vectors.wav\n",
    .usage = "dscenc [OPTION...] TYPE KEY=VALUE...\n"
             "       dscenc [OPTION...] [-f FILE]\n"
             "       dscenc [OPTION...] --reply [KEY=VALUE...]\n"
             "       dscenc [OPTION...] --random N [TYPE...]",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "file band class force attempt reply unable random seed gpsd gpsd-wait",
    .print_more_help = print_types,
};

static dsc_symbol read_reason(const struct dsc_arguments *arguments)
{
    struct dsc_buffer problem = { 0 };
    dsc_symbol reason = 0;
    if (!dsc_code_read(arguments->value, DSC_SECOND_TELECOMMANDS, &reason, &problem))
        dsc_usage_error("--unable: %s", dsc_buffer_text(&problem));
    if (reason < DSC_TC2_NO_REASON || reason > DSC_TC2_UNABLE_MODE)
        dsc_option_expected(arguments, "a reason from no-reason (100) to unable-mode (109)");
    return reason;
}

static void read_option(const struct dsc_arguments *arguments, struct enc_options *options)
{
    static const char *const attempts[] = { "single", "multi" };
    switch (arguments->id) {
    case 'f':
        options->files[options->file_count++] = (char *)arguments->value;
        break;
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case CLASS:
        options->equipment = dsc_option_class(arguments);
        break;
    case EDITION:
        options->edition = dsc_option_edition(arguments);
        break;
    case RECEIVER:
        options->receiver = dsc_option_class(arguments);
        break;
    case FORCE:
        options->force = true;
        break;
    case ATTEMPT:
        options->attempt = arguments->value && dsc_option_choice(arguments, attempts, 2) == 1
                               ? MULTI_FREQUENCY_ATTEMPT
                               : SINGLE_FREQUENCY_ATTEMPT;
        break;
    case REPLY:
        options->reply = true;
        break;
    case UNABLE:
        options->unable = read_reason(arguments);
        break;
    case RANDOM:
        options->random = true;
        options->random_count = dsc_option_integer(arguments, 0, INT64_MAX);
        break;
    case SEED:
        options->seed = (uint64_t)dsc_option_integer(arguments, 0, INT64_MAX);
        break;
    case GPSD:
        options->gpsd = true;
        options->gpsd_address = arguments->value;
        break;
    default:
        options->gpsd_wait_ms = (int)(1000 * dsc_option_seconds(arguments, 0, GPSD_WAIT_MAX_S));
    }
}

static void check_combination(struct enc_options *options)
{
    if (options->unable && !options->reply)
        dsc_usage_error("--unable needs --reply");
    if (options->receiver && !options->random)
        dsc_usage_error("--receiver needs --random");
    if (options->reply && (options->random || options->attempt))
        dsc_usage_error("--reply cannot be used with --random or --attempt");
    if (options->random && (options->file_count || options->gpsd))
        dsc_usage_error("--random cannot be used with --file or --gpsd");
    if (options->file_count && options->word_count && !options->reply)
        dsc_usage_error("give a description or --file, not both");
    if (options->attempt == MULTI_FREQUENCY_ATTEMPT) {
        if (options->band == DSC_BAND_VHF)
            dsc_usage_error("--attempt=multi is for MF/HF");
        options->band = DSC_BAND_HF;
    }
}

struct enc_options enc_read_options(int argc, char **argv)
{
    struct enc_options options = {
        .seed = DEFAULT_SEED,
        .gpsd_wait_ms = DEFAULT_GPSD_WAIT_MS,
        .files = dsc_need_memory(calloc((size_t)argc, sizeof *options.files)),
    };
    struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
    while (dsc_next_option(&arguments))
        read_option(&arguments, &options);
    options.words = arguments.operands;
    options.word_count = arguments.operand_count;
    if (options.word_count == 1 && strcmp(options.words[0], "-") == 0)
        options.files[options.file_count++] = options.words[--options.word_count];
    check_combination(&options);
    return options;
}

char *enc_join_operands(const struct enc_options *options, struct dsc_buffer *line)
{
    for (size_t i = 0; i < options->word_count; i++) {
        const char *word = options->words[i];
        const char *value = strchr(word, '=');
        dsc_put_char(line, ' ');
        /* The shell has removed the quotes that would keep these characters in a value. */
        if (value && (strchr(value, '#') || (strchr(value + 1, '=') && !strchr(word, ' ')))) {
            dsc_put_bytes(line, word, (size_t)(++value - word));
            dsc_put_json_string(line, value);
        } else {
            dsc_put(line, word);
        }
    }
    dsc_put_char(line, '\0');
    return dsc_need_memory(line->failed ? NULL : line->data);
}
