/* Values that are names, identities and strings. */
#include "base/number.h"
#include "base/utf8.h"
#include "call/expansion.h"
#include "call/fields.h"
#include "call/tables.h"
#include "text/call_keys.h"
#include "text/symbol_line.h"
#include "text/value_forms.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <stdio.h>

static bool put_text(struct dsc_buffer *out, const char *text)
{
    if (!text || !*text)
        return false;
    dsc_put(out, text);
    return true;
}

static bool put_type(const struct dsc_writing *value)
{
    return put_text(value->out, dsc_type_info(dsc_call_written(value)->type)->name);
}

static bool read_type(const struct dsc_reading *value)
{
    return dsc_type_read(value->text, value->member, value->problem);
}

/* An unassigned symbol stands for itself. */
static bool put_name_of(const struct dsc_writing *value, int symbol)
{
    const struct dsc_code *code = dsc_code((enum dsc_code_list)value->key->detail, symbol);
    if (code)
        dsc_put(value->out, code->name);
    else
        dsc_put_integer(value->out, symbol, 1);
    return true;
}

static bool read_name_of(const struct dsc_reading *value, const char *text, dsc_symbol *symbol)
{
    return dsc_code_read(text, (enum dsc_code_list)value->key->detail, symbol, value->problem);
}

/* "No information" in the second telecommand is worth a key only where something else is due. */
static bool goes_without_saying(const struct dsc_call *call, enum dsc_field field)
{
    return field == DSC_FIELD_TC2 && call->tc2 == DSC_NO_INFORMATION &&
           call->tc1 != DSC_TC1_UNABLE && call->category != DSC_CATEGORY_ACS;
}

static bool put_code(const struct dsc_writing *value)
{
    dsc_symbol symbol = *(const dsc_symbol *)value->member;
    return symbol && !goes_without_saying(dsc_call_written(value), value->key->field) &&
           put_name_of(value, symbol);
}

static bool read_code(const struct dsc_reading *value)
{
    dsc_symbol *symbol = value->member;
    if (!read_name_of(value, value->text, symbol))
        return false;
    if (*symbol == 0) /* which would pass for an absent code */
        dsc_raw_put(&dsc_call_read(value)->raw, value->key->field, (const dsc_symbol[]){ 0, 0 },
                    value->key->field == DSC_FIELD_FORMAT ? 2 : 1);
    return true;
}

static bool put_listed(const struct dsc_writing *value)
{
    const struct dsc_quantity *quantity = value->member;
    return quantity->known && put_name_of(value, quantity->value);
}

static bool read_listed(const struct dsc_reading *value)
{
    dsc_symbol symbol = 0;
    if (!read_name_of(value, value->text, &symbol))
        return false;
    *(struct dsc_quantity *)value->member = dsc_quantity(symbol);
    return symbol < DSC_FIRST_COMMAND || dsc_bad_value(value, "expected a name, or 0 to 99");
}

static bool put_set(const struct dsc_writing *value)
{
    const dsc_code_set set = *(const dsc_code_set *)value->member;
    for (dsc_code_set rest = set; rest; rest &= rest - 1) {
        dsc_put(value->out, rest == set ? "" : ",");
        put_name_of(value, DSC_FIRST_COMMAND + __builtin_ctz(rest));
    }
    return set != 0;
}

static bool read_set(const struct dsc_reading *value)
{
    dsc_code_set *set = value->member;
    *set = 0;
    for (const char *next = value->text; *next; next += strspn(next, ", ")) {
        char name[DSC_VALUE_SIZE];
        size_t length = strcspn(next, ", ");
        snprintf(name, sizeof name, "%.*s", (int)length, next);
        next += length;
        dsc_symbol symbol = 0;
        if (!read_name_of(value, name, &symbol))
            return false;
        if (!dsc_code(DSC_SPECIFIERS, symbol))
            return dsc_bad_value(value, "the items of an expansion are 100 to 106");
        *set |= DSC_SET(symbol);
    }
    return true;
}

static bool put_flag(const struct dsc_writing *value)
{
    return *(const bool *)value->member && put_text(value->out, "true");
}

static bool read_flag(const struct dsc_reading *value)
{
    static const char *const words[] = { "false", "true", "no", "yes", "0", "1" };
    int index = dsc_name_index(value->text, words, DSC_COUNT(words));
    *(bool *)value->member = index % 2 == 1;
    return index >= 0 || dsc_bad_value(value, "expected true or false");
}

static bool put_mmsi(const struct dsc_writing *value)
{
    const struct dsc_identity *identity = value->member;
    if (identity->known)
        dsc_put_integer(value->out, identity->mmsi, DSC_MMSI_DIGITS);
    return identity->known;
}

static bool read_mmsi(const struct dsc_reading *value)
{
    struct dsc_identity *identity = value->member;
    identity->known = !dsc_same_name(value->text, "unknown");
    return !identity->known || dsc_mmsi_read(value->text, &identity->mmsi, value->problem) ||
           dsc_blame_value(value);
}

