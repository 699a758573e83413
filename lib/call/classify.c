#include "call/classify.h"

#include "call/fields.h"
#include "call/tables.h"

enum {
    IDENTITY = 5,          /* symbols in an identity or an area */
    ALERT_BODY = 14,       /* sender, nature, position, time, communication */
    POSITION_ACK_BODY = 21 /* two more than that of a position request */
};

static int symbol_at(const struct dsc_symbols *symbols, size_t place)
{
    return place < symbols->count ? symbols->at[place] : DSC_LOST;
}

/* Some logs give the format specifier once. An all-ships call then shows its category next. */
static size_t format_copies(const struct dsc_symbols *symbols)
{
    int first = symbol_at(symbols, 0);
    int second = symbol_at(symbols, 1);
    if (symbols->count < 2)
        return symbols->count;
    if (first == DSC_FORMAT_ALL_SHIPS)
        return dsc_code(DSC_CATEGORIES, second) && dsc_is_digits(symbol_at(symbols, 2)) ? 1 : 2;
    if (!dsc_code(DSC_FORMATS, first) || !dsc_is_digits(second))
        return 2;
    /* Five symbols of digits open the body; a sixth is a second copy gone wrong. */
    return dsc_is_digits(symbol_at(symbols, 1 + IDENTITY)) ? 2 : 1;
}

/* The format by the shape of what follows it. The three addressed formats look alike. */
static int format_by_shape(const struct dsc_symbols *symbols, size_t body)
{
    if (dsc_code(DSC_CATEGORIES, symbol_at(symbols, body)))
        return DSC_FORMAT_ALL_SHIPS;
    int nature_or_category = symbol_at(symbols, body + IDENTITY);
    if (nature_or_category == DSC_LOST ? !dsc_is_digits(symbol_at(symbols, body))
                                       : dsc_is_digits(nature_or_category))
        return 0;
    int tc1_or_hour = symbol_at(symbols, body + 2 * IDENTITY + 1);
    if (symbols->count == body + ALERT_BODY + 2 && tc1_or_hour < DSC_FIRST_COMMAND)
        return DSC_FORMAT_DISTRESS;
    int eos = symbol_at(symbols, symbols->count - 2);
    return eos == DSC_EOS_RQ || eos == DSC_EOS_BQ ? DSC_FORMAT_INDIVIDUAL : 0;
}

static int format_of(const struct dsc_symbols *symbols, size_t body)
{
    int first = symbol_at(symbols, 0);
    int second = body == 2 ? symbols->at[1] : first;
    int by_ecc = dsc_ecc(symbols->at + body, symbols->count - body);
    if (first == DSC_LOST && second == DSC_LOST)
        return dsc_code(DSC_FORMATS, by_ecc) ? by_ecc : format_by_shape(symbols, body);
    if (first == DSC_LOST || (second != DSC_LOST && second == by_ecc))
        return second;
    return first == by_ecc || dsc_code(DSC_FORMATS, first) || second == DSC_LOST ? first : second;
}

/* A symbol that decides the type. When it alone is lost, the ECC says what it was; that names the
 * call, and is not trusted for any field. */
static int deciding_symbol(const struct dsc_symbols *symbols, const struct dsc_outline *outline,
                           size_t place)
{
    if (place >= symbols->count || symbols->at[place] != DSC_LOST)
        return symbol_at(symbols, place);
    struct dsc_symbols patched = *symbols;
    patched.at[place] = outline->format;
    return dsc_ecc(patched.at + outline->body, patched.count - outline->body);
}

static int eos_of(const struct dsc_symbols *symbols, const struct dsc_outline *outline)
{
    int before_last = deciding_symbol(symbols, outline, symbols->count - 2);
    return dsc_is_eos((dsc_symbol)before_last) ? before_last : symbols->at[symbols->count - 1];
}

