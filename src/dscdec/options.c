#include "dscdec/options.h"

#include "base/utf8.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/options.h"
#include "text/position.h"
#include "text/spelling.h"

#include <stdio.h>

enum { DEDUPE_MAX_S = 366 * 24 * 60 * 60, LIST_ITEM_MAX_BYTES = 64 };

enum {
    VERBOSE = 'v',
    JSON = DSC_LONG_ONLY,
    CSV,
    NMEA,
    YADD,
    NAMES,
    BAND,
    STRICT,
    CLASS,
    WITH_POSITION,
    ALARMING,
    DEDUPE,
    MMSI,
    POSITION,
    GPSD,
    WANTED,                              /* plus a criterion */
    UNWANTED = WANTED + CRITERION_COUNT, /* likewise */
};

static const struct dsc_option OPTIONS[] = {
    { .help = "Output (one readable line a call, unless one of the first five is given)" },
    { VERBOSE, "verbose", NULL, "explain each call symbol by symbol" },
    { JSON, "json", NULL, "one JSON object a line, which dscenc can read" },
    { CSV, "csv", NULL, "fixed columns, for a spreadsheet" },
    { NMEA, "nmea", NULL, "$CDDSC and $CDDSE sentences, for a chart plotter" },
    { YADD, "yadd", NULL, "YaDD's feed line" },
    { NAMES, "names", "FILE", "name the stations in this CSV list of MMSIs and names" },

    { .help = "Checking" },
    { STRICT, "strict", NULL, "report each call that is not ok, and exit with 1" },
    { CLASS, "class", "CLASS",
      "a call is irregular if equipment of class A, B, D, E, H, M or coast may not send it" },
    { BAND, "band", "BAND", "hf or vhf, for lines that do not say" },

    { .help = "Filters (a LIST has commas between its items; 232* is any MMSI that begins so)" },
    { WANTED + BY_TYPE, "type", "LIST", "only these types of call" },
    { WANTED + BY_CATEGORY, "category", "LIST", "only distress, urgency, safety, routine or acs" },
    { WANTED + BY_STATUS, "status", "LIST", "only ok, irregular or damaged" },
    { WANTED + BY_STATION, "station", "LIST", "only calls from, to or about these MMSIs" },
    { WANTED + BY_FROM, "from", "LIST", "only calls from these MMSIs" },
    { WANTED + BY_TO, "to", "LIST", "only calls to these MMSIs" },
    { UNWANTED + BY_TYPE, "not-type", "LIST", "all but these types" },
    { UNWANTED + BY_CATEGORY, "not-category", "LIST", "all but these categories" },
    { UNWANTED + BY_STATUS, "not-status", "LIST", "all but these statuses" },
    { UNWANTED + BY_STATION, "not-station", "LIST", "all but calls from, to or about these MMSIs" },
    { UNWANTED + BY_FROM, "not-from", "LIST", "all but calls from these MMSIs" },
    { UNWANTED + BY_TO, "not-to", "LIST", "all but calls to these MMSIs" },
    { WITH_POSITION, "with-position", NULL, "only calls that hold a position" },
    { ALARMING, "alarming", NULL, "only calls that sound the alarm; needs --mmsi" },
    { DEDUPE, "dedupe", "SECONDS", "drop a call that was last heard within this time" },

    { .help = "Own station" },
    { MMSI, "mmsi", "LIST", "own and group identities; marks the calls that sound the alarm" },
    { POSITION, "position", "POSITION", "own position; adds range and bearing" },
    { GPSD, "gpsd", "[=HOST[:PORT]]", "follow the own position from gpsd" },
};

static void list_types(const char *names[DSC_TYPE_COUNT + 1])
{
    for (enum dsc_type type = 0; type < DSC_TYPE_COUNT; type++)
        names[type] = dsc_type_info(type)->name;
    names[ALARM_SIGNAL_BIT] = ALARM_SIGNAL_TYPE;
}

static void print_types(void)
{
    const char *names[DSC_TYPE_COUNT + 1];
    list_types(names);
    struct dsc_buffer text = { 0 };
    for (size_t i = 1; i <= DSC_COUNT(names); i++) /* "unknown" last */
        dsc_put_format(&text, "%s ", names[i % DSC_COUNT(names)]);
    puts("\nTypes:");
    dsc_print_help_entry("", 2, dsc_buffer_text(&text));
    dsc_buffer_free(&text);
}

