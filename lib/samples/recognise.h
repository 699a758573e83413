/* Which reader a medium needs: by its content first, then by its name and by what the user said. */
#ifndef DSC_SAMPLES_RECOGNISE_H
#define DSC_SAMPLES_RECOGNISE_H

#include "samples/medium.h"

/* NULL with no `problem` means a file that is no recording, where only recordings are wanted. */
struct dsc_part *dsc_open_first_part(struct dsc_medium *medium, struct dsc_buffer *problem);

/* The next of several joined files; NULL at the end. What cannot be read on the way is reported. */
struct dsc_part *dsc_open_next_part(struct dsc_medium *medium);

#endif
