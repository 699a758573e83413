#include "base/spelling.h"

#include "base/least.h"

enum { NAME_MAX_LENGTH = 40, WORD_MIN_LENGTH = 4, LISTED_MAX = 32 };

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
        if (names[i] && dsc_same_name(typed, names[i]))
            return (int)i;
    return -1;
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
            best = dsc_least(best, dsc_least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = dsc_least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *dsc_nearest_name(const char *typed, const char *const *names, size_t count)
{
    size_t length = strlen(typed);
    size_t limit = length / 3 + 1; /* any further, and it is another word */
    size_t best = dsc_least(limit + 1, length);
    const char *nearest = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!names[i])
            continue;
        size_t distance = edit_distance(typed, names[i]);
        /* A part of a name, or one spelt out in full, is near however many letters differ. */
        size_t shared = dsc_least(length, strlen(names[i]));
        if ((shared >= 2 && strncasecmp(typed, names[i], shared) == 0) ||
            (length >= WORD_MIN_LENGTH && strcasestr(names[i], typed)))
            distance = dsc_least(distance, limit);
        if (distance < best) {
            best = distance;
            nearest = names[i];
        }
    }
    return nearest;
}

bool dsc_unknown_name(const char *typed, const char *what, const char *const *names, size_t count,
                      struct dsc_buffer *problem)
{
    dsc_problem_append(problem, "'%.*s' is not %s %s", NAME_MAX_LENGTH, typed,
                       strchr("aeiou", what[0]) ? "an" : "a", what);
    const char *nearest = dsc_nearest_name(typed, names, count);
    if (nearest)
        dsc_problem_append(problem, "; did you mean %s?", nearest);
    if (count > LISTED_MAX)
        return false;
    const char *joint = " (one of: ";
    for (size_t i = 0; i < count; i++) {
        if (names[i]) {
            dsc_problem_append(problem, "%s%s", joint, names[i]);
            joint = ", ";
        }
    }
    return dsc_complain(problem, ")");
}
