#include "dscsim/scenario/scenarios.h"

#include "dscsim/procedures/procedures.h"

static struct role ship(const struct sim_settings *settings, const struct procedure *procedure)
{
    return (struct role){ "ship", procedure, settings->ship, .peer = settings->coast };
}

static struct role coast(const struct sim_settings *settings, const struct procedure *procedure)
{
    return (struct role){ "coast", procedure, settings->coast, .peer = settings->ship };
}

static struct role other(const struct sim_settings *settings, const struct procedure *procedure)
{
    return (struct role){ "other", procedure, settings->other, .peer = settings->coast };
}

static struct cast pair(struct role caller, struct role called)
{
    caller.initiates = true;
    caller.peer = called.mmsi;
    called.peer = caller.mmsi;
    return (struct cast){ 2, { caller, called } };
}

static struct cast distress(const struct sim_settings *settings)
{
    return pair(ship(settings, &CASUALTY_PROCEDURE), coast(settings, &RESCUER_PROCEDURE));
}

/* The ship in distress and the coast station are out of each other's range. */
static struct cast relay(const struct sim_settings *settings)
{
    struct cast cast = pair(ship(settings, &CASUALTY_PROCEDURE), other(settings, &RELAY_PROCEDURE));
    cast.roles[cast.count++] = coast(settings, &RESCUER_PROCEDURE);
    cast.roles[0].out_of_range = 1U << 2;
    cast.roles[1].peer = settings->coast;
    cast.roles[2].out_of_range = 1U << 0;
    return cast;
}

/* The second ship is too far away to hear the casualty, and learns of it from the coast station. */
static struct cast coast_relay(const struct sim_settings *settings)
{
    struct cast cast = distress(settings);
    cast.roles[cast.count++] = other(settings, &ASSISTING_PROCEDURE);
    cast.roles[0].out_of_range = 1U << 2;
    cast.roles[0].is_incidental = true;
    cast.roles[1].relays = true;
    cast.roles[2].out_of_range = 1U << 0;
    return cast;
}

static struct cast relay_on_behalf(const struct sim_settings *settings)
{
    return pair(other(settings, &RELAYING_PROCEDURE), coast(settings, &RESCUER_PROCEDURE));
}

static struct cast vhf_relay(const struct sim_settings *settings)
{
    struct cast cast = relay(settings);
    cast.roles[0].is_incidental = true;
    cast.roles[1].procedure = &ASSISTING_PROCEDURE;
    cast.roles[1].relays = true;
    return cast;
}

static struct cast voice_ack(const struct sim_settings *settings)
{
    struct cast cast = distress(settings);
    cast.roles[cast.count++] = other(settings, &ASSISTING_PROCEDURE);
    cast.roles[0].is_incidental = true;
    return cast;
}

static struct cast mob(const struct sim_settings *settings)
{
    struct role device = { "device", &MOB_PROCEDURE, .mmsi = settings->device };
    if (!settings->closed_loop)
        return pair(device, coast(settings, &RESCUER_PROCEDURE));
    struct cast cast = pair(device, ship(settings, &RESCUER_PROCEDURE));
    cast.roles[cast.count++] = coast(settings, &RESCUER_PROCEDURE);
    return cast;
}

static struct cast exchange(const struct sim_settings *settings)
{
    const struct procedure *procedure =
        settings->called == PARTY_ALL ? &ANNOUNCEMENT_PROCEDURE : &INDIVIDUAL_PROCEDURE;
    if (settings->caller == PARTY_COAST)
        return pair(coast(settings, procedure), ship(settings, procedure));
    return pair(ship(settings, procedure),
                (settings->called == PARTY_SHIP ? other : coast)(settings, procedure));
}

static struct cast outbound(const struct sim_settings *settings)
{
    bool hf = settings->band == DSC_BAND_HF;
    return pair(ship(settings, hf ? &HF_PHONE_SHIP_PROCEDURE : &VHF_PHONE_SHIP_PROCEDURE),
                coast(settings, hf ? &HF_PHONE_COAST_PROCEDURE : &VHF_PHONE_COAST_PROCEDURE));
}

