/* The meanings of the command symbols (M.493 Table 3) and the code lists of M.821. */
#ifndef DSC_CALL_CODES_H
#define DSC_CALL_CODES_H

#include "link/sequence.h"

enum dsc_format {
    DSC_FORMAT_AREA = 102,
    DSC_FORMAT_VTS = 103, /* M.825 */
    DSC_FORMAT_DISTRESS = 112,
    DSC_FORMAT_GROUP = 114,
    DSC_FORMAT_ALL_SHIPS = 116,
    DSC_FORMAT_INDIVIDUAL = 120,
    DSC_FORMAT_ATIS = 121,
    DSC_FORMAT_AUTOMATIC = 123,
};

enum dsc_category {
    DSC_CATEGORY_ROUTINE = 100,
    DSC_CATEGORY_VTS = 103, /* M.825 */
    DSC_CATEGORY_ACS = 106,
    DSC_CATEGORY_SAFETY = 108,
    DSC_CATEGORY_URGENCY = 110,
    DSC_CATEGORY_DISTRESS = 112,
};

enum dsc_nature {
    DSC_NATURE_FIRE = 100,
    DSC_NATURE_FLOODING,
    DSC_NATURE_COLLISION,
    DSC_NATURE_GROUNDING,
    DSC_NATURE_LISTING,
    DSC_NATURE_SINKING,
    DSC_NATURE_ADRIFT,
    DSC_NATURE_UNDESIGNATED,
    DSC_NATURE_ABANDONING,
    DSC_NATURE_PIRACY,
    DSC_NATURE_MAN_OVERBOARD,
    DSC_NATURE_EPIRB = 112,
};

/* The subsequent communication of a distress call uses these too (8.1.4). */
enum dsc_tc1 {
    DSC_TC1_FM = 100,
    DSC_TC1_DUPLEX = 101,
    DSC_TC1_POLL = 103,
    DSC_TC1_UNABLE = 104,
    DSC_TC1_END_OF_CALL = 105,
    DSC_TC1_DATA = 106,
    DSC_TC1_SSB = 109,
    DSC_TC1_DISTRESS_ACK = 110,
    DSC_TC1_DISTRESS_RELAY = 112,
    DSC_TC1_FEC = 113,
    DSC_TC1_ARQ = 115,
    DSC_TC1_TEST = 118,
    DSC_TC1_POSITION = 121,
};

enum dsc_tc2 {
    DSC_TC2_NO_REASON = 100,
    DSC_TC2_CONGESTION,
    DSC_TC2_BUSY,
    DSC_TC2_QUEUE,
    DSC_TC2_BARRED,
    DSC_TC2_NO_OPERATOR,
    DSC_TC2_OPERATOR_AWAY,
    DSC_TC2_DISABLED,
    DSC_TC2_UNABLE_CHANNEL,
    DSC_TC2_UNABLE_MODE,
    DSC_TC2_NEUTRAL,
    DSC_TC2_MEDICAL,
    DSC_TC2_PAYPHONE,
    DSC_TC2_FAX,
    DSC_TC2_ACS_LAST = 120, /* plus the number of transmissions still to come, up to five */
};

/* M.821 */
enum dsc_specifier {
    DSC_EXPAND_POSITION = 100,
    DSC_EXPAND_FIX,
    DSC_EXPAND_SPEED,
    DSC_EXPAND_COURSE,
    DSC_EXPAND_NAME,
    DSC_EXPAND_AREA,
    DSC_EXPAND_PERSONS,
};

enum dsc_code_list {
    DSC_FORMATS,
    DSC_CATEGORIES,
    DSC_NATURES,
    DSC_FIRST_TELECOMMANDS,
    DSC_SECOND_TELECOMMANDS,
    DSC_ENDINGS,
    DSC_SPECIFIERS, /* of an expansion */
    DSC_FIX_SOURCES,
    DSC_DATUMS,
};

struct dsc_code {
    dsc_symbol symbol;
    const char *name;  /* as in descriptions and JSON: "man-overboard" */
    const char *words; /* for people: "man overboard" */
    const char *alias; /* another name that descriptions may use, or NULL */
};

/* The whole list, closed by an entry whose name is NULL. */
const struct dsc_code *dsc_codes(enum dsc_code_list list);

/* NULL for an unassigned symbol. */
const struct dsc_code *dsc_code(enum dsc_code_list list, int symbol);

/* A set of command symbols. */
typedef uint32_t dsc_code_set;
#define DSC_SET(symbol) ((dsc_code_set)1 << ((symbol)-DSC_FIRST_COMMAND))

bool dsc_set_has(dsc_code_set set, int symbol);

/* Writes the names in the set as "a, b or c". */
void dsc_set_names(enum dsc_code_list list, dsc_code_set set, char *text, size_t size);

#endif
