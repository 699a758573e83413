/* The two spellings of a description, each cut into its keys and values:
 *
 *     test from=232 012 345 to=002320001
 *     {"type": "test", "from": "232012345", "to": 2320001}
 */
#ifndef DSC_TEXT_PAIRS_H
#define DSC_TEXT_PAIRS_H

#include "base/buffer.h"

enum { DSC_PAIRS_MAX = 160, DSC_JSON_DEPTH_MAX = 2048 };

struct dsc_pair {
    const char *key;
    const char *value; /* NULL for a JSON array or object */
};

struct dsc_pairs {
    size_t count;
    struct dsc_pair at[DSC_PAIRS_MAX];
};

/* Each cuts `text` up in place, and the pairs borrow from it. A leading word is the type; a JSON
 * null is left out. */
bool dsc_pairs_from_words(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem);
bool dsc_pairs_from_json(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem);

bool dsc_pairs_add(struct dsc_pairs *pairs, const char *key, const char *value,
                   struct dsc_buffer *problem);

#endif
