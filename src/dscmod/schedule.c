#include "dscmod/schedule.h"

#include "call/attempt.h"
#include "call/codes.h"

#include <math.h>

static const double LEAD_DEFAULT_S = 0.25, GAP_DEFAULT_S = 0.5;

/* at= is written to the millisecond, so calls that touch may seem not quite to. */
static const double TOUCHING_S = 0.00051;

/* A card may hold back this much, and a radio stays keyed for as long as a call might be in it. */
static const double PTT_HANG_S = 1;

void schedule_init(struct schedule *schedule, const struct mod_options *options)
{
    const bool calls = options->signal == SIGNAL_CALLS;
    const double gap_s =
        GAP_DEFAULT_S + (options->ptt != NULL ? PTT_HANG_S + options->ptt_lead_s : 0);
    *schedule = (struct schedule){
        .free_s = options->lead_s.known ? options->lead_s.value : calls * LEAD_DEFAULT_S,
        .gap_s = options->gap_s.known ? options->gap_s.value : calls * gap_s,
        .joins_attempts = !options->gap_s.known,
        .last_end_s = -1,
    };
}

static bool continues_attempt(const struct schedule *schedule, const struct dsc_symbol_line *line)
{
    const struct dsc_symbols *call = &line->sequence.call;
    return call->count > 0 && call->at[0] == DSC_FORMAT_DISTRESS &&
           schedule->repeats < DSC_ALERTS_IN_ATTEMPT &&
           dsc_symbols_equal(call, &schedule->last_call);
}

double schedule_wish_s(const struct schedule *schedule, const struct dsc_symbol_line *line)
{
    if (line->attributes.at_s.known) {
        const double at_s = fmax(line->attributes.at_s.value, 0);
        return fabs(at_s - schedule->last_end_s) < TOUCHING_S ? schedule->last_end_s : at_s;
    }
    if (schedule->joins_attempts && continues_attempt(schedule, line))
        return schedule->last_end_s;
    return schedule->free_s;
}

void schedule_place(struct schedule *schedule, const struct dsc_symbol_line *line, double start_s,
                    struct burst *burst)
{
    burst->start_s = start_s;
    if (start_s == schedule->last_end_s)
        burst->start_turns = schedule->last_end_turns;

    schedule->repeats = continues_attempt(schedule, line) ? schedule->repeats + 1 : 1;
    schedule->last_call = line->sequence.call;
    schedule->last_end_s = burst_end_s(burst);
    schedule->last_end_turns = burst->content == BURST_CALL ? burst_end_turns(burst) : 0;
    schedule->free_s = fmax(schedule->free_s, schedule->last_end_s + schedule->gap_s);
}
