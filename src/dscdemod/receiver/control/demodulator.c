#include "dscdemod/receiver/control/demodulator.h"

#include "dscdemod/receiver/detect/llr_scale.h"
#include "dscdemod/receiver/estimate/frequency.h"
#include "dscdemod/receiver/estimate/levels.h"
#include "dscdemod/receiver/estimate/path_fit.h"

#include <stdlib.h>

/* So much of the path fit's effort takes as long as the detectors do for one calm character. */
enum { FIT_EFFORT_A_CHARACTER = 1200 };

/* Mistuning by this much costs 0.03 dB within a bit. */
#define TUNED_HZ 4.0

struct demodulator *demodulator_create(const struct fm_signal *fm_signal)
{
    struct demodulator *demodulator = calloc(1, sizeof *demodulator);
    if (!demodulator)
        return NULL;
    path_fit_init(&demodulator->path);
    demodulator->channel = channel_create();
    if (detector_bank_init(&demodulator->detectors, fm_signal) && demodulator->channel)
        return demodulator;
    demodulator_destroy(demodulator);
    return NULL;
}

void demodulator_destroy(struct demodulator *demodulator)
{
    if (!demodulator)
        return;
    channel_destroy(demodulator->channel);
    detector_bank_free(&demodulator->detectors);
    free(demodulator);
}

static void take_guess(struct observation *observation, const struct dsc_frame *guess)
{
    for (size_t place = 0; place < observation->characters; place++) {
        dsc_symbol symbol = DSC_LOST;
        if (place >= observation->track.first_character && place < guess->count &&
            (observation->alignment.places == 0 || observation->alignment.trust[place] > 0))
            symbol = guess->at[place];
        observation->guess.at[place] = symbol;
        const unsigned word = dsc_code_word(symbol);
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            observation->guessed_bits[place * DSC_CHARACTER_BITS + bit] =
                (int8_t)(symbol == DSC_LOST ? UNKNOWN_BIT : (int)(word >> bit & 1));
    }
    observation->guess.count = observation->characters;
}

static void measure_aligned_bits(struct demodulator *demodulator)
{
    struct observation *observation = &demodulator->observation;
    for (size_t place = 0; place < observation->characters; place++) {
        const struct track track = observed_track(observation, place);
        const size_t first = place * DSC_CHARACTER_BITS;
        struct bit *bits = observation->bits + first;
        if (observation->alignment.trust[place] > 0)
            channel_bits(demodulator->channel, &track, (int)first, DSC_CHARACTER_BITS, bits);
        else
            memset(bits, 0, DSC_CHARACTER_BITS * sizeof *bits);
    }
}

static void measure_bits(struct demodulator *demodulator)
{
    struct observation *observation = &demodulator->observation;
    if (observation->alignment.places > 0)
        measure_aligned_bits(demodulator);
    else
        channel_bits(demodulator->channel, &observation->track, 0, observed_bits(observation),
                     observation->bits);
    levels_measure(observation);
}

static void tune_in(struct demodulator *demodulator, const struct history *history)
{
    struct observation *observation = &demodulator->observation;
    const size_t heard =
        observation->alignment.places > 0 ? observation->alignment.heard : observation->characters;
    channel_cut(demodulator->channel, history, &observation->track, 0, heard * DSC_CHARACTER_BITS);
    demodulator->echoes.cancelled = false;
    measure_bits(demodulator);
    timing_prepare(&demodulator->timing, demodulator->channel, &observation->levels);
}

/* The phasing; or, where that is lost, the symbols that the call was found by. */
static struct dsc_frame known_at_first(const struct track *track)
{
    struct dsc_frame known = { .count = is_unphased(track) ? UNPHASED_END : PHASING_CHARACTERS };
    for (size_t place = 0; place < known.count; place++)
        known.at[place] = dsc_phasing_symbol(place);
    for (size_t i = 0; is_unphased(track) && i < UNPHASED_SYMBOLS; i++) {
        const size_t dx = DSC_CALL_START + 2 * i;
        known.at[dx] = known.at[dx + DSC_RX_DELAY] = track->first_symbols[i];
    }
    return known;
}

static void begin(struct demodulator *demodulator, const struct history *history,
                  const struct track *track, const struct path *path, size_t characters)
{
    const struct dsc_frame known = known_at_first(track);
    demodulator->observation.track = demodulator->path.track = *track;
    demodulator->path.path = *path;
    demodulator->observation.characters = smaller(characters, READ_CHARACTERS);
    for (size_t place = 0; place < READ_CHARACTERS; place++)
        demodulator->observation.llr_scale[place] = 1;
    take_guess(&demodulator->observation, &known);
    tune_in(demodulator, history);
}

/* Cuts the channel again if the known bits show it to be mistuned, or its noise not white. */
static void retune(struct demodulator *demodulator, const struct history *history)
{
    struct observation *observation = &demodulator->observation;
    const struct track before = observation->track;
    struct path *path = &demodulator->path.path;
    if (before.band == DSC_BAND_HF) {
        const struct tone_frequencies tones =
            path->dispersive ? path->tones : frequency_within_runs(observation);
        const double centre_hz = frequency_centre_hz(&before, tones);
        if (fabs(centre_hz - before.centre_hz) < TUNED_HZ)
            return;
        observation->track.centre_hz = demodulator->path.track.centre_hz = centre_hz;
        const double half_shift = (tones.radians[0] - tones.radians[1]) / 2;
        path->tones = (struct tone_frequencies){ { half_shift, -half_shift } };
    } else {
        if (path->dispersive)
            return;
        observation->track.tilt = levels_best_tilt(observation);
        if (observation->track.tilt == before.tilt)
            return;
    }
    tune_in(demodulator, history);
}

