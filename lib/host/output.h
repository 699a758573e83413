/* Records on standard output. A record is never split between writes, so the lines of programs
 * that append to one log or share one pipe do not interleave. The first record that is appended
 * to half a line starts a new one. A write that fails ends the program
 * with a message and DSC_EXIT_FAILED; a closed pipe ends it by SIGPIPE, like any filter. */
#ifndef DSC_HOST_OUTPUT_H
#define DSC_HOST_OUTPUT_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stddef.h>

/* Writes the record, which holds its own line ending, at once; then empties the buffer. */
void dsc_write_record(struct dsc_buffer *record);

/* The same for a program whose next record is ready without waiting: neighbours may share a
 * write. host/input.h flushes before it reads, so a filter never sits on a record. */
void dsc_queue_record(struct dsc_buffer *record);
void dsc_flush_records(void);

/* Every byte, however many writes it takes; or false, with errno set. */
bool dsc_write_all(int fd, const void *bytes, size_t count);

/* Whether standard output is a terminal whose user wants colour (no-color.org). */
bool dsc_output_wants_colour(void);

/* Ends main(): flushes these records and stdio's, and returns the exit status. */
int dsc_finish(void);

#endif
