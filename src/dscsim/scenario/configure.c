/* From a scenario's presets and the user's words to settings that make sense together. */
#include "dscsim/scenario/scenarios.h"

#include <stdio.h>
#include <string.h>

enum {
    SIMULATED_START_MS = 14 * HOUR_MS + 5 * MINUTE_MS, /* the time in an alert */
    USUAL_SILENCE_MS = 10 * MINUTE_MS,
    WORD_SHOWN = 60,
};

/* Which keys the user gave, since a preset gives way where a choice would be a contradiction. */
struct given {
    enum dsc_band band;
    const struct sim_key *on_band[DSC_BAND_VHF + 1];
    bool called;
};

static enum sim_key_id key_named(const struct scenario *scenario, const char *name,
                                 struct dsc_buffer *problem)
{
    const char *names[SCENARIO_KEYS_MAX];
    size_t count = 0;
    for (; scenario->keys[count].id; count++)
        names[count] = sim_key(scenario->keys[count].id)->key.name;
    int index = dsc_name_index(name, names, count);
    if (index >= 0)
        return scenario->keys[index].id;
    if (dsc_same_name(name, "band"))
        return KEY_BAND; /* so that any scenario may be told the band that it has anyway */
    char what[WORD_SHOWN];
    snprintf(what, sizeof what, "key of %s", scenario->name);
    dsc_unknown_name(name, what, names, count, problem);
    return KEY_NONE;
}

/* `value` is NULL for a word that has none. */
static bool apply(const struct scenario *scenario, const char *name, const char *value,
                  struct sim_settings *settings, struct given *given, struct dsc_buffer *problem)
{
    enum sim_key_id id = key_named(scenario, name, problem);
    if (id == KEY_NONE)
        return false;

    const struct sim_key *key = sim_key(id);
    if (!value)
        return dsc_complain(problem, "%s: expected %s=VALUE: %s", key->key.name, key->key.name,
                            key->key.label);
    if (!dsc_key_set(&key->key, value, settings, problem))
        return dsc_blame(problem, "%s: ", key->key.name);
    given->on_band[key->band] = key;
    given->called |= id == KEY_CALLED || id == KEY_CALLED_OR_ALL;
    if (id == KEY_BAND)
        given->band = settings->band;
    return true;
}

static bool apply_word(const struct scenario *scenario, const char *word,
                       struct sim_settings *settings, struct given *given,
                       struct dsc_buffer *problem)
{
    char name[WORD_SHOWN];
    size_t length = strcspn(word, "=");
    snprintf(name, sizeof name, "%.*s", (int)(length < sizeof name ? length : sizeof name), word);
    return apply(scenario, name, word[length] ? word + length + 1 : NULL, settings, given, problem);
}

static bool preset(const struct scenario *scenario, struct sim_settings *settings,
                   struct dsc_buffer *problem)
{
    for (const struct scenario_key *key = scenario->keys; key->id; key++)
        if (!dsc_key_set(&sim_key(key->id)->key, key->preset, settings, problem))
            return false;
    return true;
}

static bool settle_band(const struct scenario *scenario, struct given *given,
                        struct sim_settings *settings, struct dsc_buffer *problem)
{
    if (settings->multi_frequency)
        given->on_band[DSC_BAND_HF] = sim_key(KEY_ATTEMPT);
    if (scenario->band && given->band && given->band != scenario->band)
        return dsc_complain(problem, "%s has only band=%s", scenario->name,
                            dsc_band_name(scenario->band));
    settings->band = scenario->band ? scenario->band : given->band;
    if (!settings->band)
        settings->band = given->on_band[DSC_BAND_HF] ? DSC_BAND_HF : DSC_BAND_VHF;

    enum dsc_band unused = settings->band == DSC_BAND_HF ? DSC_BAND_VHF : DSC_BAND_HF;
    if (!given->on_band[unused] || scenario == &WATCH_SCENARIO) /* which answers on either */
        return true;
    return dsc_complain(problem, "%s: only for band=%s", given->on_band[unused]->key.name,
                        dsc_band_name(unused));
}

