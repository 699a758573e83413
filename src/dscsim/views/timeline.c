/* A column for each station, between the time and the clause. */
#include "dscsim/views/views.h"

#include "dscsim/views/event_text.h"
#include "host/output.h"

enum { TIME_WIDTH = 9, COLUMNS_WIDTH = 84, GAP = 2, HANGING_INDENT = 2 };

static int column_width(const struct stage *stage)
{
    return COLUMNS_WIDTH / stage->cast->count;
}

static void begin(struct stage *stage)
{
    dsc_put_format(&stage->out, "%*s%*s", TIME_WIDTH, "time", GAP, "");
    for (int i = 0; i < stage->cast->count; i++) {
        const struct role *role = &stage->cast->roles[i];
        dsc_buffer_clear(&stage->scratch);
        dsc_put(&stage->scratch, role->name);
        if (role->mmsi)
            dsc_put_format(&stage->scratch, " %09lu", (unsigned long)role->mmsi);
        dsc_put_format(&stage->out, "%-*s", column_width(stage), dsc_buffer_text(&stage->scratch));
    }
    dsc_put(&stage->out, "clause\n");
    dsc_queue_record(&stage->out);
}

/* How much of the text fits a line. A bracket, or the frequency at the end, moves down whole. */
static int fitting_length(const char *text, int width)
{
    if (strlen(text) <= (size_t)width)
        return (int)strlen(text);
    int length = 0;
    for (int i = width; i > 0; i--) {
        if (strncmp(text + i, " (", 2) == 0 || strncmp(text + i, " on ", 4) == 0)
            return i;
        if (text[i] == ' ' && !length)
            length = i;
    }
    return length ? length : width;
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    struct dsc_buffer *out = &stage->out;
    dsc_buffer_clear(&stage->scratch);
    wording_put_time(&stage->scratch, event->t_ms);
    dsc_put_format(out, "%*s", TIME_WIDTH, dsc_buffer_text(&stage->scratch));

    dsc_buffer_clear(&stage->scratch);
    wording_put_event(&stage->scratch, event);
    const char *text = dsc_buffer_text(&stage->scratch);
    int indent = event->station * column_width(stage);
    int length = fitting_length(text, column_width(stage) - GAP);
    dsc_put_format(out, "%*s%-*.*s%s\n", GAP + indent, "", COLUMNS_WIDTH - indent, length, text,
                   event->clause);

    for (text += length; *text != '\0'; text += length) {
        text += *text == ' ';
        length = fitting_length(text, column_width(stage) - GAP - HANGING_INDENT);
        dsc_put_format(out, "%*s%.*s\n", TIME_WIDTH + GAP + indent + HANGING_INDENT, "", length,
                       text);
    }
    dsc_queue_record(out);
}

const struct view TIMELINE_VIEW = { begin, take };
