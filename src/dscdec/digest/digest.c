#include "dscdec/digest/digest.h"

#include "base/count.h"
#include "base/number.h"
#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/output.h"

#include <stdlib.h>

enum {
    STATIONS_MAX = 131072,
    NOTICES_MAX = 4096,
    CHANNELS_MAX = 1024,
    LOGGED_NAMES_MAX = 16384,
    DRAIN_BYTES = 65536,
};

struct logged_name {
    struct dsc_count count;
    char name[NAME_MAX_BYTES + 1];
};

static int gravest_first(const void *a, const void *b)
{
    const struct notice *x = a;
    const struct notice *y = b;
    return x->rank != y->rank ? ORDER(x->rank, y->rank) : latest_first(a, b);
}

struct digest *digest_create(const struct output *output)
{
    struct digest *digest = dsc_need_memory(calloc(1, sizeof *digest));
    digest->by_time = activity_create();
    digest->cases = cases_create();
    digest->period = (struct stretch){ output->since_ms, output->until_ms };
    digest->receivers = receivers_create(digest->period);
    digest->notices = tally_create(sizeof(struct notice), NOTICES_MAX, gravest_first);
    digest->stations = tally_create(sizeof(struct station), STATIONS_MAX, most_calls_first);
    digest->channels = tally_create(sizeof(struct dsc_count), CHANNELS_MAX, most_calls_first);
    for (size_t type = 0; type < DSC_COUNT(digest->types); type++)
        digest->types[type].key = type;
    return digest;
}

void digest_destroy(struct digest *digest)
{
    activity_destroy(digest->by_time);
    cases_destroy(digest->cases);
    receivers_destroy(digest->receivers);
    tally_destroy(digest->notices);
    tally_destroy(digest->stations);
    tally_destroy(digest->channels);
    digest_forget_names(digest);
    free(digest);
}

enum rank rank_of(const struct decoded_line *decoded)
{
    const enum dsc_type type = decoded->parsed.call.type;
    switch (dsc_type_is_distress(type) ? DSC_CATEGORY_DISTRESS : decoded_category(decoded)) {
    case DSC_CATEGORY_DISTRESS:
        return RANK_DISTRESS;
    case DSC_CATEGORY_URGENCY:
        return RANK_URGENCY;
    case DSC_CATEGORY_SAFETY:
        return type >= DSC_TYPE_TEST && type <= DSC_TYPE_POLL_ACK ? RANK_ROUTINE : RANK_SAFETY;
    default:
        return RANK_ROUTINE;
    }
}

bool locates_sender(const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    return decoded->parsed.status != DSC_STATUS_DAMAGED && call->position.known &&
           call->from.known &&
           (!dsc_type_is_distress(call->type) ||
            dsc_same_station(call->from, dsc_call_casualty(call)));
}

static void add_notice(struct digest *digest, const struct decoded_line *decoded,
                       const struct dsc_heard *heard)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const enum rank rank = rank_of(decoded);
    const uint64_t sender = call->from.known ? call->from.mmsi : DSC_MMSI_MAX + 1;
    struct notice *notice = tally_add(digest->notices, sender * RANK_COUNT + rank, heard);
    notice->rank = rank;
    notice->from = call->from;
    notice->damaged = decoded->parsed.status == DSC_STATUS_DAMAGED &&
                      (notice->damaged || notice->count.calls == 1);
    if (notice->count.last.serial != heard->serial)
        return;
    notice->last.type = call->type;
    notice->last.to = call->to;
    notice->last.area = call->area;
    notice->last.working = call->rx.kind != DSC_ELEMENT_NONE ? call->rx : call->tx;
    notice->last.tc2 = call->tc2;
}

