/*
 * Sidebands follow the strong call's bits, so they have phasing of a kind, and two copies of each
 * symbol that agree; but they spell other symbols, and once in a while the ECC fits. What gives
 * them away is that their "noise" is the same in both copies too, which real noise never is; or,
 * under real noise, that only the tone nearer to the strong call is keyed at all.
 *
 * A room's echoes do both of those too. But they leave the call's own symbols, and no stronger
 * signal lies beside them.
 */
#include "dscdemod/receiver/control/splatter.h"

#include "call/codes.h"
#include "decode/decision.h"
#include "dscdemod/receiver/control/attempt.h"

/* A clean call's ISI repeats as well, but each of its tones is six times as strong on as off. */
#define CLEAR_KEYING 3.0F

/* A selective fade would have to hold one tone 10 dB down for the whole call to pass for that. */
#define ONE_SIDED_SHARE 0.2F

/* The correlation between the copies' noise. AWGN gives 0, give or take 0.05, and a few wrong
 * guesses add a tenth or two. */
#define REPEATING_CORRELATION 0.4F

/* Sidebands are at least 12 dB under the signal that they come from. Beside a call that can be
 * read, all the noise of a voice channel is less than that. */
#define SOURCE_RATIO 12.0F

/* The shortest call that is read well has twice these log odds. */
#define CALL_LOG_ODDS 50.0

/* Of one tone's magnitude during the bits of one value. */
struct moments {
    float count;
    float sum;
    float squares;
    float products; /* of the two copies */
};

/* A slow fade is common to both copies, so each is measured against its own level. */
static float level_of(const struct bit *bits)
{
    float sum = TINY;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        sum += power_of(bits[bit].tone[0]) + power_of(bits[bit].tone[1]);
    return sqrtf(sum);
}

static void add_copies(const struct bit *dx, dsc_symbol symbol, struct moments moments[2][2])
{
    const struct bit *rx = dx + DSC_RX_DELAY * DSC_CHARACTER_BITS;
    const float dx_level = level_of(dx);
    const float rx_level = level_of(rx);
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        for (size_t tone = 0; tone < 2; tone++) {
            const float first = magnitude_of(dx[bit].tone[tone]) / dx_level;
            const float second = magnitude_of(rx[bit].tone[tone]) / rx_level;
            struct moments *these = &moments[dsc_code_word(symbol) >> bit & 1][tone];
            these->count++;
            these->sum += (first + second) / 2;
            these->squares += (first * first + second * second) / 2;
            these->products += first * second;
        }
}

static float mean_of(const struct moments *moments)
{
    return moments->sum / fmaxf(1, moments->count);
}

static bool looks_like_sidebands(const struct observation *observation,
                                 const struct dsc_symbols *call)
{
    struct moments moments[2][2] = { 0 }; /* by the bit's value and the tone */
    for (size_t i = 0; i < call->count; i++) {
        const size_t place = DSC_CALL_START + 2 * i;
        if (place + DSC_RX_DELAY < observation->characters)
            add_copies(observation->bits + place * DSC_CHARACTER_BITS, call->at[i], moments);
    }
    float keying[2]; /* each tone's magnitude when on, over that when off */
    float covariance = 0;
    float variance = 0;
    for (size_t tone = 0; tone < 2; tone++) {
        keying[tone] = mean_of(&moments[tone][tone]) / (mean_of(&moments[1 - tone][tone]) + TINY);
        for (size_t value = 0; value < 2; value++) {
            const struct moments *these = &moments[value][tone];
            covariance += these->products - these->sum * mean_of(these);
            variance += these->squares - these->sum * mean_of(these);
        }
    }
    const float weaker = fminf(keying[0], keying[1]);
    const bool one_sided = weaker - 1 < ONE_SIDED_SHARE * (fmaxf(keying[0], keying[1]) - 1);
    return weaker < CLEAR_KEYING && (one_sided || covariance > REPEATING_CORRELATION * variance);
}

static bool has_strong_neighbour(const struct observation *observation,
                                 const struct history *history)
{
    const int64_t first = (int64_t)track_time(&observation->track, DSC_CALL_START);
    const int64_t end = (int64_t)track_time(&observation->track, ALERT_CHARACTERS);
    float energy = 0;
    for (int64_t at = first; at < end; at += BLOCK) {
        float complex block[BLOCK];
        history_read(history, at, BLOCK, block);
        for (size_t i = 0; i < BLOCK; i++)
            energy += power_of(block[i]);
    }
    const float own = mean_signal(&observation->levels) + observation->levels.noise;
    return energy > SOURCE_RATIO * own * (float)(end - first);
}

bool copies_err_alike(const struct observation *observation, const struct decision *call)
{
    return observation->track.band == DSC_BAND_HF &&
           looks_like_sidebands(observation, &call->symbols);
}

bool is_splatter(const struct observation *observation, const struct history *history,
                 const struct decision *call)
{
    if (!copies_err_alike(observation, call))
        return false;
    const bool like_a_call = call->log_odds > CALL_LOG_ODDS && !decision_has_odd_length(call) &&
                             dsc_code(DSC_FORMATS, call->symbols.at[0]);
    return !like_a_call || has_strong_neighbour(observation, history);
}
