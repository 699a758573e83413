#include "samples/sdr/sigmf_meta.h"

#include "base/problem.h"
#include "base/timestamp.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const double COUNT_MAX = 0x1p53;
static const double LOSS_MAX_S = 1e9;

/* An absent key leaves `value` alone. */
static bool read_number(const json_t *object, const char *key, double min, double max,
                        double *value, struct dsc_buffer *problem)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL || json_is_null(member))
        return true;
    if (!json_is_number(member) || json_number_value(member) < min ||
        json_number_value(member) > max)
        return dsc_complain(problem, "%s is not a number from %.0f to %.0f", key, min, max);
    *value = json_number_value(member);
    return true;
}

static bool read_count(const json_t *object, const char *key, uint64_t *count,
                       struct dsc_buffer *problem)
{
    double value = (double)*count;
    if (!read_number(object, key, 0, COUNT_MAX, &value, problem))
        return false;
    *count = (uint64_t)value;
    return value == floor(value) || dsc_complain(problem, "%s is not a whole number", key);
}

static bool read_format(const json_t *global, struct dsc_sample_format *format,
                        struct dsc_buffer *problem)
{
    const char *datatype = json_string_value(json_object_get(global, "core:datatype"));
    if (datatype == NULL)
        return dsc_complain(problem, "it has no core:datatype; add --format");
    return dsc_parse_sigmf_datatype(datatype, format) ||
           dsc_complain(
               problem,
               "core:datatype '%.40s' is unknown; it should be like cf32_le, ci16_le or cu8",
               datatype);
}

static bool read_dataset(const json_t *global, struct dsc_sigmf_meta *meta,
                         struct dsc_buffer *problem)
{
    if (json_is_true(json_object_get(global, "core:metadata_only")))
        return dsc_complain(problem, "it is core:metadata_only, and has no samples");
    const json_t *dataset = json_object_get(global, "core:dataset");
    if (dataset == NULL)
        return true;
    if (!json_is_string(dataset) || strpbrk(json_string_value(dataset), "/\\") != NULL)
        return dsc_complain(problem, "core:dataset is not the name of a file in the same folder");
    meta->dataset = strdup(json_string_value(dataset));
    return meta->dataset != NULL || dsc_complain(problem, "out of memory");
}

static bool read_global(const json_t *global, const struct dsc_sample_format *given, double rate_hz,
                        struct dsc_sigmf_meta *meta, struct dsc_buffer *problem)
{
    struct dsc_sample_format format = { 0 };
    double channels = 1;
    if (given != NULL)
        format = *given;
    if ((given == NULL && !read_format(global, &format, problem)) ||
        (rate_hz == 0 && !read_number(global, "core:sample_rate", 1, 1e12, &rate_hz, problem)) ||
        !read_number(global, "core:num_channels", 1, DSC_CHANNELS_MAX, &channels, problem) ||
        !read_count(global, "core:trailing_bytes", &meta->trailing_bytes, problem) ||
        !read_dataset(global, meta, problem))
        return false;
    if (rate_hz == 0)
        return dsc_complain(problem, "it has no core:sample_rate; add --rate");
    if (format.iq && channels > 1)
        return dsc_complain(problem, "core:num_channels is %.0f, and IQ can have only one",
                            channels);
    meta->encoding = format.encoding;
    meta->captures[0].facts = (struct dsc_sample_facts){
        .rate_hz = rate_hz, .channels = format.iq ? 2 : (unsigned)channels, .iq = format.iq
    };
    return true;
}

/* A capture with no time of its own runs on from the last, but for the samples that were lost. */
static void read_time(const json_t *object, const struct dsc_sigmf_capture *last,
                      double lost_frames, struct dsc_sigmf_capture *capture)
{
    struct dsc_sample_facts *facts = &capture->facts;
    const json_t *datetime = json_object_get(object, "core:datetime");
    if (json_is_string(datetime) &&
        dsc_parse_timestamp(json_string_value(datetime), &facts->time_ms)) {
        facts->has_time = true;
        return;
    }
    capture->has_bad_time = datetime != NULL && !json_is_null(datetime);
    const double later_s =
        ((double)(capture->first_frame - last->first_frame) + lost_frames) / facts->rate_hz;
    facts->has_time = facts->has_time && later_s < LOSS_MAX_S;
    facts->time_ms += facts->has_time ? llround(1000 * later_s) : 0;
}

