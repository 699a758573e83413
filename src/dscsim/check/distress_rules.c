#include "dscsim/check/distress_rules.h"

#include "traffic/tie.h"

/* Even a man-overboard device repeats its alert sooner, so a later one was sent by hand. */
enum { REPEAT_MAX_MS = 15 * MINUTE_MS };

static bool is_mob(const struct entry *entry)
{
    return dsc_mmsi_kind(entry->conversation.first) == DSC_KIND_MOB;
}

/* On HF rather than MF, which only a line with its frequency can show. */
static bool is_surely_on_hf(const struct entry *entry)
{
    return entry->band == DSC_BAND_HF && entry->hz && entry->hz != DSC_MF_DISTRESS_HZ;
}

static int32_t distress_hz(size_t index)
{
    return index < DISTRESS_FREQUENCIES.count ? DISTRESS_FREQUENCIES.hz[index] : DSC_CHANNEL_70_HZ;
}

/* 0 unless the entry shows which distress frequency it is on. */
static unsigned frequency_bit(const struct entry *entry)
{
    for (size_t i = 0; i <= DISTRESS_FREQUENCIES.count; i++)
        if (distress_hz(i) == (entry->band == DSC_BAND_VHF ? DSC_CHANNEL_70_HZ : entry->hz))
            return 1U << i;
    return 0;
}

static void close_cancellation(struct distress_rules *state, const struct findings *findings)
{
    for (size_t i = 0; state->cancelled && i <= DISTRESS_FREQUENCIES.count; i++)
        if ((state->used & ~state->cancelled) >> i & 1)
            findings_add(findings, &state->cancel, NULL,
                         (struct finding){ BREACH_MISUSE, "M.541 A3 1.7.1",
                                           .detail = "no cancellation was heard of the alert",
                                           .hz = distress_hz(i), .doubtful = true });
    state->used = state->cancelled = 0;
}

void distress_rules_finish(struct distress_rules *state, const struct findings *findings)
{
    close_cancellation(state, findings);
    if (state->awaits_ack && !state->overran)
        findings_add(findings, &state->opening, NULL,
                     (struct finding){ BREACH_NOT_HEARD, .clause = is_mob(&state->opening)
                                                                       ? "M.541 A5 4"
                                                                       : "M.541 A1 3.3" });
    state->awaits_ack = false;
}

static bool continues_attempt(const struct distress_rules *state, const struct findings *findings,
                              const struct entry *alert)
{
    int64_t skew_ms = alert->source == state->attempt.source ? 0 : findings->skew_ms;
    int64_t since_ms = alert->start_ms - state->attempt.start_ms - skew_ms;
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
static int64_t unheard_ms(const struct distress_rules *state)
{
    int unheard = is_mob(&state->attempt) ? 0 : DSC_ALERTS_IN_ATTEMPT - state->alerts_of_source;
    return unheard > 0 ? unheard * state->attempt.airtime_ms : 0;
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
        finding.gap_ms + unheard_ms(state) + tolerance_ms(findings, alert, earlier) <
            finding.limit_ms)
        findings_add(findings, alert, earlier, finding);
}

/* Whether the alert is an automatic repeat, which the acknowledgement should have stopped (M.541
 * A1 3.3.5). To do that it must have the band and the nature of the alert (M.493 A4 2.8). */
static bool follows_ack(const struct distress_rules *state, const struct entry *alert)
{
    return state->silenced && alert->nature == state->silencer.nature &&
           alert->band == state->silencer.band &&
           alert->start_ms - state->silencer.start_ms <= REPEAT_MAX_MS;
}

/* Whether it may belong to an attempt that was under way when the acknowledgement ended. */
static bool crosses_ack(const struct distress_rules *state, const struct findings *findings,
                        const struct entry *alert)
{
    int64_t attempt_ms = is_mob(alert) ? 0 : DSC_ALERTS_IN_ATTEMPT * alert->airtime_ms;
    return alert->start_ms - entry_end_ms(&state->silencer) <=
           attempt_ms + tolerance_ms(findings, alert, &state->silencer);
}

static void report_overrun(struct distress_rules *state, const struct findings *findings,
                           const struct entry *alert)
{
    state->silenced = false;
    findings_add(findings, alert, &state->silencer,
                 (struct finding){ BREACH_MISUSE, is_mob(alert) ? "M.541 A5 4" : "M.541 A1 3.3.5",
                                   .detail = "the alerts go on", .doubtful = true });
}

static void take_alert(struct distress_rules *state, struct findings *findings,
                       const struct entry *alert)
{
    if (continues_attempt(state, findings, alert)) {
        state->alerts++;
        state->alerts_of_source += alert->source == state->attempt.source;
    } else {
        if (state->cancelled)
            close_cancellation(state, findings);
        state->overran = state->awaits_ack ? state->overran : follows_ack(state, alert);
        if (follows_ack(state, alert) && !crosses_ack(state, findings, alert))
            report_overrun(state, findings, alert);
        state->repeated = state->awaits_ack;
        if (state->awaits_ack) {
            check_repeat(state, findings, alert);
            state->before = state->latest;
        } else {
            state->awaits_ack = true;
            state->relayed &= alert->start_ms - state->latest.start_ms <= PAIRING_LIMIT_MS;
            state->opening = *alert;
            state->heard_on.count = 0;
        }
        state->attempt = *alert;
        state->alerts = state->alerts_of_source = 1;
    }
    state->latest = *alert;
    if (!state->repeated)
        state->opening_unheard_ms = unheard_ms(state);
    state->used |= frequency_bit(alert);
    if (alert->hz)
        frequency_list_add(&state->heard_on, alert->hz);
}

