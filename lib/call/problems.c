#include "call/problems.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    const char *name, *words;
} fields[DSC_FIELD_COUNT] = {
    [DSC_FIELD_NONE] = { "call", "call" },
    [DSC_FIELD_FORMAT] = { "format", "format specifier" },
    [DSC_FIELD_TO] = { "to", "address" },
    [DSC_FIELD_AREA] = { "area", "area" },
    [DSC_FIELD_CATEGORY] = { "category", "category" },
    [DSC_FIELD_FROM] = { "from", "self-identification" },
    [DSC_FIELD_ATIS] = { "atis", "ATIS code" },
    [DSC_FIELD_TC1] = { "tc1", "first telecommand" },
    [DSC_FIELD_TC2] = { "tc2", "second telecommand" },
    [DSC_FIELD_CASUALTY] = { "casualty", "station in distress" },
    [DSC_FIELD_NATURE] = { "nature", "nature of distress" },
    [DSC_FIELD_POSITION] = { "position", "position" },
    [DSC_FIELD_FILLER] = { "filler", "filler" },
    [DSC_FIELD_UTC] = { "utc", "time of the position" },
    [DSC_FIELD_COMM] = { "comm", "subsequent communication" },
    [DSC_FIELD_WORKING] = { "frequency", "frequency or channel" },
    [DSC_FIELD_DURATION] = { "duration", "chargeable duration" },
    [DSC_FIELD_NUMBER] = { "number", "telephone number" },
    [DSC_FIELD_EXTRA] = { "extra", "extra symbols" },
    [DSC_FIELD_EOS] = { "eos", "end of sequence" },
    [DSC_FIELD_ECC] = { "ecc", "error-check character" },
    [DSC_FIELD_EXPANSION] = { "expansion", "expansion" },
};

const char *dsc_field_name(enum dsc_field field)
{
    return fields[field].name;
}

const char *dsc_field_words(enum dsc_field field)
{
    return fields[field].words;
}

void dsc_problem_add(struct dsc_problems *problems, enum dsc_reason reason, enum dsc_field field,
                     const char *format, ...)
{
    if (problems->count == DSC_PROBLEMS_MAX)
        return;
    struct dsc_problem *problem = &problems->at[problems->count++];
    problem->reason = reason;
    problem->field = field;
    int length = snprintf(problem->text, sizeof problem->text, "%s: ", fields[field].name);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text + length, sizeof problem->text - (size_t)length, format, arguments);
    va_end(arguments);
}
