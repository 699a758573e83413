#include "dscdemod/receiver/reader.h"

#include "call/codes.h"
#include "dscdemod/receiver/decode/claim.h"
#include "dscdemod/receiver/decode/splatter.h"
#include "dscdemod/receiver/estimate/metrics.h"

#include <stdlib.h>

/* The three phasing characters of M.493 3.3 give 10, and a format specifier 17 more. */
#define PHASING_LOG_ODDS 6.0
#define OPENING_LOG_ODDS 20.0
#define LOST_FORMAT_LOG_ODDS (-2.0)

/* A symbol this likely is used to measure the signal: a few wrong ones do little harm there. */
#define GUESS_CERTAINTY 0.7F

/* Worth a thorough look; and certain enough to give up waiting. */
#define PERHAPS_ENDED 0.2
#define SURELY_ENDED 0.99

/* The log odds at which an expansion is waited for. */
#define EXPANSION_LOG_ODDS 1.5

/* What this alert must add itself to be claimed with the help of the earlier ones. */
#define OWN_SHARE_LOG_ODDS 25.0

enum {
    /* An expansion shows in its specifier and the 126 after it: 0.2 s on MF/HF. */
    EXPANSION_OPENING = 2,
    /* An EOS that comes just after a look is this many characters from the call being due. */
    HF_LOOK_INTERVAL = 8 + EXPANSION_OPENING,
    /* From the first look to the end of the usual calls; any other is at most 0.25 s late. */
    VHF_LOOK_INTERVAL = 32,

    THOROUGH_ROUNDS = 3,
    /* A format specifier, twice, and an identity; a specifier and two data symbols. */
    USEFUL_CALL_SYMBOLS = 7,
    USEFUL_EXPANSION_SYMBOLS = 3,
};

struct verdicts {
    struct verdict call;
    struct verdict expansion;
    bool expanded;
};

struct reader *reader_create(void)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return NULL;
    prior_init(&reader->prior);
    reader->examiner = examiner_create();
    if (reader->examiner)
        return reader;
    reader_destroy(reader);
    return NULL;
}

void reader_destroy(struct reader *reader)
{
    if (!reader)
        return;
    examiner_destroy(reader->examiner);
    free(reader);
}

bool reader_confirm(struct reader *reader, const struct history *history, struct track *track,
                    struct opening *opening)
{
    examine_opening(reader->examiner, history, track, OPENING_CHARACTERS);
    const struct evidence *evidence = reader->examiner->evidence;
    const double phasing = evidence_of_phasing(evidence);
    const double total =
        phasing + fmax(LOST_FORMAT_LOG_ODDS, map_format_log_odds(&reader->prior.call, evidence));
    *track = reader->examiner->observation.track;
    const float *signal = reader->examiner->observation.levels.signal;
    *opening = (struct opening){ total, sqrtf(sqrtf(signal[0]) * sqrtf(signal[1])) };
    return phasing >= PHASING_LOG_ODDS && total >= OPENING_LOG_ODDS;
}

static void decode_expansion(struct reader *reader, struct verdicts *verdicts)
{
    const struct evidence *evidence = reader->examiner->evidence;
    const size_t start = verdicts->call.end;
    verdicts->expanded = false;
    if (start + EXPANSION_OPENING > evidence->count)
        return;
    map_decode(&reader->decoder, &reader->prior.expansion, evidence, start, &verdicts->expansion);
    for (size_t rx = start + 1; rx < smaller(evidence->count, start + DSC_RX_DELAY); rx += 2)
        verdicts->expansion.log_odds += logf(evidence->odds[rx][DSC_NO_INFORMATION]);
    verdicts->expanded = verdicts->expansion.log_odds > EXPANSION_LOG_ODDS;
}

static void decode_call(struct reader *reader, const struct evidence *evidence,
                        struct verdict *verdict)
{
    map_decode(&reader->decoder, &reader->prior.call, evidence, DSC_CALL_START, verdict);
}

static double support(const struct evidence *evidence, const struct dsc_symbols *call)
{
    struct dsc_frame frame;
    dsc_frame_build(&(struct dsc_sequence){ .call = *call }, &frame);
    double log_odds = 0;
    for (size_t place = DSC_CALL_START; place < smaller(frame.count, evidence->count); place++)
        log_odds += logf(evidence->odds[place][frame.at[place]]);
    return log_odds;
}

/* An alert is read together with the earlier ones of its attempt even when it seems sure alone,
 * since they are the best check on it. Only a symbol beyond all doubt holds out against them. */
static void consult_attempt(struct reader *reader, struct verdict *own)
{
    const struct evidence *evidence = reader->examiner->evidence;
    struct verdict together;
    if (!attempts_combine(&reader->attempts, &reader->examiner->observation.track, evidence,
                          &reader->combined))
        return;
    decode_call(reader, &reader->combined, &together);
    if (together.end == ALERT_CHARACTERS && together.symbols.at[0] == DSC_FORMAT_DISTRESS &&
        !verdict_contradicts(own, &together.symbols) &&
        support(evidence, &together.symbols) > OWN_SHARE_LOG_ODDS)
        *own = together;
}

static void judge(struct reader *reader, struct verdict *call)
{
    decode_call(reader, reader->examiner->evidence, call);
    consult_attempt(reader, call);
}

