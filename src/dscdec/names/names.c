#include "dscdec/names/names.h"

#include <stdlib.h>

struct entry {
    uint32_t mmsi;
    uint32_t name_start;
};

struct names {
    struct dsc_buffer entries; /* an array of struct entry */
    struct dsc_buffer texts;
};

struct names *names_create(void)
{
    return calloc(1, sizeof(struct names));
}

void names_destroy(struct names *names)
{
    if (!names)
        return;
    dsc_buffer_free(&names->entries);
    dsc_buffer_free(&names->texts);
    free(names);
}

static size_t entry_count(const struct names *names)
{
    return names->entries.length / sizeof(struct entry);
}

bool names_add(struct names *names, uint32_t mmsi, const char *name, struct dsc_buffer *problem)
{
    if (strlen(name) > NAME_MAX_BYTES)
        return dsc_complain(problem, "the name is too long: the limit is %d bytes", NAME_MAX_BYTES);
    if (entry_count(names) == NAMES_MAX)
        return dsc_complain(problem, "too many names: the limit is %d", NAMES_MAX);
    const struct entry entry = { mmsi, (uint32_t)names->texts.length };
    dsc_put_bytes(&names->texts, name, strlen(name) + 1);
    dsc_put_bytes(&names->entries, (const char *)&entry, sizeof entry);
    return true;
}

static int compare_entries(const void *left, const void *right)
{
    const struct entry *a = left;
    const struct entry *b = right;
    if (a->mmsi != b->mmsi)
        return a->mmsi < b->mmsi ? -1 : 1;
    return (a->name_start > b->name_start) - (a->name_start < b->name_start);
}

bool names_sort(struct names *names, struct dsc_buffer *problem)
{
    if (names->entries.failed || names->texts.failed) {
        dsc_buffer_clear(&names->entries);
        return dsc_complain(problem, "out of memory");
    }
    if (entry_count(names) > 0)
        qsort(names->entries.data, entry_count(names), sizeof(struct entry), compare_entries);
    return true;
}

const char *names_find(const struct names *names, uint32_t mmsi)
{
    const struct entry *entries = (const void *)names->entries.data;
    size_t low = 0;
    for (size_t high = entry_count(names); low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (entries[middle].mmsi <= mmsi)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0 || entries[low - 1].mmsi != mmsi)
        return NULL;
    return names->texts.data + entries[low - 1].name_start;
}
