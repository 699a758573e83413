/* Characters in the order in which they are sent (link/frame.h), back to a call: finds where it
 * begins and ends, and combines the DX and RX copies of each symbol. */
#ifndef DSCDEC_READERS_ON_AIR_H
#define DSCDEC_READERS_ON_AIR_H

#include "text/symbol_line.h"

/* Character i is at[i * stride]. Those outside the run count as lost. */
struct characters {
    const dsc_symbol *at;
    ptrdiff_t count;
    ptrdiff_t stride;
};

/* So many phasing characters do not come by chance. */
enum { PHASING_CONCLUSIVE = 6 };

/* The number of phasing characters before a call whose first format specifier is at `start`; 0 if
 * phasing is not achieved (M.493 3.3). */
int on_air_phasing(const struct characters *run, ptrdiff_t start);

/* Whether the characters from `start` on come twice, as those of a call do. */
bool on_air_repeats(const struct characters *run, ptrdiff_t start);

/* Sets the symbols, and `repaired` if any were. Returns the place after the call. */
ptrdiff_t on_air_read(const struct characters *run, ptrdiff_t start, struct dsc_symbol_line *line);

#endif
