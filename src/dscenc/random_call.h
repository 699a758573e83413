/* Valid calls, drawn from the rows of the tables. */
#ifndef DSCENC_RANDOM_CALL_H
#define DSCENC_RANDOM_CALL_H

#include "base/random.h"
#include "call/tables.h"

/* What is asked of a call. Zero asks nothing. */
struct enc_wishes {
    enum dsc_edition edition;
    enum dsc_class sender, receiver;
    struct dsc_identity station, group; /* the receiver's, for the calls that have an address */
};

/* The rows of this type on the band that can meet the wishes. */
struct dsc_choice enc_rows_for(enum dsc_type type, enum dsc_band band,
                               const struct enc_wishes *wishes);

/* A complete call, from one of those rows; there must be some. */
struct dsc_call enc_random_call(struct dsc_random *random, enum dsc_type type, enum dsc_band band,
                                const struct enc_wishes *wishes);

#endif
