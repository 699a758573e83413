#include "dscdemod/receiver/control/demodulator.h"

#include "dscdemod/receiver/detect/llr_scale.h"
#include "dscdemod/receiver/estimate/frequency.h"
#include "dscdemod/receiver/estimate/levels.h"

#include <stdlib.h>

/* The character detector's memory for a steady path, and for one that fades once a second. */
#define STEADY_MEMORY 0.9F
#define FADING_MEMORY 0.4F

/* Mistuning by this much costs 0.03 dB within a bit. */
#define TUNED_HZ 4.0

struct demodulator *demodulator_create(const struct fm_signal *fm_signal)
{
    struct demodulator *demodulator = calloc(1, sizeof *demodulator);
    if (!demodulator)
        return NULL;
    code_words_init(&demodulator->words);
    demodulator->channel = channel_create();
    demodulator->fm_signal = fm_signal;
    demodulator->sideband_detector = fm_signal ? sideband_detector_create() : NULL;
    if (demodulator->channel && (demodulator->sideband_detector || !fm_signal))
        return demodulator;
    demodulator_destroy(demodulator);
    return NULL;
}

void demodulator_destroy(struct demodulator *demodulator)
{
    if (!demodulator)
        return;
    channel_destroy(demodulator->channel);
    sideband_detector_destroy(demodulator->sideband_detector);
    free(demodulator);
}

