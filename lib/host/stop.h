/* SIGINT and SIGTERM as a request to finish cleanly, and waits that the request cuts short. */
#ifndef DSC_HOST_STOP_H
#define DSC_HOST_STOP_H

#include <stdbool.h>

enum { DSC_WAIT_FOREVER = -1 };

enum dsc_wait { DSC_WAIT_READY, DSC_WAIT_TIMED_OUT, DSC_WAIT_STOPPED };

/* From now on the first such signal is only noted; the same signal again ends the program. */
void dsc_catch_stop_signals(void);

bool dsc_stop_requested(void);

/* Waits until a read of `fd` would not block. With an `fd` of -1 it just sleeps. */
enum dsc_wait dsc_wait_readable(int fd, int timeout_ms);

/* The same for whichever of two is first. */
enum dsc_wait dsc_wait_either_readable(int fd, int other_fd, int timeout_ms);

#endif
