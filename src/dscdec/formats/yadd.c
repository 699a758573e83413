/* --yadd: the line in which listeners feed their logs to YaDDNet. It is in Windows-1252.
 *
 *     [name];8414.5;SEL;002320001;SAF;232012345;TEST;NOINF;--;--;REQ;ECC 127 OK
 */
#include "base/utf8.h"
#include "call/band_plan.h"
#include "dscdec/formats/formats.h"
#include "dscdec/readers/yadd_reader.h"
#include "dscdec/readers/yadd_words.h"

#include <math.h>

#define DEGREE "\xB0"

static void put_word(struct dsc_buffer *out, enum dsc_field field, dsc_symbol symbol)
{
    dsc_put_format(out, ";%s", yadd_word(field, symbol));
}

static void put_receiver(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    const char *name = attributes->source ? decoded_source(decoded) : "dscdec";
    dsc_put_char(out, '[');
    while (*name != '\0') {
        const uint32_t code = dsc_utf8_next(&name);
        const bool fits = code <= 0xFF && !dsc_is_control(code) && !strchr(";[]", (int)code);
        dsc_put_char(out, (char)(fits ? code : '_'));
    }
    double khz = attributes->band == DSC_BAND_VHF ? DSC_CHANNEL_70_HZ / 1000.0 : 0;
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
    dsc_put_format(out, ";%.9s", decoded_carries(decoded, field) ? digits : "--");
}

static void put_addressee(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const dsc_symbol format = decoded->parsed.call.format;
    char digits[FIELD_DIGITS + 1];
    if (format == DSC_FORMAT_AREA && !decoded_carries(decoded, DSC_FIELD_AREA)) {
        dsc_put(out, ";--");
    } else if (format == DSC_FORMAT_AREA) {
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

static void put_telecommands(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (call->type == DSC_TYPE_DISTRESS)
        dsc_put(out, ";--");
    else
        put_word(out, DSC_FIELD_TC1, call->tc1);
    if (dsc_type_is_distress(call->type))
        dsc_put(out, ";--");
    else
        put_word(out, DSC_FIELD_TC2, decoded_second_code(decoded));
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
    const char *verdict = decoded->parsed.status == DSC_STATUS_DAMAGED ? "ERR" : "OK";
    int ecc = span ? decoded->line.sequence.call.at[span->start] : DSC_LOST;
    if (decoded->omitted.logged_ecc.known)
        ecc = decoded->omitted.logged_ecc.value;
    if (ecc != DSC_LOST)
        dsc_put_format(out, ";ECC %d %s", ecc, verdict);
    else if (decoded_carries(decoded, DSC_FIELD_ECC))
        dsc_put(out, ";ECC ~~~ ERR");
    else
        dsc_put_format(out, ";%s", verdict);
}

static void write_feed_line(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    const struct dsc_call *call = &decoded->parsed.call;
    if (decoded->line.alarm || call->type == DSC_TYPE_ATIS)
        return;
    put_receiver(out, decoded);
    put_word(out, DSC_FIELD_FORMAT, call->format);
    put_addressee(out, decoded);
    put_word(out, DSC_FIELD_CATEGORY, decoded_category(decoded));
    put_station(out, decoded, DSC_FIELD_FROM);
    put_telecommands(out, decoded);
    put_frequencies(out, call);
    put_position(out, decoded);
    put_word(out, DSC_FIELD_EOS, call->eos);
    put_ecc(out, decoded);
    dsc_put_char(out, '\n');
}

const struct format yadd_format = {
    .name = "yadd",
    .help = "YaDD's feed line",
    .read = read_yadd,
    .write = write_feed_line,
};
