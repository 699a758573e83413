#include "dscdec/digest/cases.h"

#include "dscdec/formats/wording.h"
#include "host/diagnostics.h"
#include "host/sorter.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* How long a case may be quiet and still go on, by what ties a call to it. When in doubt a call
 * begins a case of its own: two stories of one casualty hide nothing, but one of two would. */
enum {
    SAME_CASUALTY_MS = 6 * HOUR_MS,
    SAME_SENDER_MS = 3 * HOUR_MS,
    SAME_MOMENT_MS = 15 * MINUTE_MS,
};

enum {
    ELSEWHERE_NM = 10,
    DIGITS_TO_MATCH = 5,
    DIGITS_A_SYMBOL = 2,

    OPEN_MAX = 4096,  /* a case is closed once so many more have begun */
    RECENT_MAX = 64,  /* the cases that are tried for a call with no sure MMSI */
    EVENTS_SPARE = 3, /* kept for the calls that decide the story */
    SETS = 2 * OPEN_MAX,
    WAYS = 8,
};

struct distress_call {
    struct heard heard;
    struct case_position position;
    struct casualty casualty;
    struct particulars particulars;
    struct dsc_identity from;
    enum dsc_type type;
    uint32_t recording;
    dsc_symbol nature;
    bool damaged;
    char position_remnant[REMNANT_SIZE];
};

struct cases {
    struct dsc_sorter *calls;
    bool drained;
    uint64_t begun, told;                /* the cases between are open */
    struct distress_case open[OPEN_MAX]; /* a ring, by number */
    uint64_t by_mmsi[SETS][WAYS];        /* the numbers of the latest cases that hash to each set */
};

static int earliest_first(const void *a, const void *b)
{
    return heard_order(a, b);
}

struct cases *cases_create(void)
{
    struct cases *cases = dsc_need_memory(calloc(1, sizeof *cases));
    cases->calls =
        dsc_sorter_create(sizeof(struct distress_call), earliest_first, DSC_SORTER_MEMORY_BYTES);
    return cases;
}

void cases_destroy(struct cases *cases)
{
    dsc_sorter_destroy(cases->calls);
    free(cases);
}

static void read_casualty(const struct decoded_line *decoded, struct casualty *casualty)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const bool damaged = decoded->parsed.status == DSC_STATUS_DAMAGED;
    const enum dsc_field field =
        call->type == DSC_TYPE_DISTRESS ? DSC_FIELD_FROM : DSC_FIELD_CASUALTY;
    char digits[FIELD_DIGITS + 1] = "?????????";
    casualty->identity = dsc_call_casualty(call);
    if (casualty->identity.known) {
        casualty->kind = damaged ? CASUALTY_DAMAGED : CASUALTY_KNOWN;
        snprintf(digits, sizeof digits, "%09u", (unsigned)casualty->identity.mmsi);
    } else if (dsc_span_of(&decoded->parsed.spans, field) && !decoded_lost(decoded, field)) {
        casualty->kind = CASUALTY_UNKNOWN;
    } else if (damaged && decoded_carries(decoded, field)) {
        casualty->kind = CASUALTY_DAMAGED;
        decoded_digits(decoded, field, digits);
    }
    memcpy(casualty->digits, digits, DSC_MMSI_DIGITS);
}

static uint32_t hash_of(const char *text)
{
    uint32_t hash = 0;
    while (text && *text)
        hash = 31 * hash + (unsigned char)*text++;
    return hash;
}

