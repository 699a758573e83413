/* Each character is weighed as every word, on the path that was fitted to the known ones. */
#include "dscdemod/receiver/detect/detectors.h"

void detect_by_path(const struct path_fit *fit, const struct observation *observation,
                    struct word_replicas *words, struct likelihoods *likelihoods)
{
    for (size_t group = 0; group < DSC_COUNT(words->groups); group++) {
        dsc_symbol symbols[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            symbols[lane] = (dsc_symbol)(group * LANES + lane);
        path_replicate(&fit->model, symbols, &words->groups[group]);
    }
    for (size_t place = 0; place < observation->characters; place++)
        path_weigh_words(&fit->model, words->groups, fit->samples[place], &fit->priors[place],
                         likelihoods->at[place]);
}
