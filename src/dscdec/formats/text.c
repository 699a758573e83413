/* The readable line: when, what, who to whom, the details, how it was heard, what is wrong. */
#include "dscdec/formats/text.h"

#include "base/timestamp.h"
#include "dscdec/formats/formats.h"
#include "dscdec/formats/wording.h"
#include "dscdec/readers/symbol_reader.h"

#include <ctype.h>
#include <math.h>

#define BOLD_RED "\033[1;31m"
#define BOLD_YELLOW "\033[1;33m"
#define CYAN "\033[36m"
#define MAGENTA "\033[35m"
#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define PLAIN "\033[0m"

/* Items with an opening before the first and commas between them. */
struct list {
    struct dsc_buffer *out;
    const char *opening;
    size_t count;
    size_t item_start;
};

static struct dsc_buffer *next_item(struct list *list)
{
    list->item_start = list->out->length;
    dsc_put(list->out, list->count++ == 0 ? list->opening : ", ");
    return list->out;
}

static void drop_item(struct list *list)
{
    list->out->length = list->item_start;
    list->count--;
}

static void put_moment(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    if (attributes->has_time) {
        dsc_put_timestamp_seconds(out, attributes->time_ms);
        dsc_put(out, "  ");
    } else if (attributes->at_s.known) {
        const long long tenths = llround(fabs(attributes->at_s.value) * 10);
        dsc_put_format(out, "%c%02lld:%02lld:%02lld.%lld  ",
                       attributes->at_s.value < 0 && tenths > 0 ? '-' : '+', tenths / 36000,
                       tenths / 600 % 60, tenths / 10 % 60, tenths % 10);
    }
}

static const char *category_colour(dsc_symbol category)
{
    if (category == DSC_CATEGORY_DISTRESS)
        return BOLD_RED;
    if (category == DSC_CATEGORY_URGENCY)
        return BOLD_YELLOW;
    return category == DSC_CATEGORY_SAFETY ? CYAN : BOLD;
}

static bool category_goes_without_saying(const struct dsc_call *call)
{
    if (!dsc_code(DSC_CATEGORIES, call->category) || dsc_type_is_distress(call->type))
        return true;
    const struct dsc_choice choice = dsc_choose(call->type, DSC_BAND_UNKNOWN);
    return dsc_choice_allows(&choice, dsc_column_of(DSC_FIELD_CATEGORY)) == DSC_SET(call->category);
}

/* In capitals when lives may be at stake, so that it stands out of a log without colour too. */
void text_put_headline(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const size_t start = out->length;
    if (!category_goes_without_saying(call)) {
        word_code(out, DSC_CATEGORIES, call->category);
        dsc_put_char(out, ' ');
    }
    dsc_put(out,
            decoded->line.alarm ? "radiotelephone alarm signal" : dsc_type_info(call->type)->words);
    const dsc_symbol category = decoded_category(decoded);
    if (category == DSC_CATEGORY_DISTRESS || category == DSC_CATEGORY_URGENCY)
        for (size_t i = start; i < out->length; i++)
            out->data[i] = (char)toupper((unsigned char)out->data[i]);
}

static bool has_field(const struct decoded_line *decoded, enum dsc_field field)
{
    return dsc_span_of(&decoded->parsed.spans, field) != NULL;
}

static void put_parties(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (has_field(decoded, DSC_FIELD_ATIS)) {
        dsc_put(out, " from ");
        word_field(out, decoded, DSC_FIELD_ATIS);
    } else if (has_field(decoded, DSC_FIELD_FROM)) {
        dsc_put(out, " from ");
        word_station(out, decoded, DSC_FIELD_FROM);
    }
    if (dsc_same_station(call->from, call->to)) {
        dsc_put(out, " to itself");
    } else if (has_field(decoded, DSC_FIELD_TO)) {
        dsc_put(out, " to ");
        word_station(out, decoded, DSC_FIELD_TO);
    } else if (has_field(decoded, DSC_FIELD_AREA)) {
        dsc_put(out, " to ships in ");
        word_field(out, decoded, DSC_FIELD_AREA);
    } else if (call->format == DSC_FORMAT_ALL_SHIPS && call->type != DSC_TYPE_ALL_SHIPS) {
        dsc_put(out, " to all ships");
    }
}

static void list_field(struct list *list, const struct decoded_line *decoded, enum dsc_field field)
{
    if (!word_field(next_item(list), decoded, field))
        drop_item(list);
}

static void list_code(struct list *list, const char *label, enum dsc_code_list codes,
                      dsc_symbol symbol)
{
    if (symbol != 0 && symbol != DSC_NO_INFORMATION) {
        dsc_put(next_item(list), label);
        word_code(list->out, codes, symbol);
    }
}

static void list_position(struct list *list, const struct decoded_line *decoded)
{
    list_field(list, decoded, DSC_FIELD_POSITION);
    if (decoded->parsed.call.utc_minutes.known) {
        dsc_put(list->out, list->count > 0 ? " " : ": ");
        word_field(list->out, decoded, DSC_FIELD_UTC);
    }
    if (decoded->range_nm.known) {
        dsc_put_fixed(next_item(list), decoded->range_nm.value, 1);
        dsc_put_format(list->out, " NM bearing %03ld°", lround(decoded->bearing_deg.value) % 360);
    }
}

/* These only repeat what the type says. */
static bool names_the_type(dsc_symbol tc1)
{
    return tc1 == DSC_TC1_TEST || tc1 == DSC_TC1_POLL || tc1 == DSC_TC1_POSITION ||
           tc1 == DSC_TC1_END_OF_CALL || tc1 == DSC_TC1_DISTRESS_ACK ||
           tc1 == DSC_TC1_DISTRESS_RELAY;
}

