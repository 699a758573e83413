#include "samples/sdr/sigmf_reader.h"

#include "base/problem.h"
#include "base/timestamp.h"
#include "samples/raw_reader.h"
#include "samples/sdr/sigmf_meta.h"
#include "samples/sdr/tar.h"

#include <inttypes.h>
#include <stdlib.h>

/* Recordings in an archive. The search for each one's data may go through it all. */
enum { RECORDINGS_MAX = 1000 };

struct sigmf_reader {
    struct dsc_part part;
    struct dsc_medium *medium;
    struct dsc_sigmf_meta *meta;
    size_t frame_bytes;
    int64_t data_end;
    size_t capture;
    uint64_t frame;

    bool is_archive;
    int64_t next_entry;
    size_t recordings, data_files;
};

void dsc_put_sibling_path(struct dsc_buffer *sibling, const char *path, const char *extension)
{
    dsc_put_bytes(sibling, path, strlen(path) - strlen(dsc_extension_of(path)));
    dsc_put(sibling, extension);
}

static bool has_extension(const char *path, const char *extension)
{
    return strcmp(dsc_extension_of(path), extension) == 0;
}

/* Reads `size` bytes of metadata, or to the end if `size` is negative. */
static bool read_meta(struct sigmf_reader *sigmf, int64_t size, struct dsc_buffer *problem)
{
    const struct dsc_source_request *request = &sigmf->medium->request;
    const size_t wanted =
        size >= 0 && size <= DSC_SIGMF_META_MAX ? (size_t)size : DSC_SIGMF_META_MAX + 1;
    const uint8_t *text;
    size_t count = dsc_stream_peek(&sigmf->medium->stream, wanted, &text);
    count = count < wanted ? count : wanted;
    if (count > DSC_SIGMF_META_MAX)
        return dsc_complain(problem, "the metadata is longer than %d MiB",
                            DSC_SIGMF_META_MAX >> 20);
    dsc_sigmf_meta_destroy(sigmf->meta);
    sigmf->meta = dsc_sigmf_meta_create((const char *)text, count,
                                        request->has_format ? &request->format : NULL,
                                        request->given.rate_hz, problem);
    return sigmf->meta != NULL;
}

static void put_data_path(struct dsc_buffer *path, const char *meta_path,
                          const struct dsc_sigmf_meta *meta)
{
    if (meta->dataset == NULL) {
        dsc_put_sibling_path(path, meta_path, DSC_SIGMF_DATA);
        return;
    }
    dsc_put_bytes(path, meta_path, (size_t)(basename(meta_path) - meta_path));
    dsc_put(path, meta->dataset);
}

static void enter_capture(struct sigmf_reader *sigmf, size_t index)
{
    const struct dsc_sigmf_capture *capture = &sigmf->meta->captures[index];
    sigmf->capture = index;
    sigmf->frame = capture->first_frame;
    sigmf->part.facts = capture->facts;
    if (sigmf->medium->stream.position < INT64_MAX / 2)
        sigmf->medium->stream.position += (int64_t)capture->header_bytes;
    if (capture->has_bad_time)
        dsc_medium_report(sigmf->medium, DSC_EXIT_OK,
                          "the core:datetime at %.1f s is not used: it is not " DSC_TIMESTAMP_FORM,
                          sigmf->medium->heard_s);
    if (capture->after_loss)
        dsc_medium_report(sigmf->medium, DSC_EXIT_OK, "the recorder lost samples at %.1f s",
                          sigmf->medium->heard_s);
}

/* The stream is at the data, which has `size` bytes, or is a pipe if that is negative. */
static void enter_data(struct sigmf_reader *sigmf, int64_t size)
{
    const struct dsc_sigmf_meta *meta = sigmf->meta;
    sigmf->frame_bytes = dsc_pcm_sample_bytes(meta->encoding) * meta->captures[0].facts.channels;
    sigmf->data_end = size < 0
                          ? INT64_MAX
                          : sigmf->medium->stream.position + size - (int64_t)meta->trailing_bytes;
    enter_capture(sigmf, 0);
}

