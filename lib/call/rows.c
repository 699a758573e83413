/*
 * The rows of M.493 Tables 4.1 to 4.10.2, in editions -11 and -16. Each row ends in three columns
 * of classes, by their letters; K is a coast station:
 *
 *   1. who may send it when no edition is named. Class B then goes with class A, as in -11;
 *   2. and 3. who sends it, and who must receive it, IN edition -11 and in -16. An edition may have
 *      the row BUT for some natures or modes.
 *
 * A row that nobody sends is received for the sake of older equipment. A seed of dscenc draws from
 * the rows by their order, so they must not be split, merged or moved.
 */
#include "call/tables.h"

/* clang-format off */
#define VHF  DSC_BAND_VHF
#define HF   DSC_BAND_HF
#define BOTH DSC_BAND_UNKNOWN

#define FROM_TO(first, last) (2 * DSC_SET(last) - DSC_SET(first))
#define NONE       DSC_SET(DSC_NO_INFORMATION)

#define TO_ALL     DSC_SET(DSC_FORMAT_ALL_SHIPS)
#define TO_AREA    DSC_SET(DSC_FORMAT_AREA)
#define TO_GROUP   DSC_SET(DSC_FORMAT_GROUP)
#define TO_ONE     DSC_SET(DSC_FORMAT_INDIVIDUAL)
#define AUTOMATIC  DSC_SET(DSC_FORMAT_AUTOMATIC)

#define ROUTINE    DSC_SET(DSC_CATEGORY_ROUTINE)
#define ACS        DSC_SET(DSC_CATEGORY_ACS)
#define SAFETY     DSC_SET(DSC_CATEGORY_SAFETY)
#define URGENCY    DSC_SET(DSC_CATEGORY_URGENCY)
#define DISTRESS   DSC_SET(DSC_CATEGORY_DISTRESS)
#define PRIORITY   (SAFETY | URGENCY)

#define FM         DSC_SET(DSC_TC1_FM)
#define DUPLEX     DSC_SET(DSC_TC1_DUPLEX)
#define DATA       DSC_SET(DSC_TC1_DATA)
#define SSB        DSC_SET(DSC_TC1_SSB)
#define FEC        DSC_SET(DSC_TC1_FEC)
#define TELEX      (FEC | DSC_SET(DSC_TC1_ARQ))
#define UNABLE     DSC_SET(DSC_TC1_UNABLE)
#define TEST       DSC_SET(DSC_TC1_TEST)
#define POLL       DSC_SET(DSC_TC1_POLL)
#define POSITION   DSC_SET(DSC_TC1_POSITION)
#define HANG_UP    DSC_SET(DSC_TC1_END_OF_CALL)

#define REASONS    FROM_TO(DSC_TC2_NO_REASON, DSC_TC2_UNABLE_MODE)
#define PROTECTED  (DSC_SET(DSC_TC2_NEUTRAL) | DSC_SET(DSC_TC2_MEDICAL))
#define COUNTDOWN  FROM_TO(DSC_TC2_ACS_LAST, DSC_TC2_ACS_LAST + 5)

#define PERILS     FROM_TO(DSC_NATURE_FIRE, DSC_NATURE_MAN_OVERBOARD)
#define OVERBOARD  DSC_SET(DSC_NATURE_MAN_OVERBOARD)
#define EPIRB      DSC_SET(DSC_NATURE_EPIRB)

#define RQ         DSC_SET(DSC_EOS_RQ)
#define BQ         DSC_SET(DSC_EOS_BQ)
#define END        DSC_SET(DSC_EOS_END)

#define TUNE       DSC_MAY_TUNE
#define LOCATE     DSC_MAY_LOCATE

#define IN(senders, receivers)         { senders, receivers, 0 }
#define BUT(lacks, senders, receivers) { senders, receivers, lacks }
#define NOT_IN                         { NULL, NULL, 0 }
#define CLASSES(senders, ...)          { IN(senders, ""), __VA_ARGS__ }

#define ALERT(band, nature, comm, ...) \
    { "4.1", band, DSC_SET(DSC_FORMAT_DISTRESS), DISTRESS, 0, 0, nature, comm, END, 0, CLASSES(__VA_ARGS__) }
#define ACK(band, nature, comm, ...) \
    { "4.2", band, TO_ALL, DISTRESS, DSC_SET(DSC_TC1_DISTRESS_ACK), 0, nature, comm, END, 0, CLASSES(__VA_ARGS__) }
