/* Bytes in any encoding, to lines, to symbols and attributes, and back. */
#include "fuzz.h"

#include "base/utf8.h"
#include "text/symbol_line.h"
#include "text/torn/torn.h"

/* False, with a reason, unless it is a symbol line. */
static bool rewrite(char *text, struct dsc_buffer *out)
{
    struct dsc_symbol_line line;
    struct dsc_buffer problem = { 0 };
    const enum dsc_parse_result result = dsc_parse_symbol_line(text, &line, &problem);
    REQUIRE((result == DSC_PARSED_BADLY) == (problem.length > 0));
    dsc_buffer_free(&problem);
    if (result != DSC_PARSED)
        return false;
    dsc_put_symbol_line(out, &line);
    REQUIRE(strcspn(dsc_buffer_text(out), "\r\n") == out->length - 1);
    out->length--;
    return true;
}

/* Whatever is written can be read, and is then written the same. */
static void check_line(void *transcript, char *text)
{
    struct dsc_buffer first = { 0 };
    struct dsc_buffer second = { 0 };
    REQUIRE(dsc_is_utf8(text));
    dsc_put_format(transcript, "%s\n", text);
    if (rewrite(text, &first)) {
        char *written = exact_copy(dsc_buffer_text(&first));
        REQUIRE(rewrite(written, &second));
        REQUIRE(strcmp(dsc_buffer_text(&first), dsc_buffer_text(&second)) == 0);
        free(written);
    }
    dsc_buffer_free(&first);
    dsc_buffer_free(&second);
}

/* A seam lies within its line, and trimming a half adds nothing to it. */
static void check_seams(void *context, char *text)
{
    (void)context;
    char *line = exact_copy(text);
    const size_t seam = dsc_find_seam(&(struct dsc_seams){ 0 }, line);
    REQUIRE(strcmp(line, text) == 0 && (seam == 0 || seam < strlen(text)));
    dsc_trim_half(line);
    REQUIRE(strncmp(line, text, strlen(line)) == 0);
    free(line);
}

static void note_line(void *transcript, char *text)
{
    dsc_put_format(transcript, "%s\n", text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct dsc_buffer whole = { 0 };
    struct dsc_buffer dribbled = { 0 };
    each_line(data, size, size, check_line, &whole);
    each_line(data, size, size, check_seams, NULL);
    each_line(data, size, 1 + size % 7, note_line, &dribbled);
    REQUIRE(strcmp(dsc_buffer_text(&whole), dsc_buffer_text(&dribbled)) == 0);
    dsc_buffer_free(&whole);
    dsc_buffer_free(&dribbled);
    return 0;
}
