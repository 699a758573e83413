/* When each burst starts. It does no I/O. */
#ifndef DSCMOD_SCHEDULE_H
#define DSCMOD_SCHEDULE_H

#include "dscmod/options.h"
#include "text/symbol_line.h"

struct schedule {
    double gap_s;
    bool joins_attempts;
    double free_s; /* the end of the gap after everything so far */

    /* The burst before. */
    struct dsc_symbols last_call;
    int repeats;
    double last_end_s;
    double last_end_turns;
};

void schedule_init(struct schedule *schedule, const struct mod_options *options);

/* Where the line asks to be: at its at=, or else after all the others. */
double schedule_wish_s(const struct schedule *schedule, const struct dsc_symbol_line *line);

/* Gives the burst its start, and the phase of a call that it follows with no gap. */
void schedule_place(struct schedule *schedule, const struct dsc_symbol_line *line, double start_s,
                    struct burst *burst);

#endif