#define RELAY(table, band, format, nature, comm, eos, ...) \
    { table, band, format, DISTRESS, DSC_SET(DSC_TC1_DISTRESS_RELAY), 0, nature, comm, eos, 0, CLASSES(__VA_ARGS__) }
#define CALL(table, band, format, category, tc1, tc2, working, eos, ...) \
    { table, band, format, category, tc1, tc2, 0, 0, eos, working, CLASSES(__VA_ARGS__) }

static const struct dsc_row distress[] = {
    ALERT(VHF, PERILS,    FM,   "ABDH", IN("ABD", "ABDK"), IN("ADH", "ADHK")),
    ALERT(VHF, OVERBOARD, NONE, "M",    NOT_IN,            IN("M", "ADHK")),
    ALERT(VHF, EPIRB,     NONE, "",     IN("", "ABDK"),    NOT_IN),
    ALERT(HF,  PERILS,    SSB,  "ABE",  IN("ABE", "ABEK"), IN("AE", "AEK")),
    ALERT(HF,  PERILS,    FEC,  "AB",   IN("AB", "ABEK"),  NOT_IN),
};

static const struct dsc_row distress_ack[] = {
    ACK(VHF, PERILS,            FM,        "ABK", IN("ABK", "ABDK"),             IN("AK", "ADHK")),
    ACK(VHF, OVERBOARD | EPIRB, NONE,      "ABK", BUT(OVERBOARD, "ABK", "ABDK"), IN("AK", "ADHMK")),
    ACK(HF,  PERILS,            SSB | FEC, "ABK", IN("ABK", "ABEK"),             BUT(FEC, "AK", "AEK")),
};

static const struct dsc_row distress_cancel[] = {
    ACK(VHF, PERILS,    FM,   "ABDH", NOT_IN, IN("ADH", "ADHK")),
    ACK(VHF, OVERBOARD, NONE, "M",    NOT_IN, IN("M", "ADHK")),
    ACK(HF,  PERILS,    SSB,  "ABE",  NOT_IN, IN("AE", "AEK")),
    ACK(HF,  PERILS,    FEC,  "AB",   NOT_IN, NOT_IN),
};

/* A relay repeats the alert, so that of a man overboard device keeps its 126. */
static const struct dsc_row distress_relay[] = {
    RELAY("4.3", VHF, TO_ALL,   PERILS,            FM,        END, "ABK",  IN("ABK", "ABDK"),             IN("AK", "ADK")),
    RELAY("4.3", VHF, TO_ALL,   OVERBOARD | EPIRB, NONE,      END, "ABK",  BUT(OVERBOARD, "ABK", "ABDK"), NOT_IN),
    RELAY("4.3", VHF, TO_ONE,   PERILS,            FM,        RQ,  "ABK",  IN("ABDK", "ABDK"),            IN("AK", "ADK")),
    RELAY("4.3", VHF, TO_ONE,   EPIRB,             NONE,      RQ,  "ABK",  IN("ABK", "ABDK"),             NOT_IN),
    RELAY("4.3", VHF, TO_ONE,   OVERBOARD,         NONE,      RQ,  "ABMK", NOT_IN,                        IN("M", "ADK")),
    RELAY("4.3", VHF, TO_GROUP, OVERBOARD,         NONE,      END, "M",    NOT_IN,                        IN("M", "ADK")),
    RELAY("4.3", VHF, TO_AREA,  PERILS,            FM,        END, "",     IN("", "AK"),                  IN("", "ADK")),
    RELAY("4.3", VHF, TO_AREA,  OVERBOARD | EPIRB, NONE,      END, "",     BUT(OVERBOARD, "", "AK"),      NOT_IN),
    RELAY("4.3", HF,  TO_ALL,   PERILS,            SSB | FEC, END, "",     IN("", "ABEK"),                BUT(FEC, "", "AEK")),
    RELAY("4.3", HF,  TO_ONE,   PERILS,            SSB | FEC, RQ,  "ABK",  IN("ABEK", "ABEK"),            BUT(FEC, "AK", "AEK")),
    RELAY("4.3", HF,  TO_AREA,  PERILS,            SSB | FEC, END, "ABK",  IN("ABK", "ABEK"),             BUT(FEC, "AK", "AEK")),
};

