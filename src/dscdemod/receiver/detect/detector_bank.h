/* Runs the detectors that could suit a transmission, and keeps what each of them says. */
#ifndef DSCDEMOD_DETECT_DETECTOR_BANK_H
#define DSCDEMOD_DETECT_DETECTOR_BANK_H

#include "decode/explain.h"
#include "dscdemod/receiver/detect/sideband_detector.h"

enum detector { DETECTOR_PATH, DETECTOR_RUN, DETECTOR_PHASE, DETECTOR_SIDEBANDS, DETECTORS };

struct detector_bank {
    /* The results: the evidence of the detector that fits best, and the tuning that it used. */
    const struct evidence *evidence;
    struct tone_frequencies tones;
    double fm_index; /* 0 unless the sideband detector has measured it */

    struct code_words words;
    const struct fm_signal *fm_signal; /* these two are NULL for plain audio */
    struct sideband_detector *sideband_detector;

    double fits[DETECTORS]; /* log-likelihoods; NEVER for a detector that was not run */
    struct likelihoods likelihoods[DETECTORS];
    struct evidence by_detector[DETECTORS];
    struct evidence distorted;
    union { /* working space, for one detector at a time */
        struct word_replicas replicas;
        struct word_sums sums[READ_CHARACTERS];
    };
};

/* False when out of memory. `fm_signal` may be NULL. */
bool detector_bank_init(struct detector_bank *bank, const struct fm_signal *fm_signal);
void detector_bank_free(struct detector_bank *bank);

/* Starts afresh, with the detectors that need no steady phase. All the detectors are compared over
 * the first `span` characters. */
void detector_bank_run(struct detector_bank *bank, const struct path_fit *fit,
                       struct observation *observation, size_t span);

/* Adds those that do need one. `tones` may be a little out. */
void detector_bank_run_coherent(struct detector_bank *bank, const struct observation *observation,
                                struct tone_frequencies tones, size_t span);

/* `repeated_share` is that of the path fit. */
struct soft_output detector_bank_output(struct detector_bank *bank,
                                        const struct observation *observation,
                                        float repeated_share);

#endif
