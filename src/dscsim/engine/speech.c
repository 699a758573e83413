#include "dscsim/engine/speech.h"

static const struct speech_info SPEECH[] = {
    [SPEECH_MAYDAY] = { "mayday", "MAYDAY message", .length_s = 20 },
    [SPEECH_CANCELLATION] = { "cancellation", "cancel my distress alert", .length_s = 10,
                              .is_quoted = true },
    [SPEECH_HELP_COMING] = { "received", "RECEIVED MAYDAY", .length_s = 10, .is_quoted = true },
    [SPEECH_MAYDAY_RELAY] = { "mayday-relay", "MAYDAY RELAY message", .length_s = 30 },
    [SPEECH_SILENCE] = { "silence", "SEELONCE MAYDAY", .length_s = 5, .is_quoted = true },
    [SPEECH_SILENCE_ENDS] = { "silence-ends", "SEELONCE FEENEE", .length_s = 15,
                              .is_quoted = true },
    [SPEECH_PAN_PAN] = { "pan-pan", "PAN PAN message", .length_s = 20 },
    [SPEECH_SECURITE] = { "securite", "SECURITE message", .length_s = 20 },
    [SPEECH_HELLO] = { "hello", "hello", .length_s = 0, .is_quoted = true },
    [SPEECH_BUSY_TONE] = { "busy-tone", "busy tone", .length_s = 0 },

    [SPEECH_CALL] = { "call", "spoken call", .length_s = 6, .is_call = true },
    [SPEECH_REPLY] = { "reply", "spoken reply", .length_s = 6, .is_call = true },
    [SPEECH_ALARM] = { "alarm", "alarm signal", .length_s = 30, .is_call = true },
    [SPEECH_DISTRESS_CALL] = { "mayday", "MAYDAY call and message", .length_s = 25,
                               .is_call = true },
    [SPEECH_RECEIVED] = { "received", "received MAYDAY", .length_s = 10, .is_call = true,
                          .is_quoted = true },
    [SPEECH_REPETITION] = { "mayday-relay", "repetition of the MAYDAY", .length_s = 30 },
    [SPEECH_STOP_TRANSMITTING] = { "silence", "stop transmitting, MAYDAY", .length_s = 5,
                                   .is_quoted = true },
    [SPEECH_TRAFFIC_ENDED] = { "silence-ends", "distress traffic ended", .length_s = 15,
                               .is_quoted = true },
    [SPEECH_SAFETY_SIGNAL] = { "securite", "safety signal SECURITE", .length_s = 6,
                               .is_call = true },
    [SPEECH_SAFETY_MESSAGE] = { "safety-message", "safety message", .length_s = 20,
                                .is_call = true },
};

const struct speech_info *speech_info(enum speech speech)
{
    return &SPEECH[speech];
}