void cases_add(struct cases *cases, const struct decoded_line *decoded, const struct heard *heard)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const struct dsc_expansion *expansion = &call->expansion;
    const bool damaged = decoded->parsed.status == DSC_STATUS_DAMAGED;
    struct distress_call record = {
        .heard = *heard,
        .position = { call->position, call->utc_minutes, damaged },
        .particulars = { expansion->persons, expansion->speed_tenths_kn,
                         expansion->course_tenths_deg, "" },
        .from = call->from,
        .type = call->type,
        .recording = hash_of(decoded->line.attributes.source),
        .nature = call->nature,
        .damaged = damaged,
    };
    memcpy(record.particulars.name, expansion->name, sizeof expansion->name);
    read_casualty(decoded, &record.casualty);
    char digits[FIELD_DIGITS + 1];
    if (decoded_position_remnant(decoded, digits)) {
        struct dsc_buffer words = { 0 };
        word_field(&words, decoded, DSC_FIELD_POSITION);
        snprintf(record.position_remnant, REMNANT_SIZE, "%s", dsc_buffer_text(&words));
        dsc_buffer_free(&words);
    }
    dsc_sorter_add(cases->calls, &record);
}

/* ---- Which case a call belongs to ---- */

static bool same_angle(double a_deg, double b_deg, long steps)
{
    return !signbit(a_deg) == !signbit(b_deg) &&
           dsc_angle_steps(a_deg) / steps == dsc_angle_steps(b_deg) / steps;
}

/* To the minute, when either came without its expansion. */
static bool same_position(const struct dsc_position *a, const struct dsc_position *b)
{
    const long steps = a->fine && b->fine ? 1 : DSC_STEPS_PER_MINUTE;
    return a->known && b->known && same_angle(a->lat_deg, b->lat_deg, steps) &&
           same_angle(a->lon_deg, b->lon_deg, steps);
}

static bool has_sender(const struct distress_case *distress, struct dsc_identity from)
{
    for (size_t i = 0; i < distress->event_count; i++)
        if (dsc_same_station(distress->events[i].from, from))
            return true;
    return false;
}

static bool has_nature(const struct distress_case *distress, dsc_symbol nature)
{
    for (size_t i = 0; i < distress->nature_count; i++)
        if (distress->natures[i] == nature)
            return true;
    return false;
}

/* For a call and a case of which at least one has no sure MMSI. */
static bool fits_the_facts(const struct distress_case *distress, const struct distress_call *call,
                           int64_t quiet_ms)
{
    const struct case_position *last = case_position(distress);
    const struct dsc_position *position = &call->position.position;
    if ((call->nature && distress->nature_count > 0 && !has_nature(distress, call->nature)) ||
        (last && position->known && dsc_range_nm(&last->position, position) > ELSEWHERE_NM))
        return false;

    int agree = 0;
    int differ = 0;
    for (size_t i = 0; i < DSC_MMSI_DIGITS; i++) {
        const char ours = distress->casualty.digits[i];
        const char theirs = call->casualty.digits[i];
        agree += ours != '?' && ours == theirs;
        differ += ours != '?' && theirs != '?' && ours != theirs;
    }
    if (last && same_position(&last->position, position))
        return differ <= DIGITS_A_SYMBOL;
    const bool anonymous =
        call->casualty.kind == distress->casualty.kind && call->casualty.kind != CASUALTY_DAMAGED;
    if (has_sender(distress, call->from))
        return differ == 0 && quiet_ms <= (anonymous ? SAME_SENDER_MS : SAME_MOMENT_MS);
    return quiet_ms <= SAME_MOMENT_MS &&
           (anonymous ? call->nature != 0 && call->heard.clock == HEARD_AT_UTC
                      : differ == 0 && agree >= DIGITS_TO_MATCH);
}

static bool belongs(const struct distress_case *distress, const struct distress_call *call)
{
    const bool timed = call->heard.clock == HEARD_AT_UTC;
    const int64_t quiet_ms = timed ? call->heard.ms - distress->count.last.ms : 0;
    if (timed != (distress->count.last.clock == HEARD_AT_UTC) || quiet_ms > SAME_CASUALTY_MS ||
        (distress->outcome == OUTCOME_CANCELLED && call->type == DSC_TYPE_DISTRESS))
        return false;
    const struct casualty *ours = &distress->casualty;
    const struct casualty *theirs = &call->casualty;
    if (dsc_same_station(ours->identity, theirs->identity))
        return true;
    if ((ours->kind == CASUALTY_KNOWN && theirs->kind >= CASUALTY_UNKNOWN) ||
        (theirs->kind == CASUALTY_KNOWN && ours->kind >= CASUALTY_UNKNOWN))
        return false;
    return (timed || call->recording == distress->recording) &&
           fits_the_facts(distress, call, quiet_ms);
}

