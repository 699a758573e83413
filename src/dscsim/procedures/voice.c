/* Spoken calls on 2182 kHz, by the supplementary regulations of Göteborg, 1955. */
#include "dscsim/procedures/procedures.h"

enum { CALLING = 1 };
enum { UNANSWERED = 1, NEXT_ATTEMPT, REPEAT_MAYDAY };

enum {
    MAYDAY_LISTEN_MS = MINUTE_MS,           /* rule 28 says only "at intervals" */
    MAYDAY_PAUSE_MS = 3 * MINUTE_MS,        /* likewise; a silence period cuts it short */
    SAFETY_SIGNAL_LEAD_MS = 10 * SECOND_MS, /* rule 43: "towards the end" of the silence */
};

struct voice_caller {
    int calls, attempts;
};

static void say(struct station *station, enum speech speech, struct sending how)
{
    how.hz = DSC_MF_VOICE_HZ;
    station_say(station, speech, how);
}

/* From now until `offset_ms` after the start of a silence period. */
static int64_t until_silence_ms(const struct station *station, int64_t offset_ms)
{
    int64_t clock_ms = station->settings->minute * MINUTE_MS + station->now_ms;
    return ((offset_ms - clock_ms) % SILENCE_EVERY_MS + SILENCE_EVERY_MS) % SILENCE_EVERY_MS;
}

/* A silence period is for distress traffic alone, so routine speech that would touch one follows
 * it. */
static void say_routinely(struct station *station, enum speech speech, struct sending how)
{
    int64_t length_ms = speech_info(speech)->length_s * SECOND_MS;
    int64_t left_ms = until_silence_ms(station, SILENCE_MS - how.delay_ms);
    if (left_ms > 0 && left_ms < SILENCE_MS + length_ms) {
        station_note(station, EVENT_WAIT, "waits for the end of a silence period", "Göteborg 28");
        how.delay_ms += left_ms;
        how.defers = true;
    }
    say(station, speech, how);
}

static void call(struct station *station, const char *clause)
{
    struct voice_caller *self = station->state;
    self->calls++;
    say_routinely(
        station, SPEECH_CALL,
        (struct sending){ .clause = clause, .timer = UNANSWERED, .wait_ms = VOICE_REPEAT_MS });
}

static void call_unanswered(struct station *station)
{
    struct voice_caller *self = station->state;
    station_note(station, EVENT_TIMEOUT, "has no reply in 2 min", "Göteborg 23");
    if (self->calls < VOICE_CALLS_IN_ATTEMPT) {
        call(station, "Göteborg 23");
    } else if (++self->attempts < station->settings->tries) {
        self->calls = 0;
        station_note(station, EVENT_WAIT, "stops calling for 15 min", "Göteborg 23");
        station_set_timer(station, NEXT_ATTEMPT, VOICE_PAUSE_MS);
    } else {
        station->phase = AT_REST;
        station_note(station, EVENT_GIVE_UP, "gives up", "Göteborg 23");
    }
}

static void send_mayday(struct station *station, const char *clause)
{
    int64_t alarm_ms = station->settings->alarm_ms;
    if (alarm_ms == USUAL)
        alarm_ms = station->settings->worst ? ALARM_MAX_MS : ALARM_MIN_MS;
    say(station, SPEECH_ALARM, (struct sending){ .clause = "Göteborg 35", .length_ms = alarm_ms });
    say(station, SPEECH_DISTRESS_CALL,
        (struct sending){
            .clause = clause, .timer = UNANSWERED, .wait_ms = MAYDAY_LISTEN_MS, .from_end = true });
}

static void mayday_unanswered(struct station *station)
{
    int64_t wait_ms = until_silence_ms(station, 0);
    bool in_silence = wait_ms <= MAYDAY_PAUSE_MS;
    station_note(station, EVENT_TIMEOUT,
                 in_silence ? "has no answer; will repeat in the silence period" : "has no answer",
                 "Göteborg 28");
    station_set_timer(station, REPEAT_MAYDAY, in_silence ? wait_ms : MAYDAY_PAUSE_MS);
}

