/* The keys of a call: one table for descriptions, JSON and CSV. */
#ifndef DSC_TEXT_CALL_KEYS_H
#define DSC_TEXT_CALL_KEYS_H

#include "call/call.h"
#include "text/spelling.h"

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
    enum dsc_field field;
    enum dsc_value_kind kind;
    enum dsc_key_role role;

    /* How the value is held. */
    const struct dsc_value_form *form;
    size_t offset;
    int32_t detail; /* a code list, an element's kind, or the largest value */
    int decimals;
};

/* In the order of output, `type` first. The status, problems, symbols and attributes of a line
 * are not keys of the call. */
extern const struct dsc_key dsc_keys[];
extern const size_t dsc_key_count;

enum { DSC_KEYS_MAX = 96, DSC_VALUE_SIZE = 4 * DSC_SYMBOLS_MAX + 1 };

/* False when the call lacks the key. The value is UTF-8 with nothing that JSON has to escape. */
bool dsc_key_write(const struct dsc_key *key, const struct dsc_call *call,
                   char value[DSC_VALUE_SIZE]);

/* False, with a complaint, for a value that the key cannot take. */
bool dsc_key_read(const struct dsc_key *key, const char *value, struct dsc_call *call,
                  char complaint[DSC_COMPLAINT_SIZE]);

#endif
