#include "dscsim/views/event_json.h"

#include "base/json_writer.h"
#include "dscsim/views/event_text.h"
#include "dscsim/views/views.h"
#include "host/output.h"
#include "text/call_keys.h"

static void put_call(struct dsc_buffer *out, const struct signal *signal)
{
    struct dsc_call call = wording_call(signal);
    for (const struct dsc_key *key = dsc_keys; key < dsc_keys + dsc_key_count; key++)
        if (key->role == DSC_KEY_FIELD)
            dsc_key_put_json(out, key, &call);
    dsc_json_key(out, "symbols");
    dsc_put_char(out, '"');
    dsc_put_sequence(out, &signal->sequence);
    dsc_put_char(out, '"');
}

/* `send` and `receive` are kept for the calls that --drop counts. */
static const char *event_name(const struct sim_event *event)
{
    bool is_talk = event->signal && event->signal->speech && !event->signal->number;
    if (is_talk && event->kind == EVENT_SEND)
        return "speak";
    return is_talk && event->kind == EVENT_RECEIVE ? "hear" : wording_event_name(event->kind);
}

void json_begin_event(struct dsc_buffer *out, struct dsc_buffer *scratch,
                      const struct sim_event *event, const char *station)
{
    const struct signal *signal = event->signal;
    dsc_json_begin_object(out, NULL);
    dsc_json_decimal(out, "t", (double)event->t_ms / SECOND_MS, 3);
    dsc_json_string(out, "station", station);
    dsc_json_string(out, "event", event_name(event));
    dsc_json_string(out, "clause", event->clause);

    dsc_buffer_clear(scratch);
    wording_put_event(scratch, event, WITHOUT_NATURE);
    dsc_json_string(out, "text", dsc_buffer_text(scratch));
    if (event->kind == EVENT_END)
        dsc_json_string(out, "outcome", event->text);
    if (event->hz)
        dsc_json_decimal(out, "freq_khz", event->hz / 1000.0, 2);
    if (signal && signal->number)
        dsc_json_integer(out, "call", signal->number);
    if (signal && signal->speech)
        dsc_json_string(out, "speech", speech_info(signal->speech)->name);
    else if (signal)
        put_call(out, signal);
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    json_begin_event(&stage->out, &stage->scratch, event, stage->cast->roles[event->station].name);
    dsc_json_end_line(&stage->out);
    dsc_queue_record(&stage->out);
}

const struct view JSON_VIEW = { NULL, take };
