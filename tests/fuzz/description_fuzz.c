/* Descriptions, as words or JSON, through the whole of dscenc. */
#include "call/complete.h"
#include "fuzz.h"

#include "call/encode.h"
#include "call/parse.h"
#include "call/validate.h"
#include "dscenc/answer.h"
#include "dscenc/descriptions.h"
#include "host/output.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static void encode_file(char *path, struct enc_options options)
{
    options.files = &path;
    options.file_count = 1;
    struct encoder encoder = { .options = &options };
    struct dsc_buffer answer = { 0 };
    if (options.reply)
        enc_prepare_answers(&encoder, &answer);
    enc_read_files(&encoder);
    dsc_flush_records();
    dsc_buffer_free(&answer);
    dsc_buffer_free(&encoder.problem);
    dsc_buffer_free(&encoder.record);
}

/* What the encoder finds valid, the decoder does too. */
static void check_valid_call(struct dsc_call *call)
{
    struct dsc_problems problems = { 0 };
    struct dsc_sequence sequence;
    struct dsc_parsed parsed;
    dsc_call_complete(call);
    if (!dsc_validate(call, DSC_EDITION_EITHER, DSC_CLASS_ANY, &problems) ||
        !dsc_encode(call, &sequence))
        return;
    dsc_parse(&sequence, call->band, &parsed);
    REQUIRE(parsed.status == DSC_STATUS_OK && parsed.expansion_status == DSC_STATUS_OK);
}

static void check_line(void *problem, char *text)
{
    struct dsc_pairs pairs;
    struct dsc_description description;
    dsc_buffer_clear(problem);
    if (!(*text == '{' ? dsc_pairs_from_json : dsc_pairs_from_words)(text, &pairs, problem) ||
        !dsc_parse_description(&pairs, &description, problem))
        REQUIRE(*dsc_buffer_text(problem) != '\0');
    else if (description.has_type && !description.alarm)
        check_valid_call(&description.call);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct enc_options modes[] = {
        { .attempt = SINGLE_FREQUENCY_ATTEMPT },
        { .attempt = MULTI_FREQUENCY_ATTEMPT, .band = DSC_BAND_HF },
        { .reply = true },
        { .reply = true, .unable = DSC_TC2_BUSY },
        { .equipment = DSC_CLASS_D },
    };
    char path[32];
    const int file = memfd_create("descriptions", 0);
    REQUIRE(file >= 0 && dsc_write_all(file, data, size));
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    dsc_set_program_name("dscenc");
    encode_file(path, (struct enc_options){ .force = true });
    encode_file(path, modes[size % DSC_COUNT(modes)]);
    close(file);

    struct dsc_buffer problem = { 0 };
    each_line(data, size, size, check_line, &problem);
    dsc_buffer_free(&problem);
    return 0;
}
