/* What a whole log comes to: the facts that --summary and --html both tell. */
#ifndef DSCDEC_DIGEST_DIGEST_H
#define DSCDEC_DIGEST_DIGEST_H

#include "dscdec/digest/activity.h"
#include "dscdec/digest/cases.h"
#include "dscdec/digest/receivers.h"
#include "dscdec/digest/tally.h"
#include "dscdec/formats/formats.h"

/* A station's key is its MMSI, or this plus its ATIS code. */
#define ATIS_KEY UINT64_C(10000000000)

/* From its intact calls only, since a damaged MMSI may be anybody's. */
struct station {
    struct dsc_count count;
    struct dsc_position position; /* the latest that it gave as its own */
    struct dsc_heard located;
};

/* The urgency, or the safety, calls of one station. */
struct notice {
    struct dsc_count count;
    enum rank rank;
    struct dsc_identity from;
    bool damaged; /* all of them */
    struct {
        enum dsc_type type;
        struct dsc_identity to;
        struct dsc_area area;
        struct dsc_element working;
        dsc_symbol tc2;
    } last;
};

struct far_station {
    uint32_t mmsi;
    struct dsc_position position;
    double range_nm, bearing_deg;
    struct dsc_heard heard;
};

enum { ALARM_SIGNAL_INDEX = DSC_TYPE_COUNT, HOURS_A_DAY = 24, FURTHEST_MAX = 3 };

struct digest {
    struct dsc_count all;
    struct activity ranks;
    uint64_t damaged, irregular, untimed;
    struct dsc_count types[DSC_TYPE_COUNT + 1]; /* with the type as key */
    struct activity hours[HOURS_A_DAY];         /* UTC */
    struct activity_log *by_time;
    struct cases *cases;
    struct dsc_count alarm_signals; /* which name no casualty, and stand beside the cases */
    struct receivers *receivers;
    struct tally *notices;  /* the gravest first, then the latest */
    struct tally *stations; /* the most heard first */
    struct tally *channels; /* plain counts, likewise; the key is that of `struct dsc_heard` */
    struct tally *logged_names;
    struct far_station furthest[FURTHEST_MAX];
    size_t furthest_count;
    struct dsc_count timed;      /* the calls that have a time, and not one in the future */
    struct dsc_count heartbeats; /* likewise, from --since to --until */
    struct dsc_count future;     /* lines of any kind */
    struct stretch period;       /* --since to --until, with INT64_MIN and INT64_MAX for none */
    uint64_t line_count;

    /* From digest_finish(), which also puts `types` and the tallies in order. */
    const struct names *names;
    struct dsc_position own_position;
    int64_t now_ms;
    const char *incomplete; /* a sentence that says why input was left unread, or NULL */
    uint64_t case_count;
    uint64_t open_count;       /* the cases that are not settled, */
    uint64_t unanswered_count; /* and of those, the ones that case_is_unanswered() */
    size_t silent_count;       /* of the receivers, which have the silent ones first */
    bool has_watch;
    struct stretch watch;   /* --since to --until or now; else the first line to the last */
    struct stretch silence; /* the longest */
};

struct digest *digest_create(const struct output *output);
void digest_destroy(struct digest *digest);

/* Returns the place that the call has taken in the log. */
struct dsc_heard digest_add(struct digest *digest, const struct decoded_line *decoded);

/* For a format's `pass_over`: a heartbeat, or a call that the filters leave out. */
void digest_pass_over(struct digest *digest, const struct decoded_line *decoded);

void digest_finish(struct digest *digest, const struct output *output);

/* A JSON or CSV log may carry the names that it was made with. These two also work on a zeroed
 * digest, which with `names` and `own_position` is enough to put a case into words. */
void digest_learn_names(struct digest *digest, const struct decoded_line *decoded,
                        const struct dsc_heard *heard);
void digest_forget_names(struct digest *digest);

/* From the user's list, or else from the log itself; or NULL. */
const char *digest_name(const struct digest *digest, uint32_t mmsi);

enum rank rank_of(const struct decoded_line *decoded);

/* Whether the call is intact, and holds a position that is its sender's and not a casualty's. */
bool locates_sender(const struct decoded_line *decoded);

/* Prints what has gathered in `out`, so that a long digest needs no more memory than a short one.
 * The last byte stays, since the JSON writer looks back at it. */
void digest_drain(struct dsc_buffer *out);

#endif
