/* What a description asks for; dsc-calls(5) is its specification. */
#ifndef DSC_TEXT_DESCRIPTION_H
#define DSC_TEXT_DESCRIPTION_H

#include "call/call.h"
#include "text/attributes.h"
#include "text/pairs.h"

struct dsc_description {
    struct dsc_call call; /* as far as it is described: not yet completed, nor validated */
    struct dsc_attributes attributes;
    bool has_type;
    bool alarm; /* the radiotelephone alarm signal, which is no call */
    bool from_decoder;
    bool damaged; /* a decoder said so of the call that this describes */

    bool position_given; /* if only as unknown */
    enum { DSC_FINE_IF_NEEDED, DSC_FINE_ALWAYS, DSC_FINE_NEVER } fine;

    /* For an area that is given as a circle (M.493 12.8). */
    struct dsc_position area_centre;
    struct dsc_measure area_range_nm;
};

/* Whether a description gives the key a meaning, attributes aside. */
bool dsc_is_description_key(const char *name);

/* The attributes borrow from the pairs. On false, the reason has been appended to `problem`. */
bool dsc_parse_description(const struct dsc_pairs *pairs, struct dsc_description *description,
                           struct dsc_buffer *problem);

#endif
