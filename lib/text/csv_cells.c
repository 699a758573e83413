#include "text/csv_cells.h"

#include "base/utf8.h"

/* Copies up to the closing quotation mark, and returns what follows it; NULL if there is none. */
static const char *copy_quoted(struct dsc_buffer *text, const char *next)
{
    for (; *next != '\0'; next++) {
        if (*next == '"' && *++next != '"')
            return next;
        dsc_put_char(text, *next);
    }
    return NULL;
}

bool dsc_cells_split(struct dsc_cells *cells, const char *record, char separator)
{
    size_t starts[DSC_CELLS_MAX] = { 0 };
    dsc_buffer_clear(&cells->text);
    cells->count = 0;
    const char *next = record;
    do {
        if (cells->count < DSC_CELLS_MAX)
            starts[cells->count++] = cells->text.length;
        next += strspn(next, " ");
        if (*next == '"')
            next = copy_quoted(&cells->text, next + 1);
        while (next && *next != '\0' && *next != separator)
            dsc_put_char(&cells->text, *next++);
        dsc_put_char(&cells->text, '\0');
    } while (next && *next++ != '\0');

    if (cells->text.failed)
        cells->count = 0;
    for (size_t i = 0; i < cells->count; i++)
        cells->at[i] = dsc_trim(cells->text.data + starts[i]);
    return next != NULL;
}
