/* Valid calls, drawn from the rows of the tables. */
#ifndef DSCENC_RANDOM_CALL_H
#define DSCENC_RANDOM_CALL_H

#include "base/random.h"
#include "call/tables.h"

/* The rows of this type that this class may send on the band. */
struct dsc_choice enc_rows_for(enum dsc_type type, enum dsc_band band, enum dsc_class equipment);

/* A complete call, from one of those rows; there must be some. */
struct dsc_call enc_random_call(struct dsc_random *random, enum dsc_type type, enum dsc_band band,
                                enum dsc_class equipment);

#endif
