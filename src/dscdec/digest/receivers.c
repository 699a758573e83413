#include "dscdec/digest/receivers.h"

#include "base/count.h"
#include "dscdec/digest/tally.h"
#include "dscdec/heard_time.h"
#include "host/diagnostics.h"
#include "host/sorter.h"
#include "text/heartbeat.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { RECEIVERS_MAX = 1024 };

struct entry {
    struct dsc_count lines; /* its key is a hash of the name */
    struct receiver receiver;
    bool has_burst;
    struct sign_of_life burst; /* has yet to be filed */
    struct rhythms rhythms;
};

struct filed_sign {
    uint64_t key;
    struct sign_of_life sign;
};

struct receivers {
    struct stretch period;
    struct tally *entries;
    struct dsc_sorter *signs;
    int64_t last_ms;
    struct entry *ordered[RECEIVERS_MAX];
};

/* A heartbeat tells of the period that it ends, so it follows a call of the same moment. */
static int by_receiver_and_time(const void *a, const void *b)
{
    const struct filed_sign *x = a;
    const struct filed_sign *y = b;
    if (x->key != y->key)
        return ORDER(x->key, y->key);
    if (x->sign.stretch.from_ms != y->sign.stretch.from_ms)
        return ORDER(x->sign.stretch.from_ms, y->sign.stretch.from_ms);
    return ORDER(x->sign.is_heartbeat, y->sign.is_heartbeat);
}

struct receivers *receivers_create(struct stretch period)
{
    struct receivers *receivers = dsc_need_memory(calloc(1, sizeof *receivers));
    receivers->period = period;
    receivers->entries = tally_create(sizeof(struct entry), RECEIVERS_MAX, most_calls_first);
    receivers->signs =
        dsc_sorter_create(sizeof(struct filed_sign), by_receiver_and_time, DSC_SORTER_MEMORY_BYTES);
    receivers->last_ms = INT64_MIN;
    return receivers;
}

void receivers_destroy(struct receivers *receivers)
{
    for (size_t i = 0; i < receivers_size(receivers) && receivers->ordered[i]; i++)
        free(receivers->ordered[i]->receiver.outages);
    if (receivers->signs)
        dsc_sorter_destroy(receivers->signs);
    tally_destroy(receivers->entries);
    free(receivers);
}

/* When dscdemod reads several files and has no --source, it gives each file's name as the source.
 * A recording that has ended is not a receiver that has failed. */
static const char *receiver_name(const char *source)
{
    static const char *const endings[] = {
        "wav",  "mp3",  "flac", "ogg",  "opus", "aiff",  "raw",   "pcm",        "cu8",        "cs8",
        "cs16", "cf32", "iq",   "rf64", "w64",  "sdriq", "sigmf", "sigmf-meta", "sigmf-data",
    };
    const char *dot = source ? strrchr(source, '.') : NULL;
    for (size_t i = 0; dot && i < DSC_COUNT(endings); i++)
        if (strcasecmp(dot + 1, endings[i]) == 0)
            return "";
    return source ? source : "";
}

/* A name that is too long is cut between two characters. */
static void set_name(struct receiver *receiver, const char *name)
{
    size_t length = strnlen(name, sizeof receiver->name - 1);
    while (length > 0 && (name[length] & 0xC0) == 0x80)
        length--;
    memcpy(receiver->name, name, length);
}

static void file_burst(struct receivers *receivers, struct entry *entry)
{
    if (entry->has_burst)
        dsc_sorter_add(receivers->signs, &(struct filed_sign){ entry->lines.key, entry->burst });
    entry->has_burst = false;
}

void receivers_add(struct receivers *receivers, const struct dsc_symbol_line *line,
                   const struct dsc_heard *heard)
{
    const bool is_timed = heard->clock == DSC_HEARD_AT_UTC;
    if (heard->is_future || (is_timed && heard->ms >= receivers->period.to_ms))
        return;
    const char *name = receiver_name(line->attributes.source);
    struct entry *entry = tally_add(receivers->entries, fingerprint_text(name), heard);
    struct receiver *receiver = &entry->receiver;
    if (entry->lines.calls == 1)
        set_name(receiver, name);
    const bool has_period =
        receivers->period.from_ms != INT64_MIN || receivers->period.to_ms != INT64_MAX;
    receiver->calls +=
        !line->heartbeat && (is_timed ? heard->ms >= receivers->period.from_ms : !has_period);
    receiver->has_heartbeats |= line->heartbeat;
    if (!is_timed)
        return;
    if (heard->ms > receivers->last_ms)
        receivers->last_ms = heard->ms;

    /* Joining calls into bursts keeps a busy log off the disk. Between heartbeats each counts. */
    struct stretch *burst = &entry->burst.stretch;
    if (entry->has_burst && !receiver->has_heartbeats && heard->ms >= burst->from_ms &&
        heard->ms <= burst->from_ms + BURST_MS) {
        burst->to_ms = heard->ms > burst->to_ms ? heard->ms : burst->to_ms;
        return;
    }
    file_burst(receivers, entry);
    entry->has_burst = true;
    entry->burst = (struct sign_of_life){ { heard->ms, heard->ms }, .channel = heard->channel };
    if (line->heartbeat) {
        const struct dsc_measure level_db = dsc_heartbeat_of(&line->attributes).level_db;
        entry->burst.is_heartbeat = true;
        entry->burst.level_db = level_db.known ? (float)level_db.value : NAN;
        entry->burst.at_s = (float)line->attributes.at_s.value;
    }
}

