/* The keys of a call: one table for descriptions, JSON and CSV. */
#ifndef DSC_TEXT_CALL_KEYS_H
#define DSC_TEXT_CALL_KEYS_H

#include "text/key.h"

/* In the order of output, `type` first. The status, problems, symbols and attributes of a line
 * are not keys of the call. */
extern const struct dsc_key dsc_keys[];
extern const size_t dsc_key_count;

enum { DSC_KEYS_MAX = 96, DSC_VALUE_SIZE = 4 * DSC_SYMBOLS_MAX + 1 };

/* False when the call lacks the key. The value is UTF-8 with nothing that JSON has to escape. */
bool dsc_key_write(const struct dsc_key *key, const struct dsc_call *call,
                   char value[DSC_VALUE_SIZE]);

bool dsc_key_read(const struct dsc_key *key, const char *value, struct dsc_call *call,
                  struct dsc_buffer *problem);

#endif
