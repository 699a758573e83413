#include "samples/recognise.h"

#include "base/count.h"
#include "base/problem.h"
#include "samples/raw_reader.h"
#include "samples/sdr/sdriq_reader.h"
#include "samples/sdr/sigmf_reader.h"
#include "samples/sdr/tar.h"
#include "samples/sound/marks.h"
#include "samples/sound/mpeg_frame.h"
#include "samples/sound/sound_readers.h"

#include <ctype.h>
#include <strings.h>
#include <unistd.h>

enum { NAMED_SOUND_SEARCH_BYTES = 1 << 18 };

static const char *const SOUND_EXTENSIONS[] = { "wav",  "mp3", "mp2", "ogg", "oga", "opus",
                                                "flac", "aac", "m4a", "wma", "aif", "aiff",
                                                "au",   "caf", "w64", "rf64" };
static const char *const RAW_EXTENSIONS[] = { "",    "raw", "pcm", "iq",
                                              "bin", "dat", "sw",  DSC_SIGMF_DATA };

static const char *extension(const struct dsc_medium *medium)
{
    return medium->path != NULL ? dsc_extension_of(medium->path) : "";
}

static bool extension_among(const struct dsc_medium *medium, const char *const *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(extension(medium), list[i]) == 0)
            return true;
    return false;
}

static bool named_as_sound(const struct dsc_medium *medium)
{
    return extension_among(medium, SOUND_EXTENSIONS, DSC_COUNT(SOUND_EXTENSIONS));
}

static struct dsc_part *open_marked(struct dsc_medium *medium, struct dsc_mark mark,
                                    struct dsc_buffer *problem)
{
    static struct dsc_part *(*const create[])(struct dsc_medium *, struct dsc_buffer *) = {
        [DSC_MARK_WAV] = dsc_wav_reader_create,         [DSC_MARK_MPEG] = dsc_mpeg_reader_create,
        [DSC_MARK_OGG] = dsc_ogg_reader_create,         [DSC_MARK_FLAC] = dsc_flac_reader_create,
        [DSC_MARK_SNDFILE] = dsc_sndfile_reader_create,
    };
    if (mark.kind == DSC_MARK_PACKED) {
        dsc_problem_append(problem, "it is compressed with %s; unpack it first", mark.name);
        return NULL;
    }
    struct dsc_part *part =
        mark.kind == DSC_MARK_FOREIGN ? NULL : create[mark.kind](medium, problem);
    if (part != NULL || mark.kind == DSC_MARK_WAV)
        return part;
    if (mark.kind == DSC_MARK_FOREIGN)
        dsc_problem_append(problem, "it is %s, which libsndfile cannot read", mark.name);
    else
        dsc_problem_prepend(problem, "this %s cannot be read: ", mark.name);
    dsc_put_conversion_advice(problem, medium);
    return NULL;
}

/* A stream that was joined, or a file that was cut, begins in the middle of a frame. */
static bool mark_comes_soon(struct dsc_medium *medium)
{
    const size_t last = named_as_sound(medium) ? NAMED_SOUND_SEARCH_BYTES : DSC_MPEG_FRAME_MAX;
    const uint8_t *bytes;
    for (size_t offset = 1;
         offset <= last && dsc_stream_peek(&medium->stream, offset + 1, &bytes) > offset;
         offset++) {
        const bool is_frame = bytes[offset] == 0xFF;
        if ((is_frame || named_as_sound(medium)) &&
            dsc_mark_at(&medium->stream, offset).kind != DSC_MARK_NONE)
            return true;
    }
    return false;
}

static struct dsc_part *open_raw(struct dsc_medium *medium, double rate_hz)
{
    const struct dsc_source_request *request = &medium->request;
    const struct dsc_sample_format format = request->has_format ? request->format
                                            : medium->named.has_format
                                                ? medium->named.format
                                                : (struct dsc_sample_format){ DSC_PCM_S16, false };
    const bool iq = format.iq || request->given.iq;
    const unsigned channels = iq ? 2 : request->given.channels > 0 ? request->given.channels : 1;
    const enum dsc_pcm_encoding encoding =
        iq && format.encoding == DSC_PCM_U8 ? DSC_PCM_U8_MID : format.encoding;
    medium->is_raw = true;
    return dsc_raw_reader_create(
        medium, encoding,
        (struct dsc_sample_facts){ .rate_hz = rate_hz, .channels = channels, .iq = iq });
}

static double raw_rate_hz(const struct dsc_medium *medium)
{
    const struct dsc_sdr_name *named = &medium->named;
    if (medium->request.given.rate_hz > 0)
        return medium->request.given.rate_hz;
    if (named->facts.rate_hz > 0)
        return named->facts.rate_hz;
    return named->has_format || medium->request.has_format ? named->loose.rate_hz : 0;
}

/* libsndfile knows some rare formats that have no mark here. It also takes any bytes that begin
 * like a frame for MPEG, and those have been searched for frames in vain. */
static struct dsc_part *open_rare(struct dsc_medium *medium)
{
    const uint8_t *bytes;
    if (dsc_stream_peek(&medium->stream, 1, &bytes) == 0 || bytes[0] == 0xFF)
        return NULL;
    return dsc_sndfile_reader_create(medium, NULL);
}

