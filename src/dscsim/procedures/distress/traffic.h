/* What the distress procedures share: relays, and the spoken traffic that follows the calls. */
#ifndef DSCSIM_PROCEDURES_DISTRESS_TRAFFIC_H
#define DSCSIM_PROCEDURES_DISTRESS_TRAFFIC_H

#include "dscsim/procedures/procedures.h"
#include "traffic/report.h"

/* A distress as a station knows of it. */
struct distress {
    struct dsc_call call; /* the latest alert or relay */
    int32_t hz;           /* the DSC frequency that brought it */
    bool is_damaged, position_is_lost;
};

/* Whether the run goes on to the traffic that follows the first message. */
static inline bool traffic_follows(const struct station *station)
{
    return station->settings->silence_ms < NEVER;
}

/* Edition 11 has no call that cancels an alert, which leaves only the spoken cancellation. */
static inline bool casualty_cancels_by_call(const struct sim_settings *settings)
{
    return settings->edition != DSC_EDITION_11;
}

/* On the telephony frequency, as soon after `how.delay_ms` as nobody else is speaking. */
void traffic_say(struct station *station, enum speech speech, const struct distress *distress,
                 struct sending how);

/* Imposes silence, and in time ends it. */
void traffic_control(struct station *station, const struct distress *distress);

/* After a cancellation: withdraws all that was to be sent, and lifts any silence. */
void traffic_end(struct station *station, const struct distress *distress);

/* The ship of the settings, as one who sees it in distress would report it, but for its position.
 */
struct dsc_call traffic_casualty_of(const struct sim_settings *settings);

/* A relay from this station: to its peer if it is a ship, else to all the ships that it concerns.
 */
struct dsc_call traffic_relay_of(const struct station *station, const struct dsc_call *about);

/* A ship's relay is repeated as an alert is (M.541 Annex 1, 3.4.1): `timer` tells when. */
void traffic_send_relay(struct station *station, const struct distress *relay, int64_t delay_ms,
                        int timer);

bool traffic_answers_relay(const struct dsc_call *call, const struct dsc_call *relay);

#endif