static uint64_t frames_left(const struct sigmf_reader *sigmf, uint64_t most)
{
    const int64_t bytes = sigmf->data_end - sigmf->medium->stream.position;
    uint64_t left = bytes > 0 ? (uint64_t)bytes / sigmf->frame_bytes : 0;
    if (sigmf->capture + 1 < sigmf->meta->capture_count) {
        const uint64_t claimed =
            sigmf->meta->captures[sigmf->capture + 1].first_frame - sigmf->frame;
        left = claimed < left ? claimed : left;
    }
    return left < most ? left : most;
}

static size_t read_sigmf(struct dsc_part *part, float *samples, size_t frames)
{
    struct sigmf_reader *sigmf = (struct sigmf_reader *)part;
    frames = (size_t)frames_left(sigmf, frames);
    if (frames > 0)
        frames = dsc_raw_read(&sigmf->medium->stream, sigmf->meta->encoding, part, samples, frames);
    sigmf->frame += frames;
    return frames;
}

static uint64_t skip_sigmf(struct dsc_part *part, uint64_t frames)
{
    struct sigmf_reader *sigmf = (struct sigmf_reader *)part;
    frames = dsc_raw_skip(&sigmf->medium->stream, sigmf->frame_bytes, frames_left(sigmf, frames));
    sigmf->frame += frames;
    return frames;
}

/* A file can be searched from its start; in a pipe the data must come after its metadata. */
static bool enter_recording(struct sigmf_reader *sigmf, const struct dsc_tar_entry *meta,
                            struct dsc_buffer *problem)
{
    struct dsc_byte_stream *stream = &sigmf->medium->stream;
    if (!read_meta(sigmf, meta->size, problem))
        return dsc_blame(problem, "%s: ", meta->name);
    struct dsc_buffer path = { 0 };
    put_data_path(&path, meta->name, sigmf->meta);
    struct dsc_tar_entry data = { .next = stream->is_file ? 0 : meta->next };
    bool found = false;
    while (!found && dsc_tar_find_file(stream, data.next, &data))
        found = strcmp(data.name, dsc_buffer_text(&path)) == 0;
    if (!stream->is_file)
        sigmf->next_entry = found ? data.next : stream->position;
    if (found)
        enter_data(sigmf, data.size);
    else
        dsc_problem_append(
            problem, "%s is not in the archive%s", dsc_buffer_text(&path),
            stream->is_file ? "" : " after its metadata, as a pipe needs it; name the file");
    dsc_buffer_free(&path);
    return found;
}

/* Reports the recordings that cannot be read, but for the last: that one's fault is in `problem`.
 */
static bool next_recording(struct sigmf_reader *sigmf, struct dsc_buffer *problem)
{
    struct dsc_tar_entry entry;
    while (dsc_tar_find_file(&sigmf->medium->stream, sigmf->next_entry, &entry)) {
        sigmf->next_entry = entry.next;
        if (strncmp(basename(entry.name), "._", 2) == 0) /* macOS adds one for each file */
            continue;
        sigmf->data_files += has_extension(entry.name, DSC_SIGMF_DATA);
        if (!has_extension(entry.name, DSC_SIGMF_META))
            continue;
        if (problem->length > 0)
            dsc_medium_report(sigmf->medium, DSC_EXIT_REFUSED, "%s", dsc_buffer_text(problem));
        dsc_buffer_clear(problem);
        if (++sigmf->recordings > RECORDINGS_MAX)
            return dsc_complain(problem, "only its first %d recordings are read", RECORDINGS_MAX);
        if (enter_recording(sigmf, &entry, problem))
            return true;
    }
    if (problem->length == 0 && sigmf->data_files > sigmf->recordings)
        return dsc_complain(problem,
                            "a ." DSC_SIGMF_DATA " in the archive has no ." DSC_SIGMF_META);
    return false;
}

