/* --summary --json: the digest as one object, with the keys of --json where they mean the same. */
#ifndef DSCDEC_DIGEST_SUMMARY_JSON_H
#define DSCDEC_DIGEST_SUMMARY_JSON_H

#include "dscdec/digest/digest.h"

void summary_put_json(struct dsc_buffer *out, struct digest *digest);

/* The members of a case's object, between its braces. */
void summary_put_case(struct dsc_buffer *out, const struct digest *digest,
                      const struct dsc_case *distress);

#endif
