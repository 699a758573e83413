#include "text/spelling.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/tables.h"

#include <stdio.h>
#include <string.h>

enum { NAME_MAX_LENGTH = 40, WORD_MIN_LENGTH = 4, CODES_MAX = 32, LISTED_MAX = 32 };

static int fold(char character)
{
    if (character >= 'A' && character <= 'Z')
        return character - 'A' + 'a';
    return character == '_' || character == ' ' ? '-' : character;
}

bool dsc_same_name(const char *typed, const char *name)
{
    for (; *typed == *name || fold(*typed) == fold(*name); typed++, name++)
        if (*typed == '\0')
            return true;
    return false;
}

int dsc_name_index(const char *typed, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (names[i] && fold(*typed) == fold(*names[i]) && dsc_same_name(typed, names[i]))
            return (int)i;
    return -1;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest letters to insert, delete, change or swap with a neighbour. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, NAME_MAX_LENGTH);
    size_t columns = strnlen(b, NAME_MAX_LENGTH);
    size_t cost[NAME_MAX_LENGTH + 1][NAME_MAX_LENGTH + 1];
    for (size_t j = 0; j <= columns; j++)
        cost[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        cost[i][0] = i;
        for (size_t j = 1; j <= columns; j++) {
            size_t best = cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            best = least(best, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *dsc_nearest_name(const char *typed, const char *const *names, size_t count)
{
    size_t length = strlen(typed);
    size_t limit = length / 3 + 1; /* any further, and it is another word */
    size_t best = least(limit + 1, length);
    const char *nearest = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!names[i])
            continue;
        size_t distance = edit_distance(typed, names[i]);
        /* A part of a name, or one spelt out in full, is near however many letters differ. */
        size_t shared = least(length, strlen(names[i]));
        if ((shared >= 2 && strncasecmp(typed, names[i], shared) == 0) ||
            (length >= WORD_MIN_LENGTH && strcasestr(names[i], typed)))
            distance = least(distance, limit);
        if (distance < best) {
            best = distance;
            nearest = names[i];
        }
    }
    return nearest;
}

static void append(char *complaint, const char *before, const char *name, const char *after)
{
    size_t length = strlen(complaint);
    snprintf(complaint + length, DSC_COMPLAINT_SIZE - length, "%s%s%s", before, name, after);
}

void dsc_name_complaint(const char *typed, const char *what, const char *const *names, size_t count,
                        char complaint[DSC_COMPLAINT_SIZE])
{
    snprintf(complaint, DSC_COMPLAINT_SIZE, "'%.*s' is not %s %s", NAME_MAX_LENGTH, typed,
             strchr("aeiou", what[0]) ? "an" : "a", what);
    const char *nearest = dsc_nearest_name(typed, names, count);
    if (nearest)
        append(complaint, "; did you mean ", nearest, "?");
    if (count > LISTED_MAX)
        return;
    const char *joint = " (one of: ";
    for (size_t i = 0; i < count; i++) {
        if (names[i]) {
            append(complaint, joint, names[i], "");
            joint = ", ";
        }
    }
    append(complaint, "", "", ")");
}

bool dsc_type_read(const char *typed, enum dsc_type *type, char complaint[DSC_COMPLAINT_SIZE])
{
    const char *names[DSC_TYPE_COUNT];
    for (enum dsc_type each = 0; each < DSC_TYPE_COUNT; each++) {
        names[each] = dsc_type_info(each)->name;
        if (dsc_same_name(typed, names[each])) {
            *type = each;
            return true;
        }
    }
    dsc_name_complaint(typed, "type of call", names, DSC_TYPE_COUNT, complaint);
    return false;
}

bool dsc_code_read(const char *typed, enum dsc_code_list list, dsc_symbol *symbol,
                   char complaint[DSC_COMPLAINT_SIZE])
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
    dsc_name_complaint(typed, lists[list], names, count, complaint);
    return false;
}

const char *dsc_mmsi_read(const char *typed, uint32_t *mmsi)
{
    static const char *const expected = "an MMSI is nine digits";
    size_t digits = 0;
    uint32_t number = 0;
    /* A program that held it as a floating-point number adds ".0". */
    while (*typed && strcmp(typed, ".0") != 0) {
        size_t gap = *typed == '-' && digits > 0 ? 1 : dsc_blank_length(typed);
        if (gap == 0 && (!dsc_is_digit(*typed) || ++digits > DSC_MMSI_DIGITS))
            return expected;
        if (gap == 0)
            number = 10 * number + (uint32_t)(*typed++ - '0');
        typed += gap;
    }
    enum dsc_station_kind kind = dsc_mmsi_kind(number);
    if (digits < DSC_MMSI_DIGITS && !(digits == 7 && kind == DSC_KIND_COAST) &&
        !(digits == 8 && kind == DSC_KIND_GROUP))
        return expected;
    *mmsi = number;
    return NULL;
}
