#include "dscdec/readers/key_reader.h"

#include "call/complete.h"
#include "call/fields.h"
#include "call/validate.h"
#include "dscdec/columns.h"
#include "dscdec/readers/partial_call.h"
#include "text/csv_calls.h"
#include "text/description.h"

#define KEY_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."

static const char *value_of(const struct dsc_pairs *pairs, const char *key)
{
    for (const struct dsc_pair *pair = pairs->at; pair < pairs->at + pairs->count; pair++)
        if (strcmp(pair->key, key) == 0)
            return pair->value;
    return NULL;
}

static bool read_symbols(const char *symbols, struct decoded_line *decoded,
                         struct dsc_buffer *problem)
{
    char text[2 * DSC_VALUE_SIZE + 1];
    if (strlen(symbols) >= sizeof text)
        return dsc_complain(problem, "symbols: too many");
    memcpy(text, symbols, strlen(symbols) + 1);
    const enum dsc_parse_result result = dsc_parse_symbol_line(text, &decoded->line, problem);
    decoded->line.attributes = (struct dsc_attributes){ 0 }; /* they would borrow from `text` */
    if (result == DSC_PARSED_NOTHING || decoded->line.heartbeat)
        return dsc_complain(problem, "symbols: there are none");
    return result == DSC_PARSED || dsc_blame(problem, "symbols: ");
}

static bool is_given(const struct dsc_call *call, enum dsc_field field)
{
    return dsc_call_holds(call, field) || dsc_raw_has(&call->raw, field) ||
           (field == DSC_FIELD_POSITION && call->position_refused);
}

/* CSV has no column for the format specifier, which only a relay's type leaves open. */
static void complete_codes(const struct dsc_call *given, struct partial_call *partial)
{
    struct dsc_call call = *given;
    const bool relays =
        call.type == DSC_TYPE_DISTRESS_RELAY || call.type == DSC_TYPE_DISTRESS_RELAY_ACK;
    const bool format_open = relays && !call.format && !call.to.known && !call.area.known;
    if (format_open && call.eos == DSC_EOS_RQ)
        call.format = DSC_FORMAT_INDIVIDUAL;
    dsc_call_complete(&call);
    if (format_open && given->eos == DSC_EOS_BQ)
        partial_assume_code(partial, DSC_FIELD_FORMAT, call.format);
    else
        partial_set_code(partial, DSC_FIELD_FORMAT,
                         (dsc_symbol)(call.format ? call.format : DSC_LOST));
    if (!given->tc1 && call.tc1)
        partial_assume_code(partial, DSC_FIELD_TC1, call.tc1);
    if (!given->eos)
        partial_assume_code(partial, DSC_FIELD_EOS, call.eos);
}

static bool read_remnants(const struct dsc_pairs *pairs, struct partial_call *partial,
                          struct dsc_buffer *problem)
{
    for (const struct party *party = parties; party < parties + DSC_COUNT(parties); party++) {
        const char *digits = value_of(pairs, party->digits_key);
        if (digits && !partial_set_identity(partial, party->field, digits))
            return dsc_complain(problem, "%s: expected nine digits, or ?", party->digits_key);
    }
    const char *digits = value_of(pairs, "position_digits");
    if (!digits)
        return true;
    partial->of[DSC_FIELD_POSITION].count = 0;
    return (strlen(digits) == FIELD_DIGITS &&
            partial_add_digits(partial, DSC_FIELD_POSITION, digits)) ||
           dsc_complain(problem, "position_digits: expected ten digits, or ?");
}

/* CSV tells a finer position only by its sixth decimal. */
static bool is_fine(const struct dsc_pairs *pairs, const char *key)
{
    const char *degrees = value_of(pairs, key);
    const char *point = degrees ? strpbrk(degrees, ".,") : NULL;
    return point && strspn(point + 1, "0123456789") == 6 && point[6] != '0' && point[7] == '\0';
}

static bool read_keys(const struct dsc_pairs *pairs, struct decoded_line *decoded,
                      struct dsc_buffer *problem)
{
    struct dsc_pairs of_call = { 0 };
    for (const struct dsc_pair *pair = pairs->at; pair < pairs->at + pairs->count; pair++)
        if (dsc_is_description_key(pair->key))
            of_call.at[of_call.count++] = *pair;
    if (!value_of(pairs, "fine_position") && (is_fine(pairs, "lat") || is_fine(pairs, "lon")))
        dsc_pairs_add(&of_call, "fine_position", "true", NULL);
    struct dsc_description description;
    if (!dsc_parse_description(&of_call, &description, problem))
        return false;
    if (!description.has_type)
        return dsc_complain(problem, "it has neither symbols nor a type, so it is no call");
    decoded->line.alarm = description.alarm;
    if (description.alarm)
        return true;