static bool put_kind(const struct dsc_writing *value)
{
    const struct dsc_identity *identity = value->member;
    return identity->known && put_text(value->out, dsc_kind_name(dsc_mmsi_kind(identity->mmsi)));
}

/* An ATIS code stands where its sender's identity would. */
static const struct dsc_country *country_of(const struct dsc_writing *value)
{
    const struct dsc_identity *identity = value->member;
    if (value->key->field == DSC_FIELD_FROM && dsc_call_written(value)->atis[0])
        return dsc_atis_country(dsc_call_written(value)->atis);
    return identity->known ? dsc_mmsi_country(identity->mmsi) : NULL;
}

static bool put_country(const struct dsc_writing *value)
{
    const struct dsc_country *country = country_of(value);
    return country && put_text(value->out, country->name);
}

static bool put_iso(const struct dsc_writing *value)
{
    const struct dsc_country *country = country_of(value);
    return country && put_text(value->out, country->iso);
}

static bool put_call_sign(const struct dsc_writing *value)
{
    char call_sign[DSC_CALL_SIGN_SIZE];
    return dsc_atis_call_sign(value->member, call_sign) && put_text(value->out, call_sign);
}

static bool put_string(const struct dsc_writing *value)
{
    return put_text(value->out, value->member);
}

static bool read_digits(const struct dsc_reading *value)
{
    const size_t most = (size_t)value->key->max;
    const bool exactly = value->key->field == DSC_FIELD_ATIS;
    char *digits = value->member;
    size_t count = 0;
    const char *next = value->text;
    if (*next == '+' && !exactly)
        return dsc_bad_value(value, "a call cannot carry '+'; dial the prefix, such as 00");
    while (*next) {
        size_t gap = strchr("-.()/", *next) ? 1 : dsc_blank_length(next);
        if (gap == 0 && (!dsc_is_digit(*next) || count == most))
            break;
        if (gap == 0)
            digits[count++] = *next++;
        next += gap;
    }
    digits[count] = '\0';
    if (*next || count < (exactly ? most : 1))
        return dsc_bad_value(value, "expected %s%zu digits", exactly ? "" : "1 to ", most);
    return true;
}

static bool read_name(const struct dsc_reading *value)
{
    char *name = value->member;
    size_t length = 0;
    for (; value->text[length]; length++) {
        int character = toupper((unsigned char)value->text[length]);
        if (length == DSC_NAME_LENGTH_MAX || character < ' ' ||
            !strchr(DSC_NAME_ALPHABET, character))
            return dsc_bad_value(value, "expected up to %d letters, digits, spaces and . , - /",
                                 DSC_NAME_LENGTH_MAX);
        name[length] = (char)character;
    }
    name[length] = '\0';
    return true;
}

static bool put_raw(const struct dsc_writing *value)
{
    struct dsc_symbols symbols;
    if (!dsc_raw_get(&dsc_call_written(value)->raw, value->key->field, &symbols))
        return false;
    dsc_put_symbols(value->out, symbols.at, symbols.count);
    return true;
}

/* Whatever the symbols say becomes the field's value, until another key changes that. */
static bool read_raw(const struct dsc_reading *value)
{
    struct dsc_symbols symbols = { 0 };
    for (const char *next = value->text; *next; next += strspn(next, ", ")) {
        const char *start = next;
        int symbol = 0;
        for (; dsc_is_digit(*next) && symbol < DSC_SYMBOL_COUNT; next++)
            symbol = 10 * symbol + (*next - '0');
        if (next == start || symbol >= DSC_SYMBOL_COUNT ||
            !dsc_symbols_append(&symbols, (dsc_symbol)symbol))
            return dsc_bad_value(value, "expected up to %d symbols from 0 to 127", DSC_SYMBOLS_MAX);
    }
    if (!dsc_raw_put(&dsc_call_read(value)->raw, value->key->field, symbols.at, symbols.count))
        return dsc_bad_value(value, "the call has too many raw symbols");
    dsc_field_read(dsc_call_read(value), value->key->field,
                   (struct dsc_slice){ symbols.at, symbols.count });
    return true;
}

const struct dsc_value_form dsc_type_form = { put_type, read_type };
const struct dsc_value_form dsc_code_form = { put_code, read_code };
const struct dsc_value_form dsc_listed_form = { put_listed, read_listed };
const struct dsc_value_form dsc_set_form = { put_set, read_set };
const struct dsc_value_form dsc_flag_form = { put_flag, read_flag };
const struct dsc_value_form dsc_mmsi_form = { put_mmsi, read_mmsi };
const struct dsc_value_form dsc_kind_form = { put_kind, NULL };
const struct dsc_value_form dsc_country_form = { put_country, NULL };
const struct dsc_value_form dsc_iso_form = { put_iso, NULL };
const struct dsc_value_form dsc_call_sign_form = { put_call_sign, NULL };
const struct dsc_value_form dsc_digits_form = { put_string, read_digits };
const struct dsc_value_form dsc_name_form = { put_string, read_name };
const struct dsc_value_form dsc_raw_form = { put_raw, read_raw };
