/* What may be said of a decision. An invented identity or position is worse than a missed call. */
#ifndef DSC_DECODE_DECISION_H
#define DSC_DECODE_DECISION_H

#include "decode/map_decoder.h"

/* Most claims are far surer than the least that is allowed, so even where the signal is weakest
 * fewer than one in a thousand is wrong. tests/bench measures it. */
#define SURE_SEQUENCE 0.998

/* A sequence that has ended with this probability is worth a thorough pass. */
#define PERHAPS_ENDED 0.2

/* The whole sequence is likely enough to be given as sent. */
bool decision_is_sure(const struct decision *decision);

bool decision_has_right_ecc(const struct decision *decision);

/* No table gives a call of its format this length. */
bool decision_has_odd_length(const struct decision *decision);

/* The symbols whose probability is at least `certainty`, and the rest as lost. */
struct dsc_symbols decision_symbols(const struct decision *decision, float certainty);

/* What is printed: all of a sure sequence; of any other, the sure symbols, with at least one lost;
 * or nothing, when that would be of no use. */
struct dsc_symbols decision_claim(const struct decision *decision, size_t useful_symbols);

/* Those of the claimed symbols that no copy supports: bit i for symbol i. */
uint64_t decision_inferred(const struct decision *decision, const struct dsc_symbols *claimed);

/* Another decision on the same transmission is sure of a different symbol somewhere. */
bool decision_contradicts(const struct decision *other, const struct dsc_symbols *symbols);

/* Both have the same best guess at every symbol. */
bool decisions_agree(const struct decisions *one, const struct decisions *other);

/* Of the call and its expansion together, against characters in no order. */
double decisions_log_odds(const struct decisions *decisions);

/* The characters that were sent, with DSC_LOST for each that is less certain than this. */
void decisions_frame(const struct decisions *decisions, float certainty, struct dsc_frame *frame);

#endif
