#include "dscsim/check/request_rules.h"

#include "call/tables.h"
#include "dscsim/check/deadlines.h"
#include "dscsim/frequencies.h"

/* A start that comes later than this belongs to an offer that was not heard. */
enum { OFFER_STALE_MS = MINUTE_MS };

static const enum dsc_type REQUESTS[][REQUEST_KINDS] = {
    [SUBJECT_RELAY] = { DSC_TYPE_DISTRESS_RELAY },
    [SUBJECT_INDIVIDUAL] = { DSC_TYPE_INDIVIDUAL, DSC_TYPE_TEST, DSC_TYPE_POSITION_REQUEST,
                             DSC_TYPE_POLL },
    [SUBJECT_PHONE] = { DSC_TYPE_PHONE, DSC_TYPE_PHONE_END },
};

/* The requests that the sender of this entry has open, or those that its addressee has. */
static struct pending *requests_of(struct request_rules *state, const struct entry *entry,
                                   bool sender)
{
    if (entry->conversation.subject == SUBJECT_RELAY) /* they run one way */
        return state->pending[(entry->type == DSC_TYPE_DISTRESS_RELAY) == sender];
    return state->pending[(entry->from < entry->to) == sender];
}

static struct deadlines limits_for(const struct request_rules *state, const struct entry *request)
{
    bool rings_back = state->refused && state->offer.is_queued &&
                      request->start_ms - state->offer.start_ms <= QUEUE_HOLD_MS;
    return deadlines_of(request, rings_back);
}

static void close_unanswered(const struct request_rules *state, const struct findings *findings,
                             struct pending *pending)
{
    const struct entry *request = &pending->first;
    if (pending->open && !pending->optional) {
        const char *clause = request->type == DSC_TYPE_TEST
                                 ? "M.541 A1 5"
                                 : limits_for(state, request).answer_clause;
        findings_add(findings, request, NULL,
                     (struct finding){ BREACH_NOT_HEARD, .clause = clause });
    }
    pending->open = false;
}

void request_rules_finish(struct request_rules *state, const struct findings *findings)
{
    for (size_t side = 0; side < DSC_COUNT(state->pending); side++)
        for (size_t kind = 0; kind < REQUEST_KINDS; kind++)
            close_unanswered(state, findings, &state->pending[side][kind]);
}

static void close_answered(struct findings *findings, struct pending *pending)
{
    findings->answered += pending->open;
    pending->open = false;
    pending->attempts = 0;
}

static void begin_attempt(const struct request_rules *state, const struct findings *findings,
                          struct pending *pending, const struct entry *request,
                          const struct deadlines *limits)
{
    close_unanswered(state, findings, pending);
    int64_t *oldest_ms = &pending->attempt_ms[pending->attempts % COAST_ATTEMPTS_A_DAY];
    if (limits->daily && pending->attempts >= COAST_ATTEMPTS_A_DAY &&
        request->start_ms - *oldest_ms + tolerance_ms(findings, request, &pending->first) < DAY_MS)
        findings_add(findings, request, &pending->first,
                     (struct finding){ BREACH_MISUSE, limits->pause_clause,
                                       .detail = "more than five repeats of an attempt in 24 h" });
    *oldest_ms = request->start_ms;
    pending->attempts++;
    pending->open = true;
    pending->calls = 1;
    pending->first = *request;
    /* Some VHF stations never answer it (M.689 2.5.2), nor does one that has refused. */
    pending->optional =
        request->type == DSC_TYPE_PHONE_END && (request->band == DSC_BAND_VHF || state->refused);
}

static void check_repeat(const struct findings *findings, struct pending *pending,
                         const struct entry *request, const struct deadlines *limits)
{
    bool over_limit = ++pending->calls > CALLS_IN_ATTEMPT && limits->pause_ms;
    struct finding finding = { BREACH_REPEAT,
                               over_limit ? limits->pause_clause : limits->repeat_clause,
                               .gap_ms = request->start_ms - pending->latest.start_ms,
                               .limit_ms = over_limit ? limits->pause_ms : limits->repeat_ms };
    /* After an answer it would be a new call, which no limit holds back. */
    int64_t soonest_answer_ms = limits->automatic_ms ? 0 : limits->min_ms;
    finding.doubtful = finding.gap_ms >= 2 * request->airtime_ms + soonest_answer_ms;
    if (finding.gap_ms + tolerance_ms(findings, request, &pending->latest) < finding.limit_ms)
        findings_add(findings, request, &pending->latest, finding);
}

