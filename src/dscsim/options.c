#include "dscsim/options.h"

#include "dscsim/check/entry.h"
#include "dscsim/scenario/scenarios.h"
#include "dscsim/scenario/statistics.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/options.h"
#include "text/vocabulary.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

enum { SKEW_MAX_S = 120 };

enum {
    VERBOSE = 'v',
    JSON = DSC_LONG_ONLY,
    SVG,
    SYMBOLS,
    SCRIPT,
    RUNS,
    LIST,
    BAND,
    EDITION,
    TIMING,
    DROP,
    LOSS,
    SEED,
    CHECK,
    SKEW,
    LIVE,
    STATION,
    MMSI,
    OPERATOR,
    GPSD,
    OPTION_END,
};

static const struct dsc_option OPTIONS[] = {
    { .help = "Output, instead of the timeline" },
    { JSON, "json", NULL, "one JSON object an event; also for --runs, --check and --live" },
    { SVG, "svg", NULL, "a sequence diagram" },
    { SYMBOLS, "symbols", NULL, "the calls sent, as symbol lines for dscmod" },
    { SCRIPT, "script", NULL, "what is spoken, word for word" },
    { RUNS, "runs", "N", "the success rate, set-up time and channel occupancy of N runs" },
    { LIST, "list", NULL, "the scenarios, or the one named, with their keys" },
    { .help = "Conditions" },
    { BAND, "band", "BAND", "hf (MF/HF) or vhf, unless a key or a line says otherwise" },
    { EDITION, "edition", "11|16",
      "only the calls of that edition of M.493; with 16, stations follow its Annex 4" },
    { TIMING, "timing", "WHICH", "typical, or worst: as the standards' timing tables assume" },
    { DROP, "drop", "N", "lose the Nth call sent, counted from 1; may be repeated" },
    { LOSS, "loss", "P", "lose each call with this probability, from 0 to 1" },
    { SEED, "seed", "N", "other random losses and waits (1)" },
    { .help = "Real signals" },
    { CHECK, "check", NULL, "report breaches of the procedures in logs of symbol lines" },
    { SKEW, "skew", "TIME", "how far two sources' times for one call may differ (15)" },
    { LIVE, "live", NULL, "run one station on the wall clock, symbol lines in and out" },
    { STATION, "station", "NAME", "which station of the scenario --live runs: ship, coast, other" },
    { MMSI, "mmsi", "MMSI",
      "the identities and groups for which --live answers, with no scenario; may be repeated" },
    { OPERATOR, "operator", "FILE",
      "take a person's commands from /dev/tty, a FIFO or a file; help lists them" },
    { GPSD, "gpsd", "[=HOST[:PORT]]", "follow the station's position from gpsd" },
    { VERBOSE, "verbose", NULL,
      "the steps of --live, or the totals of --check, on standard error" },
};

static void print_scenarios(void)
{
    enum { INDENT = 22 };
    printf("\nScenarios:\n");
    for (size_t i = 0; i < SCENARIO_COUNT; i++) {
        char label[INDENT + 1];
        snprintf(label, sizeof label, "  %s", SCENARIOS[i].name);
        dsc_print_help_entry(label, INDENT, SCENARIOS[i].summary);
    }
}

static const struct dsc_program PROGRAM = {
    .name = "dscsim",
    .summary = "run the operating procedures of Digital Selective Calling between stations",
    .examples = "  dscsim distress band=hf --drop 6\n"
                "  dscsim --svg phone-vhf busy=60 > ring-back.svg\n"
                "  dscsim --runs 10000 --loss 0.4 phone-hf\n"
                "  dscsim --symbols routine | dscsim --check -v\n"
                "  dscenc test from=232012345 to=002320001 | dscsim --live --mmsi 002320001\n",
    .usage = "dscsim [OPTION]... SCENARIO [KEY=VALUE]...\n"
             "       dscsim --check [FILE]...\n"
             "       dscsim --live [--operator FILE] --mmsi MMSI [KEY=VALUE]...\n"
             "       dscsim --live [--operator FILE] --station NAME SCENARIO [KEY=VALUE]...",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "json svg symbols runs list band timing drop loss seed check live station "
                    "mmsi verbose",
    .print_more_help = print_scenarios,
};

#define WITH(use) (1U << (use))

/* The uses with which an option means something. */
static unsigned uses_of(int id)
{
    switch (id) {
    case SVG:
    case SCRIPT:
        return WITH(USE_RUN);
    case SYMBOLS:
        return WITH(USE_RUN) | WITH(USE_LIVE);

    case RUNS:
        return WITH(USE_RUNS);
    case LIST:
        return WITH(USE_LIST);
    case CHECK:
    case SKEW:
        return WITH(USE_CHECK);
    case JSON:
    case EDITION:
    case BAND:
        return ~WITH(USE_LIST);
    case TIMING:
    case DROP:
    case LOSS:
    case SEED:
        return WITH(USE_RUN) | WITH(USE_RUNS) | WITH(USE_LIVE);
    case VERBOSE:
        return WITH(USE_CHECK) | WITH(USE_LIVE);
    default:
        return WITH(USE_LIVE);
    }
}