/* A station is listed once, at its furthest. */
static void add_range(struct digest *digest, const struct decoded_line *decoded,
                      const struct dsc_heard *heard)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const struct far_station new = { call->from.mmsi, call->position, decoded->range_nm.value,
                                     decoded->bearing_deg.value, *heard };
    struct far_station *list = digest->furthest;
    size_t place = 0;
    while (place < digest->furthest_count && list[place].mmsi != new.mmsi)
        place++;
    place -= place == FURTHEST_MAX;
    if (place == digest->furthest_count)
        digest->furthest_count++;
    else if (list[place].range_nm >= new.range_nm)
        return;
    for (; place > 0 && list[place - 1].range_nm < new.range_nm; place--)
        list[place] = list[place - 1];
    list[place] = new;
}

static void add_station(struct digest *digest, const struct decoded_line *decoded,
                        const struct dsc_heard *heard)
{
    const struct dsc_call *call = &decoded->parsed.call;
    int64_t atis = 0;
    if (dsc_parse_integer(call->atis, &atis))
        tally_add(digest->stations, ATIS_KEY + (uint64_t)atis, heard);
    if (!call->from.known)
        return;
    struct station *station = tally_add(digest->stations, call->from.mmsi, heard);
    if (!locates_sender(decoded))
        return;
    if (!station->position.known || dsc_heard_order(heard, &station->located) > 0) {
        station->position = call->position;
        station->located = *heard;
    }
    if (decoded->range_nm.known)
        add_range(digest, decoded, heard);
}

void digest_learn_names(struct digest *digest, const struct decoded_line *decoded,
                        const struct dsc_heard *heard)
{
    static const enum dsc_field fields[] = { DSC_FIELD_FROM, DSC_FIELD_TO, DSC_FIELD_CASUALTY };
    for (size_t i = 0; i < DSC_COUNT(fields); i++) {
        const char *name = decoded_name(decoded, fields[i]);
        const uint32_t mmsi = decoded_identity(decoded, fields[i]).mmsi;
        if (name && strlen(name) <= NAME_MAX_BYTES && !names_find(decoded->names, mmsi)) {
            if (!digest->logged_names)
                digest->logged_names =
                    tally_create(sizeof(struct logged_name), LOGGED_NAMES_MAX, most_calls_first);
            struct logged_name *logged = tally_add(digest->logged_names, mmsi, heard);
            memcpy(logged->name, name, strlen(name) + 1);
        }
    }
}

void digest_forget_names(struct digest *digest)
{
    if (digest->logged_names)
        tally_destroy(digest->logged_names);
}

const char *digest_name(const struct digest *digest, uint32_t mmsi)
{
    const struct logged_name *logged =
        digest->logged_names ? tally_find(digest->logged_names, mmsi) : NULL;
    return logged ? logged->name : names_find(digest->names, mmsi);
}

/* What every line shows, whatever the filters make of it. */
static struct dsc_heard add_line(struct digest *digest, const struct decoded_line *decoded)
{
    const struct dsc_heard heard = heard_of(decoded, ++digest->line_count);
    if (heard.is_future && heard.ms < digest->period.to_ms)
        dsc_count_call(&digest->future, &heard);
    receivers_add(digest->receivers, &decoded->line, &heard);
    return heard;
}

static void add_distress(struct digest *digest, const struct decoded_line *decoded,
                         const struct dsc_heard *heard, bool chosen)
{
    const struct dsc_report report = report_of(decoded, heard);
    cases_add(digest->cases, &report, chosen);
}

void digest_pass_over(struct digest *digest, const struct decoded_line *decoded)
{
    const struct dsc_heard heard = add_line(digest, decoded);
    const bool is_timed = heard.clock == DSC_HEARD_AT_UTC;
    if (is_timed && (heard.ms < digest->period.from_ms || heard.ms >= digest->period.to_ms))
        return;
    if (decoded->line.heartbeat && is_timed && !heard.is_future)
        dsc_count_call(&digest->heartbeats, &heard);
    if (!decoded->line.heartbeat && dsc_type_is_distress(decoded->parsed.call.type))
        add_distress(digest, decoded, &heard, false);
}

