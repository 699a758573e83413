/* Draws a diagram: time runs down the page, a row a step. */
#include "dscsim/views/diagram.h"

#include "dscsim/views/event_text.h"
#include "host/output.h"

/* In pixels. */
enum {
    TIME_RIGHT = 84,
    FIRST_LIFELINE = 250,
    PAIR_SPACING = 400,
    TRIO_SPACING = 370,
    CLAUSE_GAP = 170,
    CLAUSE_WIDTH = 130,
    HEAD_TOP = 52,
    HEAD_HEIGHT = 44,
    HEAD_WIDTH = 130,
    ROWS_TOP = HEAD_TOP + HEAD_HEIGHT + 10,
    NOTE_ROW = 32,
    SIGNAL_ROW = 46,
    LEGEND_HEIGHT = 44,
    NOTE_HEIGHT = 22,
    LETTER_WIDTH = 7, /* enough for the common sans-serif faces at 12 pixels */
    STUB = 90,        /* a signal that nobody takes up */
};

static const char STYLE[] =
    "<style>\n"
    "text{font:13px 'DejaVu Sans',Verdana,sans-serif;fill:#1b2430;text-anchor:middle}\n"
    ".title{font-size:17px;font-weight:bold;text-anchor:start}\n"
    ".name{font-size:15px;font-weight:bold;fill:#fff}.mmsi{font-size:12px;fill:#dbe7f5}\n"
    ".time{text-anchor:end;fill:#55606e}.clause{text-anchor:start;font-size:12px;fill:#55606e}\n"
    ".small{font-size:11px;fill:#55606e}.note{font-size:12px}\n"
    ".call{stroke:#1f4e8c;stroke-width:2;fill:none}\n"
    ".speech{stroke:#2e7d4f;stroke-width:2;stroke-dasharray:6 4;fill:none}\n"
    ".lost{stroke:#c0392b;stroke-width:2.5;fill:none}\n"
    "</style>\n";

static int lifeline_x(const struct stage *stage, int station)
{
    return FIRST_LIFELINE + station * (stage->cast->count > 2 ? TRIO_SPACING : PAIR_SPACING);
}

static int row_height(const struct diagram_row *row)
{
    return row->kind == EVENT_SEND ? SIGNAL_ROW : NOTE_ROW;
}

static void put_escaped(struct dsc_buffer *out, const char *text)
{
    for (; *text != '\0'; text++) {
        if (strchr("<>&", *text))
            dsc_put_format(out, "&#%d;", *text);
        else
            dsc_put_char(out, *text);
    }
}

static void put_text(struct dsc_buffer *out, const char *class, int x, int y, const char *text)
{
    dsc_put_format(out, "<text class=\"%s\" x=\"%d\" y=\"%d\">", class, x, y);
    put_escaped(out, text);
    dsc_put(out, "</text>\n");
}

static void put_time(struct stage *stage, const char *class, int x, int y, int64_t t_ms)
{
    dsc_buffer_clear(&stage->scratch);
    wording_put_time(&stage->scratch, t_ms);
    put_text(&stage->out, class, x, y, dsc_buffer_text(&stage->scratch));
}

static void put_box(struct dsc_buffer *out, int centre_x, int top, int width, int height,
                    const char *paint)
{
    dsc_put_format(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"5\" %s/>\n",
                   centre_x - width / 2, top, width, height, paint);
}

enum tip { TIP_NONE, TIP_ARROW, TIP_CROSS };

static void put_line(struct dsc_buffer *out, bool is_speech, int from_x, int to_x, int y,
                     enum tip tip)
{
    int back = to_x > from_x ? -11 : 11;
    dsc_put_format(out, "<path class=\"%s\" d=\"M%d %dH%d\"/>\n", is_speech ? "speech" : "call",
                   from_x, y, tip == TIP_ARROW ? to_x + back : to_x);
    if (tip == TIP_ARROW)
        dsc_put_format(out, "<path fill=\"%s\" d=\"M%d %dl%d -5v10z\"/>\n",
                       is_speech ? "#2e7d4f" : "#1f4e8c", to_x, y, back);
    else if (tip == TIP_CROSS)
        dsc_put_format(out, "<path class=\"lost\" d=\"M%d %dl12 12m0 -12l-12 12\"/>\n", to_x - 6,
                       y - 6);
}

/* The label goes beside the sender, on the side of whoever the signal concerns. */
static int neighbour(const struct stage *stage, const struct diagram_row *row)
{
    unsigned concerned = row->reached ? row->reached : row->missed;
    bool rightwards = row->station == 0 || concerned >> (row->station + 1) ||
                      (!concerned && row->station + 1 < stage->cast->count);
    return row->station + (rightwards ? 1 : -1);
}

static const char *caption_of(struct dsc_buffer *caption, const struct diagram_row *row)
{
    dsc_buffer_clear(caption);
    if (row->frequencies > 1)
        dsc_put_format(caption, "once on each of %d frequencies", row->frequencies);
    else if (row->alerts > 1)
        dsc_put_format(caption, "%d times%s", row->alerts, row->frequency);
    else
        dsc_put(caption, row->frequency);
    if (row->alerts > 1 && row->lost)
        dsc_put_format(caption, ", %d lost", row->lost);
    return dsc_buffer_text(caption);
}

