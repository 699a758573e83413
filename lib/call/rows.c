/*
 * The rows of M.493 Tables 4.1 to 4.10.2, and the senders that edition -11 or -16 gives them.
 * Class B, which -16 dropped, shares a column with class A in -11.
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

#define A          (1U << DSC_CLASS_A)
#define AB         (A | 1U << DSC_CLASS_B)
#define D          (1U << DSC_CLASS_D)
#define E          (1U << DSC_CLASS_E)
#define H          (1U << DSC_CLASS_H)
#define M          (1U << DSC_CLASS_M)
#define COAST      (1U << DSC_CLASS_COAST)
#define SHIPS      (AB | D | E | H)
#define NOBODY     0 /* received only, for the sake of older equipment */

#define ALERT(band, nature, comm, senders) \
    { "4.1", band, DSC_SET(DSC_FORMAT_DISTRESS), DISTRESS, 0, 0, nature, comm, END, 0, senders }
#define ACK(band, nature, comm, senders) \
    { "4.2", band, TO_ALL, DISTRESS, DSC_SET(DSC_TC1_DISTRESS_ACK), 0, nature, comm, END, 0, senders }
#define RELAY(table, band, format, nature, comm, eos, senders) \
    { table, band, format, DISTRESS, DSC_SET(DSC_TC1_DISTRESS_RELAY), 0, nature, comm, eos, 0, senders }
#define CALL(table, band, format, category, tc1, tc2, working, eos, senders) \
    { table, band, format, category, tc1, tc2, 0, 0, eos, working, senders }

static const struct dsc_row distress[] = {
    ALERT(VHF, PERILS,    FM,   AB | D | H),
    ALERT(VHF, OVERBOARD, NONE, M),
    ALERT(VHF, EPIRB,     NONE, NOBODY),
    ALERT(HF,  PERILS,    SSB,  AB | E),
    ALERT(HF,  PERILS,    FEC,  AB),
};

static const struct dsc_row distress_ack[] = {
    ACK(VHF, PERILS,            FM,        AB | COAST),
    ACK(VHF, OVERBOARD | EPIRB, NONE,      AB | COAST),
    ACK(HF,  PERILS,            SSB | FEC, AB | COAST),
};

static const struct dsc_row distress_cancel[] = {
    ACK(VHF, PERILS,    FM,   AB | D | H),
    ACK(VHF, OVERBOARD, NONE, M),
    ACK(HF,  PERILS,    SSB,  AB | E),
    ACK(HF,  PERILS,    FEC,  AB),
};

/* A relay repeats the alert, so that of a man overboard device keeps its 126. */
static const struct dsc_row distress_relay[] = {
    RELAY("4.3", VHF, TO_ALL,   PERILS,            FM,        END, AB | COAST),
    RELAY("4.3", VHF, TO_ALL,   OVERBOARD | EPIRB, NONE,      END, AB | COAST),
    RELAY("4.3", VHF, TO_ONE,   PERILS,            FM,        RQ,  AB | COAST),
    RELAY("4.3", VHF, TO_ONE,   EPIRB,             NONE,      RQ,  AB | COAST),
    RELAY("4.3", VHF, TO_ONE,   OVERBOARD,         NONE,      RQ,  AB | COAST | M),
    RELAY("4.3", VHF, TO_GROUP, OVERBOARD,         NONE,      END, M),
    RELAY("4.3", VHF, TO_AREA,  PERILS,            FM,        END, NOBODY),
    RELAY("4.3", VHF, TO_AREA,  OVERBOARD | EPIRB, NONE,      END, NOBODY),
    RELAY("4.3", HF,  TO_ALL,   PERILS,            SSB | FEC, END, NOBODY),
    RELAY("4.3", HF,  TO_ONE,   PERILS,            SSB | FEC, RQ,  AB | COAST),
    RELAY("4.3", HF,  TO_AREA,  PERILS,            SSB | FEC, END, AB | COAST),
};

