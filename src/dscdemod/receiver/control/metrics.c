#include "dscdemod/receiver/control/metrics.h"

#include "dscdemod/receiver/estimate/frequency.h"
#include "dscdemod/receiver/estimate/levels.h"

enum { DOTS_MAX = 2 * DSC_DOTS_LONG };

/* Against a count of dots that is neither 20 nor 200. */
#define ODD_DOTS_LOG_ODDS (-6.0)

/* The hard decision on a bit, with the tones' levels made equal. */
static int hard_bit(const struct bit *bit, const struct levels *levels)
{
    return power_of(bit->tone[1]) * sqrtf(levels->signal[0]) >
           power_of(bit->tone[0]) * sqrtf(levels->signal[1]);
}

static bool arrived_clean(const struct observation *observation, size_t place, dsc_symbol symbol)
{
    if (symbol == DSC_LOST || place >= observation->characters)
        return false;
    const struct bit *bits = observation->bits + place * DSC_CHARACTER_BITS;
    unsigned word = 0;
    for (unsigned i = 0; i < DSC_CHARACTER_BITS; i++)
        word |= (unsigned)hard_bit(&bits[i], &observation->levels) << i;
    return word == dsc_code_word(symbol);
}

static unsigned count_repaired(const struct observation *observation,
                               const struct dsc_symbols *symbols, size_t start)
{
    unsigned repaired = 0;
    for (size_t i = 0; i < symbols->count; i++)
        repaired += !arrived_clean(observation, start + 2 * i, symbols->at[i]) ||
                    !arrived_clean(observation, start + 2 * i + DSC_RX_DELAY, symbols->at[i]);
    return repaired;
}

static double bit_error_rate(const struct observation *observation)
{
    double errors = 0;
    double known = 1;
    for (size_t i = 0; i < observed_bits(observation); i++)
        if (observation->guessed_bits[i] != UNKNOWN_BIT) {
            known++;
            errors += hard_bit(&observation->bits[i], &observation->levels) !=
                      observation->guessed_bits[i];
        }
    return errors / known;
}

/* How far back the bits alternate. No fewer than 20 were sent, even if fewer were heard. */
static size_t count_dots(struct demodulator *demodulator, const struct history *history)
{
    const struct observation *observation = &demodulator->observation;
    const double error_rate = fmin(0.4, 0.05 + 1.5 * bit_error_rate(observation));
    struct bit bits[DOTS_MAX];
    /* The cut includes the call, or the dots' spectral lines would be cancelled as carriers. */
    channel_cut(demodulator->channel, history, &observation->track, -DOTS_MAX,
                DOTS_MAX + smaller(observed_bits(observation), 3 * PHASING_BITS));
    channel_bits(demodulator->channel, &observation->track, -DOTS_MAX, DOTS_MAX, bits);

    const double log_odds_of[2] = { log(2 * error_rate), log(2 * (1 - error_rate)) };
    double log_odds[2] = { 0, 0 }; /* by the value of the last dot (3.4 allows either) */
    double best = -1e9;
    size_t dots = DSC_DOTS_SHORT;
    for (size_t count = 1; count <= DOTS_MAX; count++) {
        const int value = hard_bit(&bits[DOTS_MAX - count], &observation->levels);
        for (size_t last = 0; last < 2; last++)
            log_odds[last] += log_odds_of[value == (int)((last + count + 1) % 2)];
        const bool usual = count == DSC_DOTS_SHORT || count == DSC_DOTS_LONG;
        const double score = fmax(log_odds[0], log_odds[1]) + (usual ? 0 : ODD_DOTS_LOG_ODDS);
        if (count >= DSC_DOTS_SHORT && score > best) {
            best = score;
            dots = count;
        }
    }
    return dots;
}

void metrics_measure(struct demodulator *demodulator, const struct history *history,
                     size_t characters, struct heard_call *call)
{
    const struct observation *observation = &demodulator->observation;
    const struct track *track = &observation->track;
    const struct dsc_sequence *sequence = &call->sequence;
    call->band = track->band;
    call->inverted = track->inverted;
    call->centre_hz = frequency_centre_hz(track, demodulator->detectors.tones);
    call->snr_db = levels_snr_db(observation, path_eb_n0(&demodulator->path.path));
    call->measured.index = dsc_call_intact(&sequence->call) ? demodulator->detectors.fm_index : 0;
    call->repaired =
        count_repaired(observation, &sequence->call, DSC_CALL_START) +
        count_repaired(observation, &sequence->expansion,
                       DSC_CALL_START + 2 * sequence->call.count + DSC_CLOSING_CHARACTERS);
    const struct track last = observed_track(observation, characters - 1);
    call->end_s = track_time(&last, characters) / BASEBAND_HZ;
    call->at_s =
        (track->start - (double)count_dots(demodulator, history) * track->bit_length) / BASEBAND_HZ;
}
