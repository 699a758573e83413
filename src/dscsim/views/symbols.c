/* A symbol line for each call sent, and for the alarm signal, placed in time for dscmod. */
#include "dscsim/views/views.h"

#include "dscsim/views/event_text.h"
#include "host/output.h"

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    const struct signal *signal = event->signal;
    if (event->kind != EVENT_SEND || (signal->speech && signal->speech != SPEECH_ALARM))
        return;
    struct dsc_symbol_line line = wording_symbol_line(signal);
    line.alarm = signal->speech == SPEECH_ALARM;
    line.attributes.at_s = dsc_known((double)event->t_ms / SECOND_MS);
    if (event->doomed)
        line.attributes.extra[line.attributes.extra_count++] =
            (struct dsc_attribute){ "lost", "1" };
    dsc_put_symbol_line(&stage->out, &line);
    dsc_queue_record(&stage->out);
}

const struct view SYMBOLS_VIEW = { NULL, take };
