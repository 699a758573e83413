#include "call/reply.h"

#include "call/band.h"
#include "call/complete.h"
#include "call/tables.h"

#include <string.h>

struct dsc_call dsc_distress_follow_up(const struct dsc_call *about, enum dsc_type type)
{
    return (struct dsc_call){
        .type = type,
        .band = dsc_call_band(about),
        .casualty = dsc_call_casualty(about),
        .nature = about->nature,
        .position = about->position,
        .utc_minutes = about->utc_minutes,
        .comm = about->comm,
    };
}

/* Table 4.4: a relay to one station is answered to its sender, a man overboard device's to its
 * group, and any other to all ships. */
static void address_relay_ack(const struct dsc_call *relay, struct dsc_call *ack)
{
    if (relay->format == DSC_FORMAT_INDIVIDUAL) {
        ack->to = relay->from;
        ack->from = relay->to;
    } else if (relay->format == DSC_FORMAT_GROUP) {
        ack->to = relay->to;
    }
}

/* The mode and the frequencies are those proposed, which both ends name alike (8.3.2). */
static void agree(const struct dsc_call *request, struct dsc_call *reply)
{
    reply->rx = request->rx;
    reply->tx = request->tx;
    if (request->tc1 != DSC_NO_INFORMATION)
        reply->tc1 = request->tc1;
    if (request->type != DSC_TYPE_INDIVIDUAL)
        return;
    reply->category = request->category;
    if (reply->tc1 == DSC_TC1_DUPLEX) /* 8.3.1.3; the automatic service keeps it (M.689 2.2.2) */
        reply->tc1 = DSC_TC1_FM;
}

bool dsc_reply(const struct dsc_call *request, struct dsc_call *reply)
{
    enum dsc_type type = dsc_type_info(request->type)->answer;
    if (type == DSC_TYPE_UNKNOWN)
        return false;

    struct dsc_call answer = {
        .type = type, .band = dsc_call_band(request), .from = request->to, .to = request->from
    };
    if (dsc_type_is_distress(type))
        answer = dsc_distress_follow_up(request, type);
    if (type == DSC_TYPE_DISTRESS_RELAY_ACK)
        address_relay_ack(request, &answer);
    if (type == DSC_TYPE_INDIVIDUAL_ACK || type == DSC_TYPE_PHONE_ACK)
        agree(request, &answer);
    if (answer.from.mmsi == DSC_ALL_COAST_STATIONS) /* an address, and nobody's identity */
        answer.from = (struct dsc_identity){ 0 };
    /* Only M.1080 equipment sends another (5.2), whatever the request had. */
    answer.from.tenth_digit = answer.to.tenth_digit = answer.casualty.tenth_digit = 0;
    memcpy(answer.number, request->number, sizeof answer.number);
    dsc_call_complete(&answer);
    *reply = answer;
    return true;
}

bool dsc_reply_unable(struct dsc_call *reply, enum dsc_tc2 reason)
{
    if (reply->type == DSC_TYPE_POSITION_ACK) {
        reply->position = (struct dsc_position){ 0 };
        reply->utc_minutes = (struct dsc_quantity){ 0 };
        reply->position_refused = true;
        return true;
    }
    if (reply->type != DSC_TYPE_INDIVIDUAL_ACK && reply->type != DSC_TYPE_PHONE_ACK)
        return false;
    reply->tc1 = DSC_TC1_UNABLE;
    reply->tc2 = (dsc_symbol)reason;
    /* A refusal repeats what was proposed (Tables 4.7, 4.9; Report 1161 2.2.2.1; M.689 3.2.3), but
     * not that of a telephone call by a VHF coast station (M.689 2.2.3), nor in ACS (Table 4.9.2).
     */
    const bool vhf_coast_phone = reply->type == DSC_TYPE_PHONE_ACK && reply->band != DSC_BAND_HF &&
                                 !dsc_is_kind(reply->to, DSC_KIND_COAST);
    if (vhf_coast_phone || reply->category == DSC_CATEGORY_ACS)
        reply->rx = reply->tx = (struct dsc_element){ 0 };
    return true;
}