static const struct dsc_row distress_relay_ack[] = {
    RELAY("4.4", VHF, TO_ALL,            PERILS,            FM,        BQ, COAST),
    RELAY("4.4", VHF, TO_ALL,            OVERBOARD | EPIRB, NONE,      BQ, COAST),
    RELAY("4.4", VHF, TO_ONE,            PERILS,            FM,        BQ, AB | D | COAST),
    RELAY("4.4", VHF, TO_ONE,            EPIRB,             NONE,      BQ, AB | COAST),
    RELAY("4.4", VHF, TO_ONE | TO_GROUP, OVERBOARD,         NONE,      BQ, AB | D | COAST),
    RELAY("4.4", HF,  TO_ALL,            PERILS,            SSB | FEC, BQ, COAST),
    RELAY("4.4", HF,  TO_ONE,            PERILS,            SSB,       BQ, AB | E | COAST),
    RELAY("4.4", HF,  TO_ONE,            PERILS,            FEC,       BQ, AB | COAST),
};

static const struct dsc_row all_ships[] = {
    CALL("4.5", VHF, TO_ALL, PRIORITY, FM,        NONE,      TUNE, END, AB | D | COAST),
    CALL("4.5", VHF, TO_ALL, PRIORITY, DUPLEX,    NONE,      TUNE, END, NOBODY),
    CALL("4.5", VHF, TO_ALL, URGENCY,  FM,        PROTECTED, TUNE, END, AB),
    CALL("4.5", HF,  TO_ALL, PRIORITY, SSB | FEC, NONE,      TUNE, END, NOBODY),
};

static const struct dsc_row area[] = {
    CALL("4.6", HF, TO_AREA, PRIORITY, SSB,       NONE,      TUNE, END, AB | E | COAST),
    CALL("4.6", HF, TO_AREA, PRIORITY, FEC,       NONE,      TUNE, END, AB | COAST),
    CALL("4.6", HF, TO_AREA, URGENCY,  SSB | FEC, PROTECTED, TUNE, END, AB),
};

static const struct dsc_row group[] = {
    CALL("4.8", VHF, TO_GROUP, ROUTINE, FM,     NONE, TUNE, END, SHIPS | COAST),
    CALL("4.8", VHF, TO_GROUP, ROUTINE, DUPLEX, NONE, TUNE, END, NOBODY),
    CALL("4.8", HF,  TO_GROUP, ROUTINE, SSB,    NONE, TUNE, END, SHIPS | COAST),
    CALL("4.8", HF,  TO_GROUP, ROUTINE, FEC,    NONE, TUNE, END, AB | COAST),
};

static const struct dsc_row individual[] = {
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  FM,           NONE,      TUNE,   RQ, SHIPS | COAST),
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  DUPLEX,       NONE,      TUNE,   RQ, NOBODY),
    CALL("4.9",   VHF, TO_ONE, ROUTINE,  DATA,         NONE,      TUNE,   RQ, AB | COAST),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  SSB,          NONE,      TUNE,   RQ, SHIPS | COAST),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  SSB,          NONE,      LOCATE, RQ, SHIPS),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  TELEX | DATA, NONE,      TUNE,   RQ, AB | COAST),
    CALL("4.9",   HF,  TO_ONE, ROUTINE,  TELEX | DATA, NONE,      LOCATE, RQ, AB),
    CALL("4.7",   VHF, TO_ONE, PRIORITY, FM,           NONE,      TUNE,   RQ, AB | COAST),
    CALL("4.7",   VHF, TO_ONE, PRIORITY, DUPLEX,       NONE,      TUNE,   RQ, NOBODY),
    CALL("4.7",   HF,  TO_ONE, PRIORITY, SSB | TELEX,  NONE,      TUNE,   RQ, AB | COAST),
    CALL("4.7",   HF,  TO_ONE, PRIORITY, SSB | TELEX,  NONE,      LOCATE, RQ, AB),
    CALL("4.9.2", HF,  TO_ONE, ACS,      SSB,          COUNTDOWN, TUNE,   RQ, A | E | COAST),
    CALL("4.9.2", HF,  TO_ONE, ACS,      SSB,          COUNTDOWN, LOCATE, RQ, A | E),
    CALL("4.9.2", HF,  TO_ONE, ACS,      TELEX | DATA, COUNTDOWN, TUNE,   RQ, A | COAST),
    CALL("4.9.2", HF,  TO_ONE, ACS,      TELEX | DATA, COUNTDOWN, LOCATE, RQ, A),
};

