/*
 * Only one ten-bit word in eight is a code word, so the characters show where they begin even when
 * none of them is known. The Viterbi algorithm follows that timing: it may drift a little from one
 * character to the next, and jump anywhere at a price.
 *
 * Losing a whole number of characters leaves the clock in step, but seldom the phase.
 */
#include "dscdemod/receiver/estimate/slips.h"

enum { STEPS_A_BIT = 8, OFFSETS = STEPS_A_BIT * DSC_CHARACTER_BITS, ON_TRACK = OFFSETS / 2 };

/* In characters. Of a longer one, the call could not be made whole anyway. */
enum { INTRUSION_MAX = 8 };

/* In characters. A shorter silence cannot pass for a pair of symbols. */
enum { LEAST_SILENCE = 3 };

/* In characters. */
enum { SMOOTHING_REACH = 5 };

/* A straight line follows any timing that stays within this of one. */
#define WANDER_BITS 0.25F

/* The prices, in the units of the timing's LLRs, which are about half the true ones. */
#define DRIFT_COST 3.0F
#define JUMP_COST 14.0F

/* A bit's LLR when it is sampled at the right time, over its mean at any time. */
#define PEAK_OVER_MEAN 1.25F

/* A character that scores less than this share of its neighbours' is cut, or is silence. */
#define WHOLE_SHARE 0.8F

/* In AWGN the change of the tones' gains is chi-squared, and never this far over its median. */
#define JUMP_OVER_MEDIAN 12.0F
/* Real transmitters are not perfect either. This is a turn of 10 degrees, or 1.5 dB. */
#define LEAST_JUMP 0.03F

/* A bit with this LLR against the frame was sent as it was heard. */
#define PLAIN_BIT_LLR 6.0F

typedef float by_offset[OFFSETS];

/* The score of the best code word, for each start from half a character early to half late; and
 * what any signal of that strength would score, lest a jump back to hear it twice should pay. */
VECTORISED static void score_offsets(const struct timing *timing, float first, float step,
                                     float *restrict score, float *restrict usual)
{
    float half_llr[2 * OFFSETS];
    const float last = (float)(timing->count - 2);
    for (int i = 0; i < 2 * OFFSETS; i++) {
        const float place = fmaxf(0, fminf(first + (float)(i - ON_TRACK) * step, last));
        const int sample = (int)place;
        const float part = place - (float)sample;
        half_llr[i] =
            (timing->bit_llr[sample] * (1 - part) + timing->bit_llr[sample + 1] * part) / 2;
    }

    float sum = 0;
    for (size_t i = 0; i < OFFSETS; i++)
        sum += fabsf(half_llr[i]);
    for (size_t i = 0; i < OFFSETS; i++) {
        usual[i] = sum * PEAK_OVER_MEAN / STEPS_A_BIT;
        sum += fabsf(half_llr[i + OFFSETS]) - fabsf(half_llr[i]);
    }

    by_offset best[DSC_INFORMATION_BITS + 1]; /* by the count of zeros so far */
    memset(best[0], 0, sizeof best[0]);
    for (size_t bit = 0; bit < DSC_INFORMATION_BITS; bit++) {
        const float *one = half_llr + bit * STEPS_A_BIT;
        for (size_t i = 0; i < OFFSETS; i++)
            best[bit + 1][i] = best[bit][i] - one[i];
        for (size_t zeros = bit; zeros > 0; zeros--)
            for (size_t i = 0; i < OFFSETS; i++)
                best[zeros][i] = fmaxf(best[zeros][i] + one[i], best[zeros - 1][i] - one[i]);
        for (size_t i = 0; i < OFFSETS; i++)
            best[0][i] += one[i];
    }

    memset(score, 0, sizeof(by_offset));
    for (size_t zeros = 0; zeros <= DSC_INFORMATION_BITS; zeros++) {
        for (size_t bit = DSC_INFORMATION_BITS; bit < DSC_CHARACTER_BITS; bit++) {
            const float sign = zeros >> (DSC_CHARACTER_BITS - 1 - bit) & 1 ? 1 : -1;
            for (size_t i = 0; i < OFFSETS; i++)
                best[zeros][i] += sign * half_llr[bit * STEPS_A_BIT + i];
        }
        for (size_t i = 0; i < OFFSETS; i++)
            score[i] = fmaxf(score[i], best[zeros][i]);
    }
}

static size_t best_offset(const float *total)
{
    size_t best = ON_TRACK;
    for (size_t i = 0; i < OFFSETS; i++)
        if (total[i] > total[best])
            best = i;
    return best;
}

