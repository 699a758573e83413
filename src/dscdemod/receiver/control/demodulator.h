/* Measures one transmission and runs the detectors on it. Nothing is kept from one examination to
 * the next, so one demodulator serves every transmission under way. */
#ifndef DSCDEMOD_CONTROL_DEMODULATOR_H
#define DSCDEMOD_CONTROL_DEMODULATOR_H

#include "dscdemod/receiver/detect/detectors.h"
#include "dscdemod/receiver/detect/sideband_detector.h"
#include "dscdemod/receiver/estimate/echoes.h"
#include "dscdemod/receiver/estimate/timing.h"

struct demodulator {
    const struct fm_signal *fm_signal; /* these two are NULL for plain audio */
    struct sideband_detector *sideband_detector;
    struct code_words words;
    struct channel *channel;
    struct echoes echoes;
    struct timing timing;
    struct observation observation;
    struct word_sums sums[READ_CHARACTERS];

    /* The results: the evidence of the detector that fits best, and the tuning that it used. */
    const struct evidence *evidence;
    struct tone_frequencies tones;
    double fm_index; /* 0 unless the sideband detector has measured it */

    /* All the characters that have been through the detectors: a measure of the time spent. */
    uint64_t effort;

    double best_fit;
    struct evidence tables[2]; /* the best so far, and the one on trial */
};

/* NULL when out of memory. */
struct demodulator *demodulator_create(const struct fm_signal *fm_signal);
void demodulator_destroy(struct demodulator *demodulator);

/* From a rough track and the first characters. The observation's track comes out finer. */
void demodulate_opening(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, size_t characters);

/* Knowing only the phasing. */
void demodulate_blind(struct demodulator *demodulator, const struct history *history,
                      const struct track *track, size_t characters);

/* The same for a transmission whose characters are not all on the track. */
void demodulate_aligned(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, const struct alignment *alignment);

/* The same characters again, knowing most of them. The transmission ends where `guess` does. */
void demodulate_with_decisions(struct demodulator *demodulator, const struct history *history,
                               const struct dsc_frame *guess);

/* Takes the echoes of `frame` out of the signal, if it has any. The evidence is then out of date
 * until demodulate_with_decisions(). */
bool demodulator_cancel_echoes(struct demodulator *demodulator, const struct dsc_frame *frame);

#endif
