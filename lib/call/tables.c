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

dsc_code_set dsc_row_set(const struct dsc_row *row, const struct dsc_column *column)
{
    dsc_code_set set;
    memcpy(&set, (const char *)row + column->in_row, sizeof set);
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

static bool is_on_band(const struct dsc_row *row, enum dsc_band band)
{
    return !band || !row->band || row->band == band;
}

unsigned dsc_row_senders(const struct dsc_row *row, enum dsc_band band)
{
    const unsigned vhf_only = 1U << DSC_CLASS_D | 1U << DSC_CLASS_H | 1U << DSC_CLASS_M;
    const unsigned hf_only = 1U << DSC_CLASS_E;
    return row->senders & ~(band == DSC_BAND_HF ? vhf_only : band == DSC_BAND_VHF ? hf_only : 0);
}

struct dsc_choice dsc_choose(enum dsc_type type, enum dsc_band band)
{
    struct dsc_choice choice = { 0 };
    size_t count;
    const struct dsc_row *rows = dsc_rows(type, &count);
    for (size_t i = 0; i < count; i++)
        if (is_on_band(&rows[i], band))
            choice.rows[choice.count++] = &rows[i];
    return choice;
}

dsc_code_set dsc_choice_allows(const struct dsc_choice *choice, const struct dsc_column *column)
{
    dsc_code_set allowed = 0;
    for (size_t i = 0; i < choice->count; i++)
        allowed |= dsc_row_set(choice->rows[i], column);
    return allowed;
}

bool dsc_choice_narrow(struct dsc_choice *choice, const struct dsc_column *column,
                       dsc_symbol symbol)
{
    size_t kept = 0;
    for (size_t i = 0; i < choice->count; i++)
        if (dsc_set_has(dsc_row_set(choice->rows[i], column), symbol))
            choice->rows[kept++] = choice->rows[i];
    if (kept)
        choice->count = kept;
    return kept > 0;
}
