/* Distress calls, gathered into one story for each casualty. None is ever left out: the calls are
 * sorted by time, in a temporary file if there are very many, and the cases are told from that. */
#ifndef DSCDEC_DIGEST_CASES_H
#define DSCDEC_DIGEST_CASES_H

#include "dscdec/decoded_line.h"
#include "dscdec/digest/tally.h"

struct casualty {
    /* From the least that can be known to the most. */
    enum {
        CASUALTY_NOT_GIVEN, /* the call, or the form of its line, has no place for one */
        CASUALTY_DAMAGED,   /* the digits are those of a damaged call, and some may be `?` */
        CASUALTY_UNKNOWN,   /* as the sender says */
        CASUALTY_KNOWN,
    } kind;
    struct dsc_identity identity; /* known whenever all the digits are there */
    char digits[DSC_MMSI_DIGITS + 1];
};

enum { REMNANT_SIZE = 24 };

struct case_position {
    struct dsc_position position;
    struct dsc_quantity utc_minutes;
    bool damaged;
};

/* What an expansion adds. */
struct particulars {
    struct dsc_quantity persons, speed_tenths_kn, course_tenths_deg;
    char name[DSC_NAME_LENGTH_MAX + 1];
};

/* The calls of one type from one station. */
struct case_event {
    struct count count;
    enum dsc_type type;
    struct dsc_identity from;
    bool damaged; /* all of them */
};

/* Only an intact call settles it. A later one here outranks an earlier. */
enum outcome { OUTCOME_UNANSWERED, OUTCOME_RELAYED, OUTCOME_ACKNOWLEDGED, OUTCOME_CANCELLED };

enum { CASE_EVENTS_MAX = 12, CASE_TRACK_MAX = 12, CASE_NATURES_MAX = 3, CASE_CHANNELS_MAX = 7 };

struct distress_case {
    struct count count; /* its key is the number of the case, from 1 */
    struct casualty casualty;
    enum outcome outcome;
    bool damaged; /* every call of it */
    struct particulars particulars;
    char position_remnant[REMNANT_SIZE]; /* half a position, for when there is no whole one */
    uint32_t recording;                  /* a hash of the last call's source */

    /* Each in the order heard. When natures or the track are full, the last is replaced. */
    size_t nature_count, track_count, channel_count, event_count;
    dsc_symbol natures[CASE_NATURES_MAX];
    struct case_position track[CASE_TRACK_MAX];
    int32_t channels[CASE_CHANNELS_MAX];
    struct case_event events[CASE_EVENTS_MAX];
    uint64_t untold_calls; /* those for which `events` had no room */
};

/* The last that says more than "undesignated", if any does; 0 when none is known. */
dsc_symbol case_nature(const struct distress_case *distress);

/* The latest, or NULL. */
const struct case_position *case_position(const struct distress_case *distress);

struct cases;

struct cases *cases_create(void);
void cases_destroy(struct cases *cases);

void cases_add(struct cases *cases, const struct decoded_line *decoded, const struct heard *heard);

/* After the last addition: the cases in the order in which they began, each valid until the next
 * call; then NULL, after which they can be had again. */
const struct distress_case *cases_next(struct cases *cases);

#endif