static void take_request(struct request_rules *state, struct findings *findings, size_t kind,
                         const struct entry *request)
{
    struct pending *pending = &requests_of(state, request, true)[kind];
    struct deadlines limits = limits_for(state, request);
    int64_t gap_ms = request->start_ms - pending->latest.start_ms;

    /* To call back is to answer (M.541 A2 2.2.3; M.689 2.3.2; Rep.1161 3). */
    if (request->type == DSC_TYPE_INDIVIDUAL || request->type == DSC_TYPE_PHONE)
        close_answered(findings, &requests_of(state, request, false)[kind]);
    /* The same call on the next frequency belongs with the first (M.541 A2 2.1.3.2). */
    bool elsewhere = frequencies_differ(request->hz, pending->latest.hz) ||
                     request->band != pending->latest.band;
    /* A new channel is proposed, or tested, after an answer that was not heard. */
    bool another = request->has_channel && request->content != pending->latest.content;

    if (!pending->open || another ||
        gap_ms + tolerance_ms(findings, request, &pending->latest) >= ATTEMPT_PAUSE_MS)
        begin_attempt(state, findings, pending, request, &limits);
    else if (!elsewhere)
        check_repeat(findings, pending, request, &limits);
    pending->latest = *request;
}

static int64_t overrun_ms(const struct findings *findings, const struct entry *request,
                          const struct entry *answer, int64_t transit_ms, int64_t max_ms)
{
    int64_t arrival_ms = request->airtime_ms > transit_ms ? request->airtime_ms : transit_ms;
    return answer->start_ms -
           (request->start_ms + arrival_ms + max_ms + tolerance_ms(findings, request, answer));
}

static void check_window(const struct findings *findings, const struct pending *pending,
                         const struct entry *answer, const struct deadlines *limits)
{
    int64_t after_first_ms = answer->start_ms - entry_end_ms(&pending->first);
    int64_t after_last_ms = answer->start_ms - entry_end_ms(&pending->latest);
    bool repeatable = after_last_ms >= (limits->follow_ms ? limits->follow_ms : limits->repeat_ms);
    int64_t slack_ms = tolerance_ms(findings, &pending->first, answer);
    bool automatic = limits->automatic_ms && after_first_ms <= limits->automatic_ms + slack_ms;
    if (limits->min_ms && !automatic && after_first_ms + slack_ms < limits->min_ms)
        findings_add(findings, answer, &pending->first,
                     (struct finding){ BREACH_EARLY, limits->answer_clause,
                                       .gap_ms = after_first_ms, .limit_ms = limits->min_ms });
    else if (limits->max_ms &&
             overrun_ms(findings, &pending->latest, answer, limits->transit_ms, limits->max_ms) > 0)
        findings_add(findings, answer, &pending->latest,
                     (struct finding){ BREACH_LATE, limits->answer_clause, .gap_ms = after_last_ms,
                                       .limit_ms = limits->max_ms, .doubtful = repeatable });
}

/* NULL when the answer fits its request. */
static const char *mismatch(const struct entry *request, const struct entry *answer)
{
    bool agrees = answer->tc1 != DSC_TC1_UNABLE &&
                  (answer->type == DSC_TYPE_INDIVIDUAL_ACK || answer->type == DSC_TYPE_PHONE_ACK);
    /* Duplex is answered as plain FM (M.493 8.3.1.3), and a ship states its own mode. */
    bool both_fm = answer->tc1 <= DSC_TC1_DUPLEX && request->tc1 <= DSC_TC1_DUPLEX;

    if (answer->type != dsc_type_info(request->type)->answer)
        return "it is of another type";
    if (answer->category != request->category)
        return "the category differs";
    if (answer->type == DSC_TYPE_DISTRESS_RELAY_ACK && answer->facts != request->facts)
        return "the distress information differs";
    if (agrees && answer->facts != request->facts)
        return "the number differs";
    if (agrees && answer->tc1 != request->tc1 && !both_fm && request->tc1 != DSC_NO_INFORMATION)
        return "the mode differs";
    if (agrees && !answer->has_channel)
        return "it names no working channel";
    return NULL;
}

