#include "dscdec/digest/summary_json.h"

#include "base/count.h"
#include "base/json_writer.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/warnings.h"

#include <stdio.h>

enum { LISTED_MAX = 100, KEY_SIZE = 32, DEGREE_DECIMALS = 7 };

static void put_number(struct dsc_buffer *out, const char *key, uint64_t number)
{
    dsc_json_integer(out, key, (int64_t)number);
}

static void put_if_given(struct dsc_buffer *out, const char *key, const char *suffix,
                         const char *text)
{
    char whole_key[KEY_SIZE];
    snprintf(whole_key, sizeof whole_key, "%s%s", key, suffix);
    if (text && *text)
        dsc_json_string(out, whole_key, text);
}

static void put_station(struct dsc_buffer *out, const struct digest *digest, const char *key,
                        uint64_t station)
{
    const struct station_facts facts = station_facts(digest, station);
    dsc_json_string(out, key, facts.id);
    put_if_given(out, key, "_name", facts.name);
    put_if_given(out, key, "_kind", facts.kind);
    put_if_given(out, key, "_country", facts.country ? facts.country->name : NULL);
    put_if_given(out, key, "_iso", facts.country ? facts.country->iso : NULL);
}

static void put_time(struct dsc_buffer *out, const char *key, const struct dsc_heard *heard)
{
    if (heard->clock == DSC_HEARD_AT_UTC)
        dsc_json_time(out, key, heard->ms);
}

static void put_count(struct dsc_buffer *out, const struct dsc_count *count)
{
    put_number(out, "calls", count->calls);
    put_time(out, "first", &count->first);
    put_time(out, "last", &count->last);
}

static void put_position(struct dsc_buffer *out, const struct dsc_position *position)
{
    dsc_json_decimal(out, "lat", position->lat_deg, DEGREE_DECIMALS);
    dsc_json_decimal(out, "lon", position->lon_deg, DEGREE_DECIMALS);
}

static void put_range(struct dsc_buffer *out, double range_nm, double bearing_deg)
{
    dsc_json_decimal(out, "range_nm", range_nm, 2);
    dsc_json_decimal(out, "bearing_deg", bearing_deg, 1);
}

static void put_case_position(struct dsc_buffer *out, const struct dsc_fix_report *point)
{
    put_position(out, &point->position);
    if (point->utc_minutes.known) {
        dsc_json_key(out, "utc");
        dsc_put_format(out, "\"%02d:%02d\"", (int)point->utc_minutes.value / 60,
                       (int)point->utc_minutes.value % 60);
    }
    if (point->damaged)
        dsc_json_boolean(out, "position_damaged", true);
}

static void put_quantity(struct dsc_buffer *out, const char *key, struct dsc_quantity quantity,
                         double scale)
{
    if (quantity.known)
        dsc_json_decimal(out, key, quantity.value / scale, 1);
}

static const char *type_name(uint64_t key)
{
    return key == ALARM_SIGNAL_INDEX ? ALARM_SIGNAL_TYPE : dsc_type_info((enum dsc_type)key)->name;
}

static void put_events(struct dsc_buffer *out, const struct digest *digest,
                       const struct dsc_case *distress)
{
    dsc_json_begin_array(out, "events");
    for (size_t i = 0; i < distress->event_count; i++) {
        const struct dsc_case_event *event = &distress->events[i];
        dsc_json_begin_object(out, NULL);
        dsc_json_string(out, "type",
                        type_name(distress->is_alarm_signal ? ALARM_SIGNAL_INDEX : event->type));
        if (event->from.known)
            put_station(out, digest, "from", event->from.mmsi);
        put_count(out, &event->count);
        if (event->damaged)
            dsc_json_boolean(out, "damaged", true);
        dsc_json_end_object(out);
    }
    dsc_json_end_array(out);
}

