/* Bytes in, lines of UTF-8 out, however the bytes are split and whatever wrote them: UTF-8 or
 * UTF-16 with or without a byte-order mark, or Windows-1252; LF, CR LF or CR. A line comes out as
 * soon as its end is in. host/input.h joins this to files.
 *
 * UTF-16 without a mark is known by its first few characters, and lines wait for those.
 *
 * A line of more than DSC_LINE_MAX_BYTES comes out in parts, which end between characters. But
 * runs of NULs are first made shorter, as long as they are less than 64 times that limit. */
#ifndef DSC_TEXT_LINES_H
#define DSC_TEXT_LINES_H

#include <stdbool.h>
#include <stddef.h>

enum { DSC_LINE_MAX_BYTES = 1 << 20 };

enum dsc_line_fault {
    DSC_LINE_INTACT,
    DSC_LINE_HAS_NULS, /* and is otherwise text, as after a power cut; `length` counts them */
    DSC_LINE_NOT_TEXT, /* NULs among other control bytes, or bytes that are not in the encoding */
    DSC_LINE_NO_MEMORY,
};

struct dsc_line {
    enum dsc_line_fault fault;
    char *text;    /* without its ending; the caller may change it; valid until the next line */
    size_t length; /* if the line is not text, these are its bytes as they came */
    unsigned long number; /* from 1 */
    bool continues;       /* this is a part, and not the last */
};

struct dsc_bytes {
    const char *next;
    const char *end;
};

struct dsc_lines;

/* NULL when memory runs out. */
struct dsc_lines *dsc_lines_create(void);
void dsc_lines_destroy(struct dsc_lines *lines);

/* Before the first byte: this is not UTF-16, whatever its opening may look like. */
void dsc_lines_rule_out_utf16(struct dsc_lines *lines);

/* Consumes `bytes` up to the end of a line. False when they ran out first. */
bool dsc_lines_take(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line);

/* At the end of the input: gives the next line that is left, though it has no ending. */
bool dsc_lines_finish(struct dsc_lines *lines, struct dsc_line *line);

#endif
