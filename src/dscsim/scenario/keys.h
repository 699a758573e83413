/* The key=value words that follow a scenario's name. */
#ifndef DSCSIM_SCENARIO_KEYS_H
#define DSCSIM_SCENARIO_KEYS_H

#include "dscsim/engine/settings.h"
#include "text/key.h"

/* Where scenarios allow different values, one name has several of these. */
enum sim_key_id {
    KEY_NONE,
    KEY_BAND,
    KEY_SHIP,
    KEY_OTHER,
    KEY_COAST,
    KEY_DEVICE,
    KEY_POSITION,
    KEY_CALLER,
    KEY_CALLED,
    KEY_CALLED_OR_ALL,
    KEY_FREQUENCY,
    KEY_FREQUENCIES,
    KEY_CHANNEL,
    KEY_RX,
    KEY_TX,
    KEY_TRIES,
    KEY_ANSWER,
    KEY_DELAY,
    KEY_REPLY,
    KEY_REPLY_OR_OTHER,
    KEY_REASON,
    KEY_READY,
    KEY_ACCEPT,
    KEY_NATURE,
    KEY_ATTEMPT,
    KEY_CANCEL,
    KEY_LOOP,
    KEY_FIX,
    KEY_RECOVER,
    KEY_SPEED,
    KEY_COURSE,
    KEY_CASUALTY,
    KEY_SHIP_NAME,
    KEY_SHIP_CALL_SIGN,
    KEY_OTHER_NAME,
    KEY_OTHER_CALL_SIGN,
    KEY_COAST_NAME,
    KEY_NAME,
    KEY_CALL_SIGN,
    KEY_PERSONS,
    KEY_MESSAGE,
    KEY_SILENCE,
    KEY_NUMBER,
    KEY_MODE,
    KEY_BUSY,
    KEY_QUEUE,
    KEY_LINES,
    KEY_LINE,
    KEY_RING,
    KEY_TALK,
    KEY_CLEAR,
    KEY_KEYING,
    KEY_SNR,
    KEY_ALTERNATIVE,
    KEY_ALTERNATIVE_SNR,
    KEY_CATEGORY,
    KEY_ALARM,
    KEY_MINUTE,
    KEY_OCCUPIED,
    KEY_FADE,
    KEY_FADE_FOR,
    KEY_UNTIL,
};

enum { KEY_CHOICES_MAX = 3 };

/* Words that a key may take besides a number. */
enum { MAY_BE_USUAL = 1, MAY_BE_NEVER = 2 };

struct sim_key {
    struct dsc_key key; /* of a member of struct sim_settings; its label is its help */
    const char *choices[KEY_CHOICES_MAX]; /* in the order of the member's values */
    unsigned words;
    enum dsc_band band; /* the only one on which the key means anything */
};

const struct sim_key *sim_key(enum sim_key_id id);

#endif
