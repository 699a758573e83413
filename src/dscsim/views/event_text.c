#include "dscsim/views/event_text.h"

#include "call/parse.h"
#include "call/tables.h"
#include "dscsim/engine/station.h"
#include "dscsim/frequencies.h"
#include "text/position.h"

const char *wording_event_name(enum event_kind kind)
{
    static const char *const NAMES[] = {
        [EVENT_SEND] = "send",         [EVENT_RECEIVE] = "receive", [EVENT_LOST] = "lost",
        [EVENT_IGNORE] = "ignore",     [EVENT_WAIT] = "wait",       [EVENT_TIMEOUT] = "timeout",
        [EVENT_OPERATOR] = "operator", [EVENT_TUNE] = "tune",       [EVENT_ENGAGE] = "engage",
        [EVENT_RELEASE] = "release",   [EVENT_CARRIER] = "carrier", [EVENT_MEASURE] = "measure",
        [EVENT_QUEUE] = "queue",       [EVENT_DIAL] = "dial",       [EVENT_RING] = "ring",
        [EVENT_CONNECT] = "connect",   [EVENT_HANG_UP] = "hang-up", [EVENT_BUSY_TONE] = "busy-tone",
        [EVENT_GIVE_UP] = "give-up",   [EVENT_DONE] = "done",       [EVENT_END] = "end",
        [EVENT_PROMPT] = "prompt",
    };
    return NAMES[kind];
}

struct dsc_call wording_call(const struct signal *signal)
{
    struct dsc_parsed parsed;
    dsc_parse(&signal->sequence, signal->band, &parsed);
    return parsed.call;
}

static void put_khz(struct dsc_buffer *out, int32_t hz)
{
    dsc_put_decimal(out, hz / 1000.0, 2);
}

void wording_put_frequency(struct dsc_buffer *out, int32_t hz)
{
    if (dsc_vhf_channel_at(hz)) {
        dsc_put_format(out, " on ch %d", dsc_vhf_channel_at(hz));
    } else if (hz) {
        dsc_put(out, " on ");
        put_khz(out, hz);
        dsc_put(out, " kHz");
    }
}

/* The one fact of a call that matters most to the procedure. */
static void put_gist(struct dsc_buffer *out, const struct dsc_call *call, enum wording wording,
                     bool position_is_lost)
{
    const char *missing = position_is_lost ? "position lost" : "no position";
    const struct dsc_code *nature = dsc_code(DSC_NATURES, call->nature);
    const struct dsc_code *reason = dsc_code(DSC_SECOND_TELECOMMANDS, call->tc2);
    if (call->tc1 == DSC_TC1_UNABLE) {
        dsc_put_format(out, " (unable: %s)", reason ? reason->words : "no reason given");
    } else if (call->position_refused) {
        dsc_put(out, " (withheld)");
    } else if (call->duration_s.known) {
        dsc_put_format(out, " (%d s charged)", (int)call->duration_s.value);
    } else if (call->rx.kind == DSC_ELEMENT_VHF_CHANNEL) {
        dsc_put_format(out, " (use ch %d)", (int)call->rx.value);
    } else if (call->rx.kind == DSC_ELEMENT_FREQUENCY) {
        dsc_put(out, " (use ");
        put_khz(out, call->rx.value);
        if (call->tx.kind == DSC_ELEMENT_FREQUENCY && call->tx.value != call->rx.value) {
            dsc_put_char(out, '/');
            put_khz(out, call->tx.value);
        }
        dsc_put(out, " kHz)");
    } else if (nature && wording == WITH_NATURE) {
        dsc_put_format(out, " (%s", nature->words);
        if (!call->position.known)
            dsc_put_format(out, ", %s", missing);
        dsc_put_char(out, ')');
    } else if (dsc_type_is_distress(call->type) && !call->position.known) {
        dsc_put_format(out, " (%s)", missing);
    }
}

static void put_type(struct dsc_buffer *out, const struct dsc_call *call)
{
    bool announces = call->type == DSC_TYPE_ALL_SHIPS || call->type == DSC_TYPE_AREA ||
                     call->type == DSC_TYPE_INDIVIDUAL;
    const struct dsc_code *category = dsc_code(DSC_CATEGORIES, call->category);
    if (announces && category)
        dsc_put_format(out, "%s ", category->name);
    if (call->type == DSC_TYPE_PHONE_END_ACK && call->eos == DSC_EOS_END)
        dsc_put(out, "end of call"); /* it acknowledges nothing (M.689 2.5.5) */
    else
        dsc_put(out, dsc_type_info(call->type)->words);
}

