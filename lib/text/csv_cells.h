/* One record of a CSV file, cut into its cells. */
#ifndef DSC_TEXT_CSV_CELLS_H
#define DSC_TEXT_CSV_CELLS_H

#include "base/buffer.h"

enum { DSC_CELLS_MAX = 128 };

struct dsc_cells {
    struct dsc_buffer text;
    size_t count;            /* any beyond DSC_CELLS_MAX are left out */
    char *at[DSC_CELLS_MAX]; /* unquoted and trimmed */
};

/* False when the record ends inside quotation marks; the cells then hold what there is. */
bool dsc_cells_split(struct dsc_cells *cells, const char *record, char separator);

/* Empty past the last. */
static inline const char *dsc_cell(const struct dsc_cells *cells, size_t column)
{
    return column < cells->count ? cells->at[column] : "";
}

#endif
