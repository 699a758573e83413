#include "dscmod/corruption.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool take_number(const char **text, size_t *number)
{
    if (!dsc_is_digit(**text))
        return false;
    char *end = NULL;
    *number = strtoul(*text, &end, 10);
    *text = end;
    return *number >= 1 && *number <= CORRUPTION_SYMBOLS;
}

static bool take_prefix(const char **text, const char *prefix)
{
    const bool found = strncasecmp(*text, prefix, strlen(prefix)) == 0;
    if (found)
        *text += strlen(prefix);
    return found;
}

/* "phasing:" holds for the bare numbers after it; "dx:" and "rx:" only for their own. */
static bool take_item(struct corruption *corruption, const char **text, bool *in_phasing)
{
    const bool only_dx = take_prefix(text, "dx:");
    const bool only_rx = !only_dx && take_prefix(text, "rx:");
    *in_phasing = !only_dx && !only_rx && (take_prefix(text, "phasing:") || *in_phasing);
    size_t first = 0;
    if (!take_number(text, &first))
        return false;
    size_t last = first;
    if (**text == '-') {
        ++*text;
        if (!take_number(text, &last) || last < first)
            return false;
    }
    if (*in_phasing && last > CORRUPTION_PHASING)
        return false;
    for (size_t i = first - 1; i < last; i++) {
        if (*in_phasing)
            corruption->phasing[i] = true;
        corruption->dx[i] |= !*in_phasing && !only_rx;
        corruption->rx[i] |= !*in_phasing && !only_dx;
    }
    return true;
}

bool corruption_parse(struct corruption *corruption, const char *list)
{
    for (bool in_phasing = false; take_item(corruption, &list, &in_phasing); list++)
        if (*list != ',')
            return *list == '\0';
    return false;
}

void corruption_mark(const struct corruption *corruption, const struct dsc_sequence *sequence,
                     bool corrupt[DSC_FRAME_MAX])
{
    for (size_t place = 0, i = 0; i < CORRUPTION_PHASING; place++)
        if (dsc_phasing_symbol(place) != DSC_LOST)
            corrupt[place] = corruption->phasing[i++];
    for (size_t i = 0; i < sequence->call.count + sequence->expansion.count; i++) {
        const size_t closing = i < sequence->call.count ? 0 : DSC_CLOSING_CHARACTERS;
        const size_t place = DSC_CALL_START + 2 * i + closing;
        corrupt[place] = corruption->dx[i];
        corrupt[place + DSC_RX_DELAY] = corruption->rx[i];
    }
}
