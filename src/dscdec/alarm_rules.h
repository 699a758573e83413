/* Whether a ship's DSC equipment would sound its alarm for a call (M.493 12.1). Whatever is not
 * known, or was lost, counts in favour of the alarm. */
#ifndef DSCDEC_ALARM_RULES_H
#define DSCDEC_ALARM_RULES_H

#include "dscdec/recent.h"
#include "dscdec/stations.h"

struct own_ship {
    const struct stations *identities; /* its own and its groups' */
    struct dsc_position position;
};

/* `relays` remembers the relays that have sounded it. */
enum alarm_verdict judge_alarm(const struct decoded_line *decoded, const struct own_ship *ship,
                               struct moment heard, struct recent *relays);

#endif
