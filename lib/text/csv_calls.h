/* The CSV that dscdec writes, read back as pairs, also after a spreadsheet has saved it: with
 * another separator, its columns moved or removed, and its numbers and times in other forms. */
#ifndef DSC_TEXT_CSV_CALLS_H
#define DSC_TEXT_CSV_CALLS_H

#include "text/call_keys.h"
#include "text/csv_cells.h"
#include "text/pairs.h"

enum { DSC_CSV_COLUMN_COUNT = 52, DSC_CSV_ROW_LINES_MAX = 32 };

extern const char *const dsc_csv_columns[DSC_CSV_COLUMN_COUNT];

/* Zeroed, it is ready for a file. */
struct dsc_csv {
    char separator;   /* 0 until a header has been read, or a row that has every column */
    size_t row_lines; /* so far, while a quoted cell runs on over lines */

    struct dsc_cells header;
    size_t type_column, eos_column; /* DSC_CELLS_MAX when there is none */
    struct dsc_buffer row;
    struct dsc_cells cells;
    struct dsc_buffer time;
    char utc[sizeof "14:05"];
    char restored[DSC_KEYS_MAX][DSC_VALUE_SIZE];
};

enum dsc_csv_line {
    DSC_CSV_NOT_CSV,
    DSC_CSV_HEADER,
    DSC_CSV_NO_ROW, /* an empty one, or part of one */
    DSC_CSV_ROW,
    DSC_CSV_BAD_ROW,
};

/* To be asked first of each line. True, with the problem, when the line is a new row though the
 * last is still open: a stray quotation mark must not swallow the rows that follow it. */
bool dsc_csv_breaks_off(struct dsc_csv *csv, const char *line, struct dsc_buffer *problem);

/* For a row, `pairs` gets the cells that are not empty, which last until the next line. */
enum dsc_csv_line dsc_csv_take_line(struct dsc_csv *csv, const char *line, struct dsc_pairs *pairs,
                                    struct dsc_buffer *problem);

/* Makes a row a whole description. Its `symbols` give the keys that have no column, and the digits
 * that a spreadsheet has dropped from a number; a cell that was edited stands. */
bool dsc_csv_restore(struct dsc_csv *csv, struct dsc_pairs *pairs, struct dsc_buffer *problem);

/* Frees what it holds and makes it ready for another file. False when a row was left open. */
bool dsc_csv_end_file(struct dsc_csv *csv, struct dsc_buffer *problem);

#endif
