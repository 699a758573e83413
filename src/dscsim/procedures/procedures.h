/* The state machines, one for each part that a station can play. */
#ifndef DSCSIM_PROCEDURES_PROCEDURES_H
#define DSCSIM_PROCEDURES_PROCEDURES_H

#include "dscsim/engine/station.h"
#include "dscsim/engine/timers.h"

extern const struct procedure CASUALTY_PROCEDURE;
extern const struct procedure RESCUER_PROCEDURE;
extern const struct procedure RELAY_PROCEDURE;
extern const struct procedure RELAYING_PROCEDURE;
extern const struct procedure ASSISTING_PROCEDURE;
extern const struct procedure MOB_PROCEDURE;
extern const struct procedure ANNOUNCEMENT_PROCEDURE;
extern const struct procedure INDIVIDUAL_PROCEDURE;
extern const struct procedure INCOMING_PROCEDURE;
extern const struct procedure VHF_PHONE_SHIP_PROCEDURE;
extern const struct procedure VHF_PHONE_COAST_PROCEDURE;
extern const struct procedure HF_PHONE_SHIP_PROCEDURE;
extern const struct procedure HF_PHONE_COAST_PROCEDURE;
extern const struct procedure VOICE_CALLER_PROCEDURE;
extern const struct procedure VOICE_WATCH_PROCEDURE;

/* How long an operator takes over a step that no text times. */
enum { OPERATOR_MS = 10 * SECOND_MS };

/* A call that only asks a station to listen. */
bool is_announcement(const struct dsc_call *call);

/* Speaks the urgency or safety message that a call has announced. */
void announcement_speak(struct station *station, const struct dsc_call *call);

#endif