static uint64_t *set_for(struct cases *cases, struct dsc_identity casualty)
{
    return cases->by_mmsi[(casualty.mmsi * UINT32_C(0x9E3779B1) >> 16) % SETS];
}

static struct distress_case *find_case(struct cases *cases, const struct distress_call *call)
{
    const uint64_t *set = set_for(cases, call->casualty.identity);
    for (size_t way = 0; way < WAYS; way++) {
        struct distress_case *distress = &cases->open[set[way] % OPEN_MAX];
        if (set[way] > cases->told &&
            dsc_same_station(distress->casualty.identity, call->casualty.identity))
            return belongs(distress, call) ? distress : NULL;
    }
    for (uint64_t n = cases->begun; n > cases->told && cases->begun - n < RECENT_MAX; n--)
        if (belongs(&cases->open[n % OPEN_MAX], call))
            return &cases->open[n % OPEN_MAX];
    return NULL;
}

/* ---- What a call adds to its case ---- */

static void add_position(struct distress_case *distress, const struct case_position *new)
{
    const struct case_position *last = case_position(distress);
    if (!new->position.known || (new->damaged &&last && !last->damaged))
        return;
    if (last && last->damaged)
        distress->track_count = 0;
    /* A relay may repeat a position that the casualty has since left. */
    for (size_t i = distress->track_count; i-- > 0;) {
        struct case_position *old = &distress->track[i];
        if (same_position(&old->position, &new->position) &&
            (old == last || old->utc_minutes.value == new->utc_minutes.value)) {
            old->position = old->position.fine ? old->position : new->position;
            old->utc_minutes = new->utc_minutes.known ? new->utc_minutes : old->utc_minutes;
            return;
        }
    }
    distress->track_count += distress->track_count < CASE_TRACK_MAX;
    distress->track[distress->track_count - 1] = *new;
}

static void add_particulars(struct particulars *known, const struct particulars *new)
{
    if (new->persons.known)
        known->persons = new->persons;
    if (new->speed_tenths_kn.known)
        known->speed_tenths_kn = new->speed_tenths_kn;
    if (new->course_tenths_deg.known)
        known->course_tenths_deg = new->course_tenths_deg;
    if (new->name[0] != '\0')
        memcpy(known->name, new->name, sizeof known->name);
}

static void add_channel(struct distress_case *distress, int32_t channel)
{
    for (size_t i = 0; i < distress->channel_count; i++)
        if (distress->channels[i] == channel)
            return;
    if (channel != 0 && distress->channel_count < CASE_CHANNELS_MAX)
        distress->channels[distress->channel_count++] = channel;
}

static enum outcome outcome_of(const struct distress_call *call)
{
    switch (call->damaged ? DSC_TYPE_UNKNOWN : call->type) {
    case DSC_TYPE_DISTRESS_CANCEL:
        return OUTCOME_CANCELLED;
    case DSC_TYPE_DISTRESS_ACK:
        return OUTCOME_ACKNOWLEDGED;
    case DSC_TYPE_DISTRESS_RELAY:
    case DSC_TYPE_DISTRESS_RELAY_ACK:
        return OUTCOME_RELAYED;
    default:
        return OUTCOME_UNANSWERED;
    }
}