/* One step of the Viterbi algorithm: the best way into each offset, and where it came from. */
static void choose_ways(float *total, uint8_t *from)
{
    by_offset before;
    memcpy(before, total, sizeof before);
    const size_t best = best_offset(before);
    for (size_t i = 0; i < OFFSETS; i++) {
        total[i] = before[best] - JUMP_COST;
        from[i] = (uint8_t)best;
        for (size_t near = i > 0 ? i - 1 : 0; near < smaller(i + 2, OFFSETS); near++) {
            const float way = before[near] - (near == i ? 0 : DRIFT_COST);
            if (way >= total[i]) {
                total[i] = way;
                from[i] = (uint8_t)near;
            }
        }
    }
}

static bool in_step(size_t offset, size_t other)
{
    return offset <= other + 1 && other <= offset + 1;
}

/* Widens a join to the poor characters around it, and erases all that it covers. */
static void add_join(struct alignment *alignment, const float *score, size_t anchor, size_t end,
                     struct join join)
{
    const float upper = ranked(score + anchor, join.first - anchor, 3 * (join.first - anchor) / 4);
    const float later = ranked(score + join.last, end - join.last, 3 * (end - join.last) / 4);
    while (join.first > anchor && score[join.first - 1] < WHOLE_SHARE * upper)
        join.first--;
    while (join.last < end && score[join.last] < WHOLE_SHARE * fminf(upper, later))
        join.last++;

    struct join *next = alignment->joins + alignment->join_count;
    if (alignment->join_count > 0 && next[-1].last + 1 >= join.first)
        next[-1] = join = join_of_clock(next[-1].first, larger(next[-1].last, join.last));
    else if (alignment->join_count < JOINS_MAX)
        alignment->joins[alignment->join_count++] = join;
    else
        join.last = alignment->heard;
    for (size_t place = join.first; place < join.last; place++)
        alignment->trust[place] = 0;
}

/* A speed that wanders moves the timing smoothly, but the search moves it in steps. So each delay
 * is a weighted mean of the offsets around it, as far as they run on without a jump either way. */
static void smooth_delays(const size_t *offsets, struct alignment *alignment)
{
    for (size_t place = 0; place < alignment->heard; place++) {
        float sum = SMOOTHING_REACH * (float)offsets[place];
        float weights = SMOOTHING_REACH;
        for (size_t away = 1;
             away < SMOOTHING_REACH && away <= place && place + away < alignment->heard &&
             in_step(offsets[place - away], offsets[place - away + 1]) &&
             in_step(offsets[place + away], offsets[place + away - 1]);
             away++) {
            sum +=
                (float)((SMOOTHING_REACH - away) * (offsets[place - away] + offsets[place + away]));
            weights += (float)(2 * (SMOOTHING_REACH - away));
        }
        alignment->delay_bits[place] = (sum / weights - ON_TRACK) / STEPS_A_BIT;
    }
}

bool slips_clock_wanders(const struct alignment *alignment)
{
    const float *delays = alignment->delay_bits;
    const float slope = (delays[alignment->heard - 1] - delays[0]) / (float)alignment->heard;
    float earliest = 0;
    float latest = 0;
    for (size_t place = 0; place < alignment->heard; place++) {
        const float off_line = delays[place] - delays[0] - slope * (float)place;
        earliest = fminf(earliest, off_line);
        latest = fmaxf(latest, off_line);
    }
    return latest - earliest >= WANDER_BITS;
}

void slips_follow_clock(const struct timing *timing, const struct channel *channel,
                        const struct track *track, size_t anchor, size_t end, size_t heard,
                        struct alignment *alignment)
{
    by_offset scores[READ_CHARACTERS];
    uint8_t from[READ_CHARACTERS][OFFSETS];
    by_offset total;
    for (size_t i = 0; i < OFFSETS; i++)
        total[i] = i == ON_TRACK ? 0 : -1 / TINY;
    const double step = track->bit_length / (double)channel->step / STEPS_A_BIT;
    for (size_t place = anchor; place < end; place++) {
        const double first = channel_place(channel, track, (double)(place * DSC_CHARACTER_BITS));
        by_offset usual;
        score_offsets(timing, (float)first, (float)step, scores[place], usual);
        if (place > anchor)
            choose_ways(total, from[place]);
        for (size_t i = 0; i < OFFSETS; i++)
            total[i] += scores[place][i] - usual[i];
    }

