/* Every scenario, in its variants, under every pattern of losses among its first ten calls. */
#include "../unit.h"

#include "call/parse.h"
#include "dscsim/check/rules.h"
#include "dscsim/scenario/scenarios.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CALLS_VARIED = 10, EDITION_STRIDE = 11, WORDS_MAX = 8, ENTRIES_MAX = 256 };

/* Without loss, each of these ends with all its calls answered. */
static const char *const ANSWERED[] = {
    "distress",
    "distress band=hf",
    "distress freq_khz=8414.5,12577",
    "distress attempt=multi",
    "distress cancel=1",
    "distress attempt=multi cancel=20",
    "distress silence=60",
    "distress attempt=multi silence=60",
    "relay",
    "relay silence=60",
    "relay-vhf",
    "relay-coast",
    "relay-coast band=hf",
    "relay-behalf",
    "relay-behalf band=hf casualty=unknown",
    "voice-ack",
    "voice-ack band=hf",
    "mob",
    "mob fix=0",
    "mob position=unknown",
    "mob loop=closed",
    "mob loop=closed recover=never",
    "mob loop=closed cancel=100",
    "urgency",
    "urgency band=hf",
    "urgency called=coast",
    "safety",
    "safety band=hf",
    "safety called=ship band=hf",
    "test",
    "test band=hf called=ship tries=3",
    "position",
    "position band=hf reply=unable",
    "poll tries=7",
    "poll band=hf answer=manual",
    "routine tries=4",
    "routine answer=auto band=hf",
    "routine caller=coast tries=7",
    "routine caller=coast answer=auto",
    "routine called=ship band=hf",
    "routine reply=other",
    "routine reply=other accept=no band=hf",
    "routine called=ship reply=other accept=no",
    "routine reply=unable",
    "routine reply=unable ready=never band=hf",
    "routine caller=coast reply=unable",
    "routine called=ship reply=unable band=hf",
    "routine caller=coast delay=320",
    "routine occupied=20",
    "phone-vhf",
    "phone-vhf tries=3",
    "phone-vhf clear=coast",
    "phone-vhf mode=simplex talk=100",
    "phone-vhf mode=simplex talk=100 keying=never",
    "phone-vhf busy=60",
    "phone-vhf busy=3",
    "phone-vhf busy=forever tries=2",
    "phone-vhf busy=30 queue=no tries=2",
    "phone-vhf reply=unable",
    "phone-vhf ring=never",
    "phone-vhf line=busy",
    "phone-vhf line=busy mode=simplex",
    "phone-vhf fade=20",
    "phone-vhf fade=20 mode=simplex",
    "phone-vhf fade=20 fade_for=3",
    "phone-vhf occupied=7",
    "phone-vhf-inbound",
    "phone-vhf-inbound clear=coast mode=simplex",
    "phone-vhf-inbound ring=0",
    "phone-vhf-inbound ring=never",
    "phone-vhf-inbound reply=unable",
    "phone-vhf-inbound busy=10",
    "phone-vhf-inbound occupied=100",
    "phone-hf",
    "phone-hf tries=3",
    "phone-hf clear=coast",
    "phone-hf rx_khz=1734 tx_khz=2090",
    "phone-hf snr=10",
    "phone-hf snr=10 alternative_snr=10",
    "phone-hf snr=10 alternative=no",
    "phone-hf reply=other snr=10",
    "phone-hf reply=unable reason=unable-channel",
    "phone-hf busy=30 tries=2",
    "phone-hf ring=never",
    "phone-hf line=busy",
    "phone-hf-inbound",
    "phone-hf-inbound snr=10 clear=coast",
    "phone-hf-inbound reply=unable",
    "phone-hf-inbound busy=10",
    "voice-2182",
    "voice-2182 category=distress",
    "voice-2182 category=distress silence=60",
    "voice-2182 minute=29",
    "voice-2182 category=safety",
};

/* What a receiver that missed nothing would log, and what is seen of the working channel. */
struct witness {
    struct entry entries[ENTRIES_MAX];
    size_t count;
    int engaged;
    unsigned irregular, unheard, breaches, doubtful;
    const char *clause;
};

static void watch(void *context, const struct sim_event *event)
{
    struct witness *witness = context;
    assert_non_null(event->clause);
    witness->engaged += (event->kind == EVENT_ENGAGE) - (event->kind == EVENT_RELEASE);
    if (event->kind != EVENT_SEND || event->signal->speech)
        return;
    struct dsc_parsed parsed;
    dsc_parse(&event->signal->sequence, event->signal->band, &parsed);
    if (parsed.status != DSC_STATUS_OK && witness->irregular++ == 0)
        witness->clause = event->clause;
    struct entry heard = {
        .start_ms = event->t_ms, .hz = event->hz, .line = witness->count, .is_lost = event->doomed
    };
    assert_true(witness->count + ENTRIES_A_CALL <= ENTRIES_MAX);
    witness->count += entries_of_call(&event->signal->sequence, &parsed.call, heard,
                                      witness->entries + witness->count);
}

static void count_finding(void *context, const struct entry *entry, const struct entry *earlier,
                          const struct finding *finding)
{
    struct witness *witness = context;
    (void)entry, (void)earlier;
    if (finding->breach == BREACH_NOT_HEARD) {
        witness->unheard++;
    } else {
        witness->breaches++;
        witness->doubtful += finding->doubtful;
        witness->clause = finding->clause;
    }
}

static void apply_rules(struct witness *witness)
{
    struct rules rules = { .findings = { .take = count_finding, .context = witness } };
    qsort(witness->entries, witness->count, sizeof *witness->entries, entry_order);
    for (size_t i = 0; i < witness->count; i++)
        rules_take(&rules, &witness->entries[i]);
    rules_finish(&rules);
}

