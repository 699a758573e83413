#include "dscsim/check/distress_rules.h"

static bool is_mob(const struct entry *entry)
{
    return dsc_mmsi_kind(entry->conversation.first) == DSC_KIND_MOB;
}

/* On HF rather than MF, which only a line with its frequency can show. */
static bool is_surely_on_hf(const struct entry *entry)
{
    return entry->band == DSC_BAND_HF && entry->hz && entry->hz != DSC_MF_DISTRESS_HZ;
}

void distress_rules_finish(struct distress_rules *state, const struct findings *findings)
{
    if (state->open)
        findings_add(findings, &state->opening, NULL,
                     (struct finding){ BREACH_NOT_HEARD, .clause = is_mob(&state->opening)
                                                                       ? "M.541 A5 4"
                                                                       : "M.541 A1 3.3" });
    state->open = false;
}

static bool continues_attempt(const struct distress_rules *state, const struct entry *alert)
{
    int64_t since_ms = alert->start_ms - state->attempt.start_ms;
    if (state->alerts == 0 || is_mob(alert) || alert->band != state->attempt.band)
        return false;
    if (alert->band == DSC_BAND_HF &&
        (!alert->hz || frequencies_differ(alert->hz, state->latest.hz)))
        return state->alerts < DSC_DISTRESS_FREQUENCY_COUNT && since_ms < MULTI_ATTEMPT_MAX_MS;
    /* Some radios pause between the five, though they should not. */
    return state->alerts < DSC_ALERTS_IN_ATTEMPT &&
           since_ms < 2 * DSC_ALERTS_IN_ATTEMPT * state->attempt.airtime_ms;
}

/* The latest attempt may have begun or ended with alerts that were not heard. */
static int64_t leeway_ms(const struct distress_rules *state)
{
    int unheard = is_mob(&state->attempt) ? 0 : DSC_ALERTS_IN_ATTEMPT - state->alerts;
    return TOLERANCE_MS + (unheard > 0 ? unheard * state->attempt.airtime_ms : 0);
}

static void check_repeat(const struct distress_rules *state, const struct findings *findings,
                         const struct entry *alert)
{
    const struct entry *earlier = &state->attempt;
    struct finding finding = { BREACH_REPEAT, "M.541 A1 3.1.3.1",
                               .gap_ms = alert->start_ms - earlier->start_ms,
                               .limit_ms = ALERT_REPEAT_MIN_MS };

    if (is_mob(alert)) {
        if (!earlier->has_position && alert->has_position)
            return; /* the first fix goes out at once (A5 3) */
        finding.clause = "M.493-14";
        finding.limit_ms = MOB_EARLY_REPEAT_MS - MOB_REPEAT_SPREAD_MS;
    }
    /* Another frequency may be tried at once. */
    if (alert->type == earlier->type && alert->band == earlier->band &&
        !frequencies_differ(alert->hz, earlier->hz) &&
        finding.gap_ms + leeway_ms(state) < finding.limit_ms)
        findings_add(findings, alert, earlier, finding);
}

static void take_alert(struct distress_rules *state, struct findings *findings,
                       const struct entry *alert)
{
    if (continues_attempt(state, alert)) {
        state->alerts++;
    } else {
        state->repeated = state->open;
        if (state->open) {
            check_repeat(state, findings, alert);
            state->before = state->latest;
        } else {
            state->open = true;
            state->relayed &= alert->start_ms - state->latest.start_ms <= PAIRING_LIMIT_MS;
            state->opening = *alert;
            state->heard_on.count = 0;
        }
        state->attempt = *alert;
        state->alerts = 1;
    }
    state->latest = *alert;
    if (alert->hz)
        frequency_list_add(&state->heard_on, alert->hz);
}

/* An acknowledgement that is too soon for the latest attempt is a late one of the attempt before.
 */
