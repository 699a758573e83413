/* Tells the keying sidebands of a strong call, off in another channel, from a weak call. */
#ifndef DSCDEMOD_CONTROL_SPLATTER_H
#define DSCDEMOD_CONTROL_SPLATTER_H

#include "decode/map_decoder.h"
#include "dscdemod/receiver/estimate/observation.h"

/* The copies of an MF/HF call are distorted in the same way, as by sidebands or echoes. */
bool copies_err_alike(const struct observation *observation, const struct decision *call);

/* `call` is the decision on this observation, which was cut from this history. */
bool is_splatter(const struct observation *observation, const struct history *history,
                 const struct decision *call);

#endif
