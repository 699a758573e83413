/* Tells the alarm from other sounds in which two tones take turns: data signals, tunes, sirens. */
#ifndef DSCDEMOD_ALARM_IMPOSTORS_H
#define DSCDEMOD_ALARM_IMPOSTORS_H

#include "dscdemod/alarm/rhythm.h"

bool is_impostor(const struct tone_memory *memory, const struct rhythm *rhythm,
                 const struct keying *high, const struct keying *low);

#endif