static const struct dsc_row distress_relay_ack[] = {
    RELAY("4.4", VHF, TO_ALL,            PERILS,            FM,        BQ, "K",    IN("K", "ABDK"),             IN("K", "ADK")),
    RELAY("4.4", VHF, TO_ALL,            OVERBOARD | EPIRB, NONE,      BQ, "K",    BUT(OVERBOARD, "K", "ABDK"), NOT_IN),
    RELAY("4.4", VHF, TO_ONE,            PERILS,            FM,        BQ, "ABDK", IN("ABDK", "ABDK"),          IN("ADK", "ADHMK")),
    RELAY("4.4", VHF, TO_ONE,            EPIRB,             NONE,      BQ, "ABK",  IN("ABK", "ABDK"),           NOT_IN),
    RELAY("4.4", VHF, TO_ONE | TO_GROUP, OVERBOARD,         NONE,      BQ, "ABDK", NOT_IN,                      IN("ADK", "ADMK")),
    RELAY("4.4", HF,  TO_ALL,            PERILS,            SSB | FEC, BQ, "K",    IN("K", "ABEK"),             BUT(FEC, "K", "AEK")),
    RELAY("4.4", HF,  TO_ONE,            PERILS,            SSB,       BQ, "ABEK", IN("ABEK", "ABEK"),          IN("AEK", "AEK")),
    RELAY("4.4", HF,  TO_ONE,            PERILS,            FEC,       BQ, "ABK",  IN("ABK", "ABEK"),           NOT_IN),
};

static const struct dsc_row all_ships[] = {
    CALL("4.5", VHF, TO_ALL, PRIORITY, FM,        NONE,      TUNE, END, "ABDK", IN("ABDK", "ABDK"), IN("ADK", "ADHK")),
    CALL("4.5", VHF, TO_ALL, PRIORITY, DUPLEX,    NONE,      TUNE, END, "",     IN("", "ABDK"),     IN("", "ADHK")),
    CALL("4.5", VHF, TO_ALL, URGENCY,  FM,        PROTECTED, TUNE, END, "AB",   IN("AB", "ABK"),    IN("A", "AK")),
    CALL("4.5", HF,  TO_ALL, PRIORITY, SSB | FEC, NONE,      TUNE, END, "",     IN("", "K"),        BUT(FEC, "", "K")),
};

static const struct dsc_row area[] = {
    CALL("4.6", HF, TO_AREA, PRIORITY, SSB,       NONE,      TUNE, END, "ABEK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
    CALL("4.6", HF, TO_AREA, PRIORITY, FEC,       NONE,      TUNE, END, "ABK",  IN("ABK", "ABK"),   IN("K", "A")),
    CALL("4.6", HF, TO_AREA, URGENCY,  SSB | FEC, PROTECTED, TUNE, END, "AB",   IN("AB", "ABK"),    BUT(FEC, "A", "AK")),
};

static const struct dsc_row group[] = {
    CALL("4.8", VHF, TO_GROUP, ROUTINE, FM,     NONE, TUNE, END, "ABDEHK", IN("ABDK", "ABDK"), IN("ADHK", "ADHK")),
    CALL("4.8", VHF, TO_GROUP, ROUTINE, DUPLEX, NONE, TUNE, END, "",       IN("", "ABK"),      IN("", "AK")),
    CALL("4.8", HF,  TO_GROUP, ROUTINE, SSB,    NONE, TUNE, END, "ABDEHK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
    CALL("4.8", HF,  TO_GROUP, ROUTINE, FEC,    NONE, TUNE, END, "ABK",    IN("ABK", "ABK"),   IN("AK", "AK")),
};

static const struct dsc_row individual[] = {
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  FM,           NONE,      TUNE,   RQ, "ABDEHK", IN("ABDK", "ABDK"), IN("ADHK", "ADHK")),
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  DUPLEX,       NONE,      TUNE,   RQ, "",       IN("", "ABK"),      IN("", "AK")),
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  DATA,         NONE,      TUNE,   RQ, "ABK",    IN("ABK", "ABK"),   IN("AK", "AK")),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  SSB,          NONE,      TUNE,   RQ, "ABDEHK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  SSB,          NONE,      LOCATE, RQ, "ABDEH",  IN("ABE", "K"),     IN("AE", "K")),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  TELEX | DATA, NONE,      TUNE,   RQ, "ABK",    IN("ABK", "ABK"),   IN("AK", "AK")),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  TELEX | DATA, NONE,      LOCATE, RQ, "AB",     IN("AB", "K"),      IN("A", "K")),
    CALL("4.7",   VHF, TO_ONE, PRIORITY, FM,           NONE,      TUNE,   RQ, "ABK",    IN("ABK", "ABDK"),  IN("AK", "ADHK")),
    CALL("4.7",   VHF, TO_ONE, PRIORITY, DUPLEX,       NONE,      TUNE,   RQ, "",       IN("", "ABK"),      IN("", "AK")),
    CALL("4.7",   HF,  TO_ONE, PRIORITY, SSB | TELEX,  NONE,      TUNE,   RQ, "ABK",    IN("ABK", "ABEK"),  BUT(TELEX, "AK", "AEK")),
    CALL("4.7",   HF,  TO_ONE, PRIORITY, SSB | TELEX,  NONE,      LOCATE, RQ, "AB",     IN("AB", "K"),      BUT(TELEX, "A", "K")),
    CALL("4.9.2", HF,  TO_ONE, ACS,      SSB,          COUNTDOWN, TUNE,   RQ, "AEK",    NOT_IN,             IN("AEK", "AEK")),
    CALL("4.9.2", HF,  TO_ONE, ACS,      SSB,          COUNTDOWN, LOCATE, RQ, "AE",     NOT_IN,             IN("AE", "K")),
    CALL("4.9.2", HF,  TO_ONE, ACS,      TELEX | DATA, COUNTDOWN, TUNE,   RQ, "AK",     NOT_IN,             IN("AK", "AK")),
    CALL("4.9.2", HF,  TO_ONE, ACS,      TELEX | DATA, COUNTDOWN, LOCATE, RQ, "A",      NOT_IN,             IN("A", "K")),
};