    struct dsc_call *call = &description.call;
    if (call->position.known && description.fine == DSC_FINE_IF_NEEDED)
        call->position = dsc_position_at(call->position.lat_deg, call->position.lon_deg);
    if (call->type == DSC_TYPE_DISTRESS_CANCEL && !call->casualty.known)
        call->casualty = call->from;
    struct partial_call partial = { .omitted.check_failed = description.damaged };
    complete_codes(call, &partial);
    call->format = partial_code(&partial, DSC_FIELD_FORMAT);
    for (enum dsc_field field = DSC_FIELD_TO; field <= DSC_FIELD_EOS; field++)
        if (is_given(call, field))
            dsc_field_symbols(call, field, &partial.of[field]);
    dsc_field_symbols(call, DSC_FIELD_EXPANSION, &partial.of[DSC_FIELD_EXPANSION]);
    if (!read_remnants(pairs, &partial, problem))
        return false;
    partial_assemble(&partial, decoded);
    return true;
}

/* An attribute that cannot be read costs only itself. */
static void leave_out_if_bad(struct reader *reader, bool good)
{
    if (!good) {
        dsc_put(&reader->problem, "; it is left out");
        reader_complain(reader, reader->place, REFUSAL);
    }
}

/* Its name as a user's attribute; NULL for a key that can be none. */
static const char *own_attribute(const char *key)
{
    if (strncmp(key, DISGUISE_PREFIX, strlen(DISGUISE_PREFIX)) == 0)
        key += strlen(DISGUISE_PREFIX);
    else if (is_reserved_key(key))
        return NULL;
    return *key != '\0' && key[strspn(key, KEY_CHARACTERS)] == '\0' ? key : NULL;
}

/* The user's own attributes are keys in JSON, and share one cell in CSV. */
static void deliver_pairs(struct reader *reader, const struct dsc_pairs *pairs, bool is_json)
{
    struct decoded_line decoded;
    decoded_init(&decoded);
    struct dsc_attributes *attributes = &decoded.line.attributes;
    struct dsc_buffer *problem = &reader->problem;
    const char *symbols = value_of(pairs, "symbols");
    if (!(symbols ? read_symbols(symbols, &decoded, problem)
                  : read_keys(pairs, &decoded, problem))) {
        reader_complain(reader, reader->place, REFUSAL);
        return;
    }
    for (const struct party *party = parties; party < parties + DSC_COUNT(parties); party++)
        decoded.logged_name[party->field] = value_of(pairs, party->name_key);

    for (const struct dsc_pair *pair = pairs->at; pair < pairs->at + pairs->count; pair++) {
        const char *key = pair->key;
        if (!dsc_is_attribute(key))
            key = is_json ? own_attribute(key) : NULL;
        if (key && pair->value)
            leave_out_if_bad(reader, dsc_set_attribute(attributes, key, pair->value, problem));
    }
    char *own = is_json ? NULL : (char *)value_of(pairs, "attributes"); /* in the row's cells */
    if (own)
        leave_out_if_bad(reader, dsc_parse_attributes(own, attributes, problem));
    reader_deliver(reader, &decoded, reader->place);
}

bool read_json(struct reader *reader, char *object)
{
    struct dsc_pairs pairs;
    if (dsc_pairs_from_json(object, &pairs, &reader->problem))
        deliver_pairs(reader, &pairs, true);
    else
        reader_complain(reader, reader->place, REFUSAL);
    return true;
}

bool read_csv(struct reader *reader, char *line)
{
    struct dsc_csv *csv = reader_state(reader, sizeof *csv);
    struct dsc_pairs pairs;
    if (dsc_csv_breaks_off(csv, line, &reader->problem))
        reader_complain(reader, reader->place, REFUSAL);
    const enum dsc_csv_line kind = dsc_csv_take_line(csv, line, &pairs, &reader->problem);
    if (kind == DSC_CSV_ROW)
        deliver_pairs(reader, &pairs, false);
    else if (kind == DSC_CSV_BAD_ROW)
        reader_complain(reader, reader->place, REFUSAL);
    reader->read_header = kind == DSC_CSV_HEADER;
    reader->line_goes_on = csv->row_lines > 0;
    return kind != DSC_CSV_NOT_CSV;
}

void release_csv(struct reader *reader, enum release which)
{
    if (which == RELEASE_AT_END && !dsc_csv_end_file(reader->state, &reader->problem))
        reader_complain(reader, reader->place, REFUSAL);
}
