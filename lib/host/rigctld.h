/* A radio's push-to-talk, through Hamlib's rigctld. A failure is reported and ends the program.
 * However the program ends, even by SIGKILL, a radio that it keyed is released. */
#ifndef DSC_HOST_RIGCTLD_H
#define DSC_HOST_RIGCTLD_H

#include <stdbool.h>

struct dsc_rigctld;

/* HOST:PORT, with an IPv6 address in brackets. */
bool dsc_is_rigctld_address(const char *address);

/* One at a time. It forks, so the program must not have started any thread yet. */
struct dsc_rigctld *dsc_rigctld_create(const char *address);
void dsc_rigctld_destroy(struct dsc_rigctld *rig);

/* While the radio is keyed this must be said again and again: after three seconds without it, the
 * program is taken to have hung, and the radio is released. */
void dsc_rigctld_key(struct dsc_rigctld *rig, bool keyed);

#endif