/* The copy plainly says something else, or is no code word, or is not there. */
static bool would_mislead(const struct examiner *examiner, size_t place, dsc_symbol symbol)
{
    const float plainly = 4.5F; /* as log odds */
    return logf(examiner->evidence->odds[place][symbol]) < -plainly ||
           examiner->observation.spoilage[place].misfit > plainly ||
           examiner->evidence->fit[place] < -plainly ||
           examiner->observation.present[place] < 0.75F;
}

static void guess_frame(const struct examiner *examiner, const struct verdicts *verdicts,
                        struct dsc_frame *guess)
{
    struct dsc_sequence sequence = { .call = verdict_symbols(&verdicts->call, GUESS_CERTAINTY) };
    if (verdicts->expanded && verdicts->expansion.ended > PERHAPS_ENDED)
        sequence.expansion = verdict_symbols(&verdicts->expansion, GUESS_CERTAINTY);
    dsc_frame_build(&sequence, guess);
    for (size_t place = 0; place < smaller(guess->count, examiner->evidence->count); place++)
        if (guess->at[place] != DSC_LOST && would_mislead(examiner, place, guess->at[place]))
            guess->at[place] = DSC_LOST;
}

/* Measures the signal on what has been read, and reads it again, until that settles. */
static void read_thoroughly(struct reader *reader, const struct history *history,
                            struct verdicts *verdicts)
{
    decode_expansion(reader, verdicts);
    for (int round = 0; round < THOROUGH_ROUNDS; round++) {
        const struct dsc_symbols before = verdict_symbols(&verdicts->call, GUESS_CERTAINTY);
        struct dsc_frame guess;
        guess_frame(reader->examiner, verdicts, &guess);
        examine_again(reader->examiner, history, &guess);
        judge(reader, &verdicts->call);
        decode_expansion(reader, verdicts);
        const struct dsc_symbols after = verdict_symbols(&verdicts->call, GUESS_CERTAINTY);
        if (dsc_symbols_equal(&before, &after))
            break;
    }
}

/* A sure sequence does not need its last character, which a squelch or a filter may be holding. */
static bool over(const struct verdict *verdict, size_t characters, enum input_state input)
{
    if (input == INPUT_STALLED)
        return characters >= verdict->end - (verdict_is_sure(verdict) ? 1 : 0) &&
               (verdict_is_sure(verdict) || verdict->ended > SURELY_ENDED);
    return input == INPUT_ENDED || verdict->ended > SURELY_ENDED || characters >= READ_CHARACTERS;
}

/* Pieces that fit no format are more often another signal's splatter than a call. An unassigned
 * format is believed of a sure sequence, unless that could be one character over and over. */
static bool opens_like_a_call(const struct verdict *verdict)
{
    const dsc_symbol format = verdict->symbols.at[0];
    return dsc_code(DSC_FORMATS, format) || (verdict_is_sure(verdict) && !dsc_is_eos(format));
}

static void finish(struct reader *reader, const struct history *history,
                   const struct verdicts *verdicts, struct reading *reading)
{
    struct dsc_sequence *sequence = &reading->call.sequence;
    if (opens_like_a_call(&verdicts->call) &&
        !is_splatter(&reader->examiner->observation, &verdicts->call.symbols))
        sequence->call = verdict_claim(&verdicts->call, USEFUL_CALL_SYMBOLS);
    if (verdicts->expanded && sequence->call.count > 0)
        sequence->expansion = verdict_claim(&verdicts->expansion, USEFUL_EXPANSION_SYMBOLS);
    reading->finished = true;
    reading->characters =
        sequence->expansion.count > 0 ? verdicts->expansion.end : verdicts->call.end;
    if (verdicts->call.symbols.at[0] == DSC_FORMAT_DISTRESS ||
        verdicts->call.certainty[0] < SURELY_ENDED)
        attempts_remember(&reader->attempts, &reader->examiner->observation.track,
                          reader->examiner->evidence);
    metrics_measure(reader->examiner, history, reading->characters, &reading->call);
}

static size_t next_look(const struct track *track, size_t characters, size_t expected)
{
    const size_t latest =
        characters + (track->band == DSC_BAND_HF ? HF_LOOK_INTERVAL : VHF_LOOK_INTERVAL);
    return expected > characters ? smaller(expected, latest) : latest;
}

void reader_read(struct reader *reader, const struct history *history, const struct track *track,
                 size_t characters, enum input_state input, struct reading *reading)
{
    struct verdicts verdicts;
    examine_blind(reader->examiner, history, track, characters);
    judge(reader, &verdicts.call);
    if (input != INPUT_FLOWING || verdicts.call.ended > PERHAPS_ENDED) {
        read_thoroughly(reader, history, &verdicts);
    } else {
        verdicts.expanded = false;
    }

    const struct verdict *last = verdicts.expanded ? &verdicts.expansion : &verdicts.call;
    const size_t due = last->end + (verdicts.expanded ? 0 : EXPANSION_OPENING);
    *reading = (struct reading){ .characters = next_look(track, characters, due) };
    if (over(last, characters, input) && (input != INPUT_FLOWING || characters >= due))
        finish(reader, history, &verdicts, reading);
}
