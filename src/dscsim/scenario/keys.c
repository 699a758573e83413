#include "dscsim/scenario/keys.h"

#include "dscsim/engine/timers.h"
#include "dscsim/frequencies.h"

enum { WEEK_S = 7 * DAY_MS / SECOND_MS, DAY_S = DAY_MS / SECOND_MS, TRIES_MAX = 100 };

#define IN(reader, member)                                                                         \
    .key.form = &sim_##reader##_form, .key.offset = offsetof(struct sim_settings, member)
#define CHOICE(member, ...) IN(choice, member), .choices = { __VA_ARGS__ }
#define SWITCH(member, off, on) IN(switch, member), .choices = { off, on }
#define MMSI(member, kind) IN(mmsi, member), .key.detail = (kind)
#define RANGE(reader, member, low, high) IN(reader, member), .key.min = (low), .key.max = (high)
#define SECONDS(member, also) RANGE(seconds, member, 0, WEEK_S), .words = (also)
#define TEXT(member, size) RANGE(text, member, 0, (size)-1)
#define KHZ(member) RANGE(khz, member, 1605, 27500), .words = MAY_BE_USUAL, .band = DSC_BAND_HF
#define KEY(word, help, ...)                                                                       \
    {                                                                                              \
        .key.name = (word), .key.label = (help), __VA_ARGS__                                       \
    }

