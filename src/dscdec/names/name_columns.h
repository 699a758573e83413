/* Which columns of a list hold the MMSI and the name: by the header, in the languages of Europe,
 * and by what the cells hold. */
#ifndef DSCDEC_NAMES_NAME_COLUMNS_H
#define DSCDEC_NAMES_NAME_COLUMNS_H

#include "base/problem.h"
#include "text/csv_cells.h"

struct name_columns {
    size_t mmsi, name;
    bool mmsi_guessed, name_guessed; /* another column had a claim too */
};

/* As a spreadsheet may have saved it. */
bool read_listed_mmsi(const char *cell, uint32_t *mmsi, struct dsc_buffer *problem);

bool holds_mmsi(const struct dsc_cells *cells, size_t column);

/* `header` may have no cells. The first of the rows has an MMSI, and some other cell. */
struct name_columns choose_name_columns(const struct dsc_cells *header,
                                        const struct dsc_cells *rows, size_t row_count);

#endif