    size_t offsets[READ_CHARACTERS];
    float score[READ_CHARACTERS] = { 0 };
    size_t offset = best_offset(total);
    *alignment = alignment_as_heard(anchor, heard);
    for (size_t place = heard; place-- > 0;) {
        offsets[place] = offset;
        if (place >= anchor && place < end)
            score[place] = scores[place][offset];
        if (place > anchor && place < end)
            offset = from[place][offset];
    }
    smooth_delays(offsets, alignment);
    for (size_t place = anchor + 1; place < end; place++) {
        if (in_step(offsets[place - 1], offsets[place]))
            continue;
        /* If it soon comes back into step, something else has only taken the call's place. */
        size_t back = place + 1;
        while (back < end && !in_step(offsets[place - 1], offsets[back]))
            back++;
        const bool returns = back < end && back - place <= INTRUSION_MAX;
        add_join(alignment, score, anchor, end,
                 returns ? join_of_phase(place, back) : join_of_clock(place, place));
        if (returns)
            place = back;
    }
}

static int sent_bit(const struct observation *observation, const struct dsc_frame *frame, size_t i)
{
    const struct bit *bit = &observation->bits[i];
    const struct levels *levels = &observation->levels;
    const float llr = 2 * sqrtf(mean_signal(levels)) / levels->noise *
                      (magnitude_of(bit->tone[1]) - magnitude_of(bit->tone[0]));
    return fabsf(llr) > PLAIN_BIT_LLR ? llr > 0 : dsc_frame_bit(frame, 0, i);
}

/* Each tone's complex gain in each character, with the modulation taken out. */
static void measure_gains(const struct observation *observation, struct tone_frequencies tones,
                          const struct dsc_frame *frame, size_t count, struct bit *gains)
{
    const double complex half_turn[2] = { phasor(-tones.radians[0] / 2),
                                          phasor(-tones.radians[1] / 2) };
    double complex turn = 1;
    for (size_t place = observation->track.first_character; place < count; place++) {
        float complex sum[2] = { 0, 0 };
        float bits[2] = { TINY, TINY };
        for (size_t i = place * DSC_CHARACTER_BITS; i < (place + 1) * DSC_CHARACTER_BITS; i++) {
            const int value = sent_bit(observation, frame, i);
            turn *= half_turn[value];
            sum[value] += observation->bits[i].tone[value] * (float complex)turn;
            bits[value]++;
            turn *= half_turn[value];
        }
        gains[place] = (struct bit){ { sum[0] / bits[0], sum[1] / bits[1] } };
    }
}

bool slips_find_phase_jump(const struct observation *observation, struct tone_frequencies tones,
                           const struct dsc_frame *frame, struct join *join)
{
    /* The gains either side of a character are compared, since the jump may lie within it. */
    const size_t first = larger(LATE_PHASING, observation->track.first_character);
    const size_t end = smaller(frame->count, observation->characters);
    if (end < OPENING_CHARACTERS || observation->track.first_character + 8 > end)
        return false;
    struct bit gains[READ_CHARACTERS] = { 0 };
    measure_gains(observation, tones, frame, end, gains);

    float complex drift = TINY;
    for (size_t place = first; place + 2 < end; place++)
        for (size_t value = 0; value < 2; value++)
            drift += gains[place + 2].tone[value] * conjf(gains[place].tone[value]);
    drift /= magnitude_of(drift) + TINY;

    /* A squelch may cut the last character, which no symbol depends on. */
    const size_t count = end - 3 - first;
    float change[READ_CHARACTERS] = { 0 };
    size_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t value = 0; value < 2; value++)
            change[i] +=
                power_of(gains[first + i + 2].tone[value] - gains[first + i].tone[value] * drift);
        if (change[i] > change[largest])
            largest = i;
    }
    *join = join_of_phase(first + largest, first + largest + 3);
    return change[largest] > JUMP_OVER_MEDIAN * ranked(change, count, count / 2) &&
           change[largest] > LEAST_JUMP * 2 * mean_signal(&observation->levels);
}

bool slips_find_silence(const struct observation *observation, size_t end, struct join *join)
{
    size_t first = DSC_CALL_START;
    for (size_t place = first; place < smaller(end, observation->characters); place++) {
        if (observation->present[place] < 0.5F)
            continue;
        if (place - first >= LEAST_SILENCE) {
            *join = join_of_phase(first, place);
            return true;
        }
        first = place + 1;
    }
    return false;
}