/* How much is made of a transmission. Each depth does all that the one before does. */
enum depth {
    DEPTH_PATH,   /* on the path as it is known, or on a calm one */
    DEPTH_SEARCH, /* for the rays of the path */
    DEPTH_PHASE,  /* with the coherent detectors too */
};

/* On a dispersive path the fit has the better timing, and the observation takes it over. */
static void fit_path(struct demodulator *demodulator, struct tone_frequencies tones, bool search)
{
    struct observation *observation = &demodulator->observation;
    struct path_fit *fit = &demodulator->path;
    fit->effort = 0;
    if (!fit->path.dispersive)
        path_fit_start(fit, observation, tones);
    path_fit_run(fit, demodulator->channel, observation, search);
    if (fit->path.dispersive) {
        observation->track = fit->track;
        measure_bits(demodulator);
    }
    demodulator->effort += fit->effort / FIT_EFFORT_A_CHARACTER +
                           observation->characters * (fit->model.rays * fit->model.terms + 8) / 10;
    observation->levels.true_noise = fit->path.noise / BIT_SAMPLES;
}

static void detect(struct demodulator *demodulator, size_t span, enum depth depth)
{
    const struct tone_frequencies tones = frequency_within_characters(&demodulator->observation);
    fit_path(demodulator, tones, depth >= DEPTH_SEARCH);
    detector_bank_run(&demodulator->detectors, &demodulator->path, &demodulator->observation, span);
    if (depth >= DEPTH_PHASE && !demodulator->path.path.dispersive)
        detector_bank_run_coherent(&demodulator->detectors, &demodulator->observation, tones, span);
}

void demodulate_opening(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, size_t characters)
{
    demodulator->observation.alignment = (struct alignment){ 0 };
    begin(demodulator, history, track, &(struct path){ .dispersive = false }, characters);
    retune(demodulator, history);
    timing_find_start(&demodulator->timing, demodulator->channel, &demodulator->observation);
    measure_bits(demodulator);
    detect(demodulator, characters, DEPTH_PATH);
}

void demodulate_dispersive_opening(struct demodulator *demodulator)
{
    detect(demodulator, demodulator->observation.characters, DEPTH_SEARCH);
}

void demodulate_blind(struct demodulator *demodulator, const struct history *history,
                      const struct track *track, const struct path *path, size_t characters)
{
    demodulator->observation.alignment = (struct alignment){ 0 };
    begin(demodulator, history, track, path, characters);
    if (!path->dispersive) {
        timing_find_clock(&demodulator->timing, demodulator->channel, &demodulator->observation);
        measure_bits(demodulator);
    }
    detect(demodulator, characters, DEPTH_PATH);
}

void demodulate_aligned(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, const struct path *path,
                        const struct alignment *alignment)
{
    demodulator->observation.alignment = *alignment;
    begin(demodulator, history, track, path, alignment->places);
    detect(demodulator, alignment->places, DEPTH_PATH);
}

void demodulate_with_decisions(struct demodulator *demodulator, const struct history *history,
                               const struct dsc_frame *guess)
{
    struct observation *observation = &demodulator->observation;
    llr_scale_measure(observation, &demodulator->path, demodulator->detectors.evidence,
                      guess->count);
    take_guess(observation, guess);
    levels_measure(observation);
    if (!demodulator->echoes.cancelled)
        retune(demodulator, history);
    if (!demodulator->path.path.dispersive && observation->alignment.places == 0)
        timing_polish(&demodulator->timing, demodulator->channel, observation);
    measure_bits(demodulator);
    /* Coherent audio has been through no discriminator. */
    if (!demodulator->detectors.fm_signal)
        llr_scale_limit(observation);
    detect(demodulator, guess->count, DEPTH_PHASE);
}

/* The track of the earliest ray that is not weak. */
static struct track direct_track(const struct demodulator *demodulator)
{
    const struct path *path = &demodulator->path.path;
    const float least = ray_matrix_trace(&path->covariance, path->rays) / 5;
    float earliest = 1;
    for (size_t ray = 0; ray < path->rays; ray++)
        if (crealf(path->covariance.at[ray][ray]) >= least)
            earliest = fminf(earliest, path->delay_bits[ray]);
    struct track track = demodulator->observation.track;
    if (path->dispersive)
        track.start += earliest * track.bit_length;
    return track;
}

/* Some of the path's rays may have stood for echoes, so it is then sought afresh. */
bool demodulator_cancel_echoes(struct demodulator *demodulator, const struct dsc_frame *frame)
{
    struct observation *observation = &demodulator->observation;
    const struct track direct = direct_track(demodulator);
    demodulator->echoes.suspected = demodulator->path.repeated_share > LEAST_REPEATED_SHARE;
    if (observation->alignment.places > 0 ||
        !echoes_cancel(&demodulator->echoes, demodulator->channel, &direct,
                       demodulator->detectors.tones, frame, observation->characters))
        return false;
    observation->track = direct;
    demodulator->path.path.dispersive = false;
    measure_bits(demodulator);
    timing_prepare(&demodulator->timing, demodulator->channel, &observation->levels);
    return true;
}