static struct cast inbound(const struct sim_settings *settings)
{
    struct cast cast = outbound(settings);
    cast.roles[0].initiates = false;
    return pair(cast.roles[1], cast.roles[0]);
}

static struct cast voice(const struct sim_settings *settings)
{
    return pair(ship(settings, &VOICE_CALLER_PROCEDURE), coast(settings, &VOICE_WATCH_PROCEDURE));
}

/* clang-format off */
#define STATIONS { KEY_SHIP, "232012345" }, { KEY_COAST, "002320001" }
#define OTHER { KEY_OTHER, "235067890" }
#define POSITION { KEY_POSITION, "50.205,-1.50833" }
#define SHIP_NAMES { KEY_SHIP_NAME, "Albatross" }, { KEY_SHIP_CALL_SIGN, "none" }
#define NAMES SHIP_NAMES, { KEY_COAST_NAME, "Northpoint" }, { KEY_MESSAGE, "none" }
#define OTHER_NAMES { KEY_OTHER_NAME, "Petrel" }, { KEY_OTHER_CALL_SIGN, "none" }
#define TRAFFIC(silence) NAMES, { KEY_PERSONS, "0" }, { KEY_SILENCE, silence }
#define RESCUE(silence) STATIONS, OTHER, POSITION, { KEY_NATURE, "sinking" }, TRAFFIC(silence), \
    OTHER_NAMES, { KEY_UNTIL, "7200" }
#define PARTIES(caller, key, called) \
    { KEY_BAND, "vhf" }, { KEY_CALLER, caller }, { key, called }, STATIONS, OTHER
#define ANSWERING(answer) { KEY_ANSWER, answer }, { KEY_DELAY, "usual" }, { KEY_TRIES, "1" }
#define HF_WORKING { KEY_RX, "usual" }, { KEY_TX, "usual" }
#define PHONE(reply) STATIONS, { KEY_NUMBER, "0123456789" }, { KEY_BUSY, "0" }, { reply, "able" }, \
    { KEY_REASON, "no-reason" }, { KEY_TALK, "30" }, { KEY_CLEAR, "ship" }, { KEY_OCCUPIED, "0" }, \
    { KEY_FADE, "never" }, { KEY_FADE_FOR, "forever" }
#define OUTBOUND { KEY_RING, "usual" }, { KEY_LINE, "free" }, { KEY_TRIES, "1" }
#define VHF_PHONE { KEY_CHANNEL, "26" }, { KEY_MODE, "duplex" }, { KEY_KEYING, "30" }
#define HF_PHONE POSITION, HF_WORKING, { KEY_SNR, "35" }, { KEY_ALTERNATIVE, "yes" }, \
    { KEY_ALTERNATIVE_SNR, "35" }

