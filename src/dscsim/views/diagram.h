/* A run as the rows of a sequence diagram. A signal and its reception share one row, and so do the
 * alerts of an attempt. */
#ifndef DSCSIM_VIEWS_DIAGRAM_H
#define DSCSIM_VIEWS_DIAGRAM_H

#include "dscsim/views/views.h"

enum { ROW_TEXT_SIZE = 128 };

struct diagram_row {
    int64_t t_ms;
    int station;
    enum event_kind kind;
    const char *clause;
    char text[ROW_TEXT_SIZE];

    /* Of EVENT_SEND. */
    char frequency[ROW_TEXT_SIZE / 4];
    bool is_speech;
    int32_t hz;
    int alerts, frequencies, lost; /* of an attempt */
    unsigned reached, missed;      /* 1 << index for each station */
    int64_t arrival_ms;
};

struct diagram {
    struct diagram_row *rows;
    size_t count, capacity;
    size_t sending[CAST_MAX]; /* each station's latest EVENT_SEND */
};

void diagram_draw(struct stage *stage);

#endif
