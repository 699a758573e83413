#include "dscsim/views/spoken_words.h"

#include "dscsim/frequencies.h"
#include "dscsim/views/event_text.h"

#include <math.h>

/* Each $ and its letter stands for a fact of the run. A line that comes out empty is left out.
 *
 *     s c t   the name of the speaker, the casualty and the station called; a capital, three times
 *     i j     the call sign and MMSI of the speaker, and of the casualty
 *     p n b   the position, the nature of the distress, and the persons on board
 *     m       the user's message
 *     M       the same, or a space in which to give one
 *     u h     the time in the alert, and the time now
 *     r       "relay" after the acknowledgement of a relay
 */
#define DISTRESS_MESSAGE "MAYDAY\n$c\n$j\n$p\n$n\nREQUIRE IMMEDIATE ASSISTANCE\n$b\n$m\n"
#define ALL_STATIONS "ALL STATIONS, ALL STATIONS, ALL STATIONS\n"

/* clang-format off */
static const char *const FORMS[] = {
    [SPEECH_MAYDAY] = "MAYDAY, MAYDAY, MAYDAY\nTHIS IS $S\n$i\n" DISTRESS_MESSAGE "OVER\n",
    [SPEECH_HELP_COMING] = "MAYDAY\n$T\nTHIS IS $S\n$i\nRECEIVED MAYDAY$r\n",
    [SPEECH_MAYDAY_RELAY] = "MAYDAY RELAY, MAYDAY RELAY, MAYDAY RELAY\n$T\nTHIS IS $S\n$i\n"
                            DISTRESS_MESSAGE "OVER\n",
    [SPEECH_CANCELLATION] = ALL_STATIONS "THIS IS $S\n$i\n$p\nPLEASE CANCEL MY DISTRESS ALERT OF $u\nOUT\n",
    [SPEECH_SILENCE] = "ALL STATIONS\nSEELONCE MAYDAY\n",
    [SPEECH_SILENCE_ENDS] = "MAYDAY\n" ALL_STATIONS "THIS IS $S\n$h\n$c\n$j\nSEELONCE FEENEE\n",
    [SPEECH_PAN_PAN] = "PAN PAN, PAN PAN, PAN PAN\n$T\nTHIS IS $S\n$i\n$p\n$M\nOVER\n",
    [SPEECH_SECURITE] = "SECURITE, SECURITE, SECURITE\n$T\nTHIS IS $S\n$i\n$p\n$M\nOUT\n",
    [SPEECH_HELLO] = "HELLO\n",

    [SPEECH_CALL] = "$T\nTHIS IS $S\n$i\nOVER\n",
    [SPEECH_REPLY] = "$T\nTHIS IS $S\nOVER\n",
    [SPEECH_DISTRESS_CALL] = "MAYDAY, MAYDAY, MAYDAY\nTHIS IS $S\n" DISTRESS_MESSAGE "OVER\n",
    [SPEECH_RECEIVED] = "$C\nTHIS IS $S\nRECEIVED MAYDAY\n",
    [SPEECH_REPETITION] = DISTRESS_MESSAGE "THIS IS $S\n",
    [SPEECH_STOP_TRANSMITTING] = "ALL STATIONS\nSTOP TRANSMITTING, MAYDAY\n",
    [SPEECH_TRAFFIC_ENDED] = "MAYDAY\n" ALL_STATIONS "THIS IS $s\n$h\n$c\nDISTRESS TRAFFIC ENDED\n",
    [SPEECH_SAFETY_SIGNAL] = "SECURITE, SECURITE, SECURITE\n",
    [SPEECH_SAFETY_MESSAGE] = ALL_STATIONS "THIS IS $S\n$p\n$M\nOUT\n",
};

static const char *const NATURES[] = {
    "ON FIRE", "FLOODING", "IN COLLISION", "AGROUND", "LISTING, IN DANGER OF CAPSIZING", "SINKING",
    "DISABLED AND ADRIFT", "IN DISTRESS", "ABANDONING SHIP", "UNDER ATTACK BY PIRATES", "MAN OVERBOARD",
};
/* clang-format on */

