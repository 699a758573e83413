#include "dscmod/corruption.h"

#include "base/number.h"

#include <stdlib.h>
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

static bool take_item(struct corruption *corruption, const char **text)
{
    const bool only_dx = strncasecmp(*text, "dx:", 3) == 0;
    const bool only_rx = strncasecmp(*text, "rx:", 3) == 0;
    if (only_dx || only_rx)
        *text += 3;
    size_t first = 0;
    if (!take_number(text, &first))
        return false;
    size_t last = first;
    if (**text == '-') {
        ++*text;
        if (!take_number(text, &last) || last < first)
            return false;
    }
    for (size_t i = first - 1; i < last; i++) {
        corruption->dx[i] |= !only_rx;
        corruption->rx[i] |= !only_dx;
    }
    return true;
}

bool corruption_parse(struct corruption *corruption, const char *list)
{
    for (; take_item(corruption, &list); list++)
        if (*list != ',')
            return *list == '\0';
    return false;
}

void corruption_mark(const struct corruption *corruption, const struct dsc_sequence *sequence,
                     bool corrupt[DSC_FRAME_MAX])
{
    for (size_t i = 0; i < sequence->call.count + sequence->expansion.count; i++) {
        const size_t closing = i < sequence->call.count ? 0 : DSC_CLOSING_CHARACTERS;
        const size_t place = DSC_CALL_START + 2 * i + closing;
        corrupt[place] = corruption->dx[i];
        corrupt[place + DSC_RX_DELAY] = corruption->rx[i];
    }
}
