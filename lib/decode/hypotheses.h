/* The competing explanations of one transmission, and the one sum that turns them into the
 * probability of a call. */
#ifndef DSC_DECODE_HYPOTHESES_H
#define DSC_DECODE_HYPOTHESES_H

#include "decode/map_decoder.h"

enum { HYPOTHESES_MAX = 16 };

struct hypothesis {
    double log_weight;          /* its prior times its likelihood */
    struct decisions decisions; /* what was sent if it is true, and how probably */
};

struct hypotheses {
    size_t count;
    struct hypothesis at[HYPOTHESES_MAX];
    double log_no_call; /* the weight of all those under which no symbol can be vouched for */
};

void hypotheses_clear(struct hypotheses *hypotheses);

/* When there is no room, the weight of the lightest goes to `log_no_call`. */
void hypotheses_add(struct hypotheses *hypotheses, double log_weight,
                    const struct decisions *decisions);

void hypotheses_add_no_call(struct hypotheses *hypotheses, double log_weight);

/* Adds all of `others`, with `log_factor` added to each one's weight. */
void hypotheses_add_all(struct hypotheses *hypotheses, const struct hypotheses *others,
                        double log_factor);

/* The weight of all those under which a call was sent. */
double hypotheses_log_weight(const struct hypotheses *hypotheses);

/* The symbols are those of the heaviest hypothesis, and their probabilities are summed over all.
 * There must be at least one under which a call was sent. */
void hypotheses_decide(const struct hypotheses *hypotheses, struct decisions *decisions);

#endif
