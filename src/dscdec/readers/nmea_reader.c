#include "dscdec/readers/nmea_reader.h"

#include "dscdec/readers/nmea_sentence.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

enum {
    /* A sentence takes up to 170 ms at 4800 Bd, and a multiplexer may put others between. */
    ANNOUNCED_WAIT_MS = 600,
    UNANNOUNCED_WAIT_MS = 150,

    /* A DSE that is later than this belongs to some other call. */
    LATE_MS = 10000,
    LATE_LINES = 100,

    CALLS_MAX = 8, /* from several radios on one line */
    EXPANSION_SYMBOLS_MAX = DSC_SYMBOLS_MAX - 2,
};

struct radio_call {
    struct partial_call call;
    struct nmea_tags tags;
    struct dsc_place place;
    int64_t read_ms;
    int64_t due_ms;
    bool announced; /* its sentence said that a DSE follows */
    bool open;      /* a DSE may yet belong to it */
    bool unsaid;    /* it has not been handed on as it now stands */
};

/* The latest calls, as a ring. They are handed on in the order in which they came. */
struct radio_calls {
    uint64_t count;
    struct radio_call at[CALLS_MAX];
};

/* Age 0 is the latest. A slot that was never used is neither open nor unsaid. */
static struct radio_call *call_aged(struct radio_calls *calls, size_t age)
{
    return &calls->at[(calls->count + CALLS_MAX - 1 - age) % CALLS_MAX];
}

static void hand_on(struct reader *reader, struct radio_call *held)
{
    if (!held->unsaid)
        return;
    held->unsaid = false;
    struct decoded_line decoded;
    decoded_init(&decoded);
    partial_assemble(&held->call, &decoded);
    decoded.line.attributes.has_time = held->tags.has_time;
    decoded.line.attributes.time_ms = held->tags.time_ms;
    decoded.line.attributes.source = *held->tags.source != '\0' ? held->tags.source : NULL;
    reader_deliver(reader, &decoded, held->place);
}

void release_nmea(struct reader *reader, enum release which)
{
    reader->deadline_ms = NO_DEADLINE;
    for (size_t age = CALLS_MAX; age-- > 0;) {
        struct radio_call *held = call_aged(reader->state, age);
        if (which == RELEASE_OVERDUE && held->unsaid && held->open &&
            reader->now_ms < held->due_ms) {
            reader->deadline_ms = held->due_ms;
            return;
        }
        hand_on(reader, held);
    }
}

static bool is_from(const struct partial_call *call, const struct dsc_symbols *station)
{
    return dsc_symbols_equal(&call->of[DSC_FIELD_FROM], station);
}

/* How well a call suits a DSE, from not at all to best. */
enum fit { NO_FIT, CASUALTY, SENDER, ANNOUNCED_BY_NOBODY, ANNOUNCED_CASUALTY, ANNOUNCED_SENDER };

/* A DSE names the sender, or in some radios the casualty. A call to an area names no sender. */
static enum fit fit_of(const struct radio_call *held, const struct dsc_symbols *station)
{
    const struct partial_call *call = &held->call;
    if (station->count > 0 && is_from(call, station))
        return held->announced ? ANNOUNCED_SENDER : SENDER;
    if (station->count > 0 && dsc_symbols_equal(&call->of[DSC_FIELD_CASUALTY], station))
        return held->announced ? ANNOUNCED_CASUALTY : CASUALTY;
    return held->announced && call->of[DSC_FIELD_FROM].count == 0 ? ANNOUNCED_BY_NOBODY : NO_FIT;
}

static bool take_dsc(struct reader *reader, const struct nmea_sentence *sentence,
                     const struct nmea_tags *tags)
{
    struct partial_call call;
    if (!nmea_read_dsc(sentence, &call, &reader->problem))
        return false;
    if (reader->problem.length > 0)
        reader_complain(reader, reader->place, REFUSAL);
    if (nmea_may_be_cut_short(sentence)) {
        dsc_put_format(&reader->problem,
                       "%s may be cut short: it has no checksum, and ends where R, B or S would be",
                       sentence->at[0]);
        reader_complain(reader, reader->place, WARNING);
    }
    struct radio_calls *calls = reader->state;
    for (size_t i = 0; i < CALLS_MAX; i++)
        if (is_from(&calls->at[i].call, &call.of[DSC_FIELD_FROM]) &&
            strcmp(calls->at[i].tags.source, tags->source) == 0)
            calls->at[i].open = false;

    struct radio_call *slot = call_aged(calls, CALLS_MAX - 1);
    hand_on(reader, slot);
    const bool announced = nmea_announces_dse(sentence);
    const int wait_ms = announced ? ANNOUNCED_WAIT_MS : UNANNOUNCED_WAIT_MS;
    *slot = (struct radio_call){ .call = call,
                                 .tags = *tags,
                                 .place = reader->place,
                                 .read_ms = reader->now_ms,
                                 .due_ms = reader->now_ms + wait_ms,
                                 .announced = announced,
                                 .open = true,
                                 .unsaid = true };
    calls->count++;
    return true;
}

static bool is_late(const struct reader *reader, const struct radio_call *held,
                    const struct nmea_tags *tags)
{
    return reader->place.line - held->place.line > LATE_LINES ||
           (!held->unsaid && reader->now_ms - held->read_ms > LATE_MS) ||
           (tags->has_time && held->tags.has_time &&
            llabs(tags->time_ms - held->tags.time_ms) > LATE_MS);
}

