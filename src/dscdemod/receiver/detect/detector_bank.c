#include "dscdemod/receiver/detect/detector_bank.h"

#include "dscdemod/receiver/estimate/frequency.h"

/* The share of the residue that repeats speaks for a distortion from this value on, with a
 * log-likelihood ratio that grows as its square. */
#define EVEN_REPEATED_SHARE 0.28F
#define REPETITION_LOG_RATIO 200.0F

/* Noise spreads over all of a character's dimensions, but a distortion lies in the few in which one
 * word differs from another. So it misleads far more than noise of its power does: the LLRs are
 * divided by 1 plus this times the square of the share. The value is from simulation. */
#define DISTORTION_GAIN 18.0F

bool detector_bank_init(struct detector_bank *bank, const struct fm_signal *fm_signal)
{
    code_words_init(&bank->words);
    bank->fm_signal = fm_signal;
    bank->sideband_detector = fm_signal ? sideband_detector_create() : NULL;
    return bank->sideband_detector || !fm_signal;
}

void detector_bank_free(struct detector_bank *bank)
{
    sideband_detector_destroy(bank->sideband_detector);
}

static size_t best_detector(const struct detector_bank *bank)
{
    return (size_t)(bank->evidence - bank->by_detector);
}

static void keep_if_best(struct detector_bank *bank, const struct observation *observation,
                         enum detector detector, struct tone_frequencies tones, size_t span)
{
    struct evidence *evidence = &bank->by_detector[detector];
    evidence_from(evidence, observation, &bank->likelihoods[detector], 1);
    bank->fits[detector] = evidence_total_fit(evidence, observation->track.first_character, span);
    if (detector != DETECTOR_PATH && bank->fits[detector] <= bank->fits[best_detector(bank)])
        return;
    bank->evidence = evidence;
    bank->tones = tones;
}

void detector_bank_run(struct detector_bank *bank, const struct path_fit *fit,
                       struct observation *observation, size_t span)
{
    bank->fm_index = 0;
    for (size_t i = 0; i < DETECTORS; i++)
        bank->fits[i] = NEVER;
    spoilage_measure(&bank->words, observation);
    detect_by_path(fit, observation, &bank->replicas, &bank->likelihoods[DETECTOR_PATH]);
    keep_if_best(bank, observation, DETECTOR_PATH, fit->path.tones, span);

    /* A phase that jumps at each change of tone looks like a wide Doppler spread. */
    if (fit->path.spread <= CALM_SPREAD)
        return;
    const struct tone_frequencies tones = frequency_within_runs(observation);
    detect_by_run(&bank->words, observation, tones, &bank->likelihoods[DETECTOR_RUN]);
    keep_if_best(bank, observation, DETECTOR_RUN, tones, span);
}

void detector_bank_run_coherent(struct detector_bank *bank, const struct observation *observation,
                                struct tone_frequencies tones, size_t span)
{
    tones = frequency_across_characters(observation, tones);
    code_words_correlate(&bank->words, observation, tones, bank->sums);
    detect_by_phase(&bank->words, observation, bank->sums, tones,
                    &bank->likelihoods[DETECTOR_PHASE]);
    keep_if_best(bank, observation, DETECTOR_PHASE, tones, span);
    if (!bank->fm_signal)
        return;

    const struct evidence *of_audio = bank->evidence;
    bank->fm_index =
        detect_by_sidebands(bank->sideband_detector, bank->fm_signal, &bank->words, observation,
                            tones, &bank->likelihoods[DETECTOR_SIDEBANDS]);
    if (bank->fm_index == 0)
        return;
    keep_if_best(bank, observation, DETECTOR_SIDEBANDS, tones, span);
    /* Each character's fit stays that of the audio, since it is set against the audio's energy. */
    memcpy(bank->by_detector[DETECTOR_SIDEBANDS].fit, of_audio->fit, sizeof of_audio->fit);
}

struct soft_output detector_bank_output(struct detector_bank *bank,
                                        const struct observation *observation, float repeated_share)
{
    const size_t best = best_detector(bank);
    struct soft_output output = { .model_count = 1, .models = { { bank->evidence, 0 } } };
    for (size_t i = 0; i < DETECTORS; i++)
        if (i != best && bank->fits[i] > NEVER)
            output.models[output.model_count++] =
                (struct channel_model){ &bank->by_detector[i], bank->fits[i] - bank->fits[best] };
    if (repeated_share > LEAST_REPEATED_SHARE) {
        const float square = repeated_share * repeated_share;
        evidence_from(&bank->distorted, observation, &bank->likelihoods[best],
                      1 / (1 + DISTORTION_GAIN * square));
        output.distorted = &bank->distorted;
        output.distortion_log_ratio =
            REPETITION_LOG_RATIO * (square - EVEN_REPEATED_SHARE * EVEN_REPEATED_SHARE);
    }
    return output;
}
