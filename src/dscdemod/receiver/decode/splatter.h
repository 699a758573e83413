/* Tells the keying sidebands of a strong call, off in another channel, from a weak call. */
#ifndef DSCDEMOD_DECODE_SPLATTER_H
#define DSCDEMOD_DECODE_SPLATTER_H

#include "dscdemod/receiver/decode/map_decoder.h"

/* `call` is the verdict on this observation, which was cut from this history. */
bool is_splatter(const struct observation *observation, const struct history *history,
                 const struct verdict *call);

#endif
