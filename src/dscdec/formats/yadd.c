/* --yadd: the line in which listeners feed their logs to YaDDNet. It is in Windows-1252.
 *
 *     [name];8414.5;SEL;002320001;SAF;232012345;TEST;NOINF;--;--;REQ;ECC 127 OK
 */
#include "base/utf8.h"
#include "dscdec/formats/formats.h"

#include <math.h>

#define DEGREE "\xB0"

enum { RECEIVER_NAME_MAX = 18 };

static const double CHANNEL_70_KHZ = 156525;

/* A list is closed by the word for any other symbol. */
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
    { 0, "UNK/ERR" },
};

static const struct word CATEGORIES[] = {
    { DSC_CATEGORY_ROUTINE, "RTN" },
    { DSC_CATEGORY_SAFETY, "SAF" },
    { DSC_CATEGORY_URGENCY, "URG" },
    { DSC_CATEGORY_DISTRESS, "DIS" },
    { 0, "UNK/ERR" },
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
    { 0, "UNK/ERR" },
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
    { DSC_NO_INFORMATION, "NOINF" },
    { 0, "UNK/ERR" },
};

static const struct word ENDINGS[] = {
    { DSC_EOS_RQ, "REQ" },
    { DSC_EOS_BQ, "ACK" },
    { DSC_EOS_END, "EOS" },
    { 0, "UNK/ERR" },
};

static void put_word(struct dsc_buffer *out, const struct word *words, dsc_symbol symbol)
{
    while (words->symbol != 0 && words->symbol != symbol)
        words++;
    dsc_put_format(out, ";%s", words->text);
}

static void put_receiver(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    const char *name = attributes->source ? decoded_source(decoded) : "dscdec";
    dsc_put_char(out, '[');
    for (int i = 0; i < RECEIVER_NAME_MAX && *name != '\0'; i++) {
        const uint32_t code = dsc_utf8_next(&name);
        const bool fits = code <= 0xFF && !dsc_is_control(code) && !strchr(";[]", (int)code);
        dsc_put_char(out, (char)(fits ? code : '_'));
    }
    double khz = attributes->band == DSC_BAND_VHF ? CHANNEL_70_KHZ : 0;
    if (attributes->freq_khz.known)
        khz = attributes->freq_khz.value;
    dsc_put_format(out, "];%.1f", khz);
}

/* With `~` for each lost digit. False when none is left. */
static bool get_digits(const struct decoded_line *decoded, enum dsc_field field,
                       char digits[FIELD_DIGITS + 1])
{
    const bool any = decoded_digits(decoded, field, digits);
    for (size_t i = 0; i < FIELD_DIGITS; i++)
        if (!any || digits[i] == '?')
            digits[i] = '~';
    return any;
}

static char hemisphere(char quadrant, const char letters[4])
{
    return (char)(quadrant >= '0' && quadrant <= '3' ? letters[quadrant - '0'] : '~');
}

static void put_station(struct dsc_buffer *out, const struct decoded_line *decoded,
                        enum dsc_field field)
{
    char digits[FIELD_DIGITS + 1];
    get_digits(decoded, field, digits);
    dsc_put_format(out, ";%.9s", digits);
}

static void put_addressee(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const dsc_symbol format = decoded->parsed.call.format;
    char digits[FIELD_DIGITS + 1];
    if (format == DSC_FORMAT_AREA) {
        get_digits(decoded, DSC_FIELD_AREA, digits);
        dsc_put_format(out, ";AREA %.2s" DEGREE "%c=>%.2s" DEGREE " %.3s" DEGREE "%c=>%.2s" DEGREE,
                       digits + 1, hemisphere(digits[0], "NNSS"), digits + 6, digits + 3,
                       hemisphere(digits[0], "EWEW"), digits + 8);
    } else if (format == DSC_FORMAT_ALL_SHIPS || format == DSC_FORMAT_DISTRESS) {
        dsc_put_char(out, ';');
    } else {
        put_station(out, decoded, DSC_FIELD_TO);
    }
}

static void put_telecommands(struct dsc_buffer *out, const struct dsc_call *call)
{
    if (call->type == DSC_TYPE_DISTRESS)
        dsc_put(out, ";--");
    else
        put_word(out, FIRST_TELECOMMANDS, call->tc1);
    if (dsc_type_is_distress(call->type))
        dsc_put(out, ";--");
    else
        put_word(out, SECOND_TELECOMMANDS, call->tc2);
}

static void put_frequencies(struct dsc_buffer *out, const struct dsc_call *call)
{
    const struct dsc_element elements[] = { call->rx, call->tx };
    char separator = ';';
    bool in_khz = false;
    for (size_t i = 0; i < DSC_COUNT(elements); i++) {
        if (elements[i].kind == DSC_ELEMENT_NONE)
            continue;
        in_khz = elements[i].kind == DSC_ELEMENT_FREQUENCY;
        if (in_khz)
            dsc_put_format(out, "%c%07.1f", separator, round(elements[i].value / 100.0) / 10);
        else
            dsc_put_format(out, "%cCH%02d", separator, (int)elements[i].value);
        separator = '/';
    }
    if (separator == ';')
        dsc_put(out, ";--");
    else if (in_khz)
        dsc_put(out, "KHz");
}

static void put_position(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    char digits[FIELD_DIGITS + 1];
    const bool meant =
        decoded->parsed.call.position.known || decoded_position_remnant(decoded, digits);
    if (meant && get_digits(decoded, DSC_FIELD_POSITION, digits))
        dsc_put_format(out, ";%.2s.%.2s" DEGREE "%c %.3s.%.2s" DEGREE "%c", digits + 1, digits + 3,
                       hemisphere(digits[0], "NNSS"), digits + 5, digits + 8,
                       hemisphere(digits[0], "EWEW"));
    else
        dsc_put(out, ";--");
}

static void put_ecc(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_span *span = dsc_span_of(&decoded->parsed.spans, DSC_FIELD_ECC);
    const int ecc = span ? decoded->line.sequence.call.at[span->start] : DSC_LOST;
    if (ecc == DSC_LOST)
        dsc_put(out, ";ECC ~~~ ERR");
    else
        dsc_put_format(out, ";ECC %d %s", ecc,
                       decoded->parsed.status == DSC_STATUS_DAMAGED ? "ERR" : "OK");
}

static void write_feed_line(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    const struct dsc_call *call = &decoded->parsed.call;
    if (decoded->line.alarm || call->type == DSC_TYPE_ATIS)
        return;
    put_receiver(out, decoded);
    put_word(out, FORMATS, call->format);
    put_addressee(out, decoded);
    put_word(out, CATEGORIES, decoded_category(decoded));
    put_station(out, decoded, DSC_FIELD_FROM);
    put_telecommands(out, call);
    put_frequencies(out, call);
    put_position(out, decoded);
    put_word(out, ENDINGS, call->eos);
    put_ecc(out, decoded);
    dsc_put_char(out, '\n');
}

const struct format yadd_format = {
    .name = "yadd",
    .help = "YaDD's feed line",
    .write = write_feed_line,
};
