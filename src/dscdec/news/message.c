#include "dscdec/news/message.h"

#include "base/json_writer.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/summary_json.h"
#include "dscdec/formats/wording.h"

#include <inttypes.h>

static const char *headline(const struct dsc_case *distress, enum change change)
{
    static const char *const of_outcome[] = { "DISTRESS", "DISTRESS RELAY", "ACKNOWLEDGED",
                                              "CANCELLED" };
    if (change == CHANGE_REOPENED)
        return "DISTRESS AGAIN";
    if (change == CHANGE_UPDATED)
        return dsc_case_is_settled(distress) ? "UPDATE" : "DISTRESS UPDATE";
    return of_outcome[distress->outcome];
}

/* With the station whose call made it so. */
static void put_outcome(struct dsc_buffer *out, const struct digest *naming,
                        const struct dsc_case *distress)
{
    dsc_put(out, outcome_words(distress));
    const bool is_by_another =
        distress->outcome == DSC_OUTCOME_RELAYED || distress->outcome == DSC_OUTCOME_ACKNOWLEDGED;
    if (is_by_another && distress->decided_by.known) {
        const char *name = digest_name(naming, distress->decided_by.mmsi);
        dsc_put_format(out, " by %09" PRIu32 "%s", distress->decided_by.mmsi, name ? " " : "");
        dsc_put_printable(out, name ? name : "");
    }
}

/* A phone may show only the start of a message, so that has what, who, and how far. */
static void put_story(struct dsc_buffer *out, const struct digest *naming,
                      const struct dsc_case *distress, enum change change)
{
    dsc_put_format(out, "%s: ", headline(distress, change));
    if (dsc_case_nature(distress)) {
        word_code(out, DSC_NATURES, dsc_case_nature(distress));
        dsc_put(out, ", ");
    }
    phrase_casualty(out, naming, distress);
    const struct dsc_fix_report *fix = dsc_case_fix(distress);
    if (fix && naming->own_position.known) {
        dsc_put(out, ", ");
        phrase_range(out, dsc_range_nm(&naming->own_position, &fix->position),
                     dsc_bearing_deg(&naming->own_position, &fix->position));
    }
    dsc_put(out, "; ");
    put_outcome(out, naming, distress);
    dsc_put(out, ". ");
    phrase_whereabouts(out, &(struct digest){ 0 }, distress);
    if (distress->particulars.persons.known)
        dsc_put_format(out, "; %d aboard", (int)distress->particulars.persons.value);
}

void message_put_text(struct dsc_buffer *out, const struct digest *naming,
                      const struct dsc_case *distress, enum change change)
{
    if (distress->is_alarm_signal)
        dsc_put(out, "DISTRESS: radiotelephone alarm signal; listen for a MAYDAY");
    else
        put_story(out, naming, distress, change);

    const struct dsc_heard *last = &distress->count.last;
    dsc_put_format(out, ". Case %" PRIu64, distress->count.key);
    if (last->clock != DSC_HEARD_UNTIMED) {
        dsc_put(out, ", heard ");
        phrase_when(out, last, NULL);
    }
    if (last->channel != 0) {
        dsc_put(out, " on ");
        phrase_channel(out, last->channel);
    }
    dsc_put(out, last->is_future ? ", dated in the future.\n" : ".\n");
}

void message_put_json(struct dsc_buffer *out, const struct digest *naming,
                      const struct dsc_case *distress, enum change change)
{
    static const char *const names[] = {
        [CHANGE_OPENED] = "opened",
        [CHANGE_UPDATED] = "updated",
        [CHANGE_REOPENED] = "updated",
        [CHANGE_RELAYED] = "relayed",
        [CHANGE_ACKNOWLEDGED] = "acknowledged",
        [CHANGE_CANCELLED] = "cancelled",
    };
    dsc_json_begin_object(out, NULL);
    dsc_json_integer(out, "case", (int64_t)distress->count.key);
    dsc_json_string(out, "change", names[change]);
    summary_put_case(out, naming, distress);
    dsc_json_end_line(out);
}