static const struct dsc_row individual_ack[] = {
    CALL("4.9",   VHF,  TO_ONE, ROUTINE,  FM,           NONE,    TUNE,   BQ, SHIPS | COAST),
    CALL("4.9",   VHF,  TO_ONE, ROUTINE,  DATA,         NONE,    TUNE,   BQ, AB | COAST),
    CALL("4.9",   HF,   TO_ONE, ROUTINE,  SSB,          NONE,    TUNE,   BQ, SHIPS | COAST),
    CALL("4.9",   HF,   TO_ONE, ROUTINE,  TELEX | DATA, NONE,    TUNE,   BQ, AB | COAST),
    CALL("4.9",   BOTH, TO_ONE, ROUTINE,  UNABLE,       REASONS, TUNE,   BQ, SHIPS | COAST),
    CALL("4.7",   VHF,  TO_ONE, PRIORITY, FM,           NONE,    TUNE,   BQ, SHIPS | COAST),
    CALL("4.7",   HF,   TO_ONE, PRIORITY, SSB,          NONE,    TUNE,   BQ, SHIPS | COAST),
    CALL("4.7",   HF,   TO_ONE, PRIORITY, TELEX,        NONE,    TUNE,   BQ, AB | COAST),
    CALL("4.7",   BOTH, TO_ONE, PRIORITY, UNABLE,       REASONS, TUNE,   BQ, SHIPS | COAST),
    CALL("4.9.2", HF,   TO_ONE, ACS,      SSB,          NONE,    TUNE,   BQ, A | E | COAST),
    CALL("4.9.2", HF,   TO_ONE, ACS,      TELEX | DATA, NONE,    TUNE,   BQ, A | COAST),
    CALL("4.9.2", HF,   TO_ONE, ACS,      UNABLE,       REASONS, LOCATE, BQ, A | E | COAST),
};

static const struct dsc_row test[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  TEST,     NONE, 0, RQ, SHIPS | M | COAST) };
static const struct dsc_row test_ack[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  TEST,     NONE, 0, BQ, SHIPS | COAST) };
static const struct dsc_row position_request[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  POSITION, NONE, 0, RQ, SHIPS | COAST) };
static const struct dsc_row position_ack[] = {
    CALL("4.7", BOTH, TO_ONE, SAFETY,  POSITION, NONE, 0, BQ, SHIPS) };
static const struct dsc_row poll[] = {
    CALL("4.9", BOTH, TO_ONE, ROUTINE, POLL,     NONE, 0, RQ, COAST) };
static const struct dsc_row poll_ack[] = {
    CALL("4.9", BOTH, TO_ONE, ROUTINE, POLL,     NONE, 0, BQ, AB | COAST) };

static const struct dsc_row phone[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   RQ,  AB | D | COAST),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    TUNE,   RQ,  AB | E | COAST),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    LOCATE, RQ,  AB | E),
};
static const struct dsc_row phone_ack[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   BQ,  AB | D | COAST),
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, UNABLE,             REASONS, TUNE,   BQ,  AB | D | COAST),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, SSB | TELEX,        NONE,    TUNE,   BQ,  AB | E | COAST),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, UNABLE,             REASONS, TUNE,   BQ,  AB | E | COAST),
};
static const struct dsc_row phone_start[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, FM | DUPLEX | DATA, NONE,    TUNE,   END, AB | D),
};
static const struct dsc_row phone_end[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, HANG_UP,            NONE,    TUNE,   RQ,  AB | D),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, HANG_UP,            NONE,    TUNE,   RQ,  AB | E),
};
/* It ends in 127 when the coast station sends it unasked. */
static const struct dsc_row phone_end_ack[] = {
    CALL("4.10.1", VHF, AUTOMATIC, ROUTINE, HANG_UP,            NONE,    0, BQ | END, COAST),
    CALL("4.10.2", HF,  AUTOMATIC, ROUTINE, HANG_UP,            NONE,    0, BQ | END, COAST),
};

/* Table 3 leaves format 121 to national uses. */
static const struct dsc_row atis[] = {
    CALL("3", VHF, DSC_SET(DSC_FORMAT_ATIS), 0, 0, 0, 0, END, AB | D | H) };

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