void summary_put_case(struct dsc_buffer *out, const struct digest *digest,
                      const struct dsc_case *distress)
{
    const struct dsc_casualty *casualty = &distress->casualty;
    const struct dsc_code *nature = dsc_code(DSC_NATURES, dsc_case_nature(distress));
    const struct dsc_fix_report *last = dsc_case_fix(distress);
    if (casualty->identity.known)
        put_station(out, digest, "casualty", casualty->identity.mmsi);
    else if (casualty->kind == DSC_CASUALTY_DAMAGED)
        dsc_json_string(out, "casualty_digits", casualty->digits);
    if (nature)
        dsc_json_string(out, "nature", nature->name);
    dsc_json_string(out, "outcome", outcome_name(distress));
    if (last)
        put_case_position(out, last);
    if (last && digest->own_position.known)
        put_range(out, dsc_range_nm(&digest->own_position, &last->position),
                  dsc_bearing_deg(&digest->own_position, &last->position));
    put_if_given(out, "name", "", distress->particulars.name);
    put_quantity(out, "persons", distress->particulars.persons, 1);
    put_quantity(out, "speed_kn", distress->particulars.speed_tenths_kn, 10);
    put_quantity(out, "course_deg", distress->particulars.course_tenths_deg, 10);
    put_count(out, &distress->count);
    put_events(out, digest, distress);
    dsc_json_begin_array(out, "track");
    for (size_t i = 0; i < distress->track.count; i++) {
        dsc_json_begin_object(out, NULL);
        put_case_position(out, &distress->track.at[i].fix);
        dsc_json_end_object(out);
    }
    dsc_json_end_array(out);
}

static void put_notice(struct dsc_buffer *out, const struct digest *digest, const void *entry)
{
    const struct notice *notice = entry;
    dsc_json_string(out, "category", notice_name(notice));
    if (notice->from.known)
        put_station(out, digest, "from", notice->from.mmsi);
    if (notice->damaged)
        dsc_json_boolean(out, "damaged", true);
}

static void put_most_heard(struct dsc_buffer *out, const struct digest *digest, const void *entry)
{
    const struct station *station = entry;
    put_station(out, digest, "from", station->count.key);
    if (station->position.known)
        put_position(out, &station->position);
}

static void put_channel(struct dsc_buffer *out, const struct digest *digest, const void *entry)
{
    (void)digest;
    const int32_t channel = (int32_t)((const struct dsc_count *)entry)->key;
    if (channel > 0)
        dsc_json_decimal(out, "freq_khz", channel / 1000.0, 1);
    else if (channel < 0)
        dsc_json_string(out, "band", -channel == DSC_BAND_HF ? "hf" : "vhf");
}

static void put_entries(struct dsc_buffer *out, const struct digest *digest,
                        const struct tally *tally,
                        void (*put)(struct dsc_buffer *, const struct digest *, const void *))
{
    for (size_t i = 0; i < tally_size(tally) && i < LISTED_MAX; i++) {
        dsc_json_begin_object(out, NULL);
        put(out, digest, tally_at(tally, i));
        put_count(out, tally_at(tally, i));
        dsc_json_end_object(out);
    }
}

static void put_tally(struct dsc_buffer *out, const struct digest *digest, const char *key,
                      const struct tally *tally,
                      void (*put)(struct dsc_buffer *, const struct digest *, const void *))
{
    dsc_json_begin_array(out, key);
    put_entries(out, digest, tally, put);
    dsc_json_end_array(out);
}

/* Scripts look for the alarm signal here, at the head of the list. */
static void put_notices(struct dsc_buffer *out, const struct digest *digest)
{
    dsc_json_begin_array(out, "urgency_and_safety");
    if (digest->alarm_signals.calls > 0) {
        dsc_json_begin_object(out, NULL);
        dsc_json_string(out, "category", ALARM_SIGNAL_TYPE);
        put_count(out, &digest->alarm_signals);
        dsc_json_end_object(out);
    }
    put_entries(out, digest, digest->notices, put_notice);
    dsc_json_end_array(out);
}

static void put_furthest(struct dsc_buffer *out, const struct digest *digest)
{
    dsc_json_begin_array(out, "furthest");
    for (size_t i = 0; i < digest->furthest_count; i++) {
        const struct far_station *far = &digest->furthest[i];
        dsc_json_begin_object(out, NULL);
        put_station(out, digest, "from", far->mmsi);
        put_position(out, &far->position);
        put_range(out, far->range_nm, far->bearing_deg);
        put_time(out, "time", &far->heard);
        dsc_json_end_object(out);
    }
    dsc_json_end_array(out);
}