static const struct scenario *configure(const char *command, struct sim_settings *settings)
{
    char text[128];
    char *words[WORDS_MAX] = { text };
    size_t count = 0;
    snprintf(text, sizeof text, "%s", command);
    for (char *rest = text; rest; count++)
        words[count] = strsep(&rest, " ");

    struct dsc_buffer problem = { 0 };
    const struct scenario *scenario = scenario_named(words[0], &problem);
    if (!scenario || !scenario_configure(scenario, &(struct conditions){ 0 }, words + 1, count - 1,
                                         settings, &problem))
        fail_msg("%s: %s", command, dsc_buffer_text(&problem));
    return scenario;
}

static const char *fault_of(const struct outcome *outcome, const struct witness *witness,
                            unsigned pattern)
{
    if (outcome->stuck || outcome->stopped)
        return "a station never came to rest";
    if (witness->engaged)
        return "the working channel stayed engaged";
    if (witness->irregular)
        return "a call broke the tables";
    if (witness->breaches)
        return "a station broke a rule";
    return pattern == 0 && witness->unheard ? "a call went unanswered" : NULL;
}

static unsigned faults_in_patterns(const char *command, bool worst, enum dsc_edition edition)
{
    static struct witness witness;
    struct sim_settings settings;
    struct cast cast = configure(command, &settings)->cast(&settings);
    settings.worst = worst;
    settings.edition = edition;
    struct world *world = world_create(&cast, &settings, 1, (struct event_sink){ watch, &witness });
    assert_non_null(world);

    unsigned faults = 0;
    for (unsigned pattern = 0; pattern < 1U << CALLS_VARIED;
         pattern += edition ? EDITION_STRIDE : 1) {
        struct losses losses = { 0 };
        for (unsigned call = 1; call <= CALLS_VARIED; call++)
            if (pattern >> (call - 1) & 1)
                losses.drops[losses.drop_count++] = call;
        witness = (struct witness){ .clause = "" };
        struct outcome outcome = world_run(world, &losses);
        apply_rules(&witness);
        const char *fault = fault_of(&outcome, &witness, pattern);
        if (fault && faults++ == 0)
            print_error("%s%s%s, losses %#x: %s %s\n", command, worst ? " (worst)" : "",
                        edition ? " (16)" : "", pattern, fault, witness.clause);
    }
    world_destroy(world);
    return faults;
}

static void no_pattern_of_losses_leaves_anything_hanging(void **state)
{
    (void)state;
    unsigned faults = 0;
    for (size_t i = 0; i < DSC_COUNT(ANSWERED); i++)
        faults += faults_in_patterns(ANSWERED[i], false, DSC_EDITION_EITHER) +
                  faults_in_patterns(ANSWERED[i], true, DSC_EDITION_EITHER) +
                  faults_in_patterns(ANSWERED[i], i % 2, DSC_EDITION_16);
    assert_int_equal(faults, 0);
}

static void a_receiver_that_misses_calls_accuses_nobody(void **state)
{
    (void)state;
    static struct witness whole, part;
    for (size_t i = 0; i < DSC_COUNT(ANSWERED); i++) {
        struct sim_settings settings;
        struct cast cast = configure(ANSWERED[i], &settings)->cast(&settings);

        whole = (struct witness){ 0 };
        struct world *world =
            world_create(&cast, &settings, 1, (struct event_sink){ watch, &whole });
        world_run(world, &(struct losses){ 0 });
        world_destroy(world);

        for (unsigned missed = 0; missed < 1U << CALLS_VARIED; missed++) {
            part.count = part.breaches = part.doubtful = 0;
            for (size_t call = 0; call < whole.count; call++)
                if (call >= CALLS_VARIED || !(missed >> call & 1))
                    part.entries[part.count++] = whole.entries[call];
            apply_rules(&part);
            if (part.breaches > part.doubtful)
                fail_msg("%s, missing %#x: %s", ANSWERED[i], missed, part.clause);
        }
    }
}

static void every_scenario_is_among_the_variants(void **state)
{
    (void)state;
    for (size_t i = 0; i < SCENARIO_COUNT; i++) {
        bool found = false;
        for (size_t j = 0; j < DSC_COUNT(ANSWERED); j++) {
            struct sim_settings settings;
            found |= configure(ANSWERED[j], &settings) == &SCENARIOS[i];
        }
        assert_true(found);
    }
}

static void wait_for_ever(struct station *station)
{
    station->phase = AT_REST + 1;
}

static void hold_a_channel(struct station *station)
{
    station_engage(station, DSC_CHANNEL_70_HZ, "none");
}

static void a_faulty_procedure_is_seen_to_be_stuck(void **state)
{
    (void)state;
    const struct procedure faulty[] = { { .start = wait_for_ever }, { .start = hold_a_channel } };
    for (size_t i = 0; i < DSC_COUNT(faulty); i++) {
        struct sim_settings settings;
        configure("test", &settings);
        struct cast cast = { 1, { { .procedure = &faulty[i] } } };
        struct world *world = world_create(&cast, &settings, 1, (struct event_sink){ 0 });
        assert_true(world_run(world, &(struct losses){ 0 }).stuck);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_pattern_of_losses_leaves_anything_hanging),
        cmocka_unit_test(a_receiver_that_misses_calls_accuses_nobody),
        cmocka_unit_test(every_scenario_is_among_the_variants),
        cmocka_unit_test(a_faulty_procedure_is_seen_to_be_stuck),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
