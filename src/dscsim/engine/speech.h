/* What is said or sounded rather than sent by DSC. */
#ifndef DSCSIM_ENGINE_SPEECH_H
#define DSCSIM_ENGINE_SPEECH_H

#include <stdbool.h>

enum speech {
    SPEECH_NONE,

    /* The traffic that follows a DSC call. */
    SPEECH_MAYDAY,
    SPEECH_CANCELLATION,
    SPEECH_HELP_COMING,
    SPEECH_MAYDAY_RELAY,
    SPEECH_SILENCE,
    SPEECH_SILENCE_ENDS,
    SPEECH_PAN_PAN,
    SPEECH_SECURITE,
    SPEECH_HELLO,
    SPEECH_BUSY_TONE,

    /* The calls of the Göteborg rules. */
    SPEECH_CALL,
    SPEECH_REPLY,
    SPEECH_ALARM,
    SPEECH_DISTRESS_CALL,
    SPEECH_RECEIVED,
    SPEECH_REPETITION,
    SPEECH_STOP_TRANSMITTING,
    SPEECH_TRAFFIC_ENDED,
    SPEECH_SAFETY_SIGNAL,
    SPEECH_SAFETY_MESSAGE,
};

struct speech_info {
    const char *name;
    const char *words;
    int length_s;   /* a plausible figure: no text gives one */
    bool is_call;   /* it is counted, and can be lost, as a DSC call is */
    bool is_quoted; /* `words` are the words themselves, and not a name for the message */
};

const struct speech_info *speech_info(enum speech speech);

#endif
