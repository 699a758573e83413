/* Push to talk: keeps a radio keyed while the sound card may be playing a call. A failure is
 * reported and ends the program. */
#ifndef DSCMOD_PTT_H
#define DSCMOD_PTT_H

#include "samples/sound_card.h"

struct ptt;

/* `address` is rigctld's. The program must not have started any thread yet. */
struct ptt *ptt_create(const char *address);
void ptt_destroy(struct ptt *ptt);

/* Says whether the radio must be keyed for the next frames that go to the card. */
void ptt_plan(struct ptt *ptt, size_t frames, bool keyed);

/* Keys or releases the radio. Call it many times a second. */
void ptt_follow(struct ptt *ptt, struct dsc_card_progress progress);

/* Whether the radio is keyed, or is planned to be. */
bool ptt_is_busy(const struct ptt *ptt);

#endif
