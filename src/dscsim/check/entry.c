#include "dscsim/check/entry.h"

#include "call/band.h"
#include "dscsim/frequencies.h"
#include "link/frame.h"

#include <math.h>
#include <string.h>

enum { FNV_PRIME = 16777619 };

/* FNV-1a. */
uint32_t entry_hash(const void *bytes, size_t count)
{
    uint32_t hash = 2166136261U;
    for (const unsigned char *byte = bytes; count-- > 0; byte++)
        hash = (hash ^ *byte) * FNV_PRIME;
    return hash;
}

/* Whole minutes, since an acknowledgement may come without the expansion. */
static int32_t minutes(double degrees)
{
    int32_t size = (int32_t)(dsc_angle_steps(degrees) / DSC_STEPS_PER_MINUTE);
    return degrees < 0 ? -size : size;
}

static uint32_t facts_of(const struct dsc_call *call)
{
    if (!dsc_type_is_distress(call->type))
        return entry_hash(call->number, strlen(call->number));
    const int32_t facts[] = { (int32_t)dsc_call_casualty(call).mmsi, call->nature,
                              minutes(call->position.lat_deg), minutes(call->position.lon_deg),
                              call->utc_minutes.known ? call->utc_minutes.value : -1 };
    uint32_t hash = 0;
    for (size_t i = 0; i < DSC_COUNT(facts); i++)
        hash = (hash ^ (uint32_t)facts[i]) * FNV_PRIME;
    return hash;
}

static struct entry filed(struct entry entry, enum subject subject, uint32_t a, uint32_t b)
{
    entry.conversation.subject = subject;
    entry.conversation.first = a < b ? a : b;
    entry.conversation.second = a < b ? b : a;
    return entry;
}

static size_t file_distress(const struct dsc_call *call, struct entry entry,
                            struct entry entries[ENTRIES_A_CALL])
{
    size_t count = 0;
    struct dsc_identity casualty = dsc_call_casualty(call);
    if (casualty.known)
        entries[count++] = filed(entry, SUBJECT_DISTRESS, casualty.mmsi, casualty.mmsi);

    /* Only a ship's relay to a coast station is acknowledged by DSC (M.541 A1 3.4.3). */
    bool is_relay = call->type == DSC_TYPE_DISTRESS_RELAY;
    struct dsc_identity ship = is_relay ? call->from : call->to;
    struct dsc_identity coast = is_relay ? call->to : call->from;
    if (ship.known && !is_coast_station(ship) && is_coast_station(coast) &&
        !dsc_same_station(ship, casualty))
        entries[count++] = filed(entry, SUBJECT_RELAY, ship.mmsi, casualty.mmsi);
    if (count == 0)
        entries[count++] = filed(entry, SUBJECT_UNANSWERED, entry.from, entry.from);
    else if (count == ENTRIES_A_CALL)
        entries[1].is_off_edition = false; /* it is reported once */
    return count;
}

size_t entries_of_call(const struct dsc_sequence *sequence, const struct dsc_call *call,
                       struct entry heard, struct entry entries[ENTRIES_A_CALL])
{
    enum dsc_band band = dsc_call_band(call);
    if (band == DSC_BAND_UNKNOWN)
        band = heard.hz && !dsc_vhf_channel_at(heard.hz) ? DSC_BAND_HF : DSC_BAND_VHF;
    struct dsc_call banded = *call;
    banded.band = band;

    struct entry entry = heard;
    entry.from = call->from.mmsi;
    entry.to = call->to.mmsi;
    entry.content = entry_hash(sequence->call.at, sequence->call.count * sizeof(dsc_symbol));
    entry.facts = facts_of(call);
    entry.airtime_ms =
        (uint16_t)lround(SECOND_MS * dsc_airtime_s(sequence, dsc_call_dots(&banded), band));
    entry.type = (uint8_t)call->type;
    entry.band = (uint8_t)band;
    entry.category = (uint8_t)call->category;
    entry.tc1 = (uint8_t)call->tc1;
    entry.nature = (uint8_t)call->nature;
    entry.role = (uint8_t)dsc_role_of(call);
    entry.has_channel = call->rx.kind != DSC_ELEMENT_NONE;
    entry.has_position = call->position.known;
    entry.is_queued = call->tc2 == DSC_TC2_QUEUE;
    entry.is_to_all = call->format == DSC_FORMAT_ALL_SHIPS;
    entry.is_unasked = call->eos == DSC_EOS_END;

    if (dsc_type_is_distress(call->type))
        return file_distress(call, entry, entries);
    bool automatic = call->format == DSC_FORMAT_AUTOMATIC;
    bool asks_nothing = call->eos == DSC_EOS_END && !automatic;
    if ((!automatic && call->format != DSC_FORMAT_INDIVIDUAL) || asks_nothing ||
        call->category == DSC_CATEGORY_ACS || !call->from.known || !call->to.known ||
        entry.from == entry.to)
        entries[0] = filed(entry, SUBJECT_UNANSWERED, entry.from, entry.from);
    else
        entries[0] =
            filed(entry, automatic ? SUBJECT_PHONE : SUBJECT_INDIVIDUAL, entry.from, entry.to);
    return 1;
}

/* A receiver's feed, such as YaDD's, may give only whole seconds. */
int64_t entry_tolerance_ms(const struct entry *a, const struct entry *b, int64_t skew_ms)
{
    if (a->source != b->source)
        return TOLERANCE_MS + skew_ms;
    bool coarse = a->source && a->conversation.clock == UTC_CLOCK && a->start_ms % SECOND_MS == 0 &&
                  b->start_ms % SECOND_MS == 0;
    return TOLERANCE_MS + (coarse ? SECOND_MS : 0);
}

int entry_order(const void *a, const void *b)
{
    const struct entry *first = a;
    const struct entry *second = b;
    int order = memcmp(&first->conversation, &second->conversation, sizeof first->conversation);
    if (order != 0)
        return order;
    if (first->start_ms != second->start_ms)
        return first->start_ms < second->start_ms ? -1 : 1;
    if (first->file != second->file)
        return first->file < second->file ? -1 : 1;
    return (first->line > second->line) - (first->line < second->line);
}
