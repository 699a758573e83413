/* Torn lines. When a writer dies in mid-line, the next record is appended to the half that it left:
 *
 *     120 120 00 23 20 00 10 108 23 5112 112 23 20 12 34 50 105 ... 127 19 band=vhf
 *                                    ^ the seam
 *
 * Such a line is read as two, so that neither part can borrow from the other. Each format's records
 * open in a way that nothing inside a sound record imitates, and that is how a seam is found. */
#ifndef DSC_TEXT_TORN_TORN_H
#define DSC_TEXT_TORN_TORN_H

#include <stdbool.h>
#include <stddef.h>

/* A longer line is not searched, which keeps the time linear. */
enum { DSC_TORN_LINE_MAX_BYTES = 1 << 16 };

/* What a file has shown of itself so far. Zeroed, it is ready for the first line. */
struct dsc_seams {
    bool other_columns; /* its CSV header is not the one that dscdec writes */
};

/* Where the first record begins that is not at the start of the line; 0 if there is none. */
size_t dsc_find_seam(struct dsc_seams *seams, const char *line);

/* Takes from the end of a half whatever the tear may have changed, since `freq_khz=84` is no
 * shorter way of saying 8414.5. A half of which nothing can be trusted becomes empty. */
void dsc_trim_half(char *half);

#endif
