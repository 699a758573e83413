/* One record of a CSV file, cut into its cells. */
#ifndef DSCDEC_CELLS_H
#define DSCDEC_CELLS_H

#include "base/buffer.h"

enum { CELLS_MAX = 64 };

struct cells {
    struct dsc_buffer text;
    size_t count;        /* any beyond CELLS_MAX are left out */
    char *at[CELLS_MAX]; /* unquoted and trimmed */
};

/* False when the record ends inside quotation marks; the cells then hold what there is. */
bool cells_split(struct cells *cells, const char *record, char separator);

#endif