/* clang-format off */
static const struct sim_key KEYS[] = {
    [KEY_BAND] = KEY("band", "hf (MF/HF) or vhf",
        CHOICE(band, [DSC_BAND_HF] = "hf", [DSC_BAND_VHF] = "vhf")),
    [KEY_SHIP] = KEY("ship", "the ship's MMSI", MMSI(ship, DSC_KIND_SHIP)),
    [KEY_OTHER] = KEY("other", "the MMSI of a second ship", MMSI(other, DSC_KIND_SHIP)),
    [KEY_COAST] = KEY("coast", "the coast station's MMSI", MMSI(coast, DSC_KIND_COAST)),
    [KEY_DEVICE] = KEY("device", "the man-overboard device's identity", MMSI(device, DSC_KIND_MOB)),
    [KEY_POSITION] = KEY("position", "where the ship is, or unknown", IN(position, position)),
    [KEY_CALLER] = KEY("caller", "ship or coast", CHOICE(caller, "ship", "coast")),
    [KEY_CALLED] = KEY("called", "ship or coast", CHOICE(called, "ship", "coast")),
    [KEY_CALLED_OR_ALL] = KEY("called", "ship, coast or all", CHOICE(called, "ship", "coast", "all")),
    [KEY_FREQUENCY] = KEY("freq_khz", "the distress and safety frequency on MF/HF",
        RANGE(frequencies, frequencies, 1, 1), .words = MAY_BE_USUAL, .band = DSC_BAND_HF),
    [KEY_FREQUENCIES] = KEY("freq_khz", "the distress frequencies on MF/HF, with commas between",
        RANGE(frequencies, frequencies, 1, DSC_DISTRESS_FREQUENCY_COUNT),
        .words = MAY_BE_USUAL, .band = DSC_BAND_HF),
    [KEY_CHANNEL] = KEY("channel", "the working channel on VHF",
        RANGE(channel, channel, 1, 2088), .words = MAY_BE_USUAL, .band = DSC_BAND_VHF),
    [KEY_RX] = KEY("rx_khz", "the working frequency on which the ship receives", KHZ(rx_hz)),
    [KEY_TX] = KEY("tx_khz", "the working frequency on which the ship sends", KHZ(tx_hz)),
    [KEY_TRIES] = KEY("tries", "how many attempts the caller makes, each with its repeats",
        RANGE(integer, tries, 1, TRIES_MAX)),

    [KEY_ANSWER] = KEY("answer", "manual or auto", CHOICE(answer, "manual", "auto")),
    [KEY_DELAY] = KEY("delay", "seconds before the called station answers, or never",
        SECONDS(delay_ms, MAY_BE_USUAL | MAY_BE_NEVER)),
    [KEY_REPLY] = KEY("reply", "able or unable to comply", CHOICE(reply, "able", "unable")),
    [KEY_REPLY_OR_OTHER] = KEY("reply", "able, unable, or other: on another frequency",
        CHOICE(reply, "able", "unable", "other")),
    [KEY_REASON] = KEY("reason", "why it is unable: busy, no-operator...",
        RANGE(reason, reason, DSC_TC2_NO_REASON, DSC_TC2_UNABLE_MODE)),
    [KEY_READY] = KEY("ready", "when it becomes able, or never", SECONDS(ready_ms, MAY_BE_NEVER)),
    [KEY_ACCEPT] = KEY("accept", "whether the caller takes the other frequency: yes or no",
        SWITCH(accept_other, "no", "yes")),

    [KEY_NATURE] = KEY("nature", "of the distress: fire, sinking...",
        RANGE(nature, nature, DSC_NATURE_FIRE, DSC_NATURE_MAN_OVERBOARD)),
    [KEY_ATTEMPT] = KEY("attempt", "single or multi: on one frequency at a time, or on several",
        SWITCH(multi_frequency, "single", "multi")),
    [KEY_CANCEL] = KEY("cancel", "when the alert is found to be false, or never",
        SECONDS(cancel_ms, MAY_BE_NEVER)),
    [KEY_LOOP] = KEY("loop", "open or closed", SWITCH(closed_loop, "open", "closed")),
    [KEY_FIX] = KEY("fix", "when the device gets a position, or never", SECONDS(fix_ms, MAY_BE_NEVER)),
    [KEY_RECOVER] = KEY("recover", "seconds before its own ship acknowledges, or never",
        SECONDS(recover_ms, MAY_BE_NEVER)),
    [KEY_SPEED] = KEY("speed", "knots at which the ship moves or drifts", RANGE(integer, speed_kn, 0, 60)),
    [KEY_COURSE] = KEY("course", "its true course, in degrees", RANGE(integer, course_deg, 0, 360)),
    [KEY_CASUALTY] = KEY("casualty", "whether its identity is known or unknown",
        SWITCH(unidentified, "known", "unknown")),

    [KEY_SHIP_NAME] = KEY("ship_name", "the ship's name, or none", TEXT(ship_known_as.name, NAME_SIZE)),
    [KEY_SHIP_CALL_SIGN] = KEY("ship_call_sign", "its call sign, or none",
        TEXT(ship_known_as.call_sign, NAME_SIZE)),
    [KEY_OTHER_NAME] = KEY("other_name", "the second ship's name, or none",
        TEXT(other_known_as.name, NAME_SIZE)),
    [KEY_OTHER_CALL_SIGN] = KEY("other_call_sign", "its call sign, or none",
        TEXT(other_known_as.call_sign, NAME_SIZE)),
    [KEY_COAST_NAME] = KEY("coast_name", "the coast station's name, or none",
        TEXT(coast_known_as.name, NAME_SIZE)),
    [KEY_NAME] = KEY("name", "the station's name, or none", TEXT(ship_known_as.name, NAME_SIZE)),
    [KEY_CALL_SIGN] = KEY("call_sign", "its call sign, or none", TEXT(ship_known_as.call_sign, NAME_SIZE)),
    [KEY_PERSONS] = KEY("persons", "on board, for the MAYDAY; 0 leaves it unsaid",
        RANGE(integer, persons, 0, 9999)),
    [KEY_MESSAGE] = KEY("message", "the text of the spoken message, or none", TEXT(message, MESSAGE_SIZE)),
    [KEY_SILENCE] = KEY("silence", "seconds for which silence is imposed, or never; usually only with --script",
        SECONDS(silence_ms, MAY_BE_USUAL | MAY_BE_NEVER)),

    [KEY_NUMBER] = KEY("number", "the subscriber's telephone number",
        RANGE(number, number, 1, DSC_NUMBER_DIGITS_MAX)),
    [KEY_MODE] = KEY("mode", "duplex or simplex", SWITCH(simplex, "duplex", "simplex")),
    [KEY_BUSY] = KEY("busy", "seconds for which the working channels are busy, or forever",
        SECONDS(busy_ms, MAY_BE_NEVER)),
    [KEY_QUEUE] = KEY("queue", "whether a busy coast station rings back: yes or no",
        SWITCH(queue, "no", "yes")),
    [KEY_LINES] = KEY("lines", "how many telephone calls a coast station takes at once on a band",
        RANGE(integer, lines, 1, LINES_MAX)),
    [KEY_LINE] = KEY("line", "the subscriber's line: free or busy", SWITCH(line_busy, "free", "busy")),
    [KEY_RING] = KEY("ring", "seconds before the telephone is answered, or never",
        SECONDS(ring_ms, MAY_BE_USUAL | MAY_BE_NEVER)),
    [KEY_TALK] = KEY("talk", "seconds of conversation", RANGE(seconds, talk_ms, 0, DAY_S)),
    [KEY_CLEAR] = KEY("clear", "who hangs up: ship or coast", CHOICE(clear, "ship", "coast")),
    [KEY_KEYING] = KEY("keying", "seconds between the ship's carriers in simplex, or never",
        RANGE(seconds, keying_ms, 3, DAY_S), .words = MAY_BE_NEVER),
    [KEY_SNR] = KEY("snr", "dB in 2500 Hz on the working channel; 27 is enough",
        RANGE(integer, snr_db, -20, 100)),
    [KEY_ALTERNATIVE] = KEY("alternative", "whether the coast has a second channel to try: yes or no",
        SWITCH(alternative, "no", "yes")),
    [KEY_ALTERNATIVE_SNR] = KEY("alternative_snr", "dB on that second channel",
        RANGE(integer, alternative_snr_db, -20, 100)),

    [KEY_CATEGORY] = KEY("category", "routine, distress or safety",
        CHOICE(voice_call, "routine", "distress", "safety")),
    [KEY_ALARM] = KEY("alarm", "seconds of the alarm signal, from 30 to 60",
        RANGE(seconds, alarm_ms, ALARM_MIN_MS / SECOND_MS, ALARM_MAX_MS / SECOND_MS),
        .words = MAY_BE_USUAL),
    [KEY_MINUTE] = KEY("minute", "of the hour, at the start", RANGE(integer, minute, 0, 59)),

    [KEY_OCCUPIED] = KEY("occupied", "seconds of other traffic on the calling channel, at the start",
        SECONDS(occupied_ms, 0)),
    [KEY_FADE] = KEY("fade", "when the radio path fails, or never", SECONDS(fade_ms, MAY_BE_NEVER)),
    [KEY_FADE_FOR] = KEY("fade_for", "seconds for which it fails, or forever",
        SECONDS(fade_for_ms, MAY_BE_NEVER)),
    [KEY_UNTIL] = KEY("until", "when to stop a run that has not ended", SECONDS(until_ms, 0)),
};
/* clang-format on */

const struct sim_key *sim_key(enum sim_key_id id)
{
    return &KEYS[id];
}
