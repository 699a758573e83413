#include "dscdec/digest/phrases.h"

#include "base/count.h"
#include "base/timestamp.h"
#include "call/band_plan.h"
#include "dscdec/formats/wording.h"
#include "text/position.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

void phrase_count(struct dsc_buffer *out, uint64_t count, const char *noun)
{
    dsc_put_format(out, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

static bool in_same_period(const struct dsc_heard *a, const struct dsc_heard *b, int64_t period_ms)
{
    return a->clock == b->clock &&
           periods_since_1970(a->ms, period_ms) == periods_since_1970(b->ms, period_ms);
}

void phrase_when(struct dsc_buffer *out, const struct dsc_heard *heard,
                 const struct dsc_heard *after)
{
    if (heard->clock == DSC_HEARD_AT_UTC) {
        const struct dsc_date date = dsc_date_of(heard->ms);
        if (!after || !in_same_period(heard, after, DAY_MS))
            dsc_put_format(out, "%04d-%02d-%02d ", date.year, date.month, date.day);
        dsc_put_format(out, "%02d:%02d", date.hour, date.minute);
    } else if (heard->clock == DSC_HEARD_AT_OFFSET) {
        const int64_t s = heard->ms > 0 ? heard->ms / SECOND_MS : 0;
        dsc_put_format(out, "+%02d:%02d:%02d", (int)(s / 3600), (int)(s / 60 % 60), (int)(s % 60));
    }
}

static bool reads_as_a_stretch(const struct dsc_count *count)
{
    const int64_t shown_ms = count->first.clock == DSC_HEARD_AT_UTC ? MINUTE_MS : SECOND_MS;
    return count->first.clock == count->last.clock &&
           !in_same_period(&count->first, &count->last, shown_ms);
}

void phrase_first_to_last(struct dsc_buffer *out, const struct dsc_count *count)
{
    phrase_when(out, &count->first, NULL);
    if (reads_as_a_stretch(count)) {
        dsc_put(out, " to ");
        phrase_when(out, &count->last, &count->first);
    }
}

void phrase_stretch(struct dsc_buffer *out, struct stretch stretch)
{
    phrase_first_to_last(out,
                         &(struct dsc_count){ .first = { DSC_HEARD_AT_UTC, .ms = stretch.from_ms },
                                              .last = { DSC_HEARD_AT_UTC, .ms = stretch.to_ms } });
}

void phrase_moment(struct dsc_buffer *out, int64_t utc_ms)
{
    phrase_stretch(out, (struct stretch){ utc_ms, utc_ms });
}

void phrase_duration(struct dsc_buffer *out, int64_t ms)
{
    static const struct {
        int64_t ms;
        const char *name;
    } units[] = { { DAY_MS, "d" }, { HOUR_MS, "h" }, { MINUTE_MS, "min" }, { SECOND_MS, "s" } };
    size_t unit = 0;
    while (units[unit].ms > SECOND_MS && ms < units[unit].ms)
        unit++;
    dsc_put_format(out, "%" PRId64 " %s", ms / units[unit].ms, units[unit].name);
    const int64_t rest_ms = ms % units[unit].ms;
    if (units[unit].ms > SECOND_MS && rest_ms >= units[unit + 1].ms)
        dsc_put_format(out, " %" PRId64 " %s", rest_ms / units[unit + 1].ms, units[unit + 1].name);
}

void phrase_channel(struct dsc_buffer *out, int32_t channel)
{
    if (channel <= 0) {
        dsc_put(out, channel == 0 ? "not logged" : -channel == DSC_BAND_HF ? "MF/HF" : "VHF");
    } else if (dsc_vhf_channel_at(channel)) {
        dsc_put_format(out, "channel %02d", dsc_vhf_channel_at(channel));
    } else {
        dsc_put_decimal(out, channel / 1000.0, 1);
        dsc_put(out, " kHz");
    }
}

void phrase_position(struct dsc_buffer *out, const struct dsc_position *position)
{
    char text[DSC_POSITION_TEXT_SIZE];
    dsc_position_write(position, text);
    dsc_put(out, text);
}

void phrase_range(struct dsc_buffer *out, double range_nm, double bearing_deg)
{
    dsc_put_fixed(out, range_nm, 1);
    dsc_put_format(out, " NM bearing %03ld°", lround(bearing_deg) % 360);
}

const char *type_words(uint64_t key)
{
    return key == ALARM_SIGNAL_INDEX ? "alarm signal" : dsc_type_info((enum dsc_type)key)->words;
}

struct station_facts station_facts(const struct digest *digest, uint64_t key)
{
    struct station_facts facts = { .kind = "atis", .kind_words = "ATIS" };
    if (key >= ATIS_KEY) {
        snprintf(facts.id, sizeof facts.id, "%010" PRIu64, key % ATIS_KEY);
        facts.country = dsc_atis_country(facts.id);
        return facts;
    }
    const uint32_t mmsi = (uint32_t)key;
    snprintf(facts.id, sizeof facts.id, "%09" PRIu32, mmsi);
    facts.name = digest_name(digest, mmsi);
    facts.kind = dsc_kind_name(dsc_mmsi_kind(mmsi));
    facts.kind_words = dsc_kind_words(dsc_mmsi_kind(mmsi));
    facts.country = dsc_mmsi_country(mmsi);
    return facts;
}

void phrase_station(struct dsc_buffer *out, const struct digest *digest, uint64_t key)
{
    const struct station_facts facts = station_facts(digest, key);
    if (key < ATIS_KEY)
        word_mmsi(out, (uint32_t)key, facts.name);
    else
        dsc_put_format(out, "%s (ATIS%s%s)", facts.id, facts.country ? ", " : "",
                       facts.country ? facts.country->name : "");
}

static void phrase_sender(struct dsc_buffer *out, const struct digest *digest,
                          struct dsc_identity from)
{
    if (from.known)
        phrase_station(out, digest, from.mmsi);
    else
        dsc_put(out, "an unidentified station");
}

void phrase_totals(struct dsc_buffer *out, const struct digest *digest)
{
    if (digest->all.calls == 0) {
        dsc_put(out, "No calls were heard.");
        return;
    }
    phrase_count(out, digest->all.calls, "call");
    dsc_put(out, tally_has_forgotten(digest->stations) ? " from more than " : " from ");
    phrase_count(out, tally_size(digest->stations), "station");
    if (digest->damaged > 0)
        dsc_put_format(out, "; %" PRIu64 " damaged", digest->damaged);
    if (digest->irregular > 0)
        dsc_put_format(out, "; %" PRIu64 " irregular", digest->irregular);
    if (digest->untimed > 0 && digest->timed.calls > 0)
        dsc_put_format(out, "; %" PRIu64 " with no time", digest->untimed);
    dsc_put_char(out, '.');
}

void phrase_silence(struct dsc_buffer *out, const struct digest *digest)
{
    const struct stretch silence = digest->silence;
    phrase_stretch(out, silence);
    if (digest->timed.calls > 0 && silence.to_ms <= digest->timed.last.ms)
        return;
    dsc_put(out, ", and nothing since");
    if (digest->silent_count == receivers_size(digest->receivers))
        dsc_put(out, ": is the receiver working?");
}

/* ---- Cases ---- */

void phrase_case_totals(struct dsc_buffer *out, const struct digest *digest)
{
    const uint64_t others = digest->open_count - digest->unanswered_count;
    if (digest->case_count > 0)
        phrase_count(out, digest->case_count, "case");
    if (digest->unanswered_count > 0)
        dsc_put_format(out, ", %" PRIu64 " with no answer heard", digest->unanswered_count);
    if (others > 0)
        dsc_put_format(out, ", %" PRIu64 "%s still open", others,
                       digest->unanswered_count > 0 ? " more" : "");
    if (digest->alarm_signals.calls > 0)
        dsc_put(out, digest->case_count > 0 ? ", and the alarm signal" : "the alarm signal");
    else if (digest->case_count == 0)
        dsc_put(out, "none");
}

/* `2 calls, the last 2026-07-12 03:00` */
static void phrase_how_often(struct dsc_buffer *out, const struct dsc_count *count,
                             const char *noun)
{
    phrase_count(out, count->calls, noun);
    if (count->last.clock != DSC_HEARD_UNTIMED) {
        dsc_put(out, count->calls > 1 ? ", the last " : ", ");
        phrase_when(out, &count->last, NULL);
    }
}

void phrase_alarm_signals(struct dsc_buffer *out, const struct digest *digest)
{
    dsc_put(out, "Radiotelephone alarm signal, ");
    phrase_how_often(out, &digest->alarm_signals, "time");
}

void phrase_natures(struct dsc_buffer *out, const struct dsc_case *distress)
{
    const size_t start = out->length;
    for (size_t i = 0; i < distress->nature_count; i++) {
        dsc_put(out, i > 0 ? ", then " : "");
        word_code(out, DSC_NATURES, distress->natures[i]);
    }
    if (distress->nature_count == 0)
        dsc_put(out, "distress");
    if (out->length > start)
        out->data[start] = (char)toupper((unsigned char)out->data[start]);
}

void phrase_casualty(struct dsc_buffer *out, const struct digest *digest,
                     const struct dsc_case *distress)
{
    const struct dsc_casualty *casualty = &distress->casualty;
    const char *own_name = distress->particulars.name[0] ? distress->particulars.name : NULL;
    if (casualty->identity.known) {
        const char *name = digest_name(digest, casualty->identity.mmsi);
        word_mmsi(out, casualty->identity.mmsi, name ? name : own_name);
        return;
    }
    if (casualty->kind == DSC_CASUALTY_DAMAGED)
        dsc_put_format(out, "casualty %s",
                       strspn(casualty->digits, "?") < DSC_MMSI_DIGITS ? casualty->digits
                                                                       : "garbled");
    else
        dsc_put(out,
                casualty->kind == DSC_CASUALTY_UNKNOWN ? "casualty unknown" : "casualty not given");
    if (own_name)
        dsc_put_format(out, ", named %s", own_name);
}

const char *outcome_words(const struct dsc_case *distress)
{
    static const char *const words[] = { "no answer heard", "relayed", "acknowledged",
                                         "cancelled" };
    return distress->damaged ? "heard only damaged" : words[distress->outcome];
}

const char *outcome_name(const struct dsc_case *distress)
{
    static const char *const names[] = { "unanswered", "relayed", "acknowledged", "cancelled" };
    return distress->damaged ? "damaged" : names[distress->outcome];
}

void phrase_whereabouts(struct dsc_buffer *out, const struct digest *digest,
                        const struct dsc_case *distress)
{
    const struct dsc_fix_report *last = dsc_case_fix(distress);
    if (!last) {
        const char *digits = distress->position_digits;
        if (strchr(digits, '?') && strspn(digits, "9?") < DSC_POSITION_DIGITS)
            word_partial_position(out, digits);
        else
            dsc_put(out, "No position");
        return;
    }
    phrase_position(out, &last->position);
    if (last->utc_minutes.known)
        dsc_put_format(out, " at %02d:%02d UTC", (int)last->utc_minutes.value / 60,
                       (int)last->utc_minutes.value % 60);
    if (digest->own_position.known) {
        dsc_put(out, ", ");
        phrase_range(out, dsc_range_nm(&digest->own_position, &last->position),
                     dsc_bearing_deg(&digest->own_position, &last->position));
    }
    if (last->damaged)
        dsc_put(out, " (from a damaged call)");
}

void phrase_particulars(struct dsc_buffer *out, const struct dsc_case *distress)
{
    static const dsc_symbol told[] = { DSC_EXPAND_PERSONS, DSC_EXPAND_SPEED, DSC_EXPAND_COURSE };
    const struct dsc_expansion expansion = {
        .persons = distress->particulars.persons,
        .speed_tenths_kn = distress->particulars.speed_tenths_kn,
        .course_tenths_deg = distress->particulars.course_tenths_deg,
    };
    const size_t start = out->length;
    if (distress->track.count > 1) {
        dsc_put(out, "First reported at ");
        phrase_position(out, &distress->track.at[0].fix.position);
    }
    for (size_t i = 0; i < DSC_COUNT(told); i++) {
        const size_t before = out->length;
        dsc_put(out, before > start ? "; " : "");
        if (!word_expansion(out, &expansion, told[i]))
            out->length = before;
    }
}

void phrase_hearing(struct dsc_buffer *out, const struct dsc_case *distress)
{
    phrase_count(out, distress->count.calls, "call");
    for (size_t i = 0; i < distress->channel_count; i++) {
        dsc_put(out, i == 0 ? " on " : i + 1 < distress->channel_count ? ", " : " and ");
        phrase_channel(out, distress->channels[i]);
    }
    if (distress->count.first.clock != DSC_HEARD_UNTIMED) {
        dsc_put(out, ", ");
        phrase_first_to_last(out, &distress->count);
    }
}

static const char *action_words(enum dsc_type type)
{
    switch (type) {
    case DSC_TYPE_DISTRESS_ACK:
        return "acknowledged by ";
    case DSC_TYPE_DISTRESS_CANCEL:
        return "cancelled by ";
    case DSC_TYPE_DISTRESS_RELAY:
        return "relayed by ";
    case DSC_TYPE_DISTRESS_RELAY_ACK:
        return "relay acknowledged by ";
    default:
        return "distress call from ";
    }
}

void phrase_event(struct dsc_buffer *out, const struct digest *digest,
                  const struct dsc_case_event *event)
{
    if (event->type == DSC_TYPE_DISTRESS) {
        dsc_put(out, "alert");
    } else {
        dsc_put(out, action_words(event->type));
        phrase_sender(out, digest, event->from);
    }
    if (event->count.calls == 2)
        dsc_put(out, ", twice");
    else if (event->count.calls > 2)
        dsc_put_format(out, ", %" PRIu64 " times", event->count.calls);
    if (reads_as_a_stretch(&event->count)) {
        dsc_put(out, ", the last ");
        phrase_when(out, &event->count.last, &event->count.first);
    }
    if (event->damaged)
        dsc_put(out, " (damaged)");
}

/* ---- Urgency and safety ---- */

const char *notice_name(const struct notice *notice)
{
    return notice->rank == RANK_URGENCY ? "urgency" : "safety";
}

void phrase_notice_sender(struct dsc_buffer *out, const struct digest *digest,
                          const struct notice *notice)
{
    phrase_sender(out, digest, notice->from);
    if (notice->damaged)
        dsc_put(out, " (damaged)");
}

void phrase_notice_calls(struct dsc_buffer *out, const struct digest *digest,
                         const struct notice *notice)
{
    phrase_how_often(out, &notice->count, "call");
    const size_t timed = out->length;
    if (notice->count.last.clock == DSC_HEARD_UNTIMED)
        dsc_put(out, notice->count.calls > 1 ? ", the last" : ",");
    const size_t bare = out->length;
    if (notice->last.to.known) {
        const char *name = digest_name(digest, notice->last.to.mmsi);
        dsc_put_format(out, " to %09" PRIu32 "%s", notice->last.to.mmsi, name ? " " : "");
        dsc_put_printable(out, name ? name : "");
    } else if (notice->last.area.known) {
        char text[DSC_POSITION_TEXT_SIZE];
        dsc_area_write(&notice->last.area, text);
        dsc_put_format(out, " to ships in %s", text);
    } else if (notice->last.type == DSC_TYPE_ALL_SHIPS) {
        dsc_put(out, " to all ships");
    }
    if (notice->last.working.kind != DSC_ELEMENT_NONE)
        word_element(out, " for ", notice->last.working);
    if (notice->last.tc2 == DSC_TC2_NEUTRAL || notice->last.tc2 == DSC_TC2_MEDICAL) {
        dsc_put(out, ": ");
        word_code(out, DSC_SECOND_TELECOMMANDS, notice->last.tc2);
    }
    if (out->length == bare && !out->failed)
        out->length = timed;
}
