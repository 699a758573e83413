/* One flat object an event. A call has the keys that dscdec gives it. */
#include "base/json_writer.h"
#include "dscsim/views/views.h"

#include "dscsim/views/event_text.h"
#include "host/output.h"
#include "text/call_keys.h"

static void put_string(struct dsc_buffer *out, const char *key, const char *value)
{
    dsc_put_format(out, ",\"%s\":", key);
    dsc_put_json_string(out, value);
}

static void put_call(struct dsc_buffer *out, const struct signal *signal)
{
    struct dsc_call call = wording_call(signal);
    for (const struct dsc_key *key = dsc_keys; key < dsc_keys + dsc_key_count; key++) {
        char value[DSC_VALUE_SIZE];
        if (key->role != DSC_KEY_FIELD || !dsc_key_write(key, &call, value))
            continue;
        if (key->kind == DSC_VALUE_STRING)
            put_string(out, key->name, value);
        else
            dsc_put_format(out, ",\"%s\":%s", key->name, value);
    }
    dsc_put(out, ",\"symbols\":\"");
    dsc_put_sequence(out, &signal->sequence);
    dsc_put_char(out, '"');
}

/* `send` and `receive` are kept for the calls that --drop counts. */
static const char *event_name(const struct sim_event *event)
{
    bool is_talk = event->signal && !event->signal->number;
    if (is_talk && event->kind == EVENT_SEND)
        return "speak";
    return is_talk && event->kind == EVENT_RECEIVE ? "hear" : wording_event_name(event->kind);
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    struct dsc_buffer *out = &stage->out;
    const struct signal *signal = event->signal;
    dsc_put(out, "{\"t\":");
    dsc_put_decimal(out, (double)event->t_ms / SECOND_MS, 3);
    put_string(out, "station", stage->cast->roles[event->station].name);
    put_string(out, "event", event_name(event));
    put_string(out, "clause", event->clause);

    dsc_buffer_clear(&stage->scratch);
    wording_put_event(&stage->scratch, event);
    put_string(out, "text", dsc_buffer_text(&stage->scratch));
    if (event->kind == EVENT_END)
        put_string(out, "outcome", event->text);
    if (event->hz) {
        dsc_put(out, ",\"freq_khz\":");
        dsc_put_decimal(out, event->hz / 1000.0, 2);
    }
    if (signal && signal->number)
        dsc_put_format(out, ",\"call\":%u", signal->number);
    if (signal && signal->speech)
        put_string(out, "speech", speech_info(signal->speech)->name);
    else if (signal)
        put_call(out, signal);
    dsc_put(out, "}\n");
    dsc_queue_record(out);
}

const struct view JSON_VIEW = { NULL, take };