const struct scenario SCENARIOS[] = {
    { "distress", "a distress alert, repeated until a coast station acknowledges it",
      distress, .live = LIVE_BY_HAND,
      .keys = { { KEY_BAND, "vhf" }, STATIONS, POSITION, { KEY_NATURE, "sinking" },
                { KEY_ATTEMPT, "single" }, { KEY_FREQUENCIES, "usual" }, { KEY_DELAY, "usual" },
                { KEY_CANCEL, "never" }, { KEY_SPEED, "0" }, { KEY_COURSE, "0" },
                TRAFFIC("usual"), { KEY_OCCUPIED, "0" }, { KEY_UNTIL, "3600" } } },
    { "relay", "a ship relays an HF alert that no coast station has heard",
      relay, DSC_BAND_HF, .live = LIVE_BY_HAND,
      .keys = { RESCUE("usual"), { KEY_FREQUENCY, "usual" }, { KEY_DELAY, "75" } } },
    { "relay-vhf", "a ship answers a VHF alert by voice, and relays it to a coast station",
      vhf_relay, DSC_BAND_VHF, .live = LIVE_BY_HAND,
      .keys = { RESCUE("600"), { KEY_DELAY, "usual" } } },
    { "relay-coast", "a coast station acknowledges an alert, and relays it to the ships around",
      coast_relay, .calls_area = true, .live = LIVE_BY_HAND,
      .keys = { { KEY_BAND, "vhf" }, RESCUE("600"), { KEY_FREQUENCY, "usual" }, { KEY_DELAY, "usual" } } },
    { "relay-behalf", "a ship sends a relay for a vessel that cannot call",
      relay_on_behalf, .live = LIVE_BY_HAND,
      .keys = { { KEY_BAND, "vhf" }, RESCUE("600"), { KEY_CASUALTY, "known" },
                { KEY_FREQUENCY, "usual" }, { KEY_DELAY, "usual" } } },
    { "voice-ack", "a ship acknowledges an alert by voice, after the coast station, on VHF or MF",
      voice_ack, .distress_hz = DSC_MF_DISTRESS_HZ, .live = LIVE_BY_HAND,
      .keys = { { KEY_BAND, "vhf" }, RESCUE("600"), { KEY_DELAY, "usual" } } },
    { "mob", "a man-overboard device alerts all stations, or first its own ship",
      mob, DSC_BAND_VHF, .live = LIVE_BY_HAND,
      .keys = { { KEY_DEVICE, "972011234" }, STATIONS, POSITION, { KEY_LOOP, "open" },
                { KEY_FIX, "45" }, { KEY_DELAY, "90" }, { KEY_RECOVER, "400" },
                { KEY_CANCEL, "never" }, { KEY_SPEED, "0" }, { KEY_COURSE, "0" }, { KEY_UNTIL, "7200" } } },
    { "urgency", "an urgency call, and the PAN PAN message that it announces",
      exchange, .request = DSC_TYPE_INDIVIDUAL, .category = DSC_CATEGORY_URGENCY,
      .keys = { PARTIES("ship", KEY_CALLED_OR_ALL, "all"), POSITION, { KEY_CHANNEL, "16" },
                { KEY_FREQUENCY, "usual" }, ANSWERING("manual"), NAMES, OTHER_NAMES,
                { KEY_OCCUPIED, "0" } } },
    { "safety", "a safety call, and the SECURITE message that it announces",
      exchange, .request = DSC_TYPE_INDIVIDUAL, .category = DSC_CATEGORY_SAFETY,
      .keys = { PARTIES("coast", KEY_CALLED_OR_ALL, "all"), POSITION, { KEY_CHANNEL, "67" },
                { KEY_FREQUENCY, "usual" }, ANSWERING("manual"), NAMES, OTHER_NAMES,
                { KEY_OCCUPIED, "0" } } },
    { "test", "a test call and its acknowledgement",
      exchange, .request = DSC_TYPE_TEST, .category = DSC_CATEGORY_SAFETY,
      .keys = { PARTIES("ship", KEY_CALLED, "coast"), { KEY_FREQUENCY, "usual" },
                ANSWERING("auto"), { KEY_OCCUPIED, "0" } } },
    { "position", "a request for a ship's position",
      exchange, .request = DSC_TYPE_POSITION_REQUEST, .category = DSC_CATEGORY_SAFETY,
      .keys = { { KEY_BAND, "vhf" }, { KEY_CALLER, "coast" }, STATIONS, OTHER, POSITION,
                { KEY_FREQUENCY, "usual" }, ANSWERING("auto"), { KEY_REPLY, "able" },
                { KEY_OCCUPIED, "0" } } },
    { "poll", "a polling call, to find whether a ship is in range",
      exchange, .request = DSC_TYPE_POLL, .category = DSC_CATEGORY_ROUTINE,
      .keys = { { KEY_BAND, "vhf" }, { KEY_CALLER, "coast" }, STATIONS, OTHER, ANSWERING("auto"),
                { KEY_OCCUPIED, "0" } } },
    { "routine", "a routine call that agrees a working channel",
      exchange, .request = DSC_TYPE_INDIVIDUAL, .category = DSC_CATEGORY_ROUTINE,
      .keys = { PARTIES("ship", KEY_CALLED, "coast"), { KEY_CHANNEL, "usual" }, HF_WORKING,
                ANSWERING("manual"), { KEY_REPLY_OR_OTHER, "able" }, { KEY_ACCEPT, "yes" },
                { KEY_REASON, "busy" }, { KEY_READY, "120" }, { KEY_OCCUPIED, "0" } } },
    { "phone-vhf", "an automatic telephone call from a ship on VHF (M.689)",
      outbound, DSC_BAND_VHF,
      .keys = { PHONE(KEY_REPLY), OUTBOUND, VHF_PHONE, { KEY_QUEUE, "yes" } } },
    { "phone-vhf-inbound", "an automatic telephone call to a ship on VHF (M.689)",
      inbound, DSC_BAND_VHF,
      .keys = { PHONE(KEY_REPLY), { KEY_RING, "usual" }, VHF_PHONE } },
    { "phone-hf", "an automatic telephone call from a ship on MF/HF (Report 1161)",
      outbound, DSC_BAND_HF,
      .keys = { PHONE(KEY_REPLY_OR_OTHER), OUTBOUND, HF_PHONE } },
    { "phone-hf-inbound", "an automatic telephone call to a ship on MF/HF (Report 1161)",
      inbound, DSC_BAND_HF,
      .keys = { PHONE(KEY_REPLY), HF_PHONE } },
    { "voice-2182", "spoken calls on 2182 kHz, as before DSC (Göteborg, 1955)",
      voice, DSC_BAND_HF, .live = NOT_LIVE,
      .keys = { { KEY_CATEGORY, "routine" }, { KEY_DELAY, "usual" }, { KEY_TRIES, "2" },
                { KEY_ALARM, "usual" }, { KEY_MINUTE, "20" }, POSITION, { KEY_NATURE, "sinking" },
                TRAFFIC("usual"), { KEY_UNTIL, "7200" } } },
};

