/* A typed key: the name of one member of a record, and how its value is read and written. The keys
 * of a call, the attributes of a line and the keys of a scenario are each a table of these. */
#ifndef DSC_TEXT_KEY_H
#define DSC_TEXT_KEY_H

#include "base/spelling.h"
#include "call/call.h"

/* A string is quoted in JSON; a number and `true` are not. */
enum dsc_value_kind { DSC_VALUE_STRING, DSC_VALUE_NUMBER, DSC_VALUE_BOOLEAN };

enum dsc_key_role {
    DSC_KEY_FIELD,   /* says what is sent */
    DSC_KEY_DERIVED, /* follows from other keys, and is ignored on input */
    DSC_KEY_RAW,     /* symbols that no other key can express; rare, and not worth a column */
};

struct dsc_key {
    const char *name;  /* "rx_khz" */
    const char *label; /* "receive frequency" */
    enum dsc_value_kind kind;

    const struct dsc_value_form *form;
    size_t offset; /* of the member in the record */

    /* For the form. */
    int32_t min, max;
    int decimals;
    int detail; /* a code list, an axis, an element's kind */

    /* Only in the keys of a call. */
    enum dsc_field field;
    enum dsc_key_role role;
};

/* A value on its way into a record. */
struct dsc_reading {
    const struct dsc_key *key;
    const char *text;
    void *record;
    void *member;
    struct dsc_buffer *problem;
};

/* A value on its way out. */
struct dsc_writing {
    const struct dsc_key *key;
    const void *record;
    const void *member;
    struct dsc_buffer *out;
};

struct dsc_value_form {
    /* Appends nothing, and is false, when the record lacks the value. NULL if it is only read. */
    bool (*put)(const struct dsc_writing *value);
    bool (*read)(const struct dsc_reading *value); /* NULL for a derived key */
};

/* The key of that name, in any spelling that dsc_same_name() allows, or NULL. */
const struct dsc_key *dsc_key_named(const char *name, const struct dsc_key *keys, size_t count);

/* `record` is of the type that the key's table describes. */
bool dsc_key_set(const struct dsc_key *key, const char *text, void *record,
                 struct dsc_buffer *problem);

/* Each is false, and appends nothing, when the record lacks the value. */
bool dsc_key_put(struct dsc_buffer *out, const struct dsc_key *key, const void *record);
bool dsc_key_put_json(struct dsc_buffer *out, const struct dsc_key *key, const void *record);

#endif
