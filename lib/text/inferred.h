/* The attribute `inferred`: the symbols of a line that no copy supported, and that a receiver took
 * from the ECC or from what calls are like. Its value lists their positions in the line, from 1,
 * with commas between; an expansion's symbols count on from the call's. */
#ifndef DSC_TEXT_INFERRED_H
#define DSC_TEXT_INFERRED_H

#include "link/sequence.h"
#include "text/attributes.h"

#define DSC_INFERRED_KEY "inferred"

/* By index in the line, from 0. */
struct dsc_inferred {
    bool at[2 * DSC_SYMBOLS_MAX];
};

/* False, with none marked, when the line has no such list. A stored log may hold a user's own
 * attribute of this name, so any other value is no fault. */
bool dsc_inferred_of(const struct dsc_attributes *attributes, const struct dsc_sequence *sequence,
                     struct dsc_inferred *inferred);

/* The call's ECC confirms nothing then, so nothing may answer it automatically (M.493 10.3). */
bool dsc_ecc_is_inferred(const struct dsc_attributes *attributes,
                         const struct dsc_sequence *sequence);

/* The format specifier was not detected as often as M.493 4.2 asks: twice for an alert or a call to
 * all ships, and otherwise once. Such a call counts as damaged. */
bool dsc_format_is_inferred(const struct dsc_attributes *attributes,
                            const struct dsc_sequence *sequence);

/* As ` inferred=1,2`; nothing when none is marked. */
void dsc_put_inferred(struct dsc_buffer *out, const struct dsc_inferred *inferred);

#endif
