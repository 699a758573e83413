#include "dscsim/engine/speech.h"

static const struct speech_info SPEECH[] = {
    [SPEECH_MAYDAY] = { "mayday", "MAYDAY message", 20, false },
    [SPEECH_CANCELLATION] = { "cancellation", "\"cancel my distress alert\"", 10, false },
    [SPEECH_HELP_COMING] = { "received", "\"RECEIVED MAYDAY\"", 10, false },
    [SPEECH_PAN_PAN] = { "pan-pan", "PAN PAN message", 20, false },
    [SPEECH_SECURITE] = { "securite", "SECURITE message", 20, false },
    [SPEECH_HELLO] = { "hello", "\"hello\"", 0, false },
    [SPEECH_BUSY_TONE] = { "busy-tone", "busy tone", 0, false },

    [SPEECH_CALL] = { "call", "spoken call", 6, true },
    [SPEECH_REPLY] = { "reply", "spoken reply", 6, true },
    [SPEECH_ALARM] = { "alarm", "alarm signal", 30, true },
    [SPEECH_DISTRESS_CALL] = { "mayday", "MAYDAY call and message", 25, true },
    [SPEECH_RECEIVED] = { "received", "\"received MAYDAY\"", 10, true },
    [SPEECH_SAFETY_SIGNAL] = { "securite", "safety signal SECURITE", 6, true },
    [SPEECH_SAFETY_MESSAGE] = { "safety-message", "safety message", 20, true },
};

const struct speech_info *speech_info(enum speech speech)
{
    return &SPEECH[speech];
}
