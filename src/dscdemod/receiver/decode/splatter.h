/* Tells the keying sidebands of a strong call, off in another channel, from a weak call. */
#ifndef DSCDEMOD_DECODE_SPLATTER_H
#define DSCDEMOD_DECODE_SPLATTER_H

#include "dscdemod/receiver/estimate/observation.h"

/* `call` is the best guess at every symbol. */
bool is_splatter(const struct observation *observation, const struct dsc_symbols *call);

#endif
