/* Finds where a transmission's bit clock, phase or level jumps. */
#ifndef DSCDEMOD_ESTIMATE_SLIPS_H
#define DSCDEMOD_ESTIMATE_SLIPS_H

#include "dscdemod/receiver/estimate/timing.h"

/* Follows the characters' timing from `anchor`, which is on the track, to `end`. The alignment
 * leaves each of the `heard` characters in its place, and has a join wherever the clock jumps. */
void slips_follow_clock(const struct timing *timing, const struct channel *channel,
                        const struct track *track, size_t anchor, size_t end, size_t heard,
                        struct alignment *alignment);

/* True if the timing that was followed is too far from any straight line. */
bool slips_clock_wanders(const struct alignment *alignment);

/* True, with the place, if a signal that otherwise holds its phase and level jumps in either.
 * `frame` is what it is thought to say. */
bool slips_find_phase_jump(const struct observation *observation, struct tone_frequencies tones,
                           const struct dsc_frame *frame, struct join *join);

/* True, with the place, if a few characters before `end` are silent and the signal then goes on. */
bool slips_find_silence(const struct observation *observation, size_t end, struct join *join);

#endif