/* All of a case's alerts are one event, whatever damage did to their MMSI. */
static void add_event(struct distress_case *distress, const struct distress_call *call)
{
    const bool is_alert = call->type == DSC_TYPE_DISTRESS;
    struct case_event *event = distress->events;
    const struct case_event *end = event + distress->event_count;
    while (event < end &&
           (event->type != call->type || !(is_alert || dsc_same_station(event->from, call->from) ||
                                           (!event->from.known && !call->from.known))))
        event++;
    if (event == end) {
        const bool decides = is_alert || (outcome_of(call) > distress->outcome &&
                                          outcome_of(call) > OUTCOME_RELAYED);
        if (distress->event_count >= CASE_EVENTS_MAX - (decides ? 0U : EVENTS_SPARE)) {
            distress->untold_calls++;
            return;
        }
        distress->event_count++;
        *event = (struct case_event){ .type = call->type, .damaged = true };
    }
    if (event->damaged)
        event->from = call->from;
    event->damaged &= call->damaged;
    count_call(&event->count, &call->heard);
}

static void add_call(struct distress_case *distress, const struct distress_call *call)
{
    if (distress->damaged && !call->damaged)
        distress->nature_count = 0;
    distress->damaged &= call->damaged;
    if (call->nature && call->damaged == distress->damaged && !has_nature(distress, call->nature)) {
        distress->nature_count += distress->nature_count < CASE_NATURES_MAX;
        distress->natures[distress->nature_count - 1] = call->nature;
    }
    if (call->position_remnant[0] != '\0')
        memcpy(distress->position_remnant, call->position_remnant, REMNANT_SIZE);
    add_position(distress, &call->position);
    add_particulars(&distress->particulars, &call->particulars);
    add_channel(distress, call->heard.channel);
    add_event(distress, call);
    if (outcome_of(call) > distress->outcome)
        distress->outcome = outcome_of(call);
    distress->recording = call->recording;
    count_call(&distress->count, &call->heard);
}

static void take_call(struct cases *cases, const struct distress_call *call)
{
    struct distress_case *distress = find_case(cases, call);
    if (!distress) {
        distress = &cases->open[++cases->begun % OPEN_MAX];
        *distress = (struct distress_case){ .count.key = cases->begun, .damaged = true };
    }
    if (distress->count.calls == 0 || call->casualty.kind > distress->casualty.kind) {
        distress->casualty = call->casualty;
        if (call->casualty.identity.known) {
            uint64_t *set = set_for(cases, call->casualty.identity);
            memmove(set + 1, set, (WAYS - 1) * sizeof *set);
            set[0] = distress->count.key;
        }
    }
    /* Where the form has no casualty, only its case shows that an acknowledgement is a self-cancel.
     */
    struct distress_call understood = *call;
    if (call->type == DSC_TYPE_DISTRESS_ACK && call->casualty.kind == CASUALTY_NOT_GIVEN &&
        dsc_same_station(call->from, distress->casualty.identity))
        understood.type = DSC_TYPE_DISTRESS_CANCEL;
    add_call(distress, &understood);
}

const struct distress_case *cases_next(struct cases *cases)
{
    while (!cases->drained && cases->begun - cases->told < OPEN_MAX) {
        const struct distress_call *call = dsc_sorter_next(cases->calls);
        if (call)
            take_call(cases, call);
        cases->drained = !call;
    }
    if (cases->told < cases->begun)
        return &cases->open[++cases->told % OPEN_MAX];

    dsc_sorter_rewind(cases->calls);
    cases->drained = false;
    cases->begun = cases->told = 0;
    memset(cases->by_mmsi, 0, sizeof cases->by_mmsi);
    return NULL;
}

dsc_symbol case_nature(const struct distress_case *distress)
{
    for (size_t i = distress->nature_count; i-- > 0;)
        if (i == 0 || distress->natures[i] != DSC_NATURE_UNDESIGNATED)
            return distress->natures[i];
    return 0;
}

const struct case_position *case_position(const struct distress_case *distress)
{
    return distress->track_count > 0 ? &distress->track[distress->track_count - 1] : NULL;
}
