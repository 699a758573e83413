/* Acknowledgements, and the other calls that are made from an earlier one. */
#ifndef DSC_CALL_REPLY_H
#define DSC_CALL_REPLY_H

#include "call/call.h"

/*
 * The "able to comply" acknowledgement of a request, from the station that it called; false when
 * the call takes none. The caller then sets what only it knows: `from` when the request was not
 * addressed to one station, other frequencies, the position and time, or the duration.
 */
bool dsc_reply(const struct dsc_call *request, struct dsc_call *reply);

/* Turns a reply into a refusal: "unable to comply" with this reason, or a withheld position.
 * False when that type of reply cannot refuse. */
bool dsc_reply_unable(struct dsc_call *reply, enum dsc_tc2 reason);

/* A call of another distress type that repeats the distress information of `about`. The caller
 * sets `from` and any address, then calls dsc_call_complete(). */
struct dsc_call dsc_distress_follow_up(const struct dsc_call *about, enum dsc_type type);

#endif
