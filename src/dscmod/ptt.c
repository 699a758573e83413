#include "dscmod/ptt.h"

#include "host/diagnostics.h"
#include "host/rigctld.h"

#include <stdlib.h>

/* More than the card's queue and buffer can hold; beyond it, spells would be joined. */
enum { SPELLS_MAX = 64 };

struct ptt {
    struct dsc_rigctld *rig;
    uint64_t planned; /* frames */
    size_t count;
    struct spell {
        uint64_t first, end;
    } spells[SPELLS_MAX]; /* that may not have been played yet, in order */
};

struct ptt *ptt_create(const char *address)
{
    struct dsc_rigctld *rig = dsc_rigctld_create(address);
    struct ptt *ptt = dsc_need_memory(calloc(1, sizeof *ptt));
    ptt->rig = rig;
    return ptt;
}

void ptt_destroy(struct ptt *ptt)
{
    if (ptt == NULL)
        return;
    dsc_rigctld_destroy(ptt->rig);
    free(ptt);
}

void ptt_plan(struct ptt *ptt, size_t frames, bool keyed)
{
    const uint64_t first = ptt->planned;
    ptt->planned += frames;
    if (!keyed)
        return;
    if (ptt->count == 0 || (ptt->spells[ptt->count - 1].end < first && ptt->count < SPELLS_MAX))
        ptt->spells[ptt->count++].first = first;
    ptt->spells[ptt->count - 1].end = ptt->planned;
}

void ptt_follow(struct ptt *ptt, struct dsc_card_progress progress)
{
    while (ptt->count > 0 && ptt->spells[0].end <= progress.surely_played)
        memmove(ptt->spells, ptt->spells + 1, --ptt->count * sizeof *ptt->spells);
    dsc_rigctld_key(ptt->rig, ptt->count > 0 && ptt->spells[0].first <= progress.perhaps_played);
}

bool ptt_is_busy(const struct ptt *ptt)
{
    return ptt->count > 0;
}