static void refuse_strays(const bool given[OPTION_END], enum sim_use use)
{
    static const char *const USES[] = { "a simulated run", "--runs", "--list", "--check",
                                        "--live" };
    for (size_t i = 0; i < DSC_COUNT(OPTIONS); i++)
        if (OPTIONS[i].name && given[OPTIONS[i].id] && !(uses_of(OPTIONS[i].id) & WITH(use)))
            dsc_usage_error("--%s does not go with %s", OPTIONS[i].name, USES[use]);
    if (use != USE_LIVE && given[JSON] + given[SVG] + given[SYMBOLS] + given[SCRIPT] > 1)
        dsc_usage_error("choose one of --json, --svg, --symbols and --script");
}

static void add_drop(const struct dsc_arguments *arguments, struct losses *losses)
{
    if (losses->drop_count == DROPS_MAX)
        dsc_usage_error("--drop can be given at most %d times", DROPS_MAX);
    losses->drops[losses->drop_count++] = (unsigned)dsc_option_integer(arguments, 1, INT_MAX);
}

/* The first place is kept for a station's own identity, since a group does not answer. */
static void add_identity(const struct dsc_arguments *arguments, struct identities *identities)
{
    uint32_t mmsi = 0;
    struct dsc_buffer problem = { 0 };
    if (!dsc_mmsi_read(arguments->value, &mmsi, &problem))
        dsc_usage_error("--mmsi %s: %s", arguments->value, dsc_buffer_text(&problem));
    if (identities->count == IDENTITIES_MAX)
        dsc_usage_error("--mmsi can be given at most %d times", IDENTITIES_MAX);
    identities->mmsi[identities->count++] = mmsi;
    if (dsc_mmsi_kind(identities->mmsi[0]) == DSC_KIND_GROUP) {
        identities->mmsi[identities->count - 1] = identities->mmsi[0];
        identities->mmsi[0] = mmsi;
    }
}

static void take_value(const struct dsc_arguments *arguments, struct sim_options *options)
{
    static const char *const TIMINGS[] = { "typical", "worst" };
    switch (arguments->id) {
    case RUNS:
        options->runs = dsc_option_integer(arguments, 1, RUNS_MAX);
        break;
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case TIMING:
        options->worst = dsc_option_choice(arguments, TIMINGS, DSC_COUNT(TIMINGS)) == 1;
        break;
    case DROP:
        for (struct dsc_arguments item = *arguments; dsc_next_item(&item);)
            add_drop(&item, &options->losses);
        break;
    case LOSS:
        options->losses.probability = dsc_option_number(arguments, 0, 1);
        break;
    case SEED:
        options->seed = (uint64_t)dsc_option_integer(arguments, 0, INT64_MAX);
        break;
    case EDITION:
        options->edition = dsc_option_edition(arguments);
        break;
    case SKEW:
        options->skew_ms = llround(SECOND_MS * dsc_option_seconds(arguments, 0, SKEW_MAX_S));
        break;
    case STATION:
        options->station = arguments->value;
        break;
    case MMSI:
        for (struct dsc_arguments item = *arguments; dsc_next_item(&item);)
            add_identity(&item, &options->live.identities);
        break;
    case OPERATOR:
        if (strcmp(arguments->value, "-") == 0 || strcmp(arguments->value, "/dev/stdin") == 0)
            dsc_option_expected(arguments,
                                "/dev/tty, a FIFO or a file; standard input is the receiver");
        options->live.operator_path = arguments->value;
        break;
    case GPSD:
        options->live.follows_gpsd = true;
        options->live.gpsd_address = arguments->value;
        break;
    default:
        break;
    }
}

void sim_options_read(int argc, char **argv, struct sim_options *options)
{
    bool given[OPTION_END] = { false };
    *options = (struct sim_options){ .seed = 1, .skew_ms = USUAL_SKEW_MS };
    struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
    while (dsc_next_option(&arguments)) {
        given[arguments.id] = true;
        take_value(&arguments, options);
    }
    options->operands = arguments.operands;
    options->operand_count = arguments.operand_count;
    options->verbose = options->live.verbose = given[VERBOSE];
    options->has_seed = given[SEED];
    options->live.json = !given[JSON] ? NO_JSON : given[SYMBOLS] ? JSON_TO_ERRORS : JSON_TO_OUTPUT;
    options->view = given[JSON]      ? &JSON_VIEW
                    : given[SVG]     ? &SVG_VIEW
                    : given[SYMBOLS] ? &SYMBOLS_VIEW
                    : given[SCRIPT]  ? &SCRIPT_VIEW
                                     : &TIMELINE_VIEW;
    options->use = given[LIST]    ? USE_LIST
                   : given[CHECK] ? USE_CHECK
                   : given[LIVE]  ? USE_LIVE
                   : given[RUNS]  ? USE_RUNS
                                  : USE_RUN;
    refuse_strays(given, options->use);
}