static const struct dsc_program PROGRAM = {
    .name = "dscdec",
    .summary = "Say what DSC calls mean. Reads the symbol lines of dscdemod, dscenc or dscsim.",
    .examples = "  dscdemod recording.wav | dscdec\n"
                "  dscenc test from=232012345 to=002320001 | dscdec -v\n"
                "  dscdec --not-type test,test-ack --dedupe 60 calls.sym\n"
                "  dscdec --json --mmsi 232012345 --position 50.2,-1.5 --alarming calls.sym\n",
    .usage = "dscdec [OPTION...] [FILE...]",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .print_more_help = print_types,
};

static uint32_t bit_of_name(const char *option, const char *typed, const char *const *names,
                            size_t count)
{
    const int index = dsc_name_index(typed, names, count);
    if (index < 0) {
        char complaint[DSC_COMPLAINT_SIZE];
        dsc_name_complaint(typed, option + (strncmp(option, "not-", 4) == 0 ? 4 : 0), names, count,
                           complaint);
        dsc_usage_error("--%s: %s", option, complaint);
    }
    return UINT32_C(1) << index;
}

static void select_item(struct selection *selection, enum criterion criterion, const char *option,
                        const char *item)
{
    const char *names[DSC_SYMBOL_COUNT - DSC_FIRST_COMMAND] = { 0 };
    if (criterion == BY_TYPE) {
        list_types(names);
    } else if (criterion == BY_CATEGORY) {
        for (const struct dsc_code *code = dsc_codes(DSC_CATEGORIES); code->name; code++)
            names[code->symbol - DSC_FIRST_COMMAND] = code->name;
    } else if (criterion == BY_STATUS) {
        for (enum dsc_status status = DSC_STATUS_OK; status <= DSC_STATUS_DAMAGED; status++)
            names[status] = dsc_status_name(status);
    } else {
        const char *problem = stations_add(&selection->stations, item);
        if (problem)
            dsc_usage_error("--%s '%s': %s", option, item, problem);
        return;
    }
    selection->bits |= bit_of_name(option, item, names, DSC_COUNT(names));
}

static void select_list(struct selection *selection, enum criterion criterion,
                        const struct dsc_arguments *arguments)
{
    const char *next = arguments->value;
    do {
        char item[LIST_ITEM_MAX_BYTES];
        const size_t length = strcspn(next, ",");
        snprintf(item, sizeof item, "%.*s", (int)length, next);
        select_item(selection, criterion, arguments->name, dsc_trim(item));
        next += length;
    } while (*next++ != '\0');
}

static void set_format(struct dec_options *options, enum output_format format)
{
    if (options->format != AS_TEXT && options->format != format)
        dsc_usage_error("choose one of --verbose, --json, --csv, --nmea and --yadd");
    options->format = format;
}

static void read_position(const struct dsc_arguments *arguments, struct dsc_position *position)
{
    const char *problem = dsc_position_read(arguments->value, position);
    if (problem)
        dsc_usage_error("--position '%s': %s", arguments->value, problem);
}

static void take_option(struct dec_options *options, const struct dsc_arguments *arguments)
{
    const int id = arguments->id;
    switch (id) {
    case VERBOSE:
        set_format(options, AS_EXPLANATION);
        break;
    case JSON:
    case CSV:
    case NMEA:
    case YADD:
        set_format(options, (enum output_format)(AS_JSON + id - JSON));
        break;
    case NAMES:
        if (options->name_file_count == NAME_FILES_MAX)
            dsc_usage_error("--names: more than %d lists", NAME_FILES_MAX);
        options->name_files[options->name_file_count++] = (char *)arguments->value;
        break;
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case STRICT:
        options->strict = true;
        break;
    case CLASS:
        options->equipment = dsc_option_class(arguments);
        break;
    case WITH_POSITION:
        options->filter.needs_position = true;
        break;
    case ALARMING:
        options->filter.needs_alarm = true;
        break;
    case DEDUPE:
        options->dedupe_s = dsc_known(dsc_option_number(arguments, 0, DEDUPE_MAX_S));
        break;
    case MMSI:
        select_list(&options->identities, BY_TO, arguments);
        break;
    case POSITION:
        read_position(arguments, &options->position);
        break;
    case GPSD:
        options->use_gpsd = true;
        options->gpsd_address = arguments->value;
        break;
    default: {
        const enum criterion criterion = (enum criterion)((id - WANTED) % CRITERION_COUNT);
        struct selection *side = id < UNWANTED ? options->filter.wanted : options->filter.unwanted;
        select_list(&side[criterion], criterion, arguments);
    }
    }
}

void dec_parse_options(int argc, char **argv, struct dec_options *options)
{
    struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
    while (dsc_next_option(&arguments))
        take_option(options, &arguments);
    options->files = arguments.operands;
    options->file_count = arguments.operand_count;
    if (options->filter.needs_alarm && options->identities.stations.count == 0)
        dsc_usage_error("--alarming needs --mmsi, to know which calls are for this station");
}
