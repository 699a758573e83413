/* The two clocks: one to stamp events with, one to measure waits by. */
#ifndef DSC_HOST_CLOCK_H
#define DSC_HOST_CLOCK_H

#include <stdint.h>

/* Since 1970. It jumps when the system's time is set. */
int64_t dsc_utc_now_ms(void);

/* Since some moment in the past. It never jumps. */
int64_t dsc_monotonic_ms(void);

#endif