static void take_guess(struct observation *observation, const struct dsc_frame *guess)
{
    for (size_t place = 0; place < observation->characters; place++) {
        dsc_symbol symbol = DSC_LOST;
        if (place >= observation->track.first_character && place < guess->count &&
            (observation->alignment.join_count == 0 || observation->alignment.trust[place] > 0))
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
    if (observation->alignment.join_count > 0)
        measure_aligned_bits(demodulator);
    else
        channel_bits(demodulator->channel, &observation->track, 0, observed_bits(observation),
                     observation->bits);
    levels_measure(observation);
}

static void tune_in(struct demodulator *demodulator, const struct history *history)
{
    struct observation *observation = &demodulator->observation;
    const size_t heard = observation->alignment.join_count > 0 ? observation->alignment.heard
                                                               : observation->characters;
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
                  const struct track *track, size_t characters)
{
    const struct dsc_frame known = known_at_first(track);
    demodulator->observation.track = *track;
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
    if (before.band == DSC_BAND_HF) {
        const double centre_hz = frequency_centre_hz(&before, frequency_within_runs(observation));
        if (fabs(centre_hz - before.centre_hz) < TUNED_HZ)
            return;
        observation->track.centre_hz = centre_hz;
    } else {
        observation->track.tilt = levels_best_tilt(observation);
        if (observation->track.tilt == before.tilt)
            return;
    }
    tune_in(demodulator, history);
}

static struct evidence *on_trial(struct demodulator *demodulator)
{
    return &demodulator->tables[demodulator->evidence == &demodulator->tables[0]];
}

static void keep_if_best(struct demodulator *demodulator, struct tone_frequencies tones,
                         size_t span)
{
    const struct evidence *trial = on_trial(demodulator);
    const double fit =
        evidence_total_fit(trial, demodulator->observation.track.first_character, span);
    if (demodulator->evidence && fit <= demodulator->best_fit)
        return;
    demodulator->evidence = trial;
    demodulator->tones = tones;
    demodulator->best_fit = fit;
}

/* The fit is left as it was, since it is set against the audio's energy to find what is noise. */
static void consult_outside(struct demodulator *demodulator, struct tone_frequencies tones,
                            size_t span)
{
    const struct evidence *own = demodulator->evidence;
    struct evidence *trial = on_trial(demodulator);
    if (!demodulator->fm_signal || demodulator->observation.alignment.join_count > 0)
        return;
    demodulator->fm_index =
        detect_by_sidebands(demodulator->sideband_detector, demodulator->fm_signal,
                            &demodulator->words, &demodulator->observation, tones, trial);
    if (demodulator->fm_index == 0)
        return;
    keep_if_best(demodulator, tones, span);
    memcpy(trial->fit, own->fit, sizeof trial->fit);
}

/* The detectors are compared over the first `span` characters. */
static void detect(struct demodulator *demodulator, size_t span, bool thorough)
{
    const struct code_words *words = &demodulator->words;
    const struct observation *observation = &demodulator->observation;
    demodulator->evidence = NULL;
    demodulator->effort += observation->characters;

    struct tone_frequencies tones = frequency_within_runs(observation);
    detect_by_bit(words, &demodulator->observation, on_trial(demodulator));
    keep_if_best(demodulator, tones, span);
    const double incoherent_fit = demodulator->best_fit;
    detect_by_run(words, observation, tones, on_trial(demodulator));
    keep_if_best(demodulator, tones, span);

    tones = frequency_within_characters(observation);
    code_words_correlate(words, observation, tones, demodulator->sums);
    detect_by_character(words, observation, demodulator->sums, FADING_MEMORY,
                        on_trial(demodulator));
    keep_if_best(demodulator, tones, span);
    if (thorough) {
        tones = frequency_across_characters(observation, tones);
        code_words_correlate(words, observation, tones, demodulator->sums);
        detect_by_phase(words, observation, demodulator->sums, tones, on_trial(demodulator));
        keep_if_best(demodulator, tones, span);
    }
    detect_by_character(words, observation, demodulator->sums, STEADY_MEMORY,
                        on_trial(demodulator));
    keep_if_best(demodulator, tones, span);
    demodulator->observation.scattered = demodulator->best_fit <= incoherent_fit;
    if (thorough)
        consult_outside(demodulator, tones, span);
}

void demodulate_opening(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, size_t characters)
{
    demodulator->observation.alignment.join_count = 0;
    begin(demodulator, history, track, characters);
    retune(demodulator, history);
    timing_find_start(&demodulator->timing, demodulator->channel, &demodulator->observation);
    measure_bits(demodulator);
    detect(demodulator, characters, false);
}

void demodulate_blind(struct demodulator *demodulator, const struct history *history,
                      const struct track *track, size_t characters)
{
    demodulator->observation.alignment.join_count = 0;
    begin(demodulator, history, track, characters);
    timing_find_clock(&demodulator->timing, demodulator->channel, &demodulator->observation);
    measure_bits(demodulator);
    detect(demodulator, characters, false);
}

void demodulate_aligned(struct demodulator *demodulator, const struct history *history,
                        const struct track *track, const struct alignment *alignment)
{
    demodulator->observation.alignment = *alignment;
    begin(demodulator, history, track, alignment->places);
    detect(demodulator, alignment->places, false);
}

void demodulate_with_decisions(struct demodulator *demodulator, const struct history *history,
                               const struct dsc_frame *guess)
{
    llr_scale_measure(&demodulator->observation, demodulator->evidence, guess->count);
    take_guess(&demodulator->observation, guess);
    levels_measure(&demodulator->observation);
    if (!demodulator->echoes.cancelled)
        retune(demodulator, history);
    if (demodulator->observation.alignment.join_count == 0)
        timing_polish(&demodulator->timing, demodulator->channel, &demodulator->observation);
    measure_bits(demodulator);
    /* Audio that comes with a detector of its own has been through no discriminator. */
    if (!demodulator->fm_signal)
        llr_scale_limit(&demodulator->observation);
    detect(demodulator, guess->count, true);
}

bool demodulator_cancel_echoes(struct demodulator *demodulator, const struct dsc_frame *frame)
{
    const struct observation *observation = &demodulator->observation;
    if (observation->alignment.join_count > 0 ||
        !echoes_cancel(&demodulator->echoes, demodulator->channel, &observation->track,
                       demodulator->tones, frame, observation->characters))
        return false;
    timing_prepare(&demodulator->timing, demodulator->channel, &observation->levels);
    return true;
}