static void send_safety(struct station *station)
{
    int64_t wait_ms = until_silence_ms(station, SILENCE_MS - SAFETY_SIGNAL_LEAD_MS);
    station_note(station, EVENT_WAIT, "waits for the end of a silence period", "Göteborg 43");
    say(station, SPEECH_SAFETY_SIGNAL,
        (struct sending){ .clause = "Göteborg 43", .delay_ms = wait_ms });
    say(station, SPEECH_SAFETY_MESSAGE,
        (struct sending){ .clause = "Göteborg 43", .delay_ms = wait_ms + SAFETY_SIGNAL_LEAD_MS });
}

static void tune_in(struct station *station)
{
    station_tune(station, DSC_MF_VOICE_HZ, NULL);
}

static void start_calling(struct station *station)
{
    tune_in(station);
    if (station->settings->voice_call == VOICE_SAFETY) {
        send_safety(station);
        return;
    }
    station->phase = CALLING;
    if (station->settings->voice_call == VOICE_DISTRESS)
        send_mayday(station, "Göteborg 26");
    else
        call(station, "Göteborg 3");
}

static void on_timer(struct station *station, int timer)
{
    if (timer == NEXT_ATTEMPT)
        call(station, "Göteborg 23");
    else if (timer == REPEAT_MAYDAY)
        send_mayday(station, "Göteborg 28");
    else if (station->settings->voice_call == VOICE_DISTRESS)
        mayday_unanswered(station);
    else
        call_unanswered(station);
}

static void hear_answer(struct station *station, enum speech speech)
{
    if (speech == SPEECH_REPETITION)
        say(station, SPEECH_STOP_TRANSMITTING,
            (struct sending){ .delay_ms = OPERATOR_MS, .clause = "Göteborg 29" });
    if (station->phase != CALLING)
        return;
    station_cancel_all(station);
    station->phase = AT_REST;
    station_succeed(station);
    if (speech == SPEECH_REPLY)
        station_note(station, EVENT_DONE, "moves to a working frequency", "Göteborg 9");
    else
        station_note(station, EVENT_DONE, "stops repeating the message", "Göteborg 28");
}

const struct procedure VOICE_CALLER_PROCEDURE = {
    .clause = "Göteborg 3-43",
    .state_size = sizeof(struct voice_caller),
    .start = start_calling,
    .on_speech = hear_answer,
    .on_timer = on_timer,
};

/* After its acknowledgement, the coast station repeats the message to all ships. */
static void repeat_mayday(struct station *station, int timer)
{
    (void)timer;
    say(station, SPEECH_ALARM, (struct sending){ .clause = "Göteborg 32" });
    say(station, SPEECH_REPETITION, (struct sending){ .clause = "Göteborg 33" });
}

static void acknowledge(struct station *station, struct sending how)
{
    if (station->settings->silence_ms < NEVER) {
        how.timer = REPEAT_MAYDAY;
        how.wait_ms = OPERATOR_MS;
        how.from_end = true;
    }
    say(station, SPEECH_RECEIVED, how);
}

static void keep_watch(struct station *station, enum speech speech)
{
    if (speech == SPEECH_STOP_TRANSMITTING)
        say(station, SPEECH_TRAFFIC_ENDED,
            (struct sending){ .delay_ms = station->settings->silence_ms, .clause = "Göteborg 30" });
    int64_t delay_ms = station->settings->delay_ms;
    struct sending how = { .delay_ms = delay_ms == USUAL ? OPERATOR_MS : delay_ms };
    if (speech == SPEECH_SAFETY_MESSAGE)
        station_succeed(station);
    if (delay_ms == NEVER || station->queued)
        return;
    how.clause = speech == SPEECH_CALL ? "Göteborg 12" : "Göteborg 31";
    if (speech == SPEECH_CALL)
        say_routinely(station, SPEECH_REPLY, how);
    else if (speech == SPEECH_DISTRESS_CALL)
        acknowledge(station, how);
}

const struct procedure VOICE_WATCH_PROCEDURE = {
    .clause = "Göteborg 24",
    .start = tune_in,
    .on_speech = keep_watch,
    .on_timer = repeat_mayday,
};
