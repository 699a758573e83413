/* Messages on standard error, and the exit status that they add up to. Each message is one line,
 * `program: what is wrong`, with no control characters whatever its arguments held. */
#ifndef DSC_HOST_DIAGNOSTICS_H
#define DSC_HOST_DIAGNOSTICS_H

#include "base/buffer.h"

enum dsc_exit {
    DSC_EXIT_OK = 0,
    DSC_EXIT_REFUSED = 1, /* some input was refused, or a check found a breach */
    DSC_EXIT_USAGE = 2,   /* wrong usage, or an input that cannot be opened or recognised */
    DSC_EXIT_FAILED = 3,  /* a device, gpsd or the output failed */
};

/* Shown as `file:line: `; as `file: ` when the line is 0; not at all when the file is NULL. */
struct dsc_place {
    const char *file;
    unsigned long line;
    unsigned long object; /* which of the line's JSON objects, from 1; 0 to leave it unsaid */
    bool torn;            /* this is the first half of a torn line, which has had its warning */
};

/* dsc_arguments_start() does this. */
void dsc_set_program_name(const char *name);

/* From now on only these messages reach standard error. ALSA, JACK and libmpg123 chatter there,
 * some from threads of their own, and cron would mail it. */
void dsc_hush_libraries(void);

/* One line that replaces the last, on a terminal only. A message clears it first. */
bool dsc_messages_reach_terminal(void);
void dsc_show_progress(const char *text);
void dsc_clear_progress(void);

/* These leave the exit status alone. */
DSC_PRINTF(1) void dsc_warn(const char *format, ...);
DSC_PRINTF(2) void dsc_warn_at(struct dsc_place place, const char *format, ...);

/* A bad line, after which the others are still processed: DSC_EXIT_REFUSED. A torn half is
 * expected to be bad, so nothing more is said of one. */
DSC_PRINTF(2) void dsc_refuse(struct dsc_place place, const char *format, ...);

/* Any other failure that the program outlives. */
DSC_PRINTF(2) void dsc_fail(enum dsc_exit status, const char *format, ...);

/* These exit. A usage error also points to --help. */
DSC_PRINTF(2) _Noreturn void dsc_die(enum dsc_exit status, const char *format, ...);
DSC_PRINTF(1) _Noreturn void dsc_usage_error(const char *format, ...);

/* Returns `allocation`, or exits if it is NULL. */
__attribute__((returns_nonnull)) void *dsc_need_memory(void *allocation);

/* For a breach that was reported on standard output. */
void dsc_raise_exit_status(enum dsc_exit status);

/* The gravest status so far. main() returns it by way of dsc_finish(), in host/output.h. */
enum dsc_exit dsc_exit_status(void);

#endif