struct dsc_heard digest_add(struct digest *digest, const struct decoded_line *decoded)
{
    const struct dsc_heard heard = add_line(digest, decoded);
    const enum rank rank = rank_of(decoded);
    const enum dsc_status status = decoded->parsed.status;
    const bool is_alarm = decoded->line.alarm;
    dsc_count_call(&digest->all, &heard);
    dsc_count_call(&digest->types[is_alarm ? ALARM_SIGNAL_INDEX : decoded->parsed.call.type],
                   &heard);
    tally_add(digest->channels, (uint32_t)heard.channel, &heard);
    digest->ranks.calls[rank]++;
    digest->damaged += status == DSC_STATUS_DAMAGED;
    digest->irregular += status == DSC_STATUS_IRREGULAR;
    digest->untimed += heard.clock != DSC_HEARD_AT_UTC;

    if (heard.clock == DSC_HEARD_AT_UTC && !heard.is_future) {
        const int64_t midnight_ms = periods_since_1970(heard.ms, DAY_MS) * DAY_MS;
        digest->hours[(heard.ms - midnight_ms) / HOUR_MS].calls[rank]++;
        activity_add(digest->by_time, heard.ms, rank);
        dsc_count_call(&digest->timed, &heard);
    }
    if (is_alarm)
        dsc_count_call(&digest->alarm_signals, &heard);
    else if (rank == RANK_DISTRESS)
        add_distress(digest, decoded, &heard, true);
    else if (rank != RANK_ROUTINE)
        add_notice(digest, decoded, &heard);
    if (status != DSC_STATUS_DAMAGED)
        add_station(digest, decoded, &heard);
    digest_learn_names(digest, decoded, &heard);
    return heard;
}

/* With --since the watch runs up to now, so that a receiver that has died shows as a silence. */
static void settle_watch(struct digest *digest)
{
    struct dsc_count lines = digest->timed;
    if (digest->heartbeats.calls > 0) {
        dsc_count_call(&lines, &digest->heartbeats.first);
        dsc_count_call(&lines, &digest->heartbeats.last);
    }
    const struct stretch period = digest->period;
    const bool has_since = period.from_ms != INT64_MIN;
    struct stretch *watch = &digest->watch;
    watch->from_ms = has_since ? period.from_ms : lines.first.ms;
    watch->to_ms = lines.calls > 0 ? lines.last.ms : watch->from_ms;
    if (has_since || period.to_ms != INT64_MAX) {
        const int64_t end_ms = period.to_ms < digest->now_ms ? period.to_ms : digest->now_ms;
        watch->to_ms = end_ms > watch->to_ms ? end_ms : watch->to_ms;
    }
    digest->has_watch = lines.calls > 0 || (has_since && digest->untimed == 0);
    if (digest->has_watch)
        digest->silence = activity_longest_silence(digest->by_time, *watch);
}

void digest_finish(struct digest *digest, const struct output *output)
{
    digest->names = output->names;
    digest->own_position = output->own_position;
    digest->incomplete = output->incomplete;
    digest->now_ms = dsc_utc_now_ms();
    settle_watch(digest);
    receivers_finish(digest->receivers, digest->watch.to_ms, digest->now_ms);
    for (size_t i = 0; i < receivers_size(digest->receivers); i++)
        digest->silent_count += receivers_at(digest->receivers, i)->is_silent;
    qsort(digest->types, DSC_COUNT(digest->types), sizeof *digest->types, most_calls_first);
    tally_sort(digest->notices);
    tally_sort(digest->stations);
    tally_sort(digest->channels);
    for (const struct dsc_case *distress = NULL; (distress = cases_next(digest->cases));) {
        digest->case_count++;
        digest->open_count += !dsc_case_is_settled(distress);
        digest->unanswered_count += case_is_unanswered(distress);
    }
}

void digest_drain(struct dsc_buffer *out)
{
    if (out->length < DRAIN_BYTES)
        return;
    const char last = out->data[--out->length];
    dsc_write_record(out);
    dsc_put_char(out, last);
}
