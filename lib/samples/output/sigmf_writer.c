#include "samples/output/sigmf_writer.h"

#include "base/json_writer.h"
#include "host/diagnostics.h"
#include "host/output.h"
#include "samples/output/staged_file.h"

#include <errno.h>
#include <stdlib.h>

struct dsc_sigmf_writer {
    const char *path;
    struct dsc_staged_file file;
    double dial_hz;
    bool annotated;
    struct dsc_buffer text;
};

static _Noreturn void give_up(const struct dsc_sigmf_writer *writer)
{
    dsc_die(DSC_EXIT_FAILED, "%s: %s", writer->path, strerror(errno));
}

static void write_text(struct dsc_sigmf_writer *writer)
{
    if (writer->text.failed)
        dsc_need_memory(NULL);
    if (!dsc_write_all(writer->file.fd, writer->text.data, writer->text.length))
        give_up(writer);
    dsc_buffer_clear(&writer->text);
}

struct dsc_sigmf_writer *dsc_sigmf_writer_create(const char *path, struct dsc_sigmf_capture capture)
{
    struct dsc_sigmf_writer *writer = dsc_need_memory(calloc(1, sizeof *writer));
    writer->path = path;
    writer->dial_hz = capture.has_dial ? capture.dial_hz : 0;
    if (!dsc_staged_open(&writer->file, path))
        give_up(writer);

    struct dsc_buffer *out = &writer->text;
    dsc_json_begin_object(out, NULL);
    dsc_json_begin_object(out, "global");
    dsc_json_string(out, "core:datatype", dsc_sigmf_datatype(capture.format));
    dsc_json_integer(out, "core:sample_rate", capture.rate_hz);
    dsc_json_string(out, "core:version", "1.2.0");
    dsc_json_string(out, "core:recorder", "dsc-tools " DSC_VERSION);
    dsc_json_string(out, "core:description", "Synthesised Digital Selective Calling (ITU-R M.493)");
    dsc_json_end_object(out);
    dsc_json_begin_array(out, "captures");
    dsc_json_begin_object(out, NULL);
    dsc_json_integer(out, "core:sample_start", 0);
    if (capture.has_dial)
        dsc_json_decimal(out, "core:frequency", capture.dial_hz, 3);
    dsc_json_end_object(out);
    dsc_json_end_array(out);
    dsc_json_begin_array(out, "annotations");
    write_text(writer);
    return writer;
}

/* Each has a line of its own, and is written at once, so that memory stays flat. */
void dsc_sigmf_annotate(struct dsc_sigmf_writer *writer, const struct dsc_annotation *annotation)
{
    struct dsc_buffer *out = &writer->text;
    dsc_put(out, writer->annotated ? ",\n" : "\n");
    write_text(writer);
    writer->annotated = true;

    dsc_json_begin_object(out, NULL);
    dsc_json_integer(out, "core:sample_start", (int64_t)annotation->first_frame);
    dsc_json_integer(out, "core:sample_count", (int64_t)annotation->frames);
    dsc_json_decimal(out, "core:freq_lower_edge", writer->dial_hz + annotation->lowest_hz, 3);
    dsc_json_decimal(out, "core:freq_upper_edge", writer->dial_hz + annotation->highest_hz, 3);
    dsc_json_string(out, "core:label", annotation->label);
    if (annotation->comment != NULL)
        dsc_json_string(out, "core:comment", annotation->comment);
    dsc_json_end_object(out);
}

void dsc_sigmf_writer_destroy(struct dsc_sigmf_writer *writer, bool keep)
{
    dsc_json_end_array(&writer->text);
    dsc_json_end_line(&writer->text);
    write_text(writer);
    if (!dsc_staged_close(&writer->file, keep))
        give_up(writer);
    dsc_buffer_free(&writer->text);
    free(writer);
}