/* An acknowledgement that is too soon for the latest attempt is a late one of the attempt before.
 */
static void check_window(const struct distress_rules *state, const struct findings *findings,
                         const struct entry *ack)
{
    int64_t after_first_ms = ack->start_ms - entry_end_ms(&state->attempt);
    bool early = after_first_ms + unheard_ms(state) + tolerance_ms(findings, ack, &state->attempt) <
                 HF_DISTRESS_ACK_MIN_MS;
    const struct entry *last = early && state->repeated ? &state->before : &state->latest;
    int64_t after_last_ms = ack->start_ms - entry_end_ms(last);

    if (early && !state->repeated)
        findings_add(findings, ack, &state->attempt,
                     (struct finding){ BREACH_EARLY, "M.541 A1 3.3.2", .gap_ms = after_first_ms,
                                       .limit_ms = HF_DISTRESS_ACK_MIN_MS });
    else if (after_last_ms - unheard_ms(state) - tolerance_ms(findings, ack, last) >
             HF_DISTRESS_ACK_MAX_MS)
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

/* An attempt may bring a fresh position and time (M.493-16 Annex 4, 3.2.4.2), as a man-overboard
 * device's does its first fix, and that attempt may not have been heard. */
static bool repeats_an_alert(const struct distress_rules *state, const struct entry *ack)
{
    const struct entry *alert = &state->latest;
    bool may_be_fresher =
        ack->nature == alert->nature &&
        ack->start_ms - state->attempt.start_ms + unheard_ms(state) >= ALERT_REPEAT_MIN_MS;
    return may_be_fresher || (is_mob(alert) && !alert->has_position) ||
           ack->facts == alert->facts || ack->facts == state->opening.facts ||
           (state->repeated && ack->facts == state->before.facts);
}

static void note_consequence(struct distress_rules *state, const struct entry *ack)
{
    if (ack->role == DSC_ROLE_CANCEL) {
        state->silenced = false;
        state->cancel = *ack;
        state->cancelled |= frequency_bit(ack) ? frequency_bit(ack) : ~0U;
    } else if (ack->role == DSC_ROLE_ACK && !ack->is_lost) {
        state->silenced = true;
        state->silencer = *ack;
    }
}

static void take_ack(struct distress_rules *state, struct findings *findings,
                     const struct entry *ack)
{
    const struct entry *alert = &state->latest;
    /* A round of acknowledgements on several frequencies can run on into the next attempt. */
    bool same_round = state->acknowledged && ack->start_ms - state->ack_ms < MULTI_ATTEMPT_MAX_MS;
    bool was_awaited = state->awaits_ack;
    note_consequence(state, ack);
    state->acknowledged = true;
    state->ack_ms = ack->start_ms;
    state->awaits_ack = false;
    findings->answered += was_awaited;
    if (!was_awaited || same_round || ack->type != DSC_TYPE_DISTRESS_ACK || state->relayed)
        return;
    if (is_surely_on_hf(ack) && !is_coast_station(dsc_mmsi(ack->from)))
        findings_add(findings, ack, alert,
                     (struct finding){ BREACH_MISUSE, "M.541 A3 6.1.4",
                                       .detail = "a ship may not acknowledge on HF" });
    if (!repeats_an_alert(state, ack))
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
    else if (first && may_be_on_hf &&
             gap_ms + state->opening_unheard_ms + tolerance_ms(findings, relay, alert) <
                 RELAY_WAIT_MS)
        findings_add(findings, relay, alert,
                     (struct finding){ BREACH_EARLY, "M.541 A1 3.4.2", .gap_ms = gap_ms,
                                       .limit_ms = RELAY_WAIT_MS, .doubtful = true });
}

/* The entries of a conversation are intact and name one casualty, so their part in the story is all
 * that the case needs. They come in their true order, which their times may not show. */
static struct dsc_report report_of(const struct distress_rules *state, const struct entry *entry)
{
    return (struct dsc_report){
        .heard = { .ms = entry->start_ms, .serial = state->entry_count + 1 },
        .casualty = { .kind = DSC_CASUALTY_KNOWN, .identity = dsc_mmsi(entry->conversation.first) },
        .from = dsc_mmsi(entry->from),
        .type = entry->type,
        .role = entry->role,
        .nature = entry->nature,
    };
}

void distress_rules_take(struct distress_rules *state, struct findings *findings,
                         const struct entry *entry)
{
    const struct dsc_report report = report_of(state, entry);
    if (entry->start_ms - state->latest.start_ms > PAIRING_LIMIT_MS)
        distress_rules_finish(state, findings);
    if (dsc_case_tie(&state->story, &report) == DSC_TIE_NONE) {
        state->story = (struct dsc_case){ 0 };
        state->relayed = state->silenced = false;
    }

    if (entry->role == DSC_ROLE_ALERT)
        take_alert(state, findings, entry);
    else if (entry->type != DSC_TYPE_DISTRESS_RELAY)
        take_ack(state, findings, entry);
    else if (state->awaits_ack)
        take_relay(state, findings, entry);
    dsc_case_add(&state->story, &report);
    state->entry_count++;
}