static bool settle_frequencies(const struct scenario *scenario, struct sim_settings *settings,
                               struct dsc_buffer *problem)
{
    struct frequency_list *list = &settings->frequencies;
    int32_t usual_hz = scenario->distress_hz ? scenario->distress_hz : DSC_HF_8_DISTRESS_HZ;
    if (list->count == 0 && settings->multi_frequency)
        *list = DISTRESS_FREQUENCIES;
    else if (list->count == 0)
        frequency_list_add(list, settings->band == DSC_BAND_HF ? usual_hz : DSC_CHANNEL_70_HZ);
    if (settings->multi_frequency && !(frequency_listed(list, DSC_MF_DISTRESS_HZ) &&
                                       frequency_listed(list, DSC_HF_8_DISTRESS_HZ)))
        return dsc_complain(problem,
                            "freq_khz: attempt=multi needs 2187.5 and 8414.5 (M.493 11.1)");
    return true;
}

static bool settle_stations(const struct scenario *scenario, const struct given *given,
                            struct sim_settings *settings, struct dsc_buffer *problem)
{
    if (settings->caller == PARTY_COAST && settings->called == PARTY_COAST) {
        if (given->called)
            return dsc_complain(problem, "called: a coast station calls a ship");
        settings->called = PARTY_SHIP;
    }
    if (settings->other && settings->other == settings->ship)
        return dsc_complain(problem, "ship and other need different MMSIs");
    if ((settings->called != PARTY_ALL && !scenario->calls_area) || settings->band != DSC_BAND_HF)
        return true;
    if (!settings->position.known)
        return dsc_complain(problem, "position: a call to an area needs one");
    if (dsc_area_around(&settings->position, DSC_AREA_DEFAULT_RANGE_NM).width_deg >
        DSC_AREA_SIDE_MAX_DEG)
        return dsc_complain(problem, "position: too near a pole for an area of 500 NM around it");
    return true;
}

bool scenario_configure(const struct scenario *scenario, const struct conditions *conditions,
                        char *const *words, size_t count, struct sim_settings *settings,
                        struct dsc_buffer *problem)
{
    *settings = (struct sim_settings){
        .worst = conditions->worst,
        .edition = conditions->edition,
        .request = scenario->request,
        .category = scenario->category,
        .start_utc_ms = SIMULATED_START_MS,
        .channel = USUAL,
        .rx_hz = USUAL,
        .tx_hz = USUAL,
        .delay_ms = USUAL,
        .ready_ms = NEVER,
        .cancel_ms = NEVER,
        .nature = DSC_NATURE_UNDESIGNATED,
        .keying_ms = NEVER,
        .silence_ms = NEVER,
        .fade_ms = NEVER,
        .until_ms = NEVER,
    };
    if ((conditions->whole_station && !preset(&WATCH_SCENARIO, settings, problem)) ||
        !preset(scenario, settings, problem))
        return false;

    struct given given = { .band = conditions->band };
    for (size_t i = 0; i < count; i++)
        if (!apply_word(scenario, words[i], settings, &given, problem))
            return false;
    if (settings->silence_ms == USUAL)
        settings->silence_ms = conditions->scripted ? USUAL_SILENCE_MS : NEVER;
    settings->proposes_channel = settings->reply == REPLY_OTHER; /* or there is none to overrule */
    return settle_band(scenario, &given, settings, problem) &&
           settle_frequencies(scenario, settings, problem) &&
           settle_stations(scenario, &given, settings, problem);
}

bool scenario_amend(const struct scenario *scenario, const struct dsc_pairs *pairs,
                    struct sim_settings *settings, struct dsc_buffer *problem)
{
    const struct sim_settings before = *settings;
    struct given given = { 0 };
    settings->frequencies.count = 0;
    for (size_t i = 0; i < pairs->count; i++)
        if (!apply(scenario, pairs->at[i].key, pairs->at[i].value, settings, &given, problem))
            return false;
    if (!given.band && !given.on_band[DSC_BAND_HF] && !settings->multi_frequency && !scenario->band)
        given.band = before.band;
    if (!settle_band(scenario, &given, settings, problem))
        return false;
    if (settings->frequencies.count == 0 && settings->band == before.band &&
        settings->multi_frequency == before.multi_frequency)
        settings->frequencies = before.frequencies;
    return settle_frequencies(scenario, settings, problem);
}
