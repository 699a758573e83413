/* A line of a log, cut down to what the rules ask about. */
#ifndef DSCSIM_CHECK_ENTRY_H
#define DSCSIM_CHECK_ENTRY_H

#include "dscsim/engine/timers.h"
#include "traffic/report.h"

/* No log gives times more closely than this. */
enum { TOLERANCE_MS = 250 };

/* Receivers stamp a call at its start or at its end, which on MF/HF is up to 10 s later, and their
 * clocks disagree by a few seconds more. */
enum { USUAL_SKEW_MS = 15 * SECOND_MS };

/* An answer that comes later than this is no longer taken for one. */
enum { PAIRING_LIMIT_MS = HOUR_MS };

enum subject {
    SUBJECT_DISTRESS, /* everything about one casualty */
    SUBJECT_RELAY,    /* one ship's relays of it to one coast station */
    SUBJECT_INDIVIDUAL,
    SUBJECT_PHONE,
    SUBJECT_UNANSWERED, /* one station's calls that ask for no answer */
};

/* Calls that can bear on each other. Sorted by this and then by time, a log of any length can be
 * checked with the state of one conversation. */
struct conversation {
    uint32_t clock; /* one of those below, or a hash of the source and recording of its at= */
    uint32_t subject;
    uint32_t first, second; /* MMSIs */
};

enum { UTC_CLOCK, UNNAMED_CLOCK, SOURCE_CLOCKS };

struct entry {
    struct conversation conversation;
    int64_t start_ms;
    uint64_t line;
    uint32_t file;   /* an index */
    uint32_t source; /* a hash of the receiver's name; 0 when the line gives none */
    uint32_t from, to;
    int32_t hz;
    uint32_t content; /* a hash of the whole call */
    uint32_t facts;   /* a hash of what an answer repeats: distress information, or number */
    uint16_t airtime_ms;
    uint8_t type, band, category, tc1, nature, role;
    bool has_channel : 1, has_position : 1, is_queued : 1, is_to_all : 1;
    bool is_unasked : 1;     /* an end of call that a coast station sends by itself */
    bool is_off_edition : 1; /* --edition does not allow it */
    bool is_lost : 1;        /* a simulated call that reached nobody */
};

static inline int64_t entry_end_ms(const struct entry *entry)
{
    return entry->start_ms + entry->airtime_ms;
}

/* How far the time between two entries may be out. `skew_ms` is that between two receivers. */
int64_t entry_tolerance_ms(const struct entry *a, const struct entry *b, int64_t skew_ms);

enum { ENTRIES_A_CALL = 2 };

/* The entries that an intact call gives rise to. `heard` has
 * their clock, time, frequency and place in the log. */
size_t entries_of_call(const struct dsc_sequence *sequence, const struct dsc_call *call,
                       struct entry heard, struct entry entries[ENTRIES_A_CALL]);

uint32_t entry_hash(const void *bytes, size_t count);

int entry_order(const void *a, const void *b);

#endif