static bool advance_sigmf(struct dsc_part *part)
{
    struct sigmf_reader *sigmf = (struct sigmf_reader *)part;
    const int64_t left = sigmf->data_end - sigmf->medium->stream.position;
    if (sigmf->capture + 1 < sigmf->meta->capture_count) {
        const uint64_t claimed = sigmf->meta->captures[sigmf->capture + 1].first_frame;
        if (sigmf->frame == claimed) {
            enter_capture(sigmf, sigmf->capture + 1);
            return true;
        }
        dsc_medium_report(sigmf->medium, DSC_EXIT_REFUSED,
                          "the data ends at sample %" PRIu64 ", but a capture begins at %" PRIu64,
                          sigmf->frame, claimed);
    } else if (left > 0 && sigmf->data_end != INT64_MAX) {
        const bool cut = left >= (int64_t)sigmf->frame_bytes;
        dsc_medium_report(
            sigmf->medium, cut ? DSC_EXIT_REFUSED : DSC_EXIT_OK,
            cut ? "the archive is cut short"
                : "the data ends inside a sample: it is cut short, or core:datatype is wrong");
    }
    struct dsc_buffer problem = { 0 };
    const bool more = sigmf->is_archive && next_recording(sigmf, &problem);
    if (problem.length > 0)
        dsc_medium_report(sigmf->medium, DSC_EXIT_REFUSED, "%s", dsc_buffer_text(&problem));
    dsc_buffer_free(&problem);
    return more;
}

static void destroy_sigmf(struct dsc_part *part)
{
    dsc_sigmf_meta_destroy(((struct sigmf_reader *)part)->meta);
    free(part);
}

static struct sigmf_reader *new_reader(struct dsc_medium *medium)
{
    static const struct dsc_part_reader reader = { read_sigmf, skip_sigmf, advance_sigmf,
                                                   destroy_sigmf };
    struct sigmf_reader *sigmf = dsc_need_memory(malloc(sizeof *sigmf));
    *sigmf = (struct sigmf_reader){ .part.reader = &reader, .medium = medium };
    return sigmf;
}

static bool open_pair(struct sigmf_reader *sigmf, struct dsc_buffer *other,
                      struct dsc_buffer *problem)
{
    struct dsc_medium *medium = sigmf->medium;
    if (has_extension(medium->path, DSC_SIGMF_DATA)) {
        dsc_put_sibling_path(other, medium->path, DSC_SIGMF_META);
        if (!dsc_medium_open(medium, dsc_buffer_text(other), problem) ||
            !read_meta(sigmf, -1, problem))
            return dsc_blame(problem, "its metadata, %s: ", dsc_buffer_text(other));
        dsc_buffer_clear(other);
    } else if (!read_meta(sigmf, -1, problem)) {
        return false;
    }
    put_data_path(other, medium->path, sigmf->meta);
    if (!dsc_medium_open(medium, dsc_buffer_text(other), problem))
        return dsc_blame(problem, "its samples, %s: ", dsc_buffer_text(other));
    if (dsc_stream_size(&medium->stream) == 0)
        return dsc_complain(problem, "its samples, %s: it is empty", dsc_buffer_text(other));
    enter_data(sigmf, dsc_stream_size(&medium->stream));
    return true;
}

struct dsc_part *dsc_sigmf_pair_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    struct sigmf_reader *sigmf = new_reader(medium);
    struct dsc_buffer other = { 0 };
    const bool opened = open_pair(sigmf, &other, problem);
    dsc_buffer_free(&other);
    if (opened)
        return &sigmf->part;
    destroy_sigmf(&sigmf->part);
    return NULL;
}

struct dsc_part *dsc_sigmf_archive_reader_create(struct dsc_medium *medium,
                                                 struct dsc_buffer *problem)
{
    struct sigmf_reader *sigmf = new_reader(medium);
    sigmf->is_archive = true;
    if (next_recording(sigmf, problem))
        return &sigmf->part;
    if (problem->length == 0)
        dsc_problem_append(problem, "it is a tar archive with no SigMF recording in it");
    destroy_sigmf(&sigmf->part);
    return NULL;
}
