#include "call/complete.h"

#include "call/band.h"
#include "call/tables.h"
#include "call/working.h"

static void imply(struct dsc_call *call, enum dsc_field field, int symbol)
{
    const struct dsc_column *column = dsc_column_of(field);
    if (!dsc_call_code(call, column) && !dsc_raw_has(&call->raw, field))
        dsc_call_set_code(call, column, (dsc_symbol)symbol);
}

/* The defaults that depend on more than a row. */
static void imply_for_distress(struct dsc_call *call)
{
    if (call->type == DSC_TYPE_DISTRESS_CANCEL && !call->casualty.known)
        call->casualty = call->from;
    if (call->type == DSC_TYPE_DISTRESS_RELAY || call->type == DSC_TYPE_DISTRESS_RELAY_ACK) {
        if (call->to.known)
            imply(call, DSC_FIELD_FORMAT,
                  dsc_is_kind(call->to, DSC_KIND_GROUP) ? DSC_FORMAT_GROUP : DSC_FORMAT_INDIVIDUAL);
        if (call->area.known)
            imply(call, DSC_FIELD_FORMAT, DSC_FORMAT_AREA);
    }
    bool device = dsc_is_kind(dsc_call_casualty(call), DSC_KIND_MOB);
    imply(call, DSC_FIELD_NATURE, device ? DSC_NATURE_MAN_OVERBOARD : DSC_NATURE_UNDESIGNATED);
    if (device && call->nature == DSC_NATURE_MAN_OVERBOARD && call->band == DSC_BAND_VHF)
        imply(call, DSC_FIELD_COMM, DSC_NO_INFORMATION);
}

void dsc_call_complete(struct dsc_call *call)
{
    call->band = dsc_call_band(call) ? dsc_call_band(call) : DSC_BAND_VHF;
    if (dsc_type_is_distress(call->type))
        imply_for_distress(call);

    struct dsc_choice choice = dsc_choose(call->type, call->band);
    if (choice.count == 0)
        choice = dsc_choose(call->type, DSC_BAND_UNKNOWN);
    for (const struct dsc_column *column = dsc_columns; column < dsc_columns + DSC_COLUMN_COUNT;
         column++)
        dsc_choice_narrow(&choice, column, dsc_call_code(call, column));

    const struct dsc_column *tc1 = dsc_column_of(DSC_FIELD_TC1);
    if (!call->tc1 && dsc_working_needs_10_hz(call) && dsc_choice_narrow(&choice, tc1, DSC_TC1_FEC))
        imply(call, DSC_FIELD_TC1, DSC_TC1_FEC);

    for (size_t i = 0; i < DSC_COLUMN_COUNT && choice.count > 0; i++) {
        dsc_code_set set = dsc_row_set(choice.rows[0], choice.edition, &dsc_columns[i]);
        if (set)
            imply(call, dsc_columns[i].field, DSC_FIRST_COMMAND + __builtin_ctz(set));
    }
    imply(call, DSC_FIELD_EOS, DSC_EOS_END);
}
