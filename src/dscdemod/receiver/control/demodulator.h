/* Measures one transmission and runs the detectors on it. Each pass starts afresh from a track and
 * a path, so one demodulator serves every transmission under way. */
#ifndef DSCDEMOD_CONTROL_DEMODULATOR_H
#define DSCDEMOD_CONTROL_DEMODULATOR_H

#include "dscdemod/receiver/detect/detector_bank.h"
#include "dscdemod/receiver/estimate/echoes.h"
#include "dscdemod/receiver/estimate/timing.h"

struct demodulator {
    struct channel *channel;
    struct echoes echoes;
    struct timing timing;
    struct observation observation;
    struct path_fit path;
    struct detector_bank detectors;

    /* A measure of all the time spent, in characters that have been through the detectors. */
    uint64_t effort;
};

/* NULL when out of memory. */
struct demodulator *demodulator_create(const struct fm_signal *fm_signal);
void demodulator_destroy(struct demodulator *demodulator);

/* From a rough track and the first characters. The observation's track comes out finer. */
void demodulate_opening(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, size_t characters);

/* The same opening again, after a search for the rays of its path. */
void demodulate_dispersive_opening(struct demodulator *demodulator);

/* Knowing only the phasing. */
void demodulate_blind(struct demodulator *demodulator, const struct history *history,
                      const struct track *track, const struct path *path, size_t characters);

/* The same for a transmission whose characters are not all on the track. */
void demodulate_aligned(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, const struct path *path,
                        const struct alignment *alignment);

/* The same characters again, knowing most of them. The transmission ends where `guess` does. */
void demodulate_with_decisions(struct demodulator *demodulator, const struct history *history,
                               const struct dsc_frame *guess);

/* Takes the echoes of `frame` out of the signal, if it has any. The evidence is then out of date
 * until demodulate_with_decisions(). */
bool demodulator_cancel_echoes(struct demodulator *demodulator, const struct dsc_frame *frame);

#endif
