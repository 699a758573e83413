#include "dscsim/views/diagram.h"

#include "dscsim/views/event_text.h"
#include "host/diagnostics.h"

#include <stdio.h>
#include <stdlib.h>

static void begin(struct stage *stage)
{
    stage->diagram = dsc_need_memory(calloc(1, sizeof *stage->diagram));
}

static void move_text(struct dsc_buffer *from, char *to, size_t size)
{
    snprintf(to, size, "%s", dsc_buffer_text(from));
    dsc_buffer_clear(from);
}

static void add_row(struct stage *stage, const struct sim_event *event)
{
    struct diagram *diagram = stage->diagram;
    if (diagram->count == diagram->capacity) {
        diagram->capacity = 2 * diagram->capacity + 1;
        diagram->rows =
            dsc_need_memory(reallocarray(diagram->rows, diagram->capacity, sizeof *diagram->rows));
    }
    struct diagram_row *row = &diagram->rows[diagram->count];
    *row =
        (struct diagram_row){ event->t_ms, event->station, event->kind, .clause = event->clause };
    if (event->signal) {
        diagram->sending[event->station] = diagram->count;
        row->is_speech = event->signal->speech;
        row->hz = event->hz;
        row->alerts = row->frequencies = 1;
        row->lost = event->doomed;
        wording_put_frequency(&stage->scratch, event->hz);
        move_text(&stage->scratch, row->frequency, sizeof row->frequency);
        wording_put_signal(&stage->scratch, event->signal);
    } else {
        wording_put_event(&stage->scratch, event, WITH_NATURE);
    }
    move_text(&stage->scratch, row->text, sizeof row->text);
    diagram->count++;
}

static void add_alert(struct diagram_row *row, const struct sim_event *event)
{
    row->alerts++;
    row->frequencies += event->hz != row->hz;
    row->lost += event->doomed;
}

static void take(void *context, const struct sim_event *event)
{
    struct stage *stage = context;
    struct diagram *diagram = stage->diagram;
    if (event->kind == EVENT_SEND && event->signal->continues_attempt) {
        add_alert(&diagram->rows[diagram->sending[event->station]], event);
    } else if (!event->signal || event->kind == EVENT_SEND) {
        add_row(stage, event);
    } else {
        struct diagram_row *row = &diagram->rows[diagram->sending[event->signal->sender]];
        if (!row->reached)
            row->arrival_ms = event->t_ms;
        row->reached |= (unsigned)(event->kind == EVENT_RECEIVE) << event->station;
        row->missed |= (unsigned)(event->kind == EVENT_LOST) << event->station;
    }
    if (event->kind == EVENT_END) {
        diagram_draw(stage);
        free(diagram->rows);
        free(diagram);
        stage->diagram = NULL;
    }
}

const struct view SVG_VIEW = { begin, take };
