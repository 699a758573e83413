#include "dscdec/readers/yadd_words.h"

#include <string.h>
#include <strings.h>

/* A symbol's first word is written; any later one is how other programs begin theirs. */
struct word {
    dsc_symbol symbol;
    const char *text;
};

static const struct word FORMATS[] = {
    { DSC_FORMAT_INDIVIDUAL, "SEL" },
    { DSC_FORMAT_ALL_SHIPS, "ALL" },
    { DSC_FORMAT_AREA, "AREA" },
    { DSC_FORMAT_DISTRESS, "DIS" },
    { DSC_FORMAT_GROUP, "GRP" },
    { DSC_FORMAT_AUTOMATIC, "AUT" },
    { 0, YADD_UNKNOWN },
};

static const struct word CATEGORIES[] = {
    { DSC_CATEGORY_ROUTINE, "RTN" },
    { DSC_CATEGORY_SAFETY, "SAF" },
    { DSC_CATEGORY_URGENCY, "URG" },
    { DSC_CATEGORY_DISTRESS, "DIS" },
    { 0, YADD_UNKNOWN },
};

static const struct word FIRST_TELECOMMANDS[] = {
    { DSC_TC1_FM, "F3E/G3E" },
    { DSC_TC1_DUPLEX, "F3E/G3E, Duplex TP" },
    { DSC_TC1_POLL, "POLL" },
    { DSC_TC1_UNABLE, "UNABLE TO COMPLY" },
    { DSC_TC1_END_OF_CALL, "EOC" },
    { DSC_TC1_DATA, "DATA" },
    { DSC_TC1_SSB, "J3E TP" },
    { DSC_TC1_DISTRESS_ACK, "DISTRESS ACK" },
    { DSC_TC1_DISTRESS_RELAY, "DISTRESS RELAY" },
    { DSC_TC1_FEC, "F1B/J2B TTY-FEC" },
    { DSC_TC1_ARQ, "F1B/J2B TTY-ARQ" },
    { DSC_TC1_TEST, "TEST" },
    { DSC_TC1_POSITION, "POSUPD" },
    { DSC_NO_INFORMATION, "NOINF" },
    { 0, YADD_UNKNOWN },
};

static const struct word SECOND_TELECOMMANDS[] = {
    { DSC_TC2_NO_REASON, "NO REASON GIVEN" },
    { DSC_TC2_CONGESTION, "CONGESTION AT MARITIME SWITCHING CENTRE" },
    { DSC_TC2_BUSY, "BUSY" },
    { DSC_TC2_QUEUE, "QUEUE INDICATION" },
    { DSC_TC2_BARRED, "STATION BARRED" },
    { DSC_TC2_NO_OPERATOR, "NO OPERATOR AVAILABLE" },
    { DSC_TC2_OPERATOR_AWAY, "OPERATOR TEMPORARILY UNAVAILABLE" },
    { DSC_TC2_DISABLED, "EQUIPMENT DISABLED" },
    { DSC_TC2_UNABLE_CHANNEL, "UNABLE TO USE PROPOSED CHANNEL" },
    { DSC_TC2_UNABLE_MODE, "UNABLE TO USE PROPOSED MODE" },
    { DSC_TC2_NEUTRAL, "SHIPS AND AIRCRAFT OF STATES NOT PARTIES TO AN ARMED CONFLICT" },
    { DSC_TC2_MEDICAL, "MEDICAL TRANSPORTS" },
    { DSC_TC2_PAYPHONE, "PAY-PHONE/PUBLIC CALL OFFICE" },
    { DSC_TC2_FAX, "FACSIMILE/DATA" },
    { DSC_TC2_NO_REASON, "NO REASON" },
    { DSC_TC2_CONGESTION, "CONGESTION" },
    { DSC_TC2_NEUTRAL, "SHIPS" },
    { DSC_TC2_PAYPHONE, "PAY" },
    { DSC_TC2_FAX, "FAX" },
    { DSC_NO_INFORMATION, "NOINF" },
    { 0, YADD_UNKNOWN },
};

static const struct word ENDINGS[] = {
    { DSC_EOS_RQ, "REQ" },
    { DSC_EOS_BQ, "ACK" },
    { DSC_EOS_END, "EOS" },
    { 0, YADD_UNKNOWN },
};

static const struct word *const WORDS[DSC_FIELD_COUNT] = {
    [DSC_FIELD_FORMAT] = FORMATS,
    [DSC_FIELD_CATEGORY] = CATEGORIES,
    [DSC_FIELD_TC1] = FIRST_TELECOMMANDS,
    [DSC_FIELD_TC2] = SECOND_TELECOMMANDS,
    [DSC_FIELD_EOS] = ENDINGS,
};

const char *yadd_word(enum dsc_field field, dsc_symbol symbol)
{
    const struct word *word = WORDS[field];
    while (word->symbol != 0 && word->symbol != symbol)
        word++;
    return word->text;
}

dsc_symbol yadd_symbol(enum dsc_field field, const char *text)
{
    dsc_symbol symbol = 0;
    size_t longest = 0;
    for (const struct word *word = WORDS[field]; word->symbol != 0; word++) {
        const size_t length = strlen(word->text);
        if (length > longest && strncasecmp(text, word->text, length) == 0) {
            symbol = word->symbol;
            longest = length;
        }
    }
    return symbol;
}
