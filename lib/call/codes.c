#include "call/codes.h"

#include <stdio.h>

/* clang-format off */
/* M.493 4.1 */
static const struct dsc_code formats[] = {
    { DSC_FORMAT_AREA,       "area",       "geographic area",        NULL },
    { DSC_FORMAT_VTS,        "vts",        "vessel traffic service", NULL },
    { DSC_FORMAT_DISTRESS,   "distress",   "distress",               NULL },
    { DSC_FORMAT_GROUP,      "group",      "group of ships",         NULL },
    { DSC_FORMAT_ALL_SHIPS,  "all-ships",  "all ships",              NULL },
    { DSC_FORMAT_INDIVIDUAL, "individual", "individual station",     NULL },
    { DSC_FORMAT_ATIS,       "atis",       "ATIS",                   NULL },
    { DSC_FORMAT_AUTOMATIC,  "automatic",  "automatic service",      "phone" },
    { 0 },
};

/* M.493 6 */
static const struct dsc_code categories[] = {
    { DSC_CATEGORY_ROUTINE,  "routine",  "routine",                     NULL },
    { DSC_CATEGORY_VTS,      "vts",      "vessel traffic service",      NULL },
    { DSC_CATEGORY_ACS,      "acs",      "automatic connection system", NULL },
    { DSC_CATEGORY_SAFETY,   "safety",   "safety",                      "securite" },
    { DSC_CATEGORY_URGENCY,  "urgency",  "urgency",                     "pan-pan" },
    { DSC_CATEGORY_DISTRESS, "distress", "distress",                    "mayday" },
    { 0 },
};

/* M.493 8.1.1 */
static const struct dsc_code natures[] = {
    { DSC_NATURE_FIRE,          "fire",          "fire or explosion",               "explosion" },
    { DSC_NATURE_FLOODING,      "flooding",      "flooding",                        NULL },
    { DSC_NATURE_COLLISION,     "collision",     "collision",                       NULL },
    { DSC_NATURE_GROUNDING,     "grounding",     "grounding",                       "aground" },
    { DSC_NATURE_LISTING,       "listing",       "listing, in danger of capsizing", "capsizing" },
    { DSC_NATURE_SINKING,       "sinking",       "sinking",                         NULL },
    { DSC_NATURE_ADRIFT,        "adrift",        "disabled and adrift",             "disabled" },
    { DSC_NATURE_UNDESIGNATED,  "undesignated",  "undesignated distress",           NULL },
    { DSC_NATURE_ABANDONING,    "abandoning",    "abandoning ship",          "abandoning-ship" },
    { DSC_NATURE_PIRACY,        "piracy",        "piracy or armed robbery",         NULL },
    { DSC_NATURE_MAN_OVERBOARD, "man-overboard", "man overboard",                   "mob" },
    { DSC_NATURE_EPIRB,         "epirb",         "EPIRB emission",                  NULL },
    { 0 },
};

/* M.493 Table 3 */
static const struct dsc_code first_telecommands[] = {
    { DSC_TC1_FM,             "fm",             "FM telephony",               "f3e" },
    { DSC_TC1_DUPLEX,         "duplex",         "FM duplex telephony",        NULL },
    { DSC_TC1_POLL,           "poll",           "polling",                    "polling" },
    { DSC_TC1_UNABLE,         "unable",         "unable to comply",           "unable-to-comply" },
    { DSC_TC1_END_OF_CALL,    "end-of-call",    "end of call",                NULL },
    { DSC_TC1_DATA,           "data",           "data",                       NULL },
    { DSC_TC1_SSB,            "ssb",            "SSB telephony",              "j3e" },
    { DSC_TC1_DISTRESS_ACK,   "distress-ack",   "distress acknowledgement",   NULL },
    { DSC_TC1_DISTRESS_RELAY, "distress-relay", "distress relay",             NULL },
    { DSC_TC1_FEC,            "fec",            "telex (FEC)",                NULL },
    { DSC_TC1_ARQ,            "arq",            "telex (ARQ)",                NULL },
    { DSC_TC1_TEST,           "test",           "test",                       NULL },
    { DSC_TC1_POSITION,       "position",       "position update",            NULL },
    { DSC_NO_INFORMATION,     "none",           "no information",             "no-information" },
    { 0 },
};

