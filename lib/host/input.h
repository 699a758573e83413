/* Lines of text from FILE... in turn, in any encoding that text/lines.h knows. A file that cannot
 * be read (DSC_EXIT_USAGE) or a line that cannot (DSC_EXIT_REFUSED) is reported and passed over.
 * A line that is torn (text/torn/torn.h) or holds NULs gets a warning, and comes in pieces.
 * A serial port is made raw, and no noise on it ends the input.
 * After dsc_catch_stop_signals(), a stop signal ends the input. */
#ifndef DSC_HOST_INPUT_H
#define DSC_HOST_INPUT_H

#include "host/diagnostics.h"
#include "text/symbol_line.h"

struct dsc_input;

/* No paths at all, like the path `-`, mean standard input. `paths` must outlive the input. */
struct dsc_input *dsc_input_create(char *const *paths, size_t count);
void dsc_input_destroy(struct dsc_input *input);

/* The next line in UTF-8, without its ending; the caller may change it, and keep it until the next
 * read. NULL after the last, and at the deadline. */
char *dsc_input_line(struct dsc_input *input);

/* The same, but a line past the limit comes in parts, unless the caller refuses the rest. */
char *dsc_input_part(struct dsc_input *input, bool *continues);
void dsc_input_refuse_long_line(struct dsc_input *input);

/* For input that is no log of calls, such as a list of names: its lines are never cut at a seam. */
void dsc_input_rule_out_seams(struct dsc_input *input);

/* The next call or alarm signal, having passed over heartbeats and reported any bad lines. False
 * after the last, and at the deadline. */
bool dsc_input_symbol_line(struct dsc_input *input, struct dsc_symbol_line *line);

/* Where the latest line stands. Its `file` is the same pointer for all the lines of a file. */
struct dsc_place dsc_input_place(const struct dsc_input *input);

/* For a program with timers: reads give up at this dsc_monotonic_ms(), keeping any part of a line
 * for later. There is at first no deadline, which is INT64_MAX. */
void dsc_input_set_deadline(struct dsc_input *input, int64_t deadline_ms);

/* Tells the end from a deadline. */
bool dsc_input_ended(const struct dsc_input *input);

/* The files that could not be opened, or were given up before their end. */
struct dsc_abandoned {
    size_t count;
    struct dsc_place first; /* the last line that was read of the first of them, which may be 0 */
};

struct dsc_abandoned dsc_input_abandoned(const struct dsc_input *input);

#endif
