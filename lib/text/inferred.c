#include "text/inferred.h"

#include "base/number.h"

bool dsc_inferred_of(const struct dsc_attributes *attributes, const struct dsc_sequence *sequence,
                     struct dsc_inferred *inferred)
{
    const size_t symbol_count = sequence->call.count + sequence->expansion.count;
    struct dsc_inferred listed = { 0 };
    *inferred = listed;
    const char *next = dsc_extra_attribute(attributes, DSC_INFERRED_KEY);
    while (next) {
        size_t position = 0;
        for (; dsc_is_digit(*next) && position <= symbol_count; next++)
            position = 10 * position + (size_t)(*next - '0');
        if (position < 1 || position > symbol_count)
            break;
        listed.at[position - 1] = true;
        if (*next == '\0') {
            *inferred = listed;
            return true;
        }
        next = *next == ',' ? next + 1 : NULL;
    }
    return false;
}

bool dsc_ecc_is_inferred(const struct dsc_attributes *attributes,
                         const struct dsc_sequence *sequence)
{
    struct dsc_inferred inferred;
    return sequence->call.count > 0 && dsc_inferred_of(attributes, sequence, &inferred) &&
           inferred.at[sequence->call.count - 1];
}

bool dsc_format_is_inferred(const struct dsc_attributes *attributes,
                            const struct dsc_sequence *sequence)
{
    struct dsc_inferred inferred;
    if (sequence->call.count == 0 || !dsc_inferred_of(attributes, sequence, &inferred))
        return false;
    const dsc_symbol format = sequence->call.at[0];
    if (format == DSC_FORMAT_DISTRESS || format == DSC_FORMAT_ALL_SHIPS)
        return inferred.at[0] || inferred.at[1];
    return inferred.at[0] && inferred.at[1];
}

void dsc_put_inferred(struct dsc_buffer *out, const struct dsc_inferred *inferred)
{
    const char *joint = " " DSC_INFERRED_KEY "=";
    for (size_t i = 0; i < DSC_COUNT(inferred->at); i++) {
        if (inferred->at[i]) {
            dsc_put(out, joint);
            dsc_put_integer(out, (int64_t)i + 1, 1);
            joint = ",";
        }
    }
}
