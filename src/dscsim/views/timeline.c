/* A column for each station, between the time and the clause; or, where there is no room for that,
 * one column for all. */
#include "dscsim/views/views.h"

#include "dscsim/views/event_text.h"
#include "host/output.h"

enum {
    TIME_WIDTH = 9,
    GAP = 2,
    HANGING_INDENT = 2,
    CLAUSE_WIDTH = 16,
    HOURS_WIDTH = 2, /* by which the time of a long run can outgrow its column */
    COLUMNS_WIDTH_MAX = 84,
    WORD_WIDTH = sizeof "acknowledgement" - 1,
};

/* 0 when the stations must share a column. */
static int column_width(const struct stage *stage)
{
    int room = stage->width - (TIME_WIDTH + HOURS_WIDTH + GAP + CLAUSE_WIDTH);
    if (!stage->width || room > COLUMNS_WIDTH_MAX)
        room = COLUMNS_WIDTH_MAX;
    int width = room / stage->cast->count;
    return width < WORD_WIDTH + GAP ? 0 : width;
}

static void put_role(struct dsc_buffer *out, const struct role *role)
{
    dsc_put(out, role->name);
    if (role->mmsi)
        dsc_put_format(out, " %09lu", (unsigned long)role->mmsi);
}

static void begin(struct stage *stage)
{
    struct dsc_buffer *out = &stage->out;
    int width = column_width(stage);
    if (width)
        dsc_put_format(out, "%*s%*s", TIME_WIDTH, "time", GAP, "");
    for (int i = 0; i < stage->cast->count; i++) {
        dsc_buffer_clear(&stage->scratch);
        put_role(&stage->scratch, &stage->cast->roles[i]);
        dsc_put_format(out, "%-*s%s", width, dsc_buffer_text(&stage->scratch), width ? "" : "\n");
    }
    dsc_put(out, width ? "clause\n" : "\n");
    dsc_queue_record(out);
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

static void put_rest(struct dsc_buffer *out, const char *text, int margin, int width)
{
    int indent = width - HANGING_INDENT < WORD_WIDTH ? 0 : HANGING_INDENT;
    for (int length = 0; *text != '\0'; text += length) {
        text += *text == ' ';
        length = fitting_length(text, width - indent);
        dsc_put_format(out, "%*s%.*s\n", margin + indent, "", length, text);
    }
}

static void put_in_column(struct stage *stage, const struct sim_event *event, int width)
{
    wording_put_event(&stage->scratch, event, WITH_NATURE);
    const char *text = dsc_buffer_text(&stage->scratch);
    int indent = event->station * width;
    int length = fitting_length(text, width - GAP);
    dsc_put_format(&stage->out, "%*s%-*.*s%s\n", GAP + indent, "",
                   stage->cast->count * width - indent, length, text, event->clause);
    put_rest(&stage->out, text + length, TIME_WIDTH + GAP + indent, width - GAP);
}

static void put_in_list(struct stage *stage, const struct sim_event *event)
{
    dsc_put_format(&stage->scratch, "%s: ", stage->cast->roles[event->station].name);
    wording_put_event(&stage->scratch, event, WITH_NATURE);
    dsc_put_format(&stage->scratch, " (%s)", event->clause);
    const char *text = dsc_buffer_text(&stage->scratch);
    int width = stage->width - (TIME_WIDTH + HOURS_WIDTH + GAP);
    width = width < WORD_WIDTH ? WORD_WIDTH : width;
    int length = fitting_length(text, width);
    dsc_put_format(&stage->out, "%*s%.*s\n", GAP, "", length, text);
    put_rest(&stage->out, text + length, TIME_WIDTH + GAP, width);
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    dsc_buffer_clear(&stage->scratch);
    wording_put_time(&stage->scratch, event->t_ms);
    dsc_put_format(&stage->out, "%*s", TIME_WIDTH, dsc_buffer_text(&stage->scratch));
    dsc_buffer_clear(&stage->scratch);
    if (column_width(stage))
        put_in_column(stage, event, column_width(stage));
    else
        put_in_list(stage, event);
    dsc_queue_record(&stage->out);
}

const struct view TIMELINE_VIEW = { begin, take };
