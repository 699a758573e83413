/* Every form that dscdec reads, through every form that it writes a line for. */
#include "fuzz_file.h"

#include "dscdec/formats/formats.h"
#include "dscdec/intake.h"
#include "dscdec/transmitter_rules.h"

static void parse_and_write(void *context, struct decoded_line *decoded, struct dsc_place place)
{
    static const struct format *const writers[] = { &explanation_format, &csv_format, &nmea_format,
                                                    &yadd_format };
    if (decoded->line.heartbeat)
        return;
    struct output scratch = { 0 };
    decoded_parse(decoded, place.line % 2 ? DSC_EDITION_EITHER : DSC_EDITION_16, DSC_CLASS_ANY);
    const struct dsc_parsed *parsed = &decoded->parsed;
    REQUIRE((parsed->status == DSC_STATUS_OK) == (parsed->problems.count == 0));
    REQUIRE(!decoded->omitted.check_failed || parsed->status == DSC_STATUS_DAMAGED);

    /* Nothing is shown of a field that the input did not carry. */
    for (enum dsc_field field = DSC_FIELD_FORMAT; field < DSC_FIELD_COUNT; field++)
        REQUIRE(decoded_carries(decoded, field) || !dsc_span_of(&parsed->spans, field));
    for (size_t i = 0; i < DSC_COUNT(writers); i++)
        writers[i]->write(&scratch, decoded);
    transmitter_put_faults(&scratch.text, decoded);
    dsc_buffer_free(&scratch.text);
    if (decoded_has_symbols(decoded))
        json_format.write(context, decoded);
}

static size_t count_lines(struct dsc_buffer *text)
{
    size_t count = 0;
    for (const char *next = dsc_buffer_text(text); (next = strchr(next, '\n')); next++)
        count++;
    return count;
}

/* Gives the JSON of the calls that have symbols. */
static struct output read_log(const void *bytes, size_t size)
{
    struct output json = { 0 };
    struct memory_file file = open_memory_file(bytes, size);
    intake_read(&(char *){ file.path }, 1, parse_and_write, NULL, &json);
    close(file.fd);
    return json;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct output first = read_log(data, size);
    struct output second = read_log(dsc_buffer_text(&first.text), first.text.length);
    REQUIRE(count_lines(&first.text) == count_lines(&second.text));
    dsc_buffer_free(&first.text);
    dsc_buffer_free(&second.text);
    return 0;
}