static void put_name(struct dsc_buffer *out, const struct signal *signal)
{
    if (signal->speech) {
        const struct speech_info *speech = speech_info(signal->speech);
        dsc_put_format(out, speech->is_quoted ? "\"%s\"" : "%s", speech->words);
        return;
    }
    struct dsc_call call = wording_call(signal);
    put_type(out, &call);
}

static void put_signal(struct dsc_buffer *out, const struct signal *signal, enum wording wording)
{
    put_name(out, signal);
    if (signal->speech)
        return;
    struct dsc_call call = wording_call(signal);
    if (call.type != DSC_TYPE_PHONE_END && call.type != DSC_TYPE_PHONE_START)
        put_gist(out, &call, wording, signal_has_lost_position(signal));
}

void wording_put_signal(struct dsc_buffer *out, const struct signal *signal)
{
    put_signal(out, signal, WITH_NATURE);
}

static bool is_spoken(const struct signal *signal)
{
    return signal->speech && speech_info(signal->speech)->is_quoted;
}

void wording_put_event(struct dsc_buffer *out, const struct sim_event *event, enum wording wording)
{
    switch (event->kind) {
    case EVENT_SEND:
        dsc_put(out, is_spoken(event->signal) ? "says " : "sends ");
        put_signal(out, event->signal, wording);
        wording_put_frequency(out, event->hz);
        break;
    case EVENT_RECEIVE:
        dsc_put(out, event->signal->speech ? "hears " : "receives ");
        put_name(out, event->signal);
        break;
    case EVENT_LOST:
    case EVENT_IGNORE:
        dsc_put(out, event->kind == EVENT_LOST ? "misses " : "ignores ");
        put_name(out, event->signal);
        if (*event->text)
            dsc_put_format(out, " (%s)", event->text);
        break;
    case EVENT_PROMPT:
        dsc_put(out, "the operator is to speak");
        wording_put_frequency(out, event->hz);
        break;
    case EVENT_END:
        dsc_put_format(out, "the procedure has %s", event->text);
        break;
    default:
        dsc_put(out, event->text);
        wording_put_frequency(out, event->hz);
    }
}

static void put_identity(struct dsc_buffer *out, const char *relation, struct dsc_identity station)
{
    if (station.known)
        dsc_put_format(out, " %s %09lu", relation, (unsigned long)station.mmsi);
}

void wording_put_particulars(struct dsc_buffer *out, const struct dsc_call *call)
{
    char text[DSC_POSITION_TEXT_SIZE];
    put_identity(out, "from", call->from);
    put_identity(out, "to", call->to);
    if (call->area.known) {
        dsc_area_write(&call->area, text);
        dsc_put_format(out, " to the area %s", text);
    } else if (call->format == DSC_FORMAT_ALL_SHIPS && call->type != DSC_TYPE_ALL_SHIPS) {
        dsc_put(out, " to all ships");
    }
    put_identity(out, "about", call->casualty);
    if (call->position.known) {
        dsc_position_write(&call->position, text);
        dsc_put_format(out, " at %s", text);
    }
    if (call->utc_minutes.known)
        dsc_put_format(out, " (%02d:%02d UTC)", (int)call->utc_minutes.value / 60,
                       (int)call->utc_minutes.value % 60);
    if (*call->number)
        dsc_put_format(out, " for number %s", call->number);
}

void wording_put_heard(struct dsc_buffer *out, const struct dsc_call *call, bool position_is_lost)
{
    put_type(out, call);
    put_gist(out, call, WITH_NATURE, position_is_lost);
    wording_put_particulars(out, call);
}

void wording_put_call(struct dsc_buffer *out, const struct dsc_call *call)
{
    wording_put_heard(out, call, false);
}

void wording_put_indented(struct dsc_buffer *out, const char *lines)
{
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
        dsc_put_format(out, "    %.*s\n", (int)(end - lines), lines);
}

void wording_put_time(struct dsc_buffer *out, int64_t t_ms)
{
    int64_t tenths = (t_ms + 50) / 100;
    int64_t minutes = tenths / 600;
    if (minutes >= 60)
        dsc_put_format(out, "%lld:", (long long)(minutes / 60));
    dsc_put_integer(out, minutes % 60, minutes >= 60 ? 2 : 1);
    dsc_put_format(out, ":%02d.%d", (int)(tenths % 600 / 10), (int)(tenths % 10));
}

struct dsc_symbol_line wording_symbol_line(const struct signal *signal)
{
    struct dsc_symbol_line line = { .sequence = signal->sequence };
    line.attributes.band = signal->band;
    if (signal->hz)
        line.attributes.freq_khz = dsc_known(signal->hz / 1000.0);
    return line;
}
