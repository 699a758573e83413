/* --names: the user's list of MMSIs and names, as any spreadsheet saves it. */
#ifndef DSCDEC_NAMES_NAMES_H
#define DSCDEC_NAMES_NAMES_H

#include "base/buffer.h"

enum { NAMES_MAX = 2000000, NAME_MAX_BYTES = 200 };

struct names;

/* NULL when memory runs out. */
struct names *names_create(void);
void names_destroy(struct names *names);

/* Takes the next line of a file. False, with the reason in `problem`, for a bad one. */
bool names_add_line(struct names *names, const char *line, struct dsc_buffer *problem);

/* Ends a file and makes its names findable. False when the file as a whole is of no use. */
bool names_end_file(struct names *names, struct dsc_buffer *problem);

/* The last name that was listed for the MMSI, or NULL. */
const char *names_find(const struct names *names, uint32_t mmsi);

#endif