/* `index_lead` is how far the count of the radio's samples has run ahead of the file's. */
static bool add_capture(const json_t *object, uint64_t offset, double *index_lead,
                        struct dsc_sigmf_meta *meta, struct dsc_buffer *problem)
{
    struct dsc_sigmf_capture *last = &meta->captures[meta->capture_count - 1];
    struct dsc_sigmf_capture capture = { .facts = last->facts, .first_frame = offset };
    double index = -1;
    capture.facts.dial_hz = 0;
    if (!json_is_object(object))
        return dsc_complain(problem, "it is not an object");
    if (!read_count(object, "core:sample_start", &capture.first_frame, problem) ||
        !read_count(object, "core:header_bytes", &capture.header_bytes, problem) ||
        !read_number(object, "core:global_index", 0, COUNT_MAX, &index, problem) ||
        !read_number(object, "core:frequency", 0, DSC_DIAL_MAX_HZ, &capture.facts.dial_hz, problem))
        return false;
    capture.facts.has_dial = capture.facts.dial_hz > 0;
    if (capture.first_frame < offset + last->first_frame)
        return dsc_complain(problem, "its core:sample_start is out of order");
    capture.first_frame -= offset;

    const double lead = index >= 0 ? index - (double)capture.first_frame : *index_lead;
    capture.after_loss = capture.first_frame > 0 && lead > *index_lead;
    const double lost_frames = capture.after_loss ? lead - *index_lead : 0;
    *index_lead = lead;
    read_time(object, last, lost_frames, &capture);
    if (capture.first_frame > last->first_frame)
        last = &meta->captures[meta->capture_count++];
    else
        capture.header_bytes += last->header_bytes < INT32_MAX ? last->header_bytes : 0;
    *last = capture;
    return true;
}

static bool read_captures(const json_t *root, struct dsc_sigmf_meta *meta,
                          struct dsc_buffer *problem)
{
    const json_t *captures = json_object_get(root, "captures");
    uint64_t offset = 0, first = 0;
    if (!read_count(json_object_get(root, "global"), "core:offset", &offset, problem))
        return false;
    if (captures != NULL && !json_is_array(captures))
        return dsc_complain(problem, "its captures are not a list");
    /* Indices should count from the offset, but many writers count from the file's start. */
    if (read_count(json_array_get(captures, 0), "core:sample_start", &first, NULL) &&
        first < offset)
        offset = 0;
    double index_lead = (double)offset;
    for (size_t i = 0; i < json_array_size(captures); i++)
        if (!add_capture(json_array_get(captures, i), offset, &index_lead, meta, problem))
            return dsc_blame(problem, "capture %zu: ", i + 1);
    return true;
}

static struct dsc_sigmf_meta *read_root(const json_t *root, const struct dsc_sample_format *format,
                                        double rate_hz, struct dsc_buffer *problem)
{
    const json_t *global = json_object_get(root, "global");
    const size_t room = json_array_size(json_object_get(root, "captures")) + 1;
    struct dsc_sigmf_meta *meta = calloc(1, sizeof *meta + room * sizeof *meta->captures);
    if (meta == NULL || !json_is_object(global)) {
        dsc_problem_append(problem, meta == NULL ? "out of memory" : "it has no global object");
    } else {
        meta->capture_count = 1;
        if (read_global(global, format, rate_hz, meta, problem) &&
            read_captures(root, meta, problem))
            return meta;
    }
    dsc_sigmf_meta_destroy(meta);
    return NULL;
}

struct dsc_sigmf_meta *dsc_sigmf_meta_create(const char *text, size_t length,
                                             const struct dsc_sample_format *format, double rate_hz,
                                             struct dsc_buffer *problem)
{
    const size_t bom = length >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    json_error_t error;
    json_t *root =
        json_loadb(text + bom, length - bom, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
    if (root == NULL) {
        dsc_problem_append(problem, "line %d is not JSON: %s", error.line, error.text);
        return NULL;
    }
    struct dsc_sigmf_meta *meta = read_root(root, format, rate_hz, problem);
    json_decref(root);
    return meta;
}

void dsc_sigmf_meta_destroy(struct dsc_sigmf_meta *meta)
{
    if (meta != NULL)
        free(meta->dataset);
    free(meta);
}