const struct scenario WATCH_SCENARIO = {
    "--live", "with no scenario, a whole station that answers the calls for --mmsi",
    .request = DSC_TYPE_INDIVIDUAL, .category = DSC_CATEGORY_ROUTINE,
    .keys = { { KEY_BAND, "vhf" }, { KEY_POSITION, "unknown" }, { KEY_FREQUENCY, "usual" },
              { KEY_CHANNEL, "usual" }, HF_WORKING, ANSWERING("auto"), { KEY_REPLY_OR_OTHER, "able" },
              { KEY_REASON, "busy" }, { KEY_READY, "never" }, { KEY_ACCEPT, "yes" },
              { KEY_LINES, "3" }, { KEY_BUSY, "0" }, { KEY_QUEUE, "yes" }, { KEY_LINE, "free" },
              { KEY_RING, "usual" }, { KEY_TALK, "30" }, { KEY_CLEAR, "ship" },
              { KEY_ALTERNATIVE, "yes" }, { KEY_NAME, "none" }, { KEY_CALL_SIGN, "none" },
              { KEY_PERSONS, "0" } },
};

const struct scenario ALERT_COMMAND = {
    "distress",
    .keys = { { KEY_NATURE, "" }, { KEY_POSITION, "" }, { KEY_BAND, "" }, { KEY_ATTEMPT, "" },
              { KEY_FREQUENCIES, "" }, { KEY_PERSONS, "" }, { KEY_MESSAGE, "" } },
};

const struct scenario DEVICE_COMMAND = {
    "a device's distress", .band = DSC_BAND_VHF,
    .keys = { { KEY_POSITION, "" }, { KEY_LOOP, "" }, { KEY_SHIP, "" }, { KEY_FIX, "" } },
};
/* clang-format on */

const size_t SCENARIO_COUNT = DSC_COUNT(SCENARIOS);

const struct scenario *scenario_named(const char *name, struct dsc_buffer *problem)
{
    const char *names[DSC_COUNT(SCENARIOS)];
    for (size_t i = 0; i < SCENARIO_COUNT; i++)
        names[i] = SCENARIOS[i].name;
    int index = dsc_name_index(name, names, SCENARIO_COUNT);
    if (index >= 0)
        return &SCENARIOS[index];
    dsc_unknown_name(name, "scenario", names, SCENARIO_COUNT, problem);
    return NULL;
}