struct outage_list {
    struct receiver *receiver;
    struct stretch covered;
};

/* Puts an outage in its place, which is at or near the end of the list. Those that overlap become
 * one, with the cause of the first. A full list loses its earliest. */
static void keep_outage(void *context, const struct outage *found)
{
    const struct outage_list *list = context;
    struct receiver *receiver = list->receiver;
    struct outage outage = *found;
    struct stretch *stretch = &outage.stretch;
    if (stretch->from_ms < list->covered.from_ms)
        stretch->from_ms = list->covered.from_ms;
    if (stretch->to_ms > list->covered.to_ms)
        stretch->to_ms = list->covered.to_ms;
    if (stretch->from_ms >= stretch->to_ms)
        return;

    if (!receiver->outages)
        receiver->outages = dsc_need_memory(malloc(OUTAGES_MAX * sizeof outage));
    size_t place = receiver->outage_count;
    while (place > 0 && receiver->outages[place - 1].stretch.from_ms >= stretch->to_ms)
        place--;
    const size_t later = receiver->outage_count - place;
    const struct outage *rest = receiver->outages + place;
    for (; place > 0 && receiver->outages[place - 1].stretch.to_ms > stretch->from_ms; place--) {
        const struct outage *old = &receiver->outages[place - 1];
        if (old->stretch.from_ms < stretch->from_ms)
            outage = (struct outage){ { old->stretch.from_ms, stretch->to_ms }, old->cause };
        if (old->stretch.to_ms > stretch->to_ms)
            stretch->to_ms = old->stretch.to_ms;
    }
    if (place + later == OUTAGES_MAX) {
        receiver->earlier_outage_count++;
        if (place == 0)
            return;
        memmove(receiver->outages, receiver->outages + 1, --place * sizeof outage);
    }
    memmove(receiver->outages + place + 1, rest, later * sizeof outage);
    receiver->outages[place] = outage;
    receiver->outage_count = place + 1 + later;
}

/* Gives the finder the signs of one receiver, and returns the first of the next one's. */
static const struct filed_sign *follow(struct receivers *receivers, const struct filed_sign *filed,
                                       struct outage_finder *finder)
{
    for (const uint64_t key = filed->key; filed && filed->key == key;
         filed = dsc_sorter_next(receivers->signs))
        outage_finder_take(finder, &filed->sign);
    return filed;
}

static void learn_rhythms(struct receivers *receivers)
{
    for (const struct filed_sign *filed = dsc_sorter_next(receivers->signs); filed;) {
        struct entry *entry = tally_find(receivers->entries, filed->key);
        struct outage_finder finder = { 0 };
        filed = follow(receivers, filed, &finder);
        if (entry)
            entry->rhythms = finder.rhythms;
    }
    dsc_sorter_rewind(receivers->signs);
}

/* Heartbeats that have stopped are missed now, however long ago the log ends. */
static void find_outages(struct receivers *receivers, struct stretch covered, int64_t now_ms)
{
    for (const struct filed_sign *filed = dsc_sorter_next(receivers->signs); filed;) {
        struct entry *entry = tally_find(receivers->entries, filed->key);
        if (!entry) {
            filed = follow(receivers, filed, &(struct outage_finder){ 0 });
            continue;
        }
        struct receiver *receiver = &entry->receiver;
        struct outage_list list = { receiver, covered };
        struct outage_finder finder = { keep_outage, &list, .rhythms = entry->rhythms };
        filed = follow(receivers, filed, &finder);
        receiver->has_heartbeats = finder.is_beating;
        receiver->was_alive = finder.was_alive;
        receiver->last_ms = finder.alive_ms;

        receiver->is_silent = outage_finder_finish(&finder, covered.to_ms, &receiver->silence);
        if (receiver->is_silent)
            keep_outage(&list, &receiver->silence);
        if (finder.is_beating && now_ms > covered.to_ms)
            receiver->is_silent = outage_finder_finish(&finder, now_ms, &receiver->silence);
    }
}

static int silent_first(const void *a, const void *b)
{
    const struct receiver *x = &(*(struct entry *const *)a)->receiver;
    const struct receiver *y = &(*(struct entry *const *)b)->receiver;
    return x->is_silent != y->is_silent ? ORDER(y->is_silent, x->is_silent)
                                        : strcmp(x->name, y->name);
}

void receivers_finish(struct receivers *receivers, int64_t end_ms, int64_t now_ms)
{
    const size_t count = receivers_size(receivers);
    for (size_t i = 0; i < count; i++) {
        receivers->ordered[i] = tally_at(receivers->entries, i);
        file_burst(receivers, receivers->ordered[i]);
    }
    learn_rhythms(receivers);
    const struct stretch period = receivers->period;
    find_outages(receivers,
                 (struct stretch){ period.from_ms,
                                   end_ms > receivers->last_ms ? end_ms : receivers->last_ms },
                 now_ms < period.to_ms ? now_ms : period.to_ms);
    qsort(receivers->ordered, count, sizeof(struct entry *), silent_first);
    dsc_sorter_destroy(receivers->signs);
    receivers->signs = NULL;
}

size_t receivers_size(const struct receivers *receivers)
{
    return tally_size(receivers->entries);
}

const struct receiver *receivers_at(const struct receivers *receivers, size_t index)
{
    return &receivers->ordered[index]->receiver;
}

bool receivers_have_forgotten(const struct receivers *receivers)
{
    return tally_has_forgotten(receivers->entries);
}
