/* Measures one transmission and runs the detectors on it. Nothing is kept from one examination to
 * the next, so one examiner serves every transmission under way. */
#ifndef DSCDEMOD_EXAMINER_H
#define DSCDEMOD_EXAMINER_H

#include "dscdemod/receiver/detect/detectors.h"
#include "dscdemod/receiver/estimate/echoes.h"
#include "dscdemod/receiver/estimate/timing.h"

struct examiner {
    const struct outside_detector *outside; /* may be NULL */
    struct code_words words;
    struct channel *channel;
    struct echoes echoes;
    struct timing timing;
    struct observation observation;
    struct word_sums sums[READ_CHARACTERS];

    /* The results: the evidence of the detector that fits best, and the tuning that it used. */
    const struct evidence *evidence;
    struct tone_frequencies tones;

    /* All the characters that have been through the detectors: a measure of the time spent. */
    uint64_t effort;

    double best_fit;
    struct evidence tables[2]; /* the best so far, and the one on trial */
};

/* NULL when out of memory. */
struct examiner *examiner_create(void);
void examiner_destroy(struct examiner *examiner);

/* From a rough track and the first characters. The observation's track comes out finer. */
void examine_opening(struct examiner *examiner, const struct history *history,
                     const struct track *track, size_t characters);

/* Knowing only the phasing. */
void examine_blind(struct examiner *examiner, const struct history *history,
                   const struct track *track, size_t characters);

/* The same for a transmission whose characters are not all on the track. */
void examine_aligned(struct examiner *examiner, const struct history *history,
                     const struct track *track, const struct alignment *alignment);

/* The same characters again, knowing most of them. The transmission ends where `guess` does. */
void examine_again(struct examiner *examiner, const struct history *history,
                   const struct dsc_frame *guess);

/* Takes the echoes of `frame` out of the signal, if it has any. The evidence is then out of date
 * until examine_again(). */
bool examiner_cancel_echoes(struct examiner *examiner, const struct dsc_frame *frame);

#endif
