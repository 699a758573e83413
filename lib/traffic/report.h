/* What one call says of a distress, whether it is intact or damaged. */
#ifndef DSC_TRAFFIC_REPORT_H
#define DSC_TRAFFIC_REPORT_H

#include "call/parse.h"
#include "traffic/heard.h"

/* What a call does for the one in distress. */
enum dsc_role {
    DSC_ROLE_NONE,  /* its category is distress, but its type is lost or is no type of distress */
    DSC_ROLE_ALERT, /* the casualty itself calls for help */
    DSC_ROLE_RELAY, /* others pass that on, or acknowledge that it was passed on */
    DSC_ROLE_ACK,   /* the casualty is answered */
    DSC_ROLE_CANCEL,
};

/* A man-overboard device in its closed loop sends its alert as a relay of itself, and is answered
 * by the acknowledgement of that relay (M.541 Annex 5). */
enum dsc_role dsc_role_of(const struct dsc_call *call);

struct dsc_casualty {
    /* From the least that can be known to the most. */
    enum {
        DSC_CASUALTY_NOT_GIVEN, /* the call, or the form of its line, has no place for one */
        DSC_CASUALTY_DAMAGED,   /* the digits are those of a damaged call, and some may be `?` */
        DSC_CASUALTY_UNKNOWN,   /* as the sender says */
        DSC_CASUALTY_KNOWN,
    } kind;
    struct dsc_identity identity; /* known whenever all the digits are there */
    char digits[DSC_MMSI_DIGITS + 1];
};

/* A position, and the time of day at which it was taken. */
struct dsc_fix_report {
    struct dsc_position position;
    struct dsc_quantity utc_minutes;
    bool damaged;
};

/* What an expansion adds. */
struct dsc_particulars {
    struct dsc_quantity persons, speed_tenths_kn, course_tenths_deg;
    char name[DSC_NAME_LENGTH_MAX + 1];
};

enum { DSC_POSITION_DIGITS = 10 };

struct dsc_report {
    struct dsc_heard heard;
    struct dsc_fix_report fix;
    struct dsc_casualty casualty;
    struct dsc_particulars particulars;
    struct dsc_identity from;
    enum dsc_type type;
    enum dsc_role role;
    dsc_symbol nature;
    bool damaged;
    bool is_alarm_signal;                          /* the two tones, which name nobody */
    char position_digits[DSC_POSITION_DIGITS + 1]; /* as received, with `?` for each lost one */
};

/* `omitted` has 1 << field for each field that the form of the log leaves out. */
struct dsc_report dsc_report_of(const struct dsc_parsed *parsed, const struct dsc_symbols *symbols,
                                uint32_t omitted, const struct dsc_heard *heard);

struct dsc_report dsc_report_of_alarm_signal(const struct dsc_heard *heard);

/* Both are known, and agree to the whole minute, since a call may be repeated without its
 * expansion. */
bool dsc_same_place(const struct dsc_position *a, const struct dsc_position *b);

/* Equipment takes an acknowledgement only for the very event that it sent or heard: one band,
 * casualty and nature, and on MF/HF one mode (M.493-16 Annex 4, 2.8). A casualty with no identity
 * is told from another by its position. */
bool dsc_same_event(const struct dsc_call *a, const struct dsc_call *b);

#endif
