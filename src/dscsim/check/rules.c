/* Hands each conversation to the rules of its subject. */
#include "dscsim/check/rules.h"

#include <string.h>

/* The distress frequencies on MF/HF, unlike channel 70, are for nothing but distress, urgency and
 * safety. */
static void check_frequency(const struct findings *findings, const struct entry *entry)
{
    bool is_routine =
        entry->category == DSC_CATEGORY_ROUTINE || entry->category == DSC_CATEGORY_ACS;
    if (is_routine && dsc_is_distress_frequency(entry->hz))
        findings_add(findings, entry, NULL,
                     (struct finding){ BREACH_MISUSE, "M.541 A3 4.1.2",
                                       .detail = "a routine call may not go", .hz = entry->hz });
}

static void take_next_call(struct rules *rules)
{
    const struct entry *entry = copies_next(&rules->copies, rules->findings.skew_ms);
    check_frequency(&rules->findings, entry);
    if (entry->is_off_edition)
        findings_add(&rules->findings, entry, NULL,
                     (struct finding){
                         BREACH_MISUSE, "M.493 Table 4",
                         .detail = "the edition does not allow it; dscdec --edition says why" });
    if (entry->conversation.subject == SUBJECT_DISTRESS)
        distress_rules_take(&rules->distress, &rules->findings, entry);
    else if (entry->conversation.subject != SUBJECT_UNANSWERED)
        request_rules_take(&rules->requests, &rules->findings, entry);
}

void rules_finish(struct rules *rules)
{
    while (rules->copies.count > 0)
        take_next_call(rules);
    distress_rules_finish(&rules->distress, &rules->findings);
    request_rules_finish(&rules->requests, &rules->findings);
    rules->distress = (struct distress_rules){ 0 };
    rules->requests = (struct request_rules){ 0 };
    rules->copies.given = (struct entry){ 0 };
}

void rules_take(struct rules *rules, const struct entry *entry)
{
    if (memcmp(&entry->conversation, &rules->conversation, sizeof entry->conversation) != 0)
        rules_finish(rules);
    rules->conversation = entry->conversation;
    while (copies_are_due(&rules->copies, entry, rules->findings.skew_ms))
        take_next_call(rules);
    copies_add(&rules->copies, entry);
}
