/* The ways to show a run on standard output. */
#ifndef DSCSIM_VIEWS_VIEWS_H
#define DSCSIM_VIEWS_VIEWS_H

#include "base/buffer.h"
#include "dscsim/engine/world.h"

/* The context of every view's functions. */
struct stage {
    const char *title;
    const struct cast *cast;
    const struct sim_settings *settings;
    int width; /* of the terminal, in columns; 0 for no limit */
    struct dsc_buffer out;
    struct dsc_buffer scratch;
    struct diagram *diagram; /* only the SVG view has to see the end before it can begin */
};

struct view {
    void (*begin)(struct stage *stage); /* may be NULL */
    void (*take)(void *stage, const struct sim_event *event);
};

extern const struct view TIMELINE_VIEW;
extern const struct view JSON_VIEW;
extern const struct view SYMBOLS_VIEW;
extern const struct view SVG_VIEW;
extern const struct view SCRIPT_VIEW;

#endif