struct party_named {
    struct dsc_identity identity;
    const struct spoken_identity *known_as; /* may be NULL */
    const char *otherwise;                  /* when it has neither name nor MMSI */
};

struct facts {
    const struct sim_settings *settings;
    struct party_named speaker, casualty, called;
    struct dsc_position position;
    dsc_symbol nature;
    struct dsc_quantity alert_minutes, now_minutes;
    bool answers_relay;
};

static struct party_named party(const struct sim_settings *settings, struct dsc_identity identity,
                                const char *otherwise)
{
    const struct spoken_identity *known_as =
        !identity.known                    ? NULL
        : identity.mmsi == settings->ship  ? &settings->ship_known_as
        : identity.mmsi == settings->other ? &settings->other_known_as
        : identity.mmsi == settings->coast ? &settings->coast_known_as
                                           : NULL;
    return (struct party_named){ identity, known_as, otherwise };
}

/* Before DSC there is a ship and a coast station, and no MMSI. */
static void take_from_settings(struct facts *facts, enum speech speech, int64_t t_ms)
{
    const struct sim_settings *settings = facts->settings;
    const struct party_named ship = { .known_as = &settings->ship_known_as,
                                      .otherwise = "[the ship]" };
    const struct party_named coast = { .known_as = &settings->coast_known_as,
                                       .otherwise = "[the coast station]" };
    bool from_coast = speech == SPEECH_REPLY || speech == SPEECH_RECEIVED ||
                      speech == SPEECH_REPETITION || speech == SPEECH_TRAFFIC_ENDED;
    int64_t hour_ms = settings->start_utc_ms - settings->start_utc_ms % HOUR_MS;
    facts->speaker = from_coast ? coast : ship;
    facts->called = from_coast ? ship : coast;
    facts->casualty = ship;
    facts->position = settings->position;
    facts->nature = settings->nature;
    facts->now_minutes = dsc_utc_minutes(hour_ms + settings->minute * MINUTE_MS + t_ms);
}

static void take_from_call(struct facts *facts, uint32_t speaker, const struct signal *signal)
{
    const struct sim_settings *settings = facts->settings;
    struct dsc_call call = wording_call(signal);
    bool is_distress = dsc_type_is_distress(call.type);
    facts->speaker = party(settings, dsc_mmsi(speaker), NULL);
    facts->casualty = party(settings, dsc_call_casualty(&call), "UNIDENTIFIED VESSEL");
    facts->called =
        party(settings, call.from.mmsi == speaker ? call.to : call.from, "ALL STATIONS");
    facts->nature = call.nature;
    facts->alert_minutes = call.utc_minutes;
    facts->answers_relay = call.type == DSC_TYPE_DISTRESS_RELAY;
    if (is_distress || !is_coast_station(facts->speaker.identity))
        facts->position = is_distress ? call.position : settings->position;
}

static void put_name(struct dsc_buffer *out, const struct party_named *who, int times)
{
    for (int i = 0; i < times; i++) {
        dsc_put(out, i ? ", " : "");
        if (who->known_as && *who->known_as->name)
            dsc_put_printable(out, who->known_as->name);
        else if (who->identity.known)
            dsc_put_integer(out, who->identity.mmsi, DSC_MMSI_DIGITS);
        else
            dsc_put(out, who->otherwise);
    }
}

static void put_identification(struct dsc_buffer *out, const struct party_named *who)
{
    if (!who->known_as)
        return;
    bool has_mmsi = who->identity.known && *who->known_as->name; /* or it has stood for the name */
    if (*who->known_as->call_sign) {
        dsc_put(out, "CALL SIGN ");
        dsc_put_printable(out, who->known_as->call_sign);
        dsc_put(out, has_mmsi ? ", " : "");
    }
    if (has_mmsi)
        dsc_put_format(out, "MMSI %09lu", (unsigned long)who->identity.mmsi);
}