static const struct dsc_row individual_ack[] = {
    CALL("4.9",   VHF,  TO_ONE, ROUTINE,  FM,           NONE,    TUNE,   BQ, "ABDEHK", IN("ABDK", "ABDK"),   IN("ADHK", "ADHK")),
    CALL("4.9",   VHF,  TO_ONE, ROUTINE,  DATA,         NONE,    TUNE,   BQ, "ABK",    IN("ABK", "ABK"),     IN("AK", "AK")),
    CALL("4.9",   HF,   TO_ONE, ROUTINE,  SSB,          NONE,    TUNE,   BQ, "ABDEHK", IN("ABEK", "ABEK"),   IN("AEK", "AEK")),
    CALL("4.9",   HF,   TO_ONE, ROUTINE,  TELEX | DATA, NONE,    TUNE,   BQ, "ABK",    IN("ABK", "ABK"),     IN("AK", "AK")),
    CALL("4.9",   BOTH, TO_ONE, ROUTINE,  UNABLE,       REASONS, TUNE,   BQ, "ABDEHK", IN("ABDEK", "ABDEK"), IN("ADEHK", "ADEHK")),
    CALL("4.7",   VHF,  TO_ONE, PRIORITY, FM,           NONE,    TUNE,   BQ, "ABDEHK", IN("ABDK", "ABK"),    IN("ADHK", "AK")),
    CALL("4.7",   HF,   TO_ONE, PRIORITY, SSB,          NONE,    TUNE,   BQ, "ABDEHK", IN("ABEK", "ABK"),    IN("AEK", "AK")),
    CALL("4.7",   HF,   TO_ONE, PRIORITY, TELEX,        NONE,    TUNE,   BQ, "ABK",    IN("ABK", "ABK"),     NOT_IN),
    CALL("4.7",   BOTH, TO_ONE, PRIORITY, UNABLE,       REASONS, TUNE,   BQ, "ABDEHK", IN("ABDEK", "ABK"),   IN("ADEHK", "AK")),
    CALL("4.9.2", HF,   TO_ONE, ACS,      SSB,          NONE,    TUNE,   BQ, "AEK",    NOT_IN,               IN("AEK", "AEK")),
    CALL("4.9.2", HF,   TO_ONE, ACS,      TELEX | DATA, NONE,    TUNE,   BQ, "AK",     NOT_IN,               IN("AK", "AK")),
    CALL("4.9.2", HF,   TO_ONE, ACS,      UNABLE,       REASONS, LOCATE, BQ, "AEK",    NOT_IN,               IN("AEK", "AEK")),
};

static const struct dsc_row test[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  TEST,     NONE, 0, RQ, "ABDEHMK", IN("ABDEK", "ABDEK"), IN("ADEHMK", "ADEHK")) };
static const struct dsc_row test_ack[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  TEST,     NONE, 0, BQ, "ABDEHK", IN("ABDEK", "ABDEK"), IN("ADEHK", "ADEHMK")) };
static const struct dsc_row position_request[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  POSITION, NONE, 0, RQ, "ABDEHK", IN("ABK", "AB"), IN("ADEHK", "ADEH")) };
static const struct dsc_row position_ack[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  POSITION, NONE, 0, BQ, "ABDEH", IN("AB", "ABK"), IN("ADEH", "ADEHK")) };
static const struct dsc_row poll[] = {
    CALL("4.9", BOTH, TO_ONE, ROUTINE, POLL,     NONE, 0, RQ, "K", IN("K", "AB"), IN("K", "AK")) };