static enum dsc_type automatic_type(int tc1, int eos)
{
    if (tc1 == DSC_TC1_END_OF_CALL)
        return eos == DSC_EOS_RQ ? DSC_TYPE_PHONE_END : DSC_TYPE_PHONE_END_ACK;
    if (eos == DSC_EOS_END)
        return DSC_TYPE_PHONE_START;
    return eos == DSC_EOS_BQ ? DSC_TYPE_PHONE_ACK : DSC_TYPE_PHONE;
}

static enum dsc_type individual_type(int tc1, bool answers)
{
    enum dsc_type request = tc1 == DSC_TC1_TEST       ? DSC_TYPE_TEST
                            : tc1 == DSC_TC1_POSITION ? DSC_TYPE_POSITION_REQUEST
                            : tc1 == DSC_TC1_POLL     ? DSC_TYPE_POLL
                                                      : DSC_TYPE_INDIVIDUAL;
    return answers ? dsc_type_info(request)->answer : request;
}

/* Where a relay has its nature, other calls have digits or 126; by its last field, they are over.
 */
static bool has_distress_information(const struct dsc_symbols *symbols, size_t after_tc1)
{
    return dsc_code(DSC_NATURES, symbol_at(symbols, after_tc1 + IDENTITY)) ||
           dsc_code(DSC_FIRST_TELECOMMANDS, symbol_at(symbols, after_tc1 + ALERT_BODY - 1));
}

/* For the formats that have a category and telecommands. */
static enum dsc_type type_by_telecommand(const struct dsc_symbols *symbols,
                                         const struct dsc_outline *outline)
{
    size_t category = outline->body + (outline->format == DSC_FORMAT_ALL_SHIPS ? 0 : IDENTITY);
    size_t tc1_place = category + 1 + IDENTITY;
    int tc1 = deciding_symbol(symbols, outline, tc1_place);
    int eos = eos_of(symbols, outline);
    if (outline->format == DSC_FORMAT_AUTOMATIC)
        return automatic_type(tc1, eos);

    bool unreadable = !dsc_code(DSC_FIRST_TELECOMMANDS, tc1);
    if (tc1 == DSC_TC1_DISTRESS_ACK)
        return DSC_TYPE_DISTRESS_ACK;
    bool distress = symbol_at(symbols, category) == DSC_LOST
                        ? has_distress_information(symbols, tc1_place + 1)
                        : symbol_at(symbols, category) == DSC_CATEGORY_DISTRESS;
    if (tc1 == DSC_TC1_DISTRESS_RELAY || (unreadable && distress))
        return eos == DSC_EOS_BQ ? DSC_TYPE_DISTRESS_RELAY_ACK : DSC_TYPE_DISTRESS_RELAY;

    switch (outline->format) {
    case DSC_FORMAT_ALL_SHIPS:
        return DSC_TYPE_ALL_SHIPS;
    case DSC_FORMAT_AREA:
        return DSC_TYPE_AREA;
    case DSC_FORMAT_GROUP:
        return DSC_TYPE_GROUP;
    default:
        if (tc1 == DSC_TC1_POSITION && !dsc_code(DSC_ENDINGS, eos))
            return individual_type(tc1, symbols->count >= outline->body + POSITION_ACK_BODY + 2);
        return individual_type(tc1, eos == DSC_EOS_BQ);
    }
}

struct dsc_outline dsc_classify(const struct dsc_symbols *symbols)
{
    struct dsc_outline outline = { .body = format_copies(symbols), .end = symbols->count };
    outline.format = (dsc_symbol)format_of(symbols, outline.body);
    outline.closed =
        symbols->count >= outline.body + 2 && dsc_is_eos(symbols->at[symbols->count - 2]);
    if (outline.closed)
        outline.end = symbols->count - 2;

    if (outline.format == DSC_FORMAT_DISTRESS)
        outline.type = DSC_TYPE_DISTRESS;
    else if (outline.format == DSC_FORMAT_ATIS)
        outline.type = DSC_TYPE_ATIS;
    else if (outline.format != DSC_FORMAT_VTS && dsc_code(DSC_FORMATS, outline.format))
        outline.type = type_by_telecommand(symbols, &outline);
    return outline;
}
