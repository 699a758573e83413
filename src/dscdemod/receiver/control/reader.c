#include "dscdemod/receiver/control/reader.h"

#include "call/codes.h"
#include "decode/decision.h"
#include "decode/selcall.h"
#include "dscdemod/receiver/control/metrics.h"
#include "dscdemod/receiver/control/splatter.h"

#include <stdlib.h>

/* The three phasing characters of M.493 3.3 give 10, and a format specifier 17 more. */
#define PHASING_LOG_ODDS 6.0
#define OPENING_LOG_ODDS 20.0
#define LOST_FORMAT_LOG_ODDS (-2.0)

/* With no phasing, one clear copy of the format specifier gives 3, and each symbol after it 4.9. */
#define UNPHASED_FORMAT_LOG_ODDS 2.0

enum {
    /* An EOS that comes just after a look is this many characters from the call being due. */
    HF_PASS_INTERVAL = 8 + EXPANSION_OPENING,
    /* From the first look to the end of the usual calls; any other is at most 0.25 s late. */
    VHF_PASS_INTERVAL = 32,

    /* A format specifier, twice, and an identity; a specifier and two data symbols. */
    USEFUL_CALL_SYMBOLS = 7,
    USEFUL_EXPANSION_SYMBOLS = 3,
};

struct reader *reader_create(const struct fm_signal *fm_signal)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return NULL;
    burst_decoder_init(&reader->decoder);
    reader->demodulator = demodulator_create(fm_signal);
    if (!reader->demodulator) {
        reader_destroy(reader);
        return NULL;
    }
    return reader;
}

void reader_destroy(struct reader *reader)
{
    if (!reader)
        return;
    demodulator_destroy(reader->demodulator);
    free(reader);
}

/* The log odds that the symbols after the format specifier each come twice. */
static double repetition_log_odds(const struct evidence *evidence)
{
    double log_odds = 0;
    for (size_t dx = UNPHASED_START; dx + DSC_RX_DELAY < UNPHASED_END; dx += 2) {
        float sum = 0;
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            sum += evidence->odds[dx][symbol] * evidence->odds[dx + DSC_RX_DELAY][symbol];
        log_odds += logf(sum / DSC_SYMBOL_COUNT);
    }
    return log_odds;
}

bool reader_confirm(struct reader *reader, const struct history *history, struct track *track,
                    struct opening *opening)
{
    demodulate_opening(reader->demodulator, history, track,
                       is_unphased(track) ? UNPHASED_END : OPENING_CHARACTERS);
    const struct evidence *evidence = reader->demodulator->evidence;
    const double phasing = evidence_of_phasing(evidence);
    const double total = phasing + fmax(LOST_FORMAT_LOG_ODDS,
                                        map_format_log_odds(&reader->decoder.prior.call, evidence));
    *track = reader->demodulator->observation.track;
    const float *signal = reader->demodulator->observation.levels.signal;
    *opening = (struct opening){ total, sqrtf(sqrtf(signal[0]) * sqrtf(signal[1])) };
    if (is_unphased(track))
        return total >= UNPHASED_FORMAT_LOG_ODDS &&
               total + repetition_log_odds(evidence) >= OPENING_LOG_ODDS;
    return phasing >= PHASING_LOG_ODDS && total >= OPENING_LOG_ODDS;
}

/* A sure sequence does not need its last character, which a squelch or a filter may be holding. */
static bool over(const struct decision *decision, size_t characters, enum input_state input)
{
    if (input == INPUT_STALLED)
        return characters >= decision->end - (decision_is_sure(decision) ? 1 : 0) &&
               (decision_is_sure(decision) || decision->ended > SURELY_ENDED);
    return input == INPUT_ENDED || decision->ended > SURELY_ENDED;
}

/* A damaged line with an unassigned format is more often splatter than a call. A sure one is
 * believed, unless its format is an EOS, as it is when one character comes over and over. */
static bool opens_like_a_call(const struct decision *decision)
{
    const dsc_symbol format = decision->symbols.at[0];
    return dsc_code(DSC_FORMATS, format) || (decision_is_sure(decision) && !dsc_is_eos(format));
}

static void finish(struct reader *reader, const struct history *history,
                   const struct decisions *decisions, struct reading *reading)
{
    struct dsc_sequence *sequence = &reading->call.sequence;
    if (opens_like_a_call(&decisions->call) &&
        !is_splatter(&reader->demodulator->observation, history, &decisions->call) &&
        !is_selcall(reader->demodulator->evidence, &decisions->call))
        sequence->call = decision_claim(&decisions->call, USEFUL_CALL_SYMBOLS);
    if (decisions->expanded && sequence->call.count > 0)
        sequence->expansion = decision_claim(&decisions->expansion, USEFUL_EXPANSION_SYMBOLS);
    if (sequence->call.count > 0)
        reading->call.inferred_call = decision_inferred(&decisions->call, &sequence->call);
    if (sequence->expansion.count > 0)
        reading->call.inferred_expansion =
            decision_inferred(&decisions->expansion, &sequence->expansion);
    reading->finished = true;
    reading->characters =
        sequence->expansion.count > 0 ? decisions->expansion.end : decisions->call.end;
    burst_decoder_remember(&reader->decoder, reader->demodulator, &decisions->call);
    metrics_measure(reader->demodulator, history, reading->characters, &reading->call);
}

static size_t next_pass(const struct track *track, size_t characters, size_t expected)
{
    const size_t latest =
        characters + (track->band == DSC_BAND_HF ? HF_PASS_INTERVAL : VHF_PASS_INTERVAL);
    return expected > characters ? smaller(expected, latest) : latest;
}

void reader_read(struct reader *reader, const struct history *history, const struct track *track,
                 size_t characters, enum input_state input, struct reading *reading)
{
    const struct burst burst = { reader->demodulator, history, track, characters,
                                 .last_pass = input != INPUT_FLOWING };
    struct decisions decisions;
    const bool exhausted = decode_burst(&reader->decoder, &burst, &decisions);

    /* After a slip the frame has more or fewer places than there were characters. */
    const size_t places = reader->demodulator->observation.characters;
    const struct decision *last = decisions.expanded ? &decisions.expansion : &decisions.call;
    const size_t due = last->end + (decisions.expanded ? 0 : EXPANSION_OPENING);
    *reading =
        (struct reading){ .characters = characters + next_pass(track, places, due) - places };
    if (exhausted || (over(last, places, input) && (input != INPUT_FLOWING || places >= due)))
        finish(reader, history, &decisions, reading);
}