static const struct dsc_row poll_ack[] = {
    CALL("4.9", BOTH, TO_ONE, ROUTINE, POLL,     NONE, 0, BQ, "ABK", IN("AB", "K"), IN("AK", "K")) };

static const struct dsc_row phone[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   RQ,  "ABDK", IN("ABDK", "ABDK"), IN("ADK", "ADK")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    TUNE,   RQ,  "ABEK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    LOCATE, RQ,  "ABE",  IN("ABE", "K"),     IN("AE", "K")),
};
static const struct dsc_row phone_ack[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   BQ,  "ABDK", IN("ABDK", "ABDK"), IN("ADK", "ADK")),
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, UNABLE,             REASONS, TUNE,   BQ,  "ABDK", IN("ABDK", "ABDK"), IN("ADK", "ADK")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    TUNE,   BQ,  "ABEK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, UNABLE,             REASONS, TUNE,   BQ,  "ABEK", IN("ABEK", "ABEK"), IN("AEK", "AEK")),
};
static const struct dsc_row phone_start[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   END, "ABD", IN("ABD", "K"), IN("AD", "K")),
};
static const struct dsc_row phone_end[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, HANG_UP,            NONE,    TUNE,   RQ,  "ABD", IN("ABD", "K"), IN("AD", "K")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, HANG_UP,            NONE,    TUNE,   RQ,  "ABE", IN("ABE", "K"), IN("AE", "K")),
};
/* It ends in 127 when the coast station sends it unasked. */
static const struct dsc_row phone_end_ack[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, HANG_UP,            NONE,    0, BQ | END, "K", IN("K", "ABD"), IN("K", "AD")),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, HANG_UP,            NONE,    0, BQ | END, "K", IN("K", "ABE"), IN("K", "AE")),
};

/* Table 3 leaves format 121 to national uses. */
static const struct dsc_row atis[] = {
    CALL("3", VHF, DSC_SET(DSC_FORMAT_ATIS), 0, 0, 0, 0, END, "ABDH", IN("ABD", ""), IN("ADH", "")) };

#define ROWS(rows) { rows, DSC_COUNT(rows) }

static const struct {
    const struct dsc_row *rows;
    size_t count;
} by_type[DSC_TYPE_COUNT] = {
    [DSC_TYPE_DISTRESS]           = ROWS(distress),
    [DSC_TYPE_DISTRESS_ACK]       = ROWS(distress_ack),
    [DSC_TYPE_DISTRESS_CANCEL]    = ROWS(distress_cancel),
    [DSC_TYPE_DISTRESS_RELAY]     = ROWS(distress_relay),
    [DSC_TYPE_DISTRESS_RELAY_ACK] = ROWS(distress_relay_ack),
    [DSC_TYPE_ALL_SHIPS]          = ROWS(all_ships),
    [DSC_TYPE_AREA]               = ROWS(area),
    [DSC_TYPE_GROUP]              = ROWS(group),
    [DSC_TYPE_INDIVIDUAL]         = ROWS(individual),
    [DSC_TYPE_INDIVIDUAL_ACK]     = ROWS(individual_ack),
    [DSC_TYPE_TEST]               = ROWS(test),
    [DSC_TYPE_TEST_ACK]           = ROWS(test_ack),
    [DSC_TYPE_POSITION_REQUEST]   = ROWS(position_request),
    [DSC_TYPE_POSITION_ACK]       = ROWS(position_ack),
    [DSC_TYPE_POLL]               = ROWS(poll),
    [DSC_TYPE_POLL_ACK]           = ROWS(poll_ack),
    [DSC_TYPE_PHONE]              = ROWS(phone),
    [DSC_TYPE_PHONE_ACK]          = ROWS(phone_ack),
    [DSC_TYPE_PHONE_START]        = ROWS(phone_start),
    [DSC_TYPE_PHONE_END]          = ROWS(phone_end),
    [DSC_TYPE_PHONE_END_ACK]      = ROWS(phone_end_ack),
    [DSC_TYPE_ATIS]               = ROWS(atis),
};
/* clang-format on */

_Static_assert(DSC_COUNT(individual) <= DSC_ROWS_MAX, "the longest table fits a choice");

const struct dsc_row *dsc_rows(enum dsc_type type, size_t *count)
{
    *count = by_type[type].count;
    return by_type[type].rows;
}
