#include "call/tables.h"

#include <string.h>

#define TELECOMMANDS DSC_FIELD_CATEGORY, DSC_FIELD_FROM, DSC_FIELD_TC1, DSC_FIELD_TC2
#define DISTRESS_INFORMATION DSC_FIELD_NATURE, DSC_FIELD_POSITION, DSC_FIELD_UTC, DSC_FIELD_COMM

/* clang-format off */
#define ALERT     { DSC_FIELD_FROM, DISTRESS_INFORMATION }
#define FOLLOW_UP { DSC_FIELD_CATEGORY, DSC_FIELD_FROM, DSC_FIELD_TC1, DSC_FIELD_CASUALTY, \
                    DISTRESS_INFORMATION }
#define ORDINARY  { TELECOMMANDS, DSC_FIELD_WORKING }
#define LOCATED   { TELECOMMANDS, DSC_FIELD_POSITION, DSC_FIELD_FILLER, DSC_FIELD_UTC }
#define DIALLED   { TELECOMMANDS, DSC_FIELD_WORKING, DSC_FIELD_NUMBER }
#define CHARGED   { TELECOMMANDS, DSC_FIELD_DURATION, DSC_FIELD_NUMBER }
#define TYPE(type, name, words, answer, ...) \
    [DSC_TYPE_##type] = { name, words, DSC_TYPE_##answer, __VA_ARGS__ }

static const struct dsc_type_info types[DSC_TYPE_COUNT] = {
    TYPE(UNKNOWN,            "unknown",            "unknown call",                   UNKNOWN,            { DSC_FIELD_NONE }),
    TYPE(DISTRESS,           "distress",           "distress alert",                 DISTRESS_ACK,       ALERT),
    TYPE(DISTRESS_ACK,       "distress-ack",       "distress acknowledgement",       UNKNOWN,            FOLLOW_UP),
    TYPE(DISTRESS_CANCEL,    "distress-cancel",    "distress self-cancel",           UNKNOWN,            FOLLOW_UP),
    TYPE(DISTRESS_RELAY,     "distress-relay",     "distress relay",                 DISTRESS_RELAY_ACK, FOLLOW_UP),
    TYPE(DISTRESS_RELAY_ACK, "distress-relay-ack", "distress relay acknowledgement", UNKNOWN,            FOLLOW_UP),
    TYPE(ALL_SHIPS,          "all-ships",          "all ships call",                 UNKNOWN,            ORDINARY),
    TYPE(AREA,               "area",               "area call",                      UNKNOWN,            ORDINARY),
    TYPE(GROUP,              "group",              "group call",                     UNKNOWN,            ORDINARY),
    TYPE(INDIVIDUAL,         "individual",         "individual call",                INDIVIDUAL_ACK,     ORDINARY),
    TYPE(INDIVIDUAL_ACK,     "individual-ack",     "individual acknowledgement",     UNKNOWN,            ORDINARY),
    TYPE(TEST,               "test",               "test call",                      TEST_ACK,           ORDINARY),
    TYPE(TEST_ACK,           "test-ack",           "test acknowledgement",           UNKNOWN,            ORDINARY),
    TYPE(POSITION_REQUEST,   "position-request",   "position request",               POSITION_ACK,       ORDINARY),
    TYPE(POSITION_ACK,       "position-ack",       "position reply",                 UNKNOWN,            LOCATED),
    TYPE(POLL,               "poll",               "polling call",                   POLL_ACK,           ORDINARY),
    TYPE(POLL_ACK,           "poll-ack",           "polling acknowledgement",        UNKNOWN,            ORDINARY),
    TYPE(PHONE,              "phone",              "telephone call request",         PHONE_ACK,          DIALLED),
    TYPE(PHONE_ACK,          "phone-ack",          "telephone call acknowledgement", UNKNOWN,            DIALLED),
    TYPE(PHONE_START,        "phone-start",        "start of telephone call",        UNKNOWN,            DIALLED),
    TYPE(PHONE_END,          "phone-end",          "end of telephone call",          PHONE_END_ACK,      DIALLED),
    TYPE(PHONE_END_ACK,      "phone-end-ack",      "end of call acknowledgement",    UNKNOWN,            CHARGED),
    TYPE(ATIS,               "atis",               "ATIS identification",            UNKNOWN,            { DSC_FIELD_ATIS }),
};

#define COLUMN(field, list, member) \
    { field, list, offsetof(struct dsc_row, member), offsetof(struct dsc_call, member) }

const struct dsc_column dsc_columns[DSC_COLUMN_COUNT] = {
    COLUMN(DSC_FIELD_FORMAT,   DSC_FORMATS,             format),
    COLUMN(DSC_FIELD_CATEGORY, DSC_CATEGORIES,          category),
    COLUMN(DSC_FIELD_TC1,      DSC_FIRST_TELECOMMANDS,  tc1),
    COLUMN(DSC_FIELD_TC2,      DSC_SECOND_TELECOMMANDS, tc2),
    COLUMN(DSC_FIELD_NATURE,   DSC_NATURES,             nature),
    COLUMN(DSC_FIELD_COMM,     DSC_FIRST_TELECOMMANDS,  comm),
    COLUMN(DSC_FIELD_EOS,      DSC_ENDINGS,             eos),
};
/* clang-format on */

const char *dsc_class_name(enum dsc_class equipment)
{
    static const char *const names[] = { "any", "A", "B", "D", "E", "H", "M", "coast" };
    return names[equipment];
}

const char *dsc_edition_name(enum dsc_edition edition)
{
    static const char *const names[] = { "either", "11", "16" };
    return names[edition];
}

const struct dsc_type_info *dsc_type_info(enum dsc_type type)
{
    return &types[type];
}

/* M.493 5 */
static enum dsc_field address_of(const struct dsc_call *call)
{
    if (call->type == DSC_TYPE_UNKNOWN)
        return DSC_FIELD_NONE;
    switch (call->format) {
    case DSC_FORMAT_AREA:
        return DSC_FIELD_AREA;
    case DSC_FORMAT_GROUP:
    case DSC_FORMAT_INDIVIDUAL:
    case DSC_FORMAT_AUTOMATIC:
        return DSC_FIELD_TO;
    default:
        return DSC_FIELD_NONE;
    }
}

size_t dsc_layout(const struct dsc_call *call, enum dsc_field fields[DSC_LAYOUT_MAX])
{
    size_t count = 0;
    if (address_of(call))
        fields[count++] = address_of(call);
    for (const enum dsc_field *field = types[call->type].fields; *field; field++)
        fields[count++] = *field;
    return count;
}

bool dsc_layout_has(const struct dsc_call *call, enum dsc_field field)
{
    for (const enum dsc_field *other = types[call->type].fields; *other; other++)
        if (*other == field)
            return true;
    return address_of(call) == field;
}

const struct dsc_column *dsc_column_of(enum dsc_field field)
{
    for (size_t i = 0; i < DSC_COLUMN_COUNT; i++)
        if (dsc_columns[i].field == field)
            return &dsc_columns[i];
    return NULL;
}

dsc_code_set dsc_row_set(const struct dsc_row *row, enum dsc_edition edition,
                         const struct dsc_column *column)
{
    dsc_code_set set;
    memcpy(&set, (const char *)row + column->in_row, sizeof set);
    const enum dsc_field mode = row->comm ? DSC_FIELD_COMM : DSC_FIELD_TC1;
    if (column->field == DSC_FIELD_NATURE || column->field == mode)
        set &= ~row->in[edition].lacks;
    return set;
}

dsc_symbol dsc_call_code(const struct dsc_call *call, const struct dsc_column *column)
{
    dsc_symbol symbol;
    memcpy(&symbol, (const char *)call + column->in_call, sizeof symbol);
    return symbol;
}

void dsc_call_set_code(struct dsc_call *call, const struct dsc_column *column, dsc_symbol symbol)
{
    memcpy((char *)call + column->in_call, &symbol, sizeof symbol);
}

bool dsc_call_holds(const struct dsc_call *call, enum dsc_field field)
{
    switch (field) {
    case DSC_FIELD_TO:
        return call->to.known;
    case DSC_FIELD_AREA:
        return call->area.known;
    case DSC_FIELD_FROM:
        return call->from.known;
    case DSC_FIELD_ATIS:
        return call->atis[0];
    case DSC_FIELD_CASUALTY:
        return call->casualty.known;
    case DSC_FIELD_POSITION:
        return call->position.known;
    case DSC_FIELD_UTC:
        return call->utc_minutes.known;
    case DSC_FIELD_WORKING:
        return call->rx.kind || call->tx.kind;
    case DSC_FIELD_DURATION:
        return call->duration_s.known;
    case DSC_FIELD_NUMBER:
        return call->number[0];
    default:
        return dsc_column_of(field) && dsc_call_code(call, dsc_column_of(field));
    }
}

static bool is_on_band(const struct dsc_row *row, enum dsc_band band)
{
    return !band || !row->band || row->band == band;
}

static dsc_class_set classes_on(enum dsc_band band, const char *letters)
{
    static const char LETTERS[DSC_CLASS_COUNT + 1] = "?ABDEHMK";
    const dsc_class_set vhf_only = 1U << DSC_CLASS_D | 1U << DSC_CLASS_H | 1U << DSC_CLASS_M;
    const dsc_class_set hf_only = 1U << DSC_CLASS_E;
    dsc_class_set set = 0;
    for (enum dsc_class each = DSC_CLASS_A; letters && each < DSC_CLASS_COUNT; each++)
        if (strchr(letters, LETTERS[each]))
            set |= 1U << each;
    return set & ~(band == DSC_BAND_HF ? vhf_only : band == DSC_BAND_VHF ? hf_only : 0);
}

dsc_class_set dsc_row_senders(const struct dsc_row *row, enum dsc_edition edition,
                              enum dsc_band band)
{
    return classes_on(band, row->in[edition].senders);
}

dsc_class_set dsc_row_receivers(const struct dsc_row *row, enum dsc_edition edition,
                                enum dsc_band band)
{
    if (edition != DSC_EDITION_EITHER)
        return classes_on(band, row->in[edition].receivers);
    return classes_on(band, row->in[DSC_EDITION_11].receivers) |
           classes_on(band, row->in[DSC_EDITION_16].receivers);
}

struct dsc_choice dsc_choose(enum dsc_type type, enum dsc_band band)
{
    return dsc_choose_in(DSC_EDITION_EITHER, type, band);
}

struct dsc_choice dsc_choose_in(enum dsc_edition edition, enum dsc_type type, enum dsc_band band)
{
    struct dsc_choice choice = { .edition = edition };
    size_t count;
    const struct dsc_row *rows = dsc_rows(type, &count);
    for (size_t i = 0; i < count; i++)
        if (is_on_band(&rows[i], band) && rows[i].in[edition].senders)
            choice.rows[choice.count++] = &rows[i];
    return choice;
}

dsc_code_set dsc_choice_allows(const struct dsc_choice *choice, const struct dsc_column *column)
{
    dsc_code_set allowed = 0;
    for (size_t i = 0; i < choice->count; i++)
        allowed |= dsc_row_set(choice->rows[i], choice->edition, column);
    return allowed;
}

bool dsc_choice_narrow(struct dsc_choice *choice, const struct dsc_column *column,
                       dsc_symbol symbol)
{
    size_t kept = 0;
    for (size_t i = 0; i < choice->count; i++)
        if (dsc_set_has(dsc_row_set(choice->rows[i], choice->edition, column), symbol))
            choice->rows[kept++] = choice->rows[i];
    if (kept)
        choice->count = kept;
    return kept > 0;
}
