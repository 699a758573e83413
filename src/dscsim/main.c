/* dscsim: the operating procedures, as stations that exchange real calls. */
#include "base/number.h"
#include "dscsim/check/check.h"
#include "dscsim/live/live.h"
#include "dscsim/options.h"
#include "dscsim/scenario/edition.h"
#include "dscsim/scenario/statistics.h"
#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/help.h"
#include "host/output.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const struct scenario *need_scenario(const char *name)
{
    struct dsc_buffer problem = { 0 };
    const struct scenario *scenario = scenario_named(name, &problem);
    if (!scenario)
        dsc_usage_error("%s", dsc_buffer_text(&problem));
    return scenario;
}

static void list_scenario(const struct scenario *scenario)
{
    enum { INDENT = 28 };
    dsc_print_help_entry(scenario->name, INDENT, scenario->summary);
    for (const struct scenario_key *key = scenario->keys; key->id; key++) {
        char label[2 * INDENT];
        snprintf(label, sizeof label, "  %s=%s", sim_key(key->id)->key.name, key->preset);
        dsc_print_help_entry(label, INDENT, sim_key(key->id)->key.label);
    }
}

static void list(const struct sim_options *options)
{
    for (size_t i = 0; i < options->operand_count; i++)
        list_scenario(need_scenario(options->operands[i]));
    if (options->operand_count > 0)
        return;
    for (size_t i = 0; i < SCENARIO_COUNT; i++) {
        list_scenario(&SCENARIOS[i]);
        putchar('\n');
    }
    list_scenario(&WATCH_SCENARIO);
}

/* The operands are a scenario and its keys, or for --live perhaps only keys. */
static const struct scenario *configure(const struct sim_options *options,
                                        struct sim_settings *settings)
{
    size_t named = options->operand_count > 0 && !strchr(options->operands[0], '=');
    if (!named && options->use != USE_LIVE)
        dsc_usage_error("name a scenario first, such as distress or phone-vhf; --list shows them");
    const struct scenario *scenario = named ? need_scenario(options->operands[0]) : &WATCH_SCENARIO;

    struct dsc_buffer problem = { 0 };
    const struct conditions conditions = { .band = options->band,
                                           .edition = options->edition,
                                           .worst = options->worst,
                                           .whole_station = options->live.operator_path,
                                           .scripted = options->view == &SCRIPT_VIEW };
    if (!scenario_configure(scenario, &conditions, options->operands + named,
                            options->operand_count - named, settings, &problem) ||
        !scenario_fits_edition(scenario, settings, &problem))
        dsc_usage_error("%s", dsc_buffer_text(&problem));

    return scenario;
}

/* 0 when nothing limits it. */
static int output_width(void)
{
    const char *columns = getenv("COLUMNS");
    int64_t width = 0;
    struct winsize window;
    if (columns && dsc_parse_integer(columns, &width) && width > 0 && width <= INT16_MAX)
        return (int)width;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 ? window.ws_col : 0;
}

static void simulate(const struct sim_options *options)
{
    struct sim_settings settings;
    const struct scenario *scenario = configure(options, &settings);
    struct cast cast = scenario->cast(&settings);
    enum { TITLE_SIZE = 256 };
    char title[TITLE_SIZE];
    snprintf(title, sizeof title, "%c%s", toupper(*scenario->summary), scenario->summary + 1);

    struct stage stage = {
        .title = title, .cast = &cast, .settings = &settings, .width = output_width()
    };
    struct event_sink sink = { options->use == USE_RUN ? options->view->take : NULL, &stage };
    struct world *world = dsc_need_memory(world_create(&cast, &settings, options->seed, sink));
    if (options->use == USE_RUNS) {
        statistics_report(world, &options->losses, options->runs, options->view == &JSON_VIEW);
    } else {
        if (options->view->begin)
            options->view->begin(&stage);
        world_run(world, &options->losses);
    }
    world_destroy(world);
    dsc_buffer_free(&stage.out);
    dsc_buffer_free(&stage.scratch);
}

static const struct role *need_role(const struct cast *cast, const char *name)
{
    const char *names[CAST_MAX] = { NULL };
    for (int i = 0; i < cast->count; i++)
        names[i] = cast->roles[i].name;
    if (!name)
        dsc_usage_error("--live needs --station %s or --station %s", names[0], names[1]);
    int index = dsc_name_index(name, names, CAST_MAX);
    if (index < 0) {
        struct dsc_buffer problem = { 0 };
        dsc_unknown_name(name, "station of this scenario", names, CAST_MAX, &problem);
        dsc_usage_error("--station: %s", dsc_buffer_text(&problem));
    }
    return &cast->roles[index];
}

static struct role whole_station(const struct sim_options *options, struct sim_settings *settings)
{
    const struct identities *identities = &options->live.identities;
    if (identities->count == 0 || options->station)
        dsc_usage_error("--live needs --mmsi, or else a scenario and --station");
    if (dsc_mmsi_kind(identities->mmsi[0]) == DSC_KIND_GROUP)
        dsc_usage_error(
            "--mmsi: expected the MMSI of one station too, since a group does not answer");
    settings->ship = identities->mmsi[0];
    return (struct role){ "station", .mmsi = settings->ship };
}

static struct role scenario_station(const struct sim_options *options,
                                    const struct scenario *scenario,
                                    const struct sim_settings *settings)
{
    if (scenario->live == NOT_LIVE)
        dsc_usage_error("%s cannot run live: it has no DSC calls", scenario->name);
    if (scenario->live == LIVE_BY_HAND && !options->live.operator_path)
        dsc_usage_error("%s runs live only with --operator: distress calls are started and "
                        "acknowledged only by hand (M.541 Annex 1, 3.3)",
                        scenario->name);
    if (options->live.identities.count > 0)
        dsc_usage_error("in a scenario, the keys ship= and coast= take the place of --mmsi");
    struct cast cast = scenario->cast(settings);
    return *need_role(&cast, options->station);
}

/* Two stations with one seed would choose the same random waits, and collide every time. */
static void go_live(const struct sim_options *options)
{
    struct sim_settings settings;
    const struct scenario *scenario = configure(options, &settings);
    struct role role = scenario->cast ? scenario_station(options, scenario, &settings)
                                      : whole_station(options, &settings);
    struct live_options live = options->live;
    live.by_hand = scenario->live == LIVE_BY_HAND;
    if (live.identities.count == 0)
        live.identities = (struct identities){ 1, { role.mmsi } };
    uint64_t seed = options->has_seed ? options->seed : (uint64_t)dsc_utc_now_ms() ^ role.mmsi;
    live_run(&role, &settings, &options->losses, seed, &live);
}

int main(int argc, char **argv)
{
    struct sim_options options;
    sim_options_read(argc, argv, &options);
    switch (options.use) {
    case USE_LIST:
        list(&options);
        break;
    case USE_CHECK:
        check_logs(options.operands, options.operand_count,
                   &(struct check_options){ options.band, options.edition, options.skew_ms,
                                            options.view == &JSON_VIEW, options.verbose });
        break;
    case USE_LIVE:
        go_live(&options);
        break;
    default:
        simulate(&options);
    }
    return dsc_finish();
}