static void put_bounds(struct dsc_buffer *out, struct stretch stretch)
{
    dsc_json_time(out, "start", stretch.from_ms);
    dsc_json_time(out, "end", stretch.to_ms);
    dsc_json_decimal(out, "duration_s", (double)(stretch.to_ms - stretch.from_ms) / SECOND_MS, 3);
}

static void put_stretch(struct dsc_buffer *out, const char *key, struct stretch stretch)
{
    dsc_json_begin_object(out, key);
    put_bounds(out, stretch);
    dsc_json_end_object(out);
}

static void put_receiver(struct dsc_buffer *out, const struct receiver *receiver)
{
    dsc_json_begin_object(out, NULL);
    put_if_given(out, "source", "", receiver->name);
    put_number(out, "calls", receiver->calls);
    if (receiver->was_alive)
        dsc_json_time(out, "last", receiver->last_ms);
    dsc_json_boolean(out, "silent", receiver->is_silent);
    if (receiver->earlier_outage_count > 0)
        put_number(out, "earlier_outages", receiver->earlier_outage_count);
    dsc_json_begin_array(out, "outages");
    for (size_t i = 0; i < receiver->outage_count; i++) {
        dsc_json_begin_object(out, NULL);
        put_bounds(out, receiver->outages[i].stretch);
        dsc_json_string(out, "cause", outage_cause_name(receiver->outages[i].cause));
        dsc_json_end_object(out);
    }
    dsc_json_end_array(out);
    dsc_json_end_object(out);
}

static void put_receivers(struct dsc_buffer *out, const struct digest *digest)
{
    dsc_json_begin_array(out, "receivers");
    for (size_t i = 0; i < receivers_size(digest->receivers); i++) {
        put_receiver(out, receivers_at(digest->receivers, i));
        digest_drain(out);
    }
    dsc_json_end_array(out);
}

void summary_put_json(struct dsc_buffer *out, struct digest *digest)
{
    dsc_json_begin_object(out, NULL);
    put_if_given(out, "incomplete", "", digest->incomplete);
    put_number(out, "calls", digest->all.calls);
    put_time(out, "first", &digest->timed.first);
    put_time(out, "last", &digest->timed.last);
    put_number(out, "damaged", digest->damaged);
    put_number(out, "irregular", digest->irregular);
    put_number(out, "untimed", digest->untimed);
    put_number(out, "future", digest->future.calls);
    put_number(out, "urgency", digest->ranks.calls[RANK_URGENCY]);
    put_number(out, "safety", digest->ranks.calls[RANK_SAFETY]);
    put_number(out, "stations", tally_size(digest->stations));
    dsc_json_boolean(out, "stations_exact", !tally_has_forgotten(digest->stations));
    if (digest->has_watch) {
        put_stretch(out, "watch", digest->watch);
        put_stretch(out, "longest_silence", digest->silence);
    }

    dsc_json_begin_array(out, "cases");
    for (const struct dsc_case *distress = NULL; (distress = cases_next(digest->cases));) {
        dsc_json_begin_object(out, NULL);
        summary_put_case(out, digest, distress);
        dsc_json_end_object(out);
        digest_drain(out);
    }
    dsc_json_end_array(out);
    put_receivers(out, digest);
    put_notices(out, digest);
    put_tally(out, digest, "most_heard", digest->stations, put_most_heard);

    dsc_json_begin_object(out, "by_type");
    for (size_t i = 0; i < DSC_COUNT(digest->types) && digest->types[i].calls > 0; i++)
        put_number(out, type_name(digest->types[i].key), digest->types[i].calls);
    dsc_json_end_object(out);
    put_tally(out, digest, "by_frequency", digest->channels, put_channel);
    dsc_json_begin_array(out, "by_hour");
    for (size_t hour = 0; hour < HOURS_A_DAY; hour++)
        put_number(out, NULL, activity_total(&digest->hours[hour]));
    dsc_json_end_array(out);
    put_furthest(out, digest);
    dsc_json_end_line(out);
}
