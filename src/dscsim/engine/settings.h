/* What the keys of a scenario come to: what each operator wants, and the state of the radio path.
 */
#ifndef DSCSIM_ENGINE_SETTINGS_H
#define DSCSIM_ENGINE_SETTINGS_H

#include "call/attempt.h"
#include "call/tables.h"

/* Times are milliseconds from the start of the run. Two of these can be added without overflow. */
#define NEVER (INT64_C(1) << 60)

enum {
    USUAL = -1, /* for a time, channel or frequency: the procedure chooses */
    SECOND_MS = 1000,
    MINUTE_MS = 60 * SECOND_MS,
    HOUR_MS = 60 * MINUTE_MS,
    DAY_MS = 24 * HOUR_MS,
};

enum party { PARTY_SHIP, PARTY_COAST, PARTY_ALL };
enum answering { ANSWER_MANUAL, ANSWER_AUTO };
enum reply { REPLY_ABLE, REPLY_UNABLE, REPLY_OTHER };
enum voice_call { VOICE_ROUTINE, VOICE_DISTRESS, VOICE_SAFETY };

struct frequency_list {
    size_t count;
    int32_t hz[DSC_DISTRESS_FREQUENCY_COUNT];
};

enum { NAME_SIZE = 64, MESSAGE_SIZE = 512 };

/* What a station is called in speech. Either may be empty. */
struct spoken_identity {
    char name[NAME_SIZE], call_sign[NAME_SIZE];
};

struct sim_settings {
    bool worst; /* every station takes all the time that it is allowed */
    enum dsc_edition edition;
    enum dsc_band band;
    enum dsc_type request;
    dsc_symbol category;
    int64_t start_utc_ms;

    uint32_t ship, other, coast, device;
    struct dsc_position position;
    int64_t fix_utc_ms; /* when gpsd had that position; 0 when it is always current */
    int32_t speed_kn, course_deg;
    int32_t calling_hz; /* that an operator has chosen for a call, or 0 */
    enum party caller, called;
    struct frequency_list frequencies; /* for distress, urgency and safety calls on MF/HF */
    int32_t channel, rx_hz, tx_hz;     /* the working channel, as the ship sees it */
    bool proposes_channel;             /* to a coast station, which would otherwise choose */
    bool accept_other;                 /* when it is offered another */
    int32_t tries;

    /* The station that is called. */
    enum answering answer;
    enum reply reply;
    dsc_symbol reason;
    int64_t delay_ms, ready_ms;

    /* Distress. */
    dsc_symbol nature;
    bool multi_frequency, closed_loop;
    bool unidentified; /* the casualty, to the ship that relays for it */
    int64_t cancel_ms, fix_ms, recover_ms;

    /* What is spoken. */
    struct spoken_identity ship_known_as, other_known_as, coast_known_as;
    char message[MESSAGE_SIZE];
    int32_t persons;
    int64_t silence_ms; /* of distress traffic; NEVER when a run ends with the MAYDAY */

    /* Telephone calls. */
    char number[DSC_NUMBER_DIGITS_MAX + 1];
    bool simplex, queue, line_busy, alternative;
    enum party clear;
    int32_t lines; /* how many calls a live coast station connects at once, on each band */
    int64_t busy_ms, ring_ms, talk_ms, keying_ms;

    /* Voice on 2182 kHz. */
    enum voice_call voice_call;
    int64_t alarm_ms;
    int32_t minute;

    /* The radio path, which no station reads. */
    int64_t occupied_ms, fade_ms, fade_for_ms, until_ms;
    int32_t snr_db, alternative_snr_db;
};

/* Only edition 16 of M.493 has the automated procedures of its Annex 4. */
static inline bool follows_annex_4(const struct sim_settings *settings)
{
    return settings->edition == DSC_EDITION_16;
}

#endif
