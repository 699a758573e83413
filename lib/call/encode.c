#include "call/encode.h"

#include "call/fields.h"
#include "call/tables.h"

static bool append_field(const struct dsc_call *call, enum dsc_field field, struct dsc_symbols *out)
{
    struct dsc_symbols symbols;
    dsc_field_symbols(call, field, &symbols);
    for (size_t i = 0; i < symbols.count; i++)
        if (!dsc_symbols_append(out, symbols.at[i]))
            return false;
    return true;
}

static bool encode_call(const struct dsc_call *call, struct dsc_symbols *out)
{
    enum dsc_field fields[DSC_LAYOUT_MAX];
    size_t count = dsc_layout(call, fields);

    bool fits = append_field(call, DSC_FIELD_FORMAT, out);
    size_t body = out->count;
    for (size_t i = 0; i < count; i++)
        fits &= append_field(call, fields[i], out);
    fits &= append_field(call, DSC_FIELD_EXTRA, out);
    fits &= dsc_symbols_append(out, call->eos);

    /* The format specifier counts once (10.2). */
    int ecc = call->format ^ dsc_ecc(out->at + body, out->count - body);
    return fits && dsc_symbols_append(out, (dsc_symbol)ecc);
}

static bool encode_expansion(const struct dsc_call *call, struct dsc_symbols *out)
{
    dsc_field_symbols(call, DSC_FIELD_EXPANSION, out);
    if (out->count == 0)
        return true;
    bool closed = dsc_is_eos(out->at[out->count - 1]) || dsc_symbols_append(out, call->eos);
    return closed && dsc_symbols_append(out, dsc_ecc(out->at, out->count));
}

bool dsc_encode(const struct dsc_call *call, struct dsc_sequence *sequence)
{
    sequence->call.count = sequence->expansion.count = 0;
    return encode_call(call, &sequence->call) && encode_expansion(call, &sequence->expansion);
}
