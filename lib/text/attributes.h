/* The key=value pairs after the symbols of a line: where, when and how well a call was heard. */
#ifndef DSC_TEXT_ATTRIBUTES_H
#define DSC_TEXT_ATTRIBUTES_H

#include "link/modem.h"
#include "text/key.h"

enum {
    DSC_AT_MIN_S = -60, /* a recording can begin after the first dot of a call */
    DSC_AT_MAX_S = 1000000000,
    DSC_EXTRA_ATTRIBUTES_MAX = 32,
};

/* An extra that names the file in which `at` counts, where `source` names the receiver. */
#define DSC_RECORDING_KEY "recording"

/* A number that may be absent: .at_s = dsc_known(12.5). */
struct dsc_measure {
    bool known;
    double value;
};

static inline struct dsc_measure dsc_known(double value)
{
    return (struct dsc_measure){ .known = true, .value = value };
}

struct dsc_attribute {
    const char *key;
    const char *value;
};

/* Zeroed, it has none. Strings are borrowed: those that were parsed last as long as their line. */
struct dsc_attributes {
    enum dsc_band band;
    bool has_time;
    int64_t time_ms; /* UTC, as in base/timestamp.h */
    struct dsc_measure at_s;
    struct dsc_measure snr_db;
    struct dsc_measure centre_hz;
    struct dsc_measure freq_khz;
    bool inverted;
    struct dsc_measure repaired;
    const char *source;
    size_t extra_count; /* attributes that this toolkit does not know */
    struct dsc_attribute extra[DSC_EXTRA_ATTRIBUTES_MAX];
};

/* The members above, in the order in which they are written. */
extern const struct dsc_key dsc_attribute_keys[];
extern const size_t dsc_attribute_count;

/* The form of a struct dsc_measure. */
extern const struct dsc_value_form dsc_measure_form;

/* Begins the row of a key that is named after such a member. */
#define DSC_MEASURE_KEY(type, member)                                                              \
    .name = #member, .kind = DSC_VALUE_NUMBER, .form = &dsc_measure_form,                          \
    .offset = offsetof(type, member)

/* Sets each of these keys in `record` from the extra of its name, if that has a value it takes. */
void dsc_read_extras(const struct dsc_attributes *attributes, const struct dsc_key *keys,
                     size_t count, void *record);

/* The value of an extra, or NULL. */
const char *dsc_extra_attribute(const struct dsc_attributes *attributes, const char *key);

/* Whether `key` names one of the members above, rather than an extra. */
bool dsc_is_attribute(const char *key);

/* Sets or replaces any attribute. */
bool dsc_set_attribute(struct dsc_attributes *attributes, const char *key, const char *value,
                       struct dsc_buffer *problem);

/* Sets the pairs in `text`, up to its end or a comment. Cuts `text` up in place. */
bool dsc_parse_attributes(char *text, struct dsc_attributes *attributes,
                          struct dsc_buffer *problem);

/* Each as ` key=value`. */
void dsc_put_attributes(struct dsc_buffer *out, const struct dsc_attributes *attributes);

/* One of them, quoted if it needs to be. */
void dsc_put_attribute(struct dsc_buffer *out, const char *key, const char *value);

/* Each of these keys that the record has, in the same way. */
void dsc_put_keys(struct dsc_buffer *out, const struct dsc_key *keys, size_t count,
                  const void *record);

/* As members of a JSON object, without the extras. */
void dsc_put_attributes_json(struct dsc_buffer *out, const struct dsc_attributes *attributes);

#endif
