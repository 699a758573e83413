/* What may be said of a verdict. An invented identity or position is worse than a missed call. */
#ifndef DSCDEMOD_DECODE_CLAIM_H
#define DSCDEMOD_DECODE_CLAIM_H

#include "dscdemod/receiver/decode/map_decoder.h"

/* Most claims are far surer than the least that is allowed, so even where the signal is weakest
 * fewer than one in a thousand is wrong. tests/bench measures it. */
#define SURE_SEQUENCE 0.998

/* The whole sequence is likely enough to be given as sent. */
bool verdict_is_sure(const struct verdict *verdict);

bool verdict_has_right_ecc(const struct verdict *verdict);

/* No table gives a call of its format this length. */
bool verdict_has_odd_length(const struct verdict *verdict);

/* The symbols whose probability is at least `certainty`, and the rest as lost. */
struct dsc_symbols verdict_symbols(const struct verdict *verdict, float certainty);

/* What is printed: all of a sure sequence; of any other, the sure symbols, with at least one lost;
 * or nothing, when that would be of no use. */
struct dsc_symbols verdict_claim(const struct verdict *verdict, size_t useful_symbols);

/* Those of the claimed symbols that no copy supports: bit i for symbol i. */
uint64_t verdict_inferred(const struct verdict *verdict, const struct dsc_symbols *claimed);

/* Another verdict on the same transmission is sure of a different symbol somewhere. */
bool verdict_contradicts(const struct verdict *other, const struct dsc_symbols *symbols);

/* Both have the same best guess at every symbol. */
bool verdicts_agree(const struct verdicts *one, const struct verdicts *other);

/* Halves the log odds of a verdict and of each of its symbols: what is left of time diversity when
 * the two copies are not independent. */
void verdict_count_copies_once(struct verdict *verdict);

/* Lowers a verdict's probabilities to allow for another reading, which is the true one with
 * probability `share`. */
void verdict_temper(struct verdict *verdict, const struct verdict *other, double share);

#endif
