/* A limit on a library call that can hang for ever, as PortAudio's do when a sound server has. */
#ifndef DSC_HOST_WATCHDOG_H
#define DSC_HOST_WATCHDOG_H

#include <stdint.h>

/* Unless it is called off in time, the program says `name: problem` and ends with DSC_EXIT_FAILED.
 * A program may start it once, and the strings must last. */
void dsc_watchdog_start(int64_t limit_ms, const char *name, const char *problem);
void dsc_watchdog_call_off(void);

#endif
