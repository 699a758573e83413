/* What may be said of a verdict. An invented identity or position is worse than a missed call. */
#ifndef DSCDEMOD_DECODE_CLAIM_H
#define DSCDEMOD_DECODE_CLAIM_H

#include "dscdemod/receiver/decode/map_decoder.h"

/* The whole sequence is likely enough to be given as sent. */
bool verdict_is_sure(const struct verdict *verdict);

/* The symbols whose probability is at least `certainty`, and the rest as lost. */
struct dsc_symbols verdict_symbols(const struct verdict *verdict, float certainty);

/* What is printed: all of a sure sequence; of any other, the sure symbols, with at least one lost;
 * or nothing, when that would be of no use. */
struct dsc_symbols verdict_claim(const struct verdict *verdict, size_t useful_symbols);

/* Another verdict on the same transmission is sure of a different symbol somewhere. */
bool verdict_contradicts(const struct verdict *other, const struct dsc_symbols *symbols);

#endif
