#include "dscsim/check/deadlines.h"

#include "dscsim/frequencies.h"

static bool is_coast(uint32_t mmsi)
{
    return is_coast_station(dsc_mmsi(mmsi));
}

static struct deadlines of_relay(const struct entry *relay)
{
    bool hf = relay->band == DSC_BAND_HF;
    return (struct deadlines){ .min_ms = hf ? HF_DISTRESS_ACK_MIN_MS : 0,
                               .max_ms = hf ? HF_DISTRESS_ACK_MAX_MS : 0,
                               .answer_clause = "M.541 A1 3.4.3",
                               .repeat_ms = ALERT_REPEAT_MIN_MS,
                               .repeat_clause = "M.541 A1 3.4.1" };
}

static struct deadlines of_vhf_phone(const struct entry *request, bool rings_back)
{
    struct deadlines limits = { .max_ms = PHONE_ACK_MS,
                                .transit_ms = VHF_TRANSIT_MS,
                                .repeat_ms = VHF_ACK_WAIT_MS };
    if (request->type == DSC_TYPE_PHONE_END) {
        limits.max_ms = END_ACK_MS;
        limits.answer_clause = "M.689 2.5.2";
        limits.repeat_ms = VHF_END_WAIT_MS;
        limits.repeat_clause = "M.689 2.5.4";
    } else if (!is_coast(request->from)) {
        limits.answer_clause = "M.689 2.2.1";
        limits.pause_ms = ATTEMPT_PAUSE_MS;
        limits.repeat_clause = limits.pause_clause = "M.689 2.1.3";
    } else {
        limits.max_ms = rings_back ? RING_BACK_ACK_MS : PHONE_ACK_MS;
        limits.answer_clause = rings_back ? "M.689 2.3.2.4" : "M.689 3.2.1";
        limits.repeat_clause = rings_back ? "M.689 2.3.2.3" : "M.689 3.1.5";
    }
    return limits;
}

static struct deadlines of_hf_phone(const struct entry *request)
{
    struct deadlines limits = { .max_ms = PHONE_ACK_MS, .transit_ms = HF_TRANSIT_MS };
    if (request->type == DSC_TYPE_PHONE_END) {
        limits.max_ms = END_ACK_MS;
        limits.answer_clause = "Rep.1161 2.5.2";
        limits.repeat_ms = HF_END_WAIT_MS;
        limits.repeat_clause = "Rep.1161 2.5.3";
    } else if (is_coast(request->from)) {
        limits.answer_clause = "Rep.1161 3";
        limits.repeat_ms = COAST_REPEAT_MS;
        limits.repeat_clause = "M.541 A2 2.1.3.1";
    } else {
        bool tests = request->has_channel && !frequency_is_calling(request->hz);
        limits.max_ms = tests ? QUALITY_ACK_MS : PHONE_ACK_MS;
        limits.answer_clause = tests ? "Rep.1161 2.3.2" : "Rep.1161 2.2.1.1";
        limits.follow_ms = tests ? 2 * request->airtime_ms : 0;
        limits.repeat_ms = HF_ACK_WAIT_MS;
        limits.repeat_clause = "Rep.1161 2.1.3";
        limits.pause_ms = ATTEMPT_PAUSE_MS;
        limits.pause_clause = "M.541 A2 2.3.4";
    }
    return limits;
}

static struct deadlines of_individual(const struct entry *request)
{
    bool to_coast = is_coast(request->to);
    struct deadlines limits = { .max_ms = MANUAL_ACK_MAX_MS,
                                .answer_clause = to_coast ? "M.541 A2 2.3.5" : "M.541 A2 2.2.3" };
    if (request->category != DSC_CATEGORY_ROUTINE) /* Annex 2 restrains only routine calls */
        return limits;

    if (request->type == DSC_TYPE_INDIVIDUAL) {
        limits.min_ms = MANUAL_ACK_MIN_MS;
        if (!to_coast)
            limits.automatic_ms = request->band == DSC_BAND_HF ? HF_AUTO_ACK_MS : VHF_AUTO_ACK_MS;
    }
    limits.daily = is_coast(request->from);
    limits.repeat_ms = limits.daily ? COAST_REPEAT_MS : SHIP_REPEAT_MS;
    limits.repeat_clause = limits.daily ? "M.541 A2 2.1.3.1" : "M.541 A2 2.3.4";
    limits.pause_ms = ATTEMPT_PAUSE_MS;
    limits.pause_clause = limits.daily ? "M.541 A2 2.1.5" : "M.541 A2 2.3.4";
    return limits;
}

struct deadlines deadlines_of(const struct entry *request, bool rings_back)
{
    switch (request->conversation.subject) {
    case SUBJECT_RELAY:
        return of_relay(request);
    case SUBJECT_PHONE:
        return request->band == DSC_BAND_HF ? of_hf_phone(request)
                                            : of_vhf_phone(request, rings_back);
    default:
        return of_individual(request);
    }
}
