/* The one way to return a message. A function that can refuse its input is false when it does, and
 * says why in its last argument, `problem`: an empty buffer, or NULL if the reason is not wanted.
 *
 *     if (!dsc_position_read(text, &position, problem))
 *         return dsc_blame(problem, "position: ");
 */
#ifndef DSC_BASE_PROBLEM_H
#define DSC_BASE_PROBLEM_H

#include "base/buffer.h"

/* Both are false. They are macros so that the compiler and the analyser can see it. */

/* Gives the cause, or adds to it. */
#define dsc_complain(problem, ...) (dsc_problem_append(problem, __VA_ARGS__), false)

/* Puts the place before a cause that has been given. */
#define dsc_blame(problem, ...) (dsc_problem_prepend(problem, __VA_ARGS__), false)

DSC_PRINTF(2) void dsc_problem_append(struct dsc_buffer *problem, const char *format, ...);
DSC_PRINTF(2) void dsc_problem_prepend(struct dsc_buffer *problem, const char *format, ...);

#endif