static void check_window(const struct distress_rules *state, const struct findings *findings,
                         const struct entry *ack)
{
    int64_t after_first_ms = ack->start_ms - entry_end_ms(&state->attempt);
    bool early = after_first_ms + leeway_ms(state) < HF_DISTRESS_ACK_MIN_MS;
    const struct entry *last = early && state->repeated ? &state->before : &state->latest;
    int64_t after_last_ms = ack->start_ms - entry_end_ms(last);

    if (early && !state->repeated)
        findings_add(findings, ack, &state->attempt,
                     (struct finding){ BREACH_EARLY, "M.541 A1 3.3.2", .gap_ms = after_first_ms,
                                       .limit_ms = HF_DISTRESS_ACK_MIN_MS });
    else if (after_last_ms - leeway_ms(state) > HF_DISTRESS_ACK_MAX_MS)
        findings_add(findings, ack, last,
                     (struct finding){ BREACH_LATE, "M.541 A1 3.3.2", .gap_ms = after_last_ms,
                                       .limit_ms = HF_DISTRESS_ACK_MAX_MS,
                                       .doubtful = ack->start_ms - state->attempt.start_ms >=
                                                   ALERT_REPEAT_MIN_MS + HF_DISTRESS_ACK_MIN_MS });
}

static bool on_another_frequency(const struct distress_rules *state, const struct entry *ack)
{
    for (size_t i = 0; i < state->heard_on.count; i++)
        if (!frequencies_differ(ack->hz, state->heard_on.hz[i]))
            return false;
    /* With fewer heard than make an attempt, there may have been others on that frequency. */
    return state->heard_on.count == 1 && state->alerts > 1;
}

static void take_ack(struct distress_rules *state, struct findings *findings,
                     const struct entry *ack)
{
    const struct entry *alert = &state->latest;
    /* A round of acknowledgements on several frequencies can run on into the next attempt. */
    bool same_round = state->acknowledged && ack->start_ms - state->ack_ms < MULTI_ATTEMPT_MAX_MS;
    bool was_open = state->open;
    state->acknowledged = true;
    state->ack_ms = ack->start_ms;
    state->open = false;
    findings->answered += was_open;
    if (!was_open || same_round || ack->type != DSC_TYPE_DISTRESS_ACK || state->relayed)
        return;
    if (is_surely_on_hf(ack) && !is_coast_station(dsc_mmsi(ack->from)))
        findings_add(findings, ack, alert,
                     (struct finding){ BREACH_MISUSE, "M.541 A3 6.1.4",
                                       .detail = "a ship may not acknowledge on HF" });
    bool may_have_fix = is_mob(alert) && !alert->has_position; /* in an alert that was missed */
    if (!may_have_fix && ack->facts != alert->facts && ack->facts != state->opening.facts)
        findings_add(findings, ack, alert,
                     (struct finding){ BREACH_MISMATCH, "M.541 A4 1.2",
                                       .detail = "the nature, position or time differs" });
    if (on_another_frequency(state, ack))
        findings_add(findings, ack, alert,
                     (struct finding){ BREACH_MISMATCH, "M.541 A1 3.3",
                                       .detail = "it is on another frequency" });
    if (ack->band == DSC_BAND_HF && alert->band == DSC_BAND_HF)
        check_window(state, findings, ack);
}

static void take_relay(struct distress_rules *state, struct findings *findings,
                       const struct entry *relay)
{
    const struct entry *alert = &state->opening;
    bool first = !state->relayed;
    state->relayed = true;
    if (is_coast_station(dsc_mmsi(relay->from)))
        return;

    bool may_be_on_hf = alert->band == DSC_BAND_HF && alert->hz != DSC_MF_DISTRESS_HZ;
    int64_t gap_ms = relay->start_ms - entry_end_ms(alert);
    if (relay->is_to_all && !may_be_on_hf)
        findings_add(findings, relay, alert,
                     (struct finding){ BREACH_MISUSE, "M.541 A3 1.4",
                                       .detail = "a ship may not relay to all ships" });
    else if (first && may_be_on_hf && gap_ms + TOLERANCE_MS < RELAY_WAIT_MS)
        findings_add(findings, relay, alert,
                     (struct finding){ BREACH_EARLY, "M.541 A1 3.4.2", .gap_ms = gap_ms,
                                       .limit_ms = RELAY_WAIT_MS, .doubtful = true });
}

void distress_rules_take(struct distress_rules *state, struct findings *findings,
                         const struct entry *entry)
{
    if (state->open && entry->start_ms - state->latest.start_ms > PAIRING_LIMIT_MS)
        distress_rules_finish(state, findings);

    bool is_relay = entry->type == DSC_TYPE_DISTRESS_RELAY;
    bool closed_loop = is_relay && entry->from == entry->conversation.first;
    if (entry->type == DSC_TYPE_DISTRESS || closed_loop)
        take_alert(state, findings, entry);
    else if (state->open && is_relay)
        take_relay(state, findings, entry);
    else if (!is_relay)
        take_ack(state, findings, entry);
}