static void put_angle(struct dsc_buffer *out, double angle_deg, const char *plus, const char *minus)
{
    const long step = DSC_STEPS_PER_MINUTE / 10;
    long tenths = (dsc_angle_steps(angle_deg) + step / 2) / step;
    long degrees = tenths / 600;
    dsc_put_format(out, "%ld DEGREE%s ", degrees, degrees == 1 ? "" : "S");
    dsc_put_decimal(out, (double)(tenths % 600) / 10, 1);
    dsc_put_format(out, " MINUTES %s", signbit(angle_deg) ? minus : plus);
}

static void put_position(struct dsc_buffer *out, const struct facts *facts)
{
    if (facts->position.known) {
        dsc_put(out, "POSITION ");
        put_angle(out, facts->position.lat_deg, "NORTH", "SOUTH");
        dsc_put(out, ", ");
        put_angle(out, facts->position.lon_deg, "EAST", "WEST");
    } else if (facts->nature) {
        dsc_put(out, "POSITION UNKNOWN");
    }
}

static void put_time(struct dsc_buffer *out, struct dsc_quantity minutes)
{
    if (minutes.known)
        dsc_put_format(out, "%02d%02d UTC", (int)minutes.value / 60, (int)minutes.value % 60);
    else
        dsc_put(out, "[the time of the alert]");
}

static void put_fact(struct dsc_buffer *out, const struct facts *facts, char letter)
{
    const struct sim_settings *settings = facts->settings;
    size_t nature = (size_t)facts->nature - DSC_NATURE_FIRE;
    /* The persons and the message are those of the settings' ship, and of no other casualty. */
    bool is_described = facts->casualty.known_as || !facts->casualty.identity.known;
    switch (letter) {
    case 's':
    case 'S':
        put_name(out, &facts->speaker, letter == 'S' ? 3 : 1);
        break;
    case 'c':
    case 'C':
        put_name(out, &facts->casualty, letter == 'C' ? 3 : 1);
        break;
    case 'T':
        put_name(out, &facts->called, 3);
        break;
    case 'i':
    case 'j':
        put_identification(out, letter == 'i' ? &facts->speaker : &facts->casualty);
        break;
    case 'p':
        put_position(out, facts);
        break;
    case 'n':
        dsc_put(out, nature < DSC_COUNT(NATURES) ? NATURES[nature] : "IN DISTRESS");
        break;
    case 'b':
        if (settings->persons && is_described)
            dsc_put_format(out, "%d PERSON%s ON BOARD", (int)settings->persons,
                           settings->persons == 1 ? "" : "S");
        break;
    case 'm':
        dsc_put_printable(out, is_described ? settings->message : "");
        break;
    case 'M':
        dsc_put_printable(out, *settings->message ? settings->message : "[the message]");
        break;
    case 'u':
    case 'h':
        put_time(out, letter == 'u' ? facts->alert_minutes : facts->now_minutes);
        break;
    default:
        dsc_put(out, facts->answers_relay ? " RELAY" : "");
    }
}

void put_spoken_words(struct dsc_buffer *out, const struct sim_settings *settings, uint32_t speaker,
                      const struct signal *signal, int64_t t_ms)
{
    struct facts facts = { settings,
                           .now_minutes = dsc_utc_minutes(settings->start_utc_ms + t_ms) };
    if (signal->sequence.call.count > 0)
        take_from_call(&facts, speaker, signal);
    else
        take_from_settings(&facts, signal->speech, t_ms);

    size_t line_start = out->length;
    for (const char *form = FORMS[signal->speech]; form && *form != '\0'; form++) {
        if (*form == '$')
            put_fact(out, &facts, *++form);
        else if (*form != '\n' || out->length > line_start)
            dsc_put_char(out, *form);
        if (*form == '\n')
            line_start = out->length;
    }
}