/* Of the wrong type, an answer can still be meant for a request whose time has not run out. */
static struct pending *answered_by(struct request_rules *state, struct findings *findings,
                                   size_t kind, const struct entry *answer)
{
    struct pending *requests = requests_of(state, answer, false);
    const struct entry *request = &requests[kind].latest;
    bool on_working_channel = answer->type == DSC_TYPE_PHONE_ACK && answer->hz &&
                              !frequency_is_calling(answer->hz) &&
                              frequency_is_calling(request->hz);
    if (on_working_channel || answer->start_ms - request->start_ms > PAIRING_LIMIT_MS)
        close_unanswered(state, findings, &requests[kind]);
    if (requests[kind].open)
        return &requests[kind];
    if (requests[kind].answered && answer->start_ms - requests[kind].answer_ms <= MANUAL_ACK_MAX_MS)
        return NULL; /* it is the same answer again */
    for (size_t i = 0; answer->conversation.subject == SUBJECT_INDIVIDUAL && i < REQUEST_KINDS; i++)
        if (requests[i].open &&
            overrun_ms(findings, &requests[i].latest, answer, 0, MANUAL_ACK_MAX_MS) <= 0)
            return &requests[i];
    return NULL;
}

static void take_answer(struct request_rules *state, struct findings *findings, size_t kind,
                        const struct entry *answer)
{
    struct pending *pending = answered_by(state, findings, kind, answer);
    if (pending) {
        struct deadlines limits = limits_for(state, &pending->latest);
        const char *detail = mismatch(&pending->latest, answer);
        const char *clause = limits.answer_clause;
        if (answer->conversation.subject == SUBJECT_INDIVIDUAL &&
            !is_coast_station(dsc_mmsi(answer->from)))
            clause = "M.541 A2 2.2.5";
        if (detail)
            findings_add(findings, answer, &pending->latest,
                         (struct finding){ BREACH_MISMATCH, clause, .detail = detail });
        if (!answer->is_unasked)
            check_window(findings, pending, answer, &limits);
        close_answered(findings, pending);
    }
    struct pending *of_its_kind = &requests_of(state, answer, false)[kind];
    of_its_kind->answered = true;
    of_its_kind->answer_ms = answer->start_ms;
    if (answer->type == DSC_TYPE_PHONE_ACK && is_coast_station(dsc_mmsi(answer->from))) {
        state->offer = *answer;
        state->refused = answer->tc1 == DSC_TC1_UNABLE;
        state->offered = !state->refused;
    }
}

static void take_start(struct request_rules *state, struct findings *findings,
                       const struct entry *start)
{
    int64_t gap_ms = start->start_ms - entry_end_ms(&state->offer);
    if (state->offered && gap_ms < OFFER_STALE_MS &&
        overrun_ms(findings, &state->offer, start, VHF_TRANSIT_MS, SHIP_RETUNE_MS) > 0)
        findings_add(findings, start, &state->offer,
                     (struct finding){ BREACH_LATE, "M.689 2.2.5", .gap_ms = gap_ms,
                                       .limit_ms = SHIP_RETUNE_MS });
    state->offered = false;
}

void request_rules_take(struct request_rules *state, struct findings *findings,
                        const struct entry *entry)
{
    const enum dsc_type *types = REQUESTS[entry->conversation.subject];
    for (size_t kind = 0; kind < REQUEST_KINDS && types[kind]; kind++) {
        if (entry->type == types[kind])
            take_request(state, findings, kind, entry);
        else if (entry->type == dsc_type_info(types[kind])->answer)
            take_answer(state, findings, kind, entry);
    }
    if (entry->type == DSC_TYPE_PHONE_START)
        take_start(state, findings, entry);
}
