/* The time limits of the procedures, which the stations keep and --check looks for. The clauses of
 * M.541 are those of the draft of edition 10; A2 is its Annex 2. */
#ifndef DSCSIM_ENGINE_TIMERS_H
#define DSCSIM_ENGINE_TIMERS_H

#include "dscsim/engine/settings.h"

/* Distress. */
enum {
    ALERT_REPEAT_MIN_MS = 210 * SECOND_MS,    /* M.541 A1 3.1.3.1, from start to start */
    ALERT_REPEAT_MAX_MS = 270 * SECOND_MS,    /* M.541 A1 3.1.3.1 */
    MULTI_ATTEMPT_MAX_MS = MINUTE_MS,         /* M.541 A1 3.1.3.2 */
    HF_DISTRESS_ACK_MIN_MS = MINUTE_MS,       /* M.541 A1 3.3.2 */
    HF_DISTRESS_ACK_MAX_MS = 165 * SECOND_MS, /* M.541 A1 3.3.2 */
    RELAY_WAIT_MS = 5 * MINUTE_MS,            /* M.541 A1 3.4.2 */
};

/* The prioritised wait of M.493-16 Annex 4, 3.1.8. */
enum {
    VHF_ALERT_WAIT_MS = SECOND_MS,
    HF_ALERT_WAIT_MS = 10 * SECOND_MS,
    VHF_WAIT_UNIT_MS = 50,
    HF_WAIT_UNIT_MS = 100,
};

/* Man overboard, all from edition 14 of M.493. Edition 16 leaves them to M.2135. */
enum {
    MOB_START_MS = 30 * SECOND_MS,
    MOB_EARLY_REPEAT_MS = 5 * MINUTE_MS,
    MOB_LATE_REPEAT_MS = 10 * MINUTE_MS,
    MOB_REPEAT_SPREAD_MS = 6 * SECOND_MS,
    MOB_EARLY_PERIOD_MS = 30 * MINUTE_MS,
    MOB_LOOP_OPENS_MS = 12 * MINUTE_MS,
};

/* Individual calls. */
enum {
    CALLS_IN_ATTEMPT = 2,                /* M.541 A2 2.1.3.1, 2.3.4; M.689 2.1.3 */
    COAST_REPEAT_MS = 45 * SECOND_MS,    /* M.541 A2 2.1.3.1 */
    SHIP_REPEAT_MS = 5 * MINUTE_MS,      /* M.541 A2 2.3.4 */
    ATTEMPT_PAUSE_MS = 15 * MINUTE_MS,   /* M.541 A2 2.1.5, 2.3.4; M.689 2.1.3 */
    COAST_ATTEMPTS_A_DAY = 6,            /* M.541 A2 2.1.5: the first, and five repeats */
    MANUAL_ACK_MIN_MS = 5 * SECOND_MS,   /* M.541 A2 2.2.3, 2.3.5 */
    MANUAL_ACK_MAX_MS = 270 * SECOND_MS, /* M.541 A2 2.2.3, 2.3.5 */
    ACK_STALE_MS = 5 * MINUTE_MS,        /* M.541 A2 2.2.3: after this a ship calls instead */
    VHF_AUTO_ACK_MS = 3 * SECOND_MS,     /* M.541 A2 2.2.4 */
    HF_AUTO_ACK_MS = 30 * SECOND_MS,     /* M.541 A2 2.2.4 */
};

/* Telephone calls on either band. */
enum {
    PHONE_ACK_MS = 3 * SECOND_MS,   /* M.689 2.2.1, 3.2.1; Rep.1161 2.2.1.1 */
    SHIP_RETUNE_MS = 5 * SECOND_MS, /* M.689 2.2.5, 3.3.1; Rep.1161 2.2.1.4 */
    NO_ANSWER_MS = MINUTE_MS,       /* M.689 2.4.2, 3.3.1; Rep.1161 2.4.2 */
    END_ACK_MS = SECOND_MS,         /* M.689 2.5.2; Rep.1161 2.5.2 */
    BUSY_TONE_MS = 5 * SECOND_MS,   /* M.689 3.1.5 */
};

/* Telephone calls on VHF. */
enum {
    VHF_TRANSIT_MS = SECOND_MS,               /* M.689 Appendix 1, note 1 */
    VHF_ACK_WAIT_MS = 5 * SECOND_MS,          /* M.689 2.1.3, 2.3.2.3, 3.1.5 */
    CARRIER_MIN_MS = 2 * SECOND_MS,           /* M.689 2.2.5 */
    VHF_GUARD_MS = 16 * SECOND_MS,            /* M.689 2.3.1.2 */
    QUEUE_HOLD_MS = 15 * MINUTE_MS,           /* M.689 2.3.2.1, 2.3.2.7 */
    RING_BACK_ACK_MS = 2 * SECOND_MS,         /* M.689 2.3.2.4 */
    LISTEN_ON_MS = 5 * SECOND_MS,             /* M.689 2.3.2.5, 3.3.1 */
    RING_BACK_GUARD_MS = 14 * SECOND_MS,      /* M.689 2.3.2.3, as Appendix 1 has it */
    CARRIER_LOSS_MS = 5 * SECOND_MS,          /* M.689 2.4.4.1, 2.4.5 */
    SIMPLEX_CARRIER_LOSS_MS = 45 * SECOND_MS, /* M.689 2.4.4.2 */
    SECOND_END_MS = 4 * SECOND_MS,            /* M.689 2.5.3 */
    VHF_END_WAIT_MS = 2 * SECOND_MS,          /* M.689 2.5.4 */
    INBOUND_GUARD_MS = 76 * SECOND_MS,        /* M.689 3.3.2, as Appendix 1 has it */
};

/* Telephone calls on MF/HF. */
enum {
    HF_TRANSIT_MS = 10 * SECOND_MS,   /* Rep.1161 Appendix I, note i */
    HF_ACK_WAIT_MS = 25 * SECOND_MS,  /* Rep.1161 2.1.3, 2.3.5 */
    COAST_RETUNE_MS = 10 * SECOND_MS, /* Rep.1161 2.2.1.3 */
    HF_GUARD_MS = 25 * SECOND_MS,     /* Rep.1161 2.3.1, 2.3.3 */
    QUALITY_ACK_MS = 5 * SECOND_MS,   /* Rep.1161 2.3.2 */
    HF_END_WAIT_MS = 20 * SECOND_MS,  /* Rep.1161 2.5.3 */
};

/* Voice on 2182 kHz. */
enum {
    VOICE_CALLS_IN_ATTEMPT = 3,        /* Göteborg 23 */
    VOICE_REPEAT_MS = 2 * MINUTE_MS,   /* Göteborg 23 */
    VOICE_PAUSE_MS = 15 * MINUTE_MS,   /* Göteborg 23 */
    ALARM_MIN_MS = 30 * SECOND_MS,     /* Göteborg 35 */
    ALARM_MAX_MS = MINUTE_MS,          /* Göteborg 35 */
    SILENCE_EVERY_MS = 30 * MINUTE_MS, /* Göteborg 28 and 43, citing Radio Regulation 826 */
    SILENCE_MS = 3 * MINUTE_MS,        /* likewise */
};

#endif
