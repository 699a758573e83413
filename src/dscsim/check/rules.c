/* Hands each conversation to the rules of its subject. */
#include "dscsim/check/rules.h"

#include <string.h>

void rules_finish(struct rules *rules)
{
    if (!rules->started)
        return;
    if (rules->previous.conversation.subject == SUBJECT_DISTRESS) {
        distress_rules_finish(&rules->distress, &rules->findings);
        rules->distress = (struct distress_rules){ 0 };
    } else {
        request_rules_finish(&rules->requests, &rules->findings);
        rules->requests = (struct request_rules){ 0 };
    }
    rules->started = false;
}

/* A station cannot send a call while it is still sending it: two receivers heard this one. */
static bool is_echo(const struct entry *entry, const struct entry *previous)
{
    return entry->content == previous->content && !frequencies_differ(entry->hz, previous->hz) &&
           entry->start_ms - previous->start_ms < previous->airtime_ms * 3 / 4;
}

void rules_take(struct rules *rules, const struct entry *entry)
{
    if (memcmp(&entry->conversation, &rules->previous.conversation, sizeof entry->conversation) !=
        0)
        rules_finish(rules);
    else if (rules->started && is_echo(entry, &rules->previous))
        return;
    rules->started = true;
    rules->previous = *entry;
    if (entry->conversation.subject == SUBJECT_DISTRESS)
        distress_rules_take(&rules->distress, &rules->findings, entry);
    else
        request_rules_take(&rules->requests, &rules->findings, entry);
}
