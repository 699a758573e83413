#include "dscdec/columns.h"

#include "text/description.h"

#include <math.h>
#include <stdio.h>

const struct party parties[] = {
    { DSC_FIELD_FROM, "from_name", "from_digits" },
    { DSC_FIELD_TO, "to_name", "to_digits" },
    { DSC_FIELD_CASUALTY, "casualty_name", "casualty_digits" },
};

static const char *const OTHER_KEYS[] = {
    "expansion_status", "expansion_problem", "alarm", "range_nm", "bearing_deg", "position_digits"
};

static void visit_call(const struct decoded_line *decoded, value_visitor *visit, void *context)
{
    char value[DSC_VALUE_SIZE];
    for (size_t i = 1; i < dsc_key_count; i++) /* the type, which is first, has been given */
        if (dsc_key_write(&dsc_keys[i], &decoded->parsed.call, value))
            visit(context, dsc_keys[i].name, dsc_keys[i].kind, value);

    for (size_t i = 0; i < DSC_COUNT(parties); i++) {
        const struct party *party = &parties[i];
        const char *name = decoded_name(decoded, party->field);
        if (name)
            visit(context, party->name_key, DSC_VALUE_STRING, name);
        if (decoded_lost(decoded, party->field) && decoded_digits(decoded, party->field, value)) {
            value[DSC_MMSI_DIGITS] = '\0';
            visit(context, party->digits_key, DSC_VALUE_STRING, value);
        }
    }
    if (decoded_lost(decoded, DSC_FIELD_POSITION) &&
        decoded_digits(decoded, DSC_FIELD_POSITION, value))
        visit(context, "position_digits", DSC_VALUE_STRING, value);
}

static void visit_range(const struct decoded_line *decoded, value_visitor *visit, void *context)
{
    char value[DSC_VALUE_SIZE];
    snprintf(value, sizeof value, "%.2f", decoded->range_nm.value);
    visit(context, "range_nm", DSC_VALUE_NUMBER, value);
    snprintf(value, sizeof value, "%.1f", fmod(round(decoded->bearing_deg.value * 10), 3600) / 10);
    visit(context, "bearing_deg", DSC_VALUE_NUMBER, value);
}

void decoded_visit_values(const struct decoded_line *decoded, value_visitor *visit, void *context)
{
    const struct dsc_parsed *parsed = &decoded->parsed;
    visit(context, "type", DSC_VALUE_STRING,
          decoded->line.alarm ? ALARM_SIGNAL_TYPE : dsc_type_info(parsed->call.type)->name);
    visit(context, "status", DSC_VALUE_STRING, dsc_status_name(parsed->status));
    if (!decoded->line.alarm)
        visit_call(decoded, visit, context);
    if (parsed->expansion_problem) {
        visit(context, "expansion_status", DSC_VALUE_STRING,
              dsc_status_name(parsed->expansion_status));
        visit(context, "expansion_problem", DSC_VALUE_STRING, parsed->expansion_problem);
    }
    if (decoded->range_nm.known)
        visit_range(decoded, visit, context);
    if (decoded->alarm != ALARM_NOT_JUDGED)
        visit(context, "alarm", DSC_VALUE_BOOLEAN,
              decoded->alarm == ALARM_SOUNDS ? "true" : "false");
}

bool is_reserved_key(const char *key)
{
    for (size_t i = 0; i < DSC_COUNT(parties); i++)
        if (dsc_same_name(key, parties[i].name_key) || dsc_same_name(key, parties[i].digits_key))
            return true;
    return dsc_name_index(key, OTHER_KEYS, DSC_COUNT(OTHER_KEYS)) >= 0 ||
           dsc_is_description_key(key);
}
