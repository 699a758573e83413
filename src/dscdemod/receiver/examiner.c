#include "dscdemod/receiver/examiner.h"

#include "dscdemod/receiver/detect/llr_scale.h"
#include "dscdemod/receiver/estimate/frequency.h"
#include "dscdemod/receiver/estimate/levels.h"
#include "dscdemod/receiver/search/correlator.h"

#include <stdlib.h>

/* The character detector's memory for a steady path, and for one that fades once a second. */
#define STEADY_MEMORY 0.9F
#define FADING_MEMORY 0.4F

/* Mistuning by this much costs 0.03 dB within a bit. */
#define TUNED_HZ 4.0

struct examiner *examiner_create(void)
{
    struct examiner *examiner = calloc(1, sizeof *examiner);
    if (!examiner)
        return NULL;
    code_words_init(&examiner->words);
    examiner->channel = channel_create();
    if (examiner->channel)
        return examiner;
    examiner_destroy(examiner);
    return NULL;
}

void examiner_destroy(struct examiner *examiner)
{
    if (!examiner)
        return;
    channel_destroy(examiner->channel);
    free(examiner);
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

static void measure_aligned_bits(struct examiner *examiner)
{
    struct observation *observation = &examiner->observation;
    for (size_t place = 0; place < observation->characters; place++) {
        const struct track track = observed_track(observation, place);
        const size_t first = place * DSC_CHARACTER_BITS;
        struct bit *bits = observation->bits + first;
        if (observation->alignment.trust[place] > 0)
            channel_bits(examiner->channel, &track, (int)first, DSC_CHARACTER_BITS, bits);
        else
            memset(bits, 0, DSC_CHARACTER_BITS * sizeof *bits);
    }
}

static void measure_bits(struct examiner *examiner)
{
    struct observation *observation = &examiner->observation;
    if (observation->alignment.join_count > 0)
        measure_aligned_bits(examiner);
    else
        channel_bits(examiner->channel, &observation->track, 0, observed_bits(observation),
                     observation->bits);
    levels_measure(observation);
}

static void tune_in(struct examiner *examiner, const struct history *history)
{
    struct observation *observation = &examiner->observation;
    const size_t heard = observation->alignment.join_count > 0 ? observation->alignment.heard
                                                               : observation->characters;
    channel_cut(examiner->channel, history, &observation->track, 0, heard * DSC_CHARACTER_BITS);
    examiner->echoes.cancelled = false;
    measure_bits(examiner);
    timing_prepare(&examiner->timing, examiner->channel, &observation->levels);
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

static void begin(struct examiner *examiner, const struct history *history,
                  const struct track *track, size_t characters)
{
    const struct dsc_frame known = known_at_first(track);
    examiner->observation.track = *track;
    examiner->observation.characters = smaller(characters, READ_CHARACTERS);
    for (size_t place = 0; place < READ_CHARACTERS; place++)
        examiner->observation.llr_scale[place] = 1;
    take_guess(&examiner->observation, &known);
    tune_in(examiner, history);
}

/* Cuts the channel again if the known bits show it to be mistuned, or its noise not white. */
static void retune(struct examiner *examiner, const struct history *history)
{
    struct observation *observation = &examiner->observation;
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
    tune_in(examiner, history);
}

static struct evidence *on_trial(struct examiner *examiner)
{
    return &examiner->tables[examiner->evidence == &examiner->tables[0]];
}

static void keep_if_best(struct examiner *examiner, struct tone_frequencies tones, size_t span)
{
    const struct evidence *trial = on_trial(examiner);
    const double fit = evidence_total_fit(trial, &examiner->observation.track, span);
    if (examiner->evidence && fit <= examiner->best_fit)
        return;
    examiner->evidence = trial;
    examiner->tones = tones;
    examiner->best_fit = fit;
}

/* The fit is left as it was, since it is set against the audio's energy to find what is noise. */
static void consult_outside(struct examiner *examiner, struct tone_frequencies tones, size_t span)
{
    const struct outside_detector *outside = examiner->outside;
    const struct evidence *own = examiner->evidence;
    struct evidence *trial = on_trial(examiner);
    if (!outside || examiner->observation.alignment.join_count > 0 ||
        !outside->detect(outside->context, &examiner->words, &examiner->observation, tones, trial))
        return;
    keep_if_best(examiner, tones, span);
    memcpy(trial->fit, own->fit, sizeof trial->fit);
}

/* The detectors are compared over the first `span` characters. */
static void detect(struct examiner *examiner, size_t span, bool thorough)
{
    const struct code_words *words = &examiner->words;
    const struct observation *observation = &examiner->observation;
    examiner->evidence = NULL;
    examiner->effort += observation->characters;

    struct tone_frequencies tones = frequency_within_runs(observation);
    detect_by_bit(words, &examiner->observation, on_trial(examiner));
    keep_if_best(examiner, tones, span);
    const double incoherent_fit = examiner->best_fit;
    detect_by_run(words, observation, tones, on_trial(examiner));
    keep_if_best(examiner, tones, span);

    tones = frequency_within_characters(observation);
    code_words_correlate(words, observation, tones, examiner->sums);
    detect_by_character(words, observation, examiner->sums, FADING_MEMORY, on_trial(examiner));
    keep_if_best(examiner, tones, span);
    if (thorough) {
        tones = frequency_across_characters(observation, tones);
        code_words_correlate(words, observation, tones, examiner->sums);
        detect_by_phase(words, observation, examiner->sums, tones, on_trial(examiner));
        keep_if_best(examiner, tones, span);
    }
    detect_by_character(words, observation, examiner->sums, STEADY_MEMORY, on_trial(examiner));
    keep_if_best(examiner, tones, span);
    examiner->observation.scattered = examiner->best_fit <= incoherent_fit;
    if (thorough)
        consult_outside(examiner, tones, span);
}

void examine_opening(struct examiner *examiner, const struct history *history,
                     const struct track *track, size_t characters)
{
    examiner->observation.alignment.join_count = 0;
    begin(examiner, history, track, characters);
    retune(examiner, history);
    timing_find_start(&examiner->timing, examiner->channel, &examiner->observation);
    measure_bits(examiner);
    detect(examiner, characters, false);
}

void examine_blind(struct examiner *examiner, const struct history *history,
                   const struct track *track, size_t characters)
{
    examiner->observation.alignment.join_count = 0;
    begin(examiner, history, track, characters);
    timing_find_clock(&examiner->timing, examiner->channel, &examiner->observation);
    measure_bits(examiner);
    detect(examiner, characters, false);
}

void examine_aligned(struct examiner *examiner, const struct history *history,
                     const struct track *track, const struct alignment *alignment)
{
    examiner->observation.alignment = *alignment;
    begin(examiner, history, track, alignment->places);
    detect(examiner, alignment->places, false);
}

void examine_again(struct examiner *examiner, const struct history *history,
                   const struct dsc_frame *guess)
{
    llr_scale_measure(&examiner->observation, examiner->evidence, guess->count);
    take_guess(&examiner->observation, guess);
    levels_measure(&examiner->observation);
    if (!examiner->echoes.cancelled)
        retune(examiner, history);
    if (examiner->observation.alignment.join_count == 0)
        timing_polish(&examiner->timing, examiner->channel, &examiner->observation);
    measure_bits(examiner);
    /* Audio that comes with a detector of its own has been through no discriminator. */
    if (!examiner->outside)
        llr_scale_limit(&examiner->observation);
    detect(examiner, guess->count, true);
}

bool examiner_cancel_echoes(struct examiner *examiner, const struct dsc_frame *frame)
{
    const struct observation *observation = &examiner->observation;
    if (observation->alignment.join_count > 0 ||
        !echoes_cancel(&examiner->echoes, examiner->channel, &observation->track, examiner->tones,
                       frame, observation->characters))
        return false;
    timing_prepare(&examiner->timing, examiner->channel, &observation->levels);
    return true;
}
