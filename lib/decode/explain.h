/* Lists every way in which the detectors' soft output could have come about, each with its prior
 * and its likelihood. */
#ifndef DSC_DECODE_EXPLAIN_H
#define DSC_DECODE_EXPLAIN_H

#include "decode/hypotheses.h"

enum { CHANNEL_MODELS_MAX = 4 };

/* What the detectors made of a transmission, on one alignment of its characters. */
struct soft_output {
    size_t model_count;
    struct channel_model {
        const struct evidence *evidence;
        double log_likelihood; /* of the waveform, over that of the first and best model */
    } models[CHANNEL_MODELS_MAX];

    /* If what the best model leaves unexplained comes again in each symbol's second copy, the
     * signal is distorted in a way that no model knows. This is what can be said in that case, and
     * how much the waveform speaks for it. It is NULL where nothing does. */
    const struct evidence *distorted;
    double distortion_log_ratio;

    double splatter_log_ratio; /* that it is only the sidebands of a stronger signal */

    const struct alignment *alignment; /* it has a join wherever the signal is known to break */
};

struct explainer {
    struct prior prior;

    /* Working space. */
    struct map_decoder decoder;
    struct evidence tempered;
    struct evidence trusted;
};

void explainer_init(struct explainer *explainer);

/* Replaces the hypotheses. Their weights are against that of characters in no order, on this
 * alignment. So they leave out how well the alignment itself fits the waveform. */
void explain(struct explainer *explainer, const struct soft_output *output,
             struct hypotheses *hypotheses);

#endif
