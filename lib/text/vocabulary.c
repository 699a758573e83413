#include "text/vocabulary.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/tables.h"

#define NOT_AN_MMSI "an MMSI is nine digits"

enum { CODES_MAX = 32 };

bool dsc_type_read(const char *typed, enum dsc_type *type, struct dsc_buffer *problem)
{
    const char *names[DSC_TYPE_COUNT];
    for (enum dsc_type each = 0; each < DSC_TYPE_COUNT; each++) {
        names[each] = dsc_type_info(each)->name;
        if (dsc_same_name(typed, names[each])) {
            *type = each;
            return true;
        }
    }
    return dsc_unknown_name(typed, "type of call", names, DSC_TYPE_COUNT, problem);
}

bool dsc_code_read(const char *typed, enum dsc_code_list list, dsc_symbol *symbol,
                   struct dsc_buffer *problem)
{
    static const char *const lists[] = {
        [DSC_FORMATS] = "format",
        [DSC_CATEGORIES] = "category",
        [DSC_NATURES] = "nature of distress",
        [DSC_FIRST_TELECOMMANDS] = "first telecommand",
        [DSC_SECOND_TELECOMMANDS] = "second telecommand",
        [DSC_ENDINGS] = "end of sequence",
        [DSC_SPECIFIERS] = "expansion item",
        [DSC_FIX_SOURCES] = "source of a fix",
        [DSC_DATUMS] = "datum",
    };
    const char *names[CODES_MAX];
    size_t count = 0;
    for (const struct dsc_code *code = dsc_codes(list); code->name; code++) {
        names[count++] = code->name;
        if (dsc_same_name(typed, code->name) || dsc_same_name(typed, code->words) ||
            (code->alias && dsc_same_name(typed, code->alias))) {
            *symbol = code->symbol;
            return true;
        }
    }
    int64_t number = 0;
    if (dsc_parse_integer(typed, &number) && number >= 0 && number < DSC_SYMBOL_COUNT) {
        *symbol = (dsc_symbol)number;
        return true;
    }
    return dsc_unknown_name(typed, lists[list], names, count, problem);
}

bool dsc_mmsi_read(const char *typed, uint32_t *mmsi, struct dsc_buffer *problem)
{
    size_t digits = 0;
    uint32_t number = 0;
    /* A program that held it as a floating-point number adds ".0". */
    while (*typed && strcmp(typed, ".0") != 0) {
        size_t gap = *typed == '-' && digits > 0 ? 1 : dsc_blank_length(typed);
        if (gap == 0 && (!dsc_is_digit(*typed) || ++digits > DSC_MMSI_DIGITS))
            return dsc_complain(problem, NOT_AN_MMSI);
        if (gap == 0)
            number = 10 * number + (uint32_t)(*typed++ - '0');
        typed += gap;
    }
    enum dsc_station_kind kind = dsc_mmsi_kind(number);
    if (digits < DSC_MMSI_DIGITS && !(digits == 7 && kind == DSC_KIND_COAST) &&
        !(digits == 8 && kind == DSC_KIND_GROUP))
        return dsc_complain(problem, NOT_AN_MMSI);
    *mmsi = number;
    return true;
}
