/* What a whole log comes to: the facts that --summary and --html both tell. */
#ifndef DSCDEC_DIGEST_DIGEST_H
#define DSCDEC_DIGEST_DIGEST_H

#include "dscdec/digest/activity.h"
#include "dscdec/digest/cases.h"
#include "dscdec/formats/formats.h"

/* A station's key is its MMSI, or this plus its ATIS code. */
#define ATIS_KEY UINT64_C(10000000000)

/* From its intact calls only, since a damaged MMSI may be anybody's. */
struct station {
    struct count count;
    struct dsc_position position; /* the latest that it gave as its own */
    struct heard located;
};

/* The urgency, or the safety, calls of one station; or every alarm signal, with RANK_DISTRESS. */
struct notice {
    struct count count;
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
    struct heard heard;
};

enum { ALARM_SIGNAL_INDEX = DSC_TYPE_COUNT, HOURS_A_DAY = 24, FURTHEST_MAX = 3 };

struct digest {
    struct count all;
    struct activity ranks;
    uint64_t damaged, irregular, untimed;
    struct count types[DSC_TYPE_COUNT + 1]; /* with the type as key */
    struct activity hours[HOURS_A_DAY];     /* UTC */
    struct activity_log *by_time;
    struct cases *cases;
    struct tally *notices;  /* the gravest first, then the latest */
    struct tally *stations; /* the most heard first */
    struct tally *channels; /* plain counts, likewise; the key is that of `struct heard` */
    struct tally *logged_names;
    struct far_station furthest[FURTHEST_MAX];
    size_t furthest_count;
    struct count timed;

    /* From digest_finish(), which also puts `types` and the tallies in order. */
    const struct names *names;
    struct dsc_position own_position;
    uint64_t case_count, unanswered_count;
    bool has_watch;
    struct stretch watch;   /* --since to --until or now; else the first call to the last */
    struct stretch silence; /* the longest */
};

struct digest *digest_create(void);
void digest_destroy(struct digest *digest);

/* Returns the place that the call has taken in the log. */
struct heard digest_add(struct digest *digest, const struct decoded_line *decoded);

void digest_finish(struct digest *digest, const struct output *output);

/* From the user's list, or else from the log itself; or NULL. */
const char *digest_name(const struct digest *digest, uint32_t mmsi);

enum rank rank_of(const struct decoded_line *decoded);

/* Whether the call is intact, and holds a position that is its sender's and not a casualty's. */
bool locates_sender(const struct decoded_line *decoded);

/* Prints what has gathered in `out`, so that a long digest needs no more memory than a short one.
 * The last byte stays, since the JSON writer looks back at it. */
void digest_drain(struct dsc_buffer *out);

#endif