static const struct dsc_code second_telecommands[] = {
    { DSC_TC2_NO_REASON,      "no-reason",      "no reason given",                    NULL },
    { DSC_TC2_CONGESTION,     "congestion",     "congestion at the switching centre", NULL },
    { DSC_TC2_BUSY,           "busy",           "busy",                               NULL },
    { DSC_TC2_QUEUE,          "queue",          "queued",                             NULL },
    { DSC_TC2_BARRED,         "barred",         "station barred",                     NULL },
    { DSC_TC2_NO_OPERATOR,    "no-operator",    "no operator available",              NULL },
    { DSC_TC2_OPERATOR_AWAY,  "operator-away",  "operator temporarily unavailable",   NULL },
    { DSC_TC2_DISABLED,       "disabled",       "equipment disabled",                 NULL },
    { DSC_TC2_UNABLE_CHANNEL, "unable-channel", "unable to use the proposed channel", NULL },
    { DSC_TC2_UNABLE_MODE,    "unable-mode",    "unable to use the proposed mode",    NULL },
    { DSC_TC2_NEUTRAL,        "neutral",        "neutral ship or aircraft",           NULL },
    { DSC_TC2_MEDICAL,        "medical",        "medical transport",                  NULL },
    { DSC_TC2_PAYPHONE,       "payphone",       "payphone or public call office",     NULL },
    { DSC_TC2_FAX,            "fax",            "facsimile or data",                  NULL },
    { DSC_TC2_ACS_LAST,       "acs-0",          "last transmission",                  NULL },
    { DSC_TC2_ACS_LAST + 1,   "acs-1",          "1 transmission to come",             NULL },
    { DSC_TC2_ACS_LAST + 2,   "acs-2",          "2 transmissions to come",            NULL },
    { DSC_TC2_ACS_LAST + 3,   "acs-3",          "3 transmissions to come",            NULL },
    { DSC_TC2_ACS_LAST + 4,   "acs-4",          "4 transmissions to come",            NULL },
    { DSC_TC2_ACS_LAST + 5,   "acs-5",          "5 transmissions to come",            NULL },
    { DSC_NO_INFORMATION,     "none",           "no information",           "no-information" },
    { 0 },
};

/* M.493 9 */
static const struct dsc_code endings[] = {
    { DSC_EOS_RQ,  "rq",  "acknowledgement required", NULL },
    { DSC_EOS_BQ,  "bq",  "acknowledgement given",    NULL },
    { DSC_EOS_END, "end", "end of sequence",          NULL },
    { 0 },
};

/* M.821 */
static const struct dsc_code specifiers[] = {
    { DSC_EXPAND_POSITION, "position", "finer position",             NULL },
    { DSC_EXPAND_FIX,      "fix",      "source and datum of the fix", NULL },
    { DSC_EXPAND_SPEED,    "speed",    "speed",                      NULL },
    { DSC_EXPAND_COURSE,   "course",   "course",                     NULL },
    { DSC_EXPAND_NAME,     "name",     "station name",               NULL },
    { DSC_EXPAND_AREA,     "area",     "finer area",                 NULL },
    { DSC_EXPAND_PERSONS,  "persons",  "persons aboard",             NULL },
    { 0 },
};

static const struct dsc_code fix_sources[] = {
    { 0, "invalid",              "no valid fix",         NULL },
    { 1, "dgps",                 "differential GPS",     NULL },
    { 2, "gps",                  "GPS",                  NULL },
    { 3, "differential-loran-c", "differential Loran-C", NULL },
    { 4, "loran-c",              "Loran-C",              NULL },
    { 5, "glonass",              "GLONASS",              NULL },
    { 6, "radar",                "radar",                NULL },
    { 7, "decca",                "Decca",                NULL },
    { 8, "other",                "another source",       NULL },
    { 0 },
};

static const struct dsc_code datums[] = {
    { 0, "wgs-84", "WGS-84",        "wgs84" },
    { 1, "wgs-72", "WGS-72",        "wgs72" },
    { 2, "other",  "another datum", NULL },
    { 0 },
};
/* clang-format on */

const struct dsc_code *dsc_codes(enum dsc_code_list list)
{
    static const struct dsc_code *const lists[] = {
        [DSC_FORMATS] = formats,
        [DSC_CATEGORIES] = categories,
        [DSC_NATURES] = natures,
        [DSC_FIRST_TELECOMMANDS] = first_telecommands,
        [DSC_SECOND_TELECOMMANDS] = second_telecommands,
        [DSC_ENDINGS] = endings,
        [DSC_SPECIFIERS] = specifiers,
        [DSC_FIX_SOURCES] = fix_sources,
        [DSC_DATUMS] = datums,
    };
    return lists[list];
}

const struct dsc_code *dsc_code(enum dsc_code_list list, int symbol)
{
    for (const struct dsc_code *code = dsc_codes(list); code->name; code++)
        if (code->symbol == symbol)
            return code;
    return NULL;
}

bool dsc_set_has(dsc_code_set set, int symbol)
{
    return symbol >= DSC_FIRST_COMMAND && symbol < DSC_SYMBOL_COUNT && (set & DSC_SET(symbol));
}

void dsc_set_names(enum dsc_code_list list, dsc_code_set set, char *text, size_t size)
{
    size_t length = 0;
    text[0] = '\0';
    for (const struct dsc_code *code = dsc_codes(list); code->name && length < size; code++) {
        if (!dsc_set_has(set, code->symbol))
            continue;
        set &= ~DSC_SET(code->symbol);
        const char *joint = length == 0 ? "" : set ? ", " : " or ";
        length += (size_t)snprintf(text + length, size - length, "%s%s", joint, code->name);
    }
}