void text_put_details(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    struct list list = { out, .opening = ": " };
    if (has_field(decoded, DSC_FIELD_CASUALTY) && call->type != DSC_TYPE_DISTRESS_CANCEL) {
        dsc_put(next_item(&list), "casualty ");
        word_station(out, decoded, DSC_FIELD_CASUALTY);
    }
    list_code(&list, "", DSC_NATURES, call->nature);
    if (call->type == DSC_TYPE_UNKNOWN || !names_the_type(call->tc1))
        list_code(&list, "", DSC_FIRST_TELECOMMANDS, call->tc1);
    list_code(&list, "", DSC_SECOND_TELECOMMANDS, call->tc2);
    list_field(&list, decoded, DSC_FIELD_WORKING);
    list_position(&list, decoded);
    list_code(&list, "follow-up by ", DSC_FIRST_TELECOMMANDS, call->comm);
    list_field(&list, decoded, DSC_FIELD_NUMBER);
    list_field(&list, decoded, DSC_FIELD_DURATION);
    for (int specifier = DSC_EXPAND_POSITION; specifier <= DSC_EXPAND_PERSONS; specifier++)
        if (!word_expansion(next_item(&list), &call->expansion, (dsc_symbol)specifier))
            drop_item(&list);
}

static void list_inferred(struct list *fields, const struct decoded_line *decoded,
                          bool of_expansion)
{
    const struct dsc_parsed *parsed = &decoded->parsed;
    const struct dsc_spans *spans = of_expansion ? &parsed->expansion_spans : &parsed->spans;
    for (size_t i = 0; i < spans->count; i++) {
        if (decoded_inferred(decoded, &spans->at[i], of_expansion)) {
            dsc_put(next_item(fields),
                    dsc_field_words(of_expansion ? DSC_FIELD_EXPANSION : spans->at[i].field));
            if (of_expansion)
                return;
        }
    }
}

/* After the positions of the inferred symbols, the fields that they are in. */
static void put_inferred_fields(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    struct list fields = { out, .opening = " (" };
    list_inferred(&fields, decoded, false);
    list_inferred(&fields, decoded, true);
    dsc_put(out, fields.count > 0 ? ")" : "");
}

static void put_reception(struct dsc_buffer *out, const struct decoded_line *decoded, bool colour)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    struct list list = { out, .opening = colour ? "  " FAINT "[" : "  [" };
    if (attributes->freq_khz.known) {
        dsc_put_decimal(next_item(&list), attributes->freq_khz.value, 1);
        dsc_put(out, " kHz");
    } else if (attributes->band != DSC_BAND_UNKNOWN) {
        dsc_put(next_item(&list), attributes->band == DSC_BAND_HF ? "MF/HF" : "VHF");
    }
    if (attributes->snr_db.known) {
        dsc_put_fixed(next_item(&list), attributes->snr_db.value, 0);
        dsc_put(out, " dB");
    }
    /* On MF/HF they only show which sideband the receiver was set to. */
    if (attributes->inverted && attributes->band == DSC_BAND_VHF)
        dsc_put(next_item(&list), "tones swapped");
    if (attributes->source)
        dsc_put_printable(next_item(&list), decoded_source(decoded));
    for (size_t i = 0; i < attributes->extra_count; i++) {
        dsc_put_format(next_item(&list), "%s=", attributes->extra[i].key);
        dsc_put_printable(out, attributes->extra[i].value);
        if (strcmp(attributes->extra[i].key, DSC_INFERRED_KEY) == 0)
            put_inferred_fields(out, decoded);
    }
    if (list.count > 0)
        dsc_put(out, colour ? "]" PLAIN : "]");
}

/* The line already shows each lost digit, so the fields that lost symbols are only listed. */
void text_put_faults(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_parsed *parsed = &decoded->parsed;
    struct list lost = { out, .opening = "symbols lost in: " };
    for (size_t i = 0; i < parsed->spans.count; i++) {
        const enum dsc_field field = parsed->spans.at[i].field;
        if (decoded_lost(decoded, field))
            dsc_put(next_item(&lost), dsc_field_words(field));
        if (field == DSC_FIELD_ECC) /* the rest was logged after the call */
            break;
    }
    if (lost.count == 0)
        decoded_put_problems(out, decoded);
    else if (parsed->expansion_status == DSC_STATUS_DAMAGED)
        dsc_put(next_item(&lost), dsc_field_words(DSC_FIELD_EXPANSION));
}

static void write_text(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    const bool colour = output->colour;
    put_moment(out, &decoded->line.attributes);
    dsc_put(out, colour ? category_colour(decoded_category(decoded)) : "");
    dsc_put(out, decoded->alarm == ALARM_SOUNDS ? "*ALARM* " : "");
    text_put_headline(out, decoded);
    dsc_put(out, colour ? PLAIN : "");
    if (decoded->parsed.status != DSC_STATUS_OK) /* before the MMSI that it casts doubt on */
        dsc_put_format(out, " (%s)", dsc_status_name(decoded->parsed.status));
    put_parties(out, decoded);
    text_put_details(out, decoded);
    put_reception(out, decoded, colour);
    if (decoded->parsed.problems.count > 0 || decoded->parsed.expansion_problem) {
        dsc_put(out, colour ? "  " MAGENTA "! " : "  ! ");
        text_put_faults(out, decoded);
        dsc_put(out, colour ? PLAIN : "");
    }
    dsc_put_char(out, '\n');
}

/* The default: symbol lines in, readable lines out. */
const struct format text_format = { .name = "text", .read = read_symbol_line, .write = write_text };