static void draw_signal(struct stage *stage, const struct diagram_row *row, int y)
{
    struct dsc_buffer *out = &stage->out;
    int from_x = lifeline_x(stage, row->station);
    int middle_x = (from_x + lifeline_x(stage, neighbour(stage, row))) / 2;
    put_text(out, "label", middle_x, y - 7, row->text);
    put_text(out, "small", middle_x, y + 14, caption_of(&stage->scratch, row));
    dsc_put_format(out, "<circle cx=\"%d\" cy=\"%d\" r=\"4\" fill=\"#1b2430\"/>\n", from_x, y);
    if (!row->reached && !row->missed)
        put_line(out, row->is_speech, from_x, from_x + (middle_x > from_x ? STUB : -STUB), y,
                 TIP_NONE);

    for (int station = 0; station < stage->cast->count; station++) {
        int to_x = lifeline_x(stage, station);
        int short_x = to_x + (to_x > from_x ? -40 : 40);
        if (row->reached >> station & 1) {
            put_line(out, row->is_speech, from_x, to_x, y, TIP_ARROW);
            put_time(stage, "small", to_x + (to_x > from_x ? 34 : -34), y + 4, row->arrival_ms);
        } else if (row->missed >> station & 1) {
            put_line(out, row->is_speech, from_x, short_x, y, TIP_CROSS);
        }
    }
}

static void draw_note(struct stage *stage, const struct diagram_row *row, int y)
{
    const char *paint = "fill=\"#eef3fa\" stroke=\"#9db4d3\"";
    if (row->kind == EVENT_TIMEOUT || row->kind == EVENT_GIVE_UP || row->kind == EVENT_WAIT)
        paint = "fill=\"#fdf1dc\" stroke=\"#d9a441\"";
    else if (row->kind == EVENT_END)
        paint = "fill=\"#fff\" stroke=\"#1b2430\"";
    int x = lifeline_x(stage, row->station);
    put_box(&stage->out, x, y - NOTE_HEIGHT / 2, LETTER_WIDTH * (int)strlen(row->text) + 12,
            NOTE_HEIGHT, paint);
    put_text(&stage->out, "note", x, y + 4, row->text);
}

static void draw_stations(struct stage *stage, int bottom)
{
    struct dsc_buffer *out = &stage->out;
    for (int i = 0; i < stage->cast->count; i++) {
        const struct role *role = &stage->cast->roles[i];
        int x = lifeline_x(stage, i);
        dsc_put_format(out, "<path stroke=\"#9aa5b1\" stroke-width=\"1.5\" d=\"M%d %dV%d\"/>\n", x,
                       HEAD_TOP, bottom);
        put_box(out, x, HEAD_TOP, HEAD_WIDTH, HEAD_HEIGHT, "fill=\"#1f4e8c\"");
        put_text(out, "name", x, HEAD_TOP + (role->mmsi ? 19 : 27), role->name);
        if (role->mmsi)
            dsc_put_format(out, "<text class=\"mmsi\" x=\"%d\" y=\"%d\">%09lu</text>\n", x,
                           HEAD_TOP + 36, (unsigned long)role->mmsi);
    }
}

static void draw_legend(struct dsc_buffer *out, int y)
{
    static const struct {
        const char *words;
        bool is_speech;
        enum tip tip;
    } KINDS[] = {
        { "DSC call", false, TIP_ARROW },
        { "speech or tone", true, TIP_ARROW },
        { "not received", false, TIP_CROSS },
    };
    int x = TIME_RIGHT / 2;
    for (size_t i = 0; i < DSC_COUNT(KINDS); i++, x += 180) {
        put_line(out, KINDS[i].is_speech, x, x + 44, y, KINDS[i].tip);
        put_text(out, "clause", x + 56, y + 4, KINDS[i].words);
    }
    put_text(out, "clause", x, y + 4, "Times are min:s; the rows are not to scale.");
}

void diagram_draw(struct stage *stage)
{
    const struct diagram *diagram = stage->diagram;
    struct dsc_buffer *out = &stage->out;
    int clause_x = lifeline_x(stage, stage->cast->count - 1) + CLAUSE_GAP;
    int width = clause_x + CLAUSE_WIDTH;
    int bottom = ROWS_TOP;
    for (size_t i = 0; i < diagram->count; i++)
        bottom += row_height(&diagram->rows[i]);

    int height = bottom + LEGEND_HEIGHT;
    dsc_put_format(out,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" role=\"img\">\n<title>",
                   width, height, width, height);
    put_escaped(out, stage->title);
    dsc_put_format(out, "</title>\n%s<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
                   STYLE);
    put_text(out, "title", 20, 32, stage->title);
    draw_stations(stage, bottom);

    int top = ROWS_TOP;
    for (size_t i = 0; i < diagram->count; i++) {
        const struct diagram_row *row = &diagram->rows[i];
        int y = top + row_height(row) / 2;
        put_time(stage, "time", TIME_RIGHT, y + 4, row->t_ms);
        (row->kind == EVENT_SEND ? draw_signal : draw_note)(stage, row, y);
        put_text(out, "clause", clause_x, y + 4, row->clause);
        top += row_height(row);
        dsc_queue_record(out);
    }
    draw_legend(out, bottom + LEGEND_HEIGHT / 2);
    dsc_put(out, "</svg>\n");
    dsc_queue_record(out);
}
