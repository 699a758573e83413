#include "call/row_rules.h"

#include "call/band.h"
#include "call/working.h"

#include <stdio.h>
#include <string.h>

struct check {
    const struct dsc_call *call;
    const char *type;
    enum dsc_band band;
    char where[sizeof " on MF/HF in edition 16"];
    struct dsc_problems *problems;
};

static const char *band_words(enum dsc_band band)
{
    return band == DSC_BAND_HF ? " on MF/HF" : band == DSC_BAND_VHF ? " on VHF" : "";
}

static void check_code(const struct check *check, struct dsc_choice *choice,
                       const struct dsc_column *column)
{
    dsc_symbol symbol = dsc_call_code(check->call, column);
    if (!symbol || dsc_choice_narrow(choice, column, symbol))
        return;
    dsc_code_set allowed = dsc_choice_allows(choice, column);
    if (!allowed)
        return; /* the call has no such field, which is reported already */

    char names[DSC_PROBLEM_SIZE];
    dsc_set_names(column->list, allowed, names, sizeof names);
    const struct dsc_code *code = dsc_code(column->list, symbol);
    if (code)
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, column->field,
                        "this %s call%s takes %s, not %s (Table %s)", check->type, check->where,
                        names, code->name, choice->rows[0]->table);
    else
        dsc_problem_add(check->problems, DSC_REASON_UNASSIGNED, column->field,
                        "symbol %d is unassigned (Table 3); this %s call takes %s", symbol,
                        check->type, names);
}

static void check_working(const struct check *check, struct dsc_choice *choice)
{
    const struct dsc_call *call = check->call;
    unsigned need = dsc_working_is_position(call)             ? DSC_MAY_LOCATE
                    : dsc_call_holds(call, DSC_FIELD_WORKING) ? DSC_MAY_TUNE
                                                              : 0;
    if (!need || !dsc_layout_has(call, DSC_FIELD_WORKING))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < choice->count; i++)
        if (choice->rows[i]->working & need)
            choice->rows[kept++] = choice->rows[i];
    enum dsc_field field = need == DSC_MAY_TUNE ? DSC_FIELD_WORKING : DSC_FIELD_POSITION;
    if (kept)
        choice->count = kept;
    else
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, field,
                        "this %s call%s takes no %s (Table %s)", check->type, check->where,
                        dsc_field_words(field), choice->rows[0]->table);
}

static void check_class(const struct check *check, const struct dsc_choice *choice,
                        enum dsc_class equipment)
{
    const struct dsc_call *call = check->call;
    dsc_class_set senders = 0;
    for (size_t i = 0; i < choice->count; i++)
        senders |= dsc_row_senders(choice->rows[i], choice->edition, check->band);
    if (choice->edition && call->comm == DSC_TC1_FEC) /* class E has no telex (Table 4.3) */
        senders &= ~(1U << DSC_CLASS_E);
    if (choice->edition && call->type == DSC_TYPE_PHONE && check->band == DSC_BAND_HF &&
        !dsc_call_holds(call, DSC_FIELD_WORKING)) /* only a ship leaves it open (Table 4.10.2) */
        senders &= ~(1U << DSC_CLASS_COAST);
    if (!(senders >> equipment & 1)) {
        char names[DSC_PROBLEM_SIZE] = "";
        for (enum dsc_class other = DSC_CLASS_A; other < DSC_CLASS_COUNT; other++)
            if (senders >> other & 1)
                snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                         names[0] ? ", " : "", dsc_class_name(other));
        dsc_problem_add(check->problems, DSC_REASON_CLASS, DSC_FIELD_NONE,
                        "class %s may not send this %s call%s (Table %s); allowed: %s",
                        dsc_class_name(equipment), check->type, check->where,
                        choice->rows[0]->table, senders ? names : "none, it is only received");
    }
    if (call->rx.kind == DSC_ELEMENT_HF_CHANNEL || call->tx.kind == DSC_ELEMENT_HF_CHANNEL)
        dsc_problem_add(check->problems, DSC_REASON_CLASS, DSC_FIELD_WORKING,
                        "MF/HF channel numbers are only received; send a frequency (8.3.2.2.1)");
    if (equipment == DSC_CLASS_M && dsc_mmsi_kind(call->from.mmsi) != DSC_KIND_MOB)
        dsc_problem_add(check->problems, DSC_REASON_CLASS, DSC_FIELD_FROM,
                        "the identity of a class M device begins with 972 (M.585)");
}

/* What -16 added to the fields themselves. */
static void check_fields_of_11(const struct check *check)
{
    if (dsc_working_needs_10_hz(check->call))
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, DSC_FIELD_WORKING,
                        "edition 11 has steps of 0.1 kHz (Table 5)");
    if (check->call->position_refused)
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, DSC_FIELD_POSITION,
                        "edition 11 has no way to refuse one (Table 4.7)");
}

static void report_no_row(const struct check *check, enum dsc_edition edition)
{
    const struct dsc_choice choice = dsc_choose_in(edition, check->call->type, DSC_BAND_UNKNOWN);
    if (choice.count == 0)
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, DSC_FIELD_NONE,
                        "edition %s has no %s calls", dsc_edition_name(edition), check->type);
    else
        dsc_problem_add(check->problems, DSC_REASON_NOT_IN_TABLE, DSC_FIELD_NONE,
                        "%s calls are sent only%s (Table %s)", check->type,
                        band_words(choice.rows[0]->band), choice.rows[0]->table);
}

void dsc_check_rows(const struct dsc_call *call, enum dsc_edition edition, enum dsc_class equipment,
                    struct dsc_problems *problems)
{
    struct check check = { call, dsc_type_info(call->type)->name, dsc_call_band(call), "",
                           problems };
    snprintf(check.where, sizeof check.where, "%s%s%s", band_words(check.band),
             edition ? " in edition " : "", edition ? dsc_edition_name(edition) : "");
    struct dsc_choice choice = dsc_choose_in(edition, call->type, check.band);
    if (choice.count == 0) {
        report_no_row(&check, edition);
        return;
    }
    for (size_t i = 0; i < DSC_COLUMN_COUNT; i++)
        check_code(&check, &choice, &dsc_columns[i]);
    check_working(&check, &choice);
    if (edition == DSC_EDITION_11)
        check_fields_of_11(&check);
    if (equipment != DSC_CLASS_ANY)
        check_class(&check, &choice, equipment);
}
