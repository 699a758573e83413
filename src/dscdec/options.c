#include "dscdec/options.h"

#include "base/spelling.h"
#include "base/utf8.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/options.h"
#include "text/position.h"

#include <stdio.h>

enum { DEDUPE_MAX_S = 366 * 24 * 60 * 60, WITHIN_MAX_NM = 100000, LIST_ITEM_MAX_BYTES = 64 };

enum {
    VERBOSE = 'v',
    NAMES = DSC_LONG_ONLY,
    BAND,
    STRICT,
    CLASS,
    EDITION,
    WITH_POSITION,
    WITHIN,
    ALARMING,
    SINCE,
    UNTIL,
    DEDUPE,
    MMSI,
    POSITION,
    GPSD,
    WANTED,                              /* plus a criterion */
    UNWANTED = WANTED + CRITERION_COUNT, /* likewise */
    FORMAT = UNWANTED + CRITERION_COUNT, /* plus a row of the table of formats */
};

/* These follow the options that choose a format. */
static const struct dsc_option OPTIONS[] = {
    { NAMES, "names", "FILE", "name the stations in this CSV list of MMSIs and names" },

    { .help = "Checking" },
    { STRICT, "strict", NULL,
      "report each call that is not ok, or whose measured transmitter is not, and exit with 1" },
    { CLASS, "class", "CLASS",
      "a call is irregular if equipment of class A, B, D, E, H, M or coast may not send it" },
    { EDITION, "edition", "11|16",
      "a call is irregular if that edition of M.493 lacks it, or M.541 would not allow its working "
      "channel" },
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
    { WITHIN, "within", "NM",
      "only what is this near the own position, and distress whose position is unknown" },
    { ALARMING, "alarming", NULL, "only calls that sound the alarm; needs --mmsi" },
    { SINCE, "since", "WHEN",
      "only calls from then on: 2026-07-12T14:05Z, 2026-07-12, or a time ago such as 24h" },
    { UNTIL, "until", "WHEN", "only calls before then" },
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

static struct dsc_option all_options[1 + FORMATS_MAX + DSC_COUNT(OPTIONS)];

static struct dsc_program program = {
    .name = "dscdec",
    .summary = "Say what DSC calls mean. Reads symbol lines, NMEA, YaDD, bits, JSON and CSV.",
    .examples = "  dscdemod recording.wav | dscdec\n"
                "  dscenc test from=232012345 to=002320001 | dscdec -v\n"
                "  dscdec --not-type test,test-ack --dedupe 60 calls.sym\n"
                "  dscdemod --device USB | dscdec --cases --position 50.2,-1.5 --within 60\n"
                "  dscdec --json --mmsi 232012345 --position 50.2,-1.5 --alarming calls.sym\n",
    .usage = "dscdec [OPTION...] [FILE...]",
    .senior_names = "verbose json csv nmea yadd names strict class band type category status "
                    "station from to not-type not-category not-status not-station not-from "
                    "not-to with-position alarming dedupe mmsi position gpsd",
    .options = all_options,
    .print_more_help = print_types,
};

static void gather_options(void)
{
    size_t count = 0;
    all_options[count++].help = "Output (one readable line a call, unless a format is chosen)";
    for (int i = 0; formats[i]; i++) {
        const int id = formats[i] == &explanation_format ? VERBOSE : FORMAT + i;
        if (formats[i]->help)
            all_options[count++] =
                (struct dsc_option){ .id = id, .name = formats[i]->name, .help = formats[i]->help };
    }
    memcpy(all_options + count, OPTIONS, sizeof OPTIONS);
    program.option_count = count + DSC_COUNT(OPTIONS);
}

static uint32_t bit_of_name(const char *option, const char *typed, const char *const *names,
                            size_t count)
{
    const int index = dsc_name_index(typed, names, count);
    if (index < 0) {
        struct dsc_buffer problem = { 0 };
        dsc_unknown_name(typed, option + (strncmp(option, "not-", 4) == 0 ? 4 : 0), names, count,
                         &problem);
        dsc_usage_error("--%s: %s", option, dsc_buffer_text(&problem));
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
        struct dsc_buffer problem = { 0 };
        if (!stations_add(&selection->stations, item, &problem))
            dsc_usage_error("--%s '%s': %s", option, item, dsc_buffer_text(&problem));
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

static void set_format(struct dec_options *options, const struct format *format)
{
    const struct format *earlier = options->format;
    if (earlier == &json_format && format->has_json_form) {
        options->as_json = true;
    } else if (format == &json_format && earlier->has_json_form) {
        options->as_json = true;
        return;
    } else if (earlier != &text_format && earlier != format) {
        dsc_usage_error("choose one of --%s and --%s", earlier->name, format->name);
    }
    options->format = format;
}

static void read_position(const struct dsc_arguments *arguments, struct dsc_position *position)
{
    struct dsc_buffer problem = { 0 };
    if (!dsc_position_read(arguments->value, position, &problem))
        dsc_usage_error("--position '%s': %s", arguments->value, dsc_buffer_text(&problem));
}

static void take_option(struct dec_options *options, const struct dsc_arguments *arguments)
{
    const int id = arguments->id;
    switch (id) {
    case VERBOSE:
        set_format(options, &explanation_format);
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
    case EDITION:
        options->edition = dsc_option_edition(arguments);
        break;
    case WITH_POSITION:
        options->filter.needs_position = true;
        break;
    case WITHIN:
        options->filter.within_nm = dsc_known(dsc_option_number(arguments, 0, WITHIN_MAX_NM));
        break;
    case ALARMING:
        options->filter.needs_alarm = true;
        break;
    case SINCE:
        options->filter.since_ms = dsc_option_moment_ms(arguments);
        break;
    case UNTIL:
        options->filter.until_ms = dsc_option_moment_ms(arguments);
        break;
    case DEDUPE:
        options->dedupe_s = dsc_known(dsc_option_seconds(arguments, 0, DEDUPE_MAX_S));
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
        if (id >= FORMAT) {
            set_format(options, formats[id - FORMAT]);
            break;
        }
        const enum criterion criterion = (enum criterion)((id - WANTED) % CRITERION_COUNT);
        struct selection *side = id < UNWANTED ? options->filter.wanted : options->filter.unwanted;
        select_list(&side[criterion], criterion, arguments);
    }
    }
}

void dec_parse_options(int argc, char **argv, struct dec_options *options)
{
    options->format = &text_format;
    options->filter.since_ms = INT64_MIN;
    options->filter.until_ms = INT64_MAX;
    gather_options();
    struct dsc_arguments arguments = dsc_arguments_start(&program, argc, argv);
    while (dsc_next_option(&arguments))
        take_option(options, &arguments);
    options->files = arguments.operands;
    options->file_count = arguments.operand_count;
    if (options->filter.since_ms >= options->filter.until_ms)
        dsc_usage_error("--until must be later than --since; a date is the start of its day");
    if (options->filter.within_nm.known && !options->position.known && !options->use_gpsd)
        dsc_usage_error("--within needs --position or --gpsd, to know where the range is from");
    if (options->filter.needs_alarm && options->identities.stations.count == 0)
        dsc_usage_error("--alarming needs --mmsi, to know which calls are for this station");
}