/* The latest of those that fit best. */
static struct radio_call *call_to_expand(const struct reader *reader,
                                         const struct dsc_symbols *station,
                                         const struct nmea_tags *tags)
{
    struct radio_call *best = NULL;
    enum fit best_fit = NO_FIT;
    for (size_t age = 0; age < CALLS_MAX; age++) {
        struct radio_call *held = call_aged(reader->state, age);
        const bool same_radio =
            *tags->source == '\0' || strcmp(tags->source, held->tags.source) == 0;
        const enum fit fit = fit_of(held, station);
        if (held->open && same_radio && fit > best_fit && !is_late(reader, held, tags)) {
            best = held;
            best_fit = fit;
        }
    }
    return best;
}

static void learn_sender(struct partial_call *call, const struct dsc_symbols *station)
{
    if (call->of[DSC_FIELD_FROM].count == 0 &&
        !dsc_symbols_equal(station, &call->of[DSC_FIELD_AREA]) &&
        !dsc_symbols_equal(station, &call->of[DSC_FIELD_CASUALTY]))
        call->of[DSC_FIELD_FROM] = *station;
}

/* If the call has been handed on already, it goes again with its expansion. */
static bool take_dse(struct reader *reader, const struct nmea_sentence *sentence,
                     const struct nmea_tags *tags)
{
    struct partial_call part;
    bool last = false;
    if (!nmea_read_dse(sentence, &part, &last, &reader->problem))
        return false;
    const struct dsc_symbols *items = &part.of[DSC_FIELD_EXPANSION];
    if (items->count == 0)
        return true;
    struct radio_call *held = call_to_expand(reader, &part.of[DSC_FIELD_FROM], tags);
    if (!held) {
        dsc_put_format(&reader->problem, "%s follows no DSC sentence from its station",
                       sentence->at[0]);
        reader_complain(reader, reader->place, WARNING);
        return true;
    }
    struct dsc_symbols *expansion = &held->call.of[DSC_FIELD_EXPANSION];
    if (expansion->count + items->count > EXPANSION_SYMBOLS_MAX)
        return dsc_complain(&reader->problem, "more than %d symbols in an expansion",
                            DSC_SYMBOLS_MAX);
    for (size_t i = 0; i < items->count; i++)
        dsc_symbols_append(expansion, items->at[i]);
    learn_sender(&held->call, &part.of[DSC_FIELD_FROM]);
    held->unsaid = true;
    held->open = !last;
    held->due_ms = held->read_ms + ANNOUNCED_WAIT_MS;
    return true;
}

/* `text` follows the `$`, and begins with the two letters of any talker. */
static bool is_named(const char *text, const char *name)
{
    return strncasecmp(text + strlen("CD"), name, strlen("DSC")) == 0 &&
           !isalnum((unsigned char)text[strlen("CDDSC")]);
}

/* The DSE of a call that is lost must not refine the position of an earlier one. */
static void close_calls(struct reader *reader)
{
    struct radio_calls *calls = reader_state(reader, sizeof *calls);
    for (size_t i = 0; i < CALLS_MAX; i++)
        calls->at[i].open = false;
}

static void report_remains(struct reader *reader, const char *text)
{
    dsc_put_format(&reader->problem, "a garbled DSC or DSE sentence is lost in '%.120s'", text);
    reader_complain(reader, reader->place, REFUSAL);
    close_calls(reader);
}

static void take_sentence(struct reader *reader, char *before, char *text)
{
    if (strchr(before, '*') && nmea_holds_remains(before))
        report_remains(reader, before);
    const bool is_dsc = is_named(text, "DSC");
    if (!is_dsc && !is_named(text, "DSE")) {
        if (nmea_hides_call(text))
            report_remains(reader, text);
        return;
    }
    reader_state(reader, sizeof(struct radio_calls));
    const char *star = strchr(text, '*');
    struct nmea_tags tags;
    struct nmea_sentence sentence;
    if (!nmea_read_tags(before, &tags, &reader->problem))
        reader_complain(reader, reader->place, REFUSAL);
    if (!nmea_split(text, &sentence, &reader->problem) ||
        !(is_dsc ? take_dsc : take_dse)(reader, &sentence, &tags)) {
        reader_complain(reader, reader->place, REFUSAL);
        if (is_dsc)
            close_calls(reader);
    }
    if (star && nmea_holds_remains(star + 1))
        report_remains(reader, star + 1);
    release_nmea(reader, RELEASE_OVERDUE);
}

static bool ends_in_checksum(const char *line)
{
    const char *star = strrchr(line, '*');
    return star && strlen(star) == strlen("*7F") && isxdigit((unsigned char)star[1]) &&
           isxdigit((unsigned char)star[2]) && !strpbrk(line, "=#");
}

bool read_nmea(struct reader *reader, char *line)
{
    char *mark = nmea_find_sentence(line);
    if (!mark && ends_in_checksum(line)) { /* as when a port is opened in mid-sentence */
        dsc_put(&reader->problem, "the start of this NMEA sentence is missing");
        reader_complain(reader, reader->place, reader->place.line == 1 ? WARNING : REFUSAL);
        if (nmea_hides_call(line))
            close_calls(reader);
        return true;
    }
    if (*line == '\\' && !mark)
        return strchr(line + 1, '\\') != NULL; /* a tag block on its own */
    /* A symbol line may quote a sentence in an attribute or a comment. */
    if (!mark || (*line != '\\' && line + strcspn(line, "=#") < mark))
        return false;

    /* When a line ending is lost, sentences run together. */
    *mark = '\0';
    for (char *before = line; mark; before += strlen(before)) {
        char *text = mark + 1;
        mark = nmea_find_sentence(text);
        if (mark)
            *mark = '\0';
        take_sentence(reader, before, text);
    }
    return true;
}
