/* A run as a script to read aloud: every word that is spoken, with the calls as stage directions.
 */
#include "dscsim/views/views.h"

#include "dscsim/views/event_text.h"
#include "dscsim/views/spoken_words.h"
#include "host/output.h"

static void begin(struct stage *stage)
{
    dsc_put_format(&stage->out, "%s\n", stage->title);
    dsc_queue_record(&stage->out);
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    struct dsc_buffer *out = &stage->out;
    const struct role *role = &stage->cast->roles[event->station];
    bool is_sent = event->kind == EVENT_SEND && !event->signal->continues_attempt;
    if (!is_sent && event->kind != EVENT_OPERATOR)
        return;

    dsc_put(out, "\n[");
    wording_put_time(out, event->t_ms);
    dsc_put_format(out, " %s: ", role->name);
    wording_put_event(out, event, WITH_NATURE);
    dsc_put_format(out, "%s; %s]\n", event->doomed ? ", which is lost" : "", event->clause);
    if (is_sent && event->signal->speech) {
        dsc_buffer_clear(&stage->scratch);
        put_spoken_words(&stage->scratch, stage->settings, role->mmsi, event->signal, event->t_ms);
        wording_put_indented(out, dsc_buffer_text(&stage->scratch));
    }
    dsc_queue_record(out);
}

const struct view SCRIPT_VIEW = { begin, take };
