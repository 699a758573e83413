/* Where the operator's commands come from, and where the replies go: a terminal; or else a FIFO or
 * a file, with standard error. */
#ifndef DSCSIM_LIVE_CONSOLE_H
#define DSCSIM_LIVE_CONSOLE_H

#include "base/buffer.h"
#include "host/diagnostics.h"

struct console;

/* A file that cannot be opened ends the program. */
struct console *console_create(const char *path);
void console_destroy(struct console *console);

bool console_is_terminal(const struct console *console);

/* The next line, which the caller may change; NULL when none is ready. It never waits. */
char *console_line(struct console *console, int64_t now_ms);
struct dsc_place console_place(const struct console *console);

/* What to wait on for more, or -1. */
int console_fd(const struct console *console);

/* From when the operator counts as gone; INT64_MAX while there is one. */
int64_t console_gone_ms(const struct console *console);

/* Writes whole lines, and empties the buffer. */
void console_show(struct console *console, struct dsc_buffer *text);

#endif
