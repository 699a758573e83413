/* A transmission that the tracker knows of, and the rules that tell whether two are the same. */
#ifndef DSCDEMOD_CONTROL_CANDIDATE_H
#define DSCDEMOD_CONTROL_CANDIDATE_H

#include "dscdemod/receiver/control/reader.h"

/* In the order of a candidate's life. */
enum candidate_state {
    CANDIDATE_NONE,
    CANDIDATE_FOUND,    /* its opening is still coming in */
    CANDIDATE_FOLLOWED, /* its opening is a call's */
    CANDIDATE_HELD, /* read with damage or a break, perhaps under a call that may yet be subtracted
                     */
    CANDIDATE_CANCELLED, /* reported and subtracted; what lay under it is yet to be searched */
    CANDIDATE_REPORTED,  /* kept a little, to know its ghosts by */
};

struct candidate {
    enum candidate_state state;
    struct sync_candidate sync;
    int64_t due; /* the baseband sample at which it next needs attention */
    bool seen;   /* it has had attention since the last block came */
    /* It may well be a piece of another transmission: it has no phasing, or was found in what a
     * subtracted call left. So it must show more to be reported. */
    bool suspect;

    struct opening opening; /* once followed */
    struct path path;       /* likewise */
    struct heard_call call; /* once read */
    bool subtracted;
    int64_t searched; /* once subtracted: the sample up to which its place was searched again */
};

/* Two calls nearer than this spoil each other. */
#define SAME_CHANNEL_HZ 260.0

/* It has been read as far as an EOS, so its length is known. */
bool candidate_has_ending(const struct candidate *candidate);

/* What a suspect must have to be reported: an EOS, no wrong ECC, and, if it has no phasing, a copy
 * of each format specifier. Without that last, a distress relay's tail would pass for an alert. */
bool candidate_stands_alone(const struct candidate *candidate);

/* The second is not worth demodulating beside the first. */
bool sync_outshines(const struct sync_candidate *a, const struct sync_candidate *b);

/* They are on one channel and on the air together, as far as is known yet. */
bool candidates_collide(const struct candidate *a, const struct candidate *b);

/* The second has no phasing, and would begin among the characters of the first. */
bool candidate_encloses(const struct candidate *a, const struct candidate *b);

/* The first has so clear an opening that the second, a weaker view of it at another time, need not
 * be demodulated. */
bool candidate_forestalls(const struct candidate *a, const struct candidate *b);

enum masking {
    MASKING_NONE,
    MASKING_PARTIAL, /* the second is probably a view of the first, but is too strong to drop */
    MASKING_FULL,    /* the two are one transmission, and the first is the better view of it */
};

/* Both have been followed. */
enum masking candidate_masking(const struct candidate *a, const struct candidate *b);

/* The second has been read, and is only an image, a sideband or a piece of the first. */
bool candidate_explains(const struct candidate *a, const struct candidate *b);

#endif