static bool has_sigmf_meta(const struct dsc_medium *medium)
{
    struct dsc_buffer meta = { 0 };
    dsc_put_sibling_path(&meta, medium->path, DSC_SIGMF_META);
    const bool has_meta = access(dsc_buffer_text(&meta), F_OK) == 0;
    dsc_buffer_free(&meta);
    return has_meta;
}

/* Notes and logs are not worth a word, nor is a file that is read through its SigMF metadata. */
static struct dsc_part *pass_over(struct dsc_medium *medium)
{
    enum { LOOKED_AT = 4096 };
    const uint8_t *bytes;
    medium->stream.position = 0;
    const size_t count = dsc_stream_peek(&medium->stream, LOOKED_AT, &bytes);
    bool is_text = true;
    for (size_t i = 0; i < count && i < LOOKED_AT; i++)
        is_text = is_text && (!iscntrl(bytes[i]) || isspace(bytes[i]));
    const bool named_raw = count > 0 && *extension(medium) != '\0' &&
                           extension_among(medium, RAW_EXTENSIONS, DSC_COUNT(RAW_EXTENSIONS));
    *medium->request.passed_over += (named_raw || !is_text) && !has_sigmf_meta(medium);
    return NULL;
}

static struct dsc_part *open_unmarked(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    const struct dsc_source_request *request = &medium->request;
    const bool named_raw = medium->named.has_format ||
                           extension_among(medium, RAW_EXTENSIONS, DSC_COUNT(RAW_EXTENSIONS));
    const double rate_hz = named_raw || request->passed_over == NULL ? raw_rate_hz(medium) : 0;
    const bool has_format = request->has_format || medium->named.has_format;
    if (rate_hz > 0)
        return open_raw(medium, rate_hz);

    const uint8_t *bytes;
    const bool empty = dsc_stream_peek(&medium->stream, 1, &bytes) == 0;
    const bool json = !empty && bytes[0] == '{' && medium->path == NULL;
    struct dsc_part *part = has_format ? NULL : open_rare(medium);
    if (part != NULL)
        return part;
    if (request->passed_over != NULL && !medium->named.has_format && !named_as_sound(medium))
        return pass_over(medium);
    if (empty)
        dsc_problem_append(problem, "it is empty");
    else if (has_format)
        dsc_problem_append(problem, "samples with no header need their rate: add --rate HZ");
    else if (json)
        dsc_problem_append(problem,
                           "it looks like SigMF metadata, which must be named and not piped");
    else
        dsc_problem_append(
            problem, "not a sound format that is known; for raw 16-bit samples, add --rate HZ");
    return NULL;
}

/* Data whose metadata is lost can still be read by one who knows what it is. */
static bool is_sigmf_pair(const struct dsc_medium *medium, bool all_given)
{
    if (strcmp(extension(medium), DSC_SIGMF_DATA) != 0)
        return strcmp(extension(medium), DSC_SIGMF_META) == 0;
    return has_sigmf_meta(medium) || !all_given;
}

struct dsc_part *dsc_open_first_part(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    struct dsc_byte_stream *stream = &medium->stream;
    const struct dsc_source_request *request = &medium->request;
    const bool all_given = request->has_format && request->given.rate_hz > 0;
    if (is_sigmf_pair(medium, all_given))
        return dsc_sigmf_pair_reader_create(medium, problem);

    struct dsc_mark mark = dsc_mark_at(stream, 0);
    if (mark.kind == DSC_MARK_NONE) {
        if (dsc_is_sdriq(stream) || (strcasecmp(extension(medium), "sdriq") == 0 && !all_given))
            return dsc_sdriq_reader_create(medium, problem);
        if (dsc_is_tar(stream) &&
            (request->passed_over == NULL || strcmp(extension(medium), "sigmf") == 0))
            return dsc_sigmf_archive_reader_create(medium, problem);
        const bool expect_raw =
            (raw_rate_hz(medium) > 0 || request->has_format) && !named_as_sound(medium);
        if (expect_raw || !mark_comes_soon(medium))
            return open_unmarked(medium, problem);
    }
    if (mark.kind == DSC_MARK_PACKED && request->passed_over != NULL)
        return pass_over(medium);
    mark = dsc_pass_gap(medium, (struct dsc_gap){ .may_hold_frame = true });
    if (mark.kind != DSC_MARK_NONE)
        return open_marked(medium, mark, problem);
    dsc_problem_append(problem, "no sound that is known follows its tag");
    dsc_put_conversion_advice(problem, medium);
    return NULL;
}

struct dsc_part *dsc_open_next_part(struct dsc_medium *medium)
{
    struct dsc_byte_stream *stream = &medium->stream;
    struct dsc_gap gap = { 0 };
    struct dsc_part *part = NULL;
    while (part == NULL) {
        /* A reader that got nowhere must not be tried at the same place again. */
        if (stream->position <= medium->part_start)
            stream->position = medium->part_start + 1;
        const struct dsc_mark mark = dsc_pass_gap(medium, gap);
        if (mark.kind == DSC_MARK_NONE)
            return NULL;
        medium->part_start = stream->position;
        struct dsc_buffer problem = { 0 };
        part = open_marked(medium, mark, &problem);
        if (part == NULL)
            dsc_medium_report(medium, DSC_EXIT_REFUSED, "what follows at %.1f s is not read: %s",
                              medium->heard_s, dsc_buffer_text(&problem));
        dsc_buffer_free(&problem);
        if (mark.kind >= DSC_MARK_FOREIGN)
            return NULL;
        gap.may_hold_frame = true;
    }
    return part;
}
