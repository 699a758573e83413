/* What the libFuzzer targets share. Beyond the sanitizers' checks, each states with REQUIRE what
 * must hold for any input. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "text/lines.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The stack trace names the line. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

/* Reads as zeros once it is used up. */
struct supply {
    const uint8_t *next;
    size_t left;
};

static inline uint8_t take_byte(struct supply *supply)
{
    if (supply->left == 0)
        return 0;
    supply->left--;
    return *supply->next++;
}

/* In memory of its exact size, so that a step past its end is caught. */
static inline char *exact_copy(const char *text)
{
    char *copy = strdup(text);
    REQUIRE(copy);
    return copy;
}

typedef void line_visitor(void *context, char *text);

static inline void visit_line(const struct dsc_line *line, line_visitor *visit, void *context)
{
    if (line->fault != DSC_LINE_INTACT)
        return;
    REQUIRE(strlen(line->text) == line->length);
    char *text = exact_copy(line->text);
    visit(context, text);
    free(text);
}

/* The lines that a program would get from these bytes, if they came `piece` at a time. */
static inline void each_line(const uint8_t *data, size_t size, size_t piece, line_visitor *visit,
                             void *context)
{
    struct dsc_lines *lines = dsc_lines_create();
    struct dsc_line line;
    REQUIRE(lines);
    for (size_t done = 0; done < size; done += piece) {
        const char *start = (const char *)data + done;
        struct dsc_bytes bytes = { start, start + (piece < size - done ? piece : size - done) };
        while (dsc_lines_take(lines, &bytes, &line))
            visit_line(&line, visit, context);
    }
    while (dsc_lines_finish(lines, &line))
        visit_line(&line, visit, context);
    dsc_lines_destroy(lines);
}

#endif
