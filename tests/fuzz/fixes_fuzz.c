/* The sentences that gpsd passes on from its receivers. */
#include "fuzz.h"

#include "host/fixes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *sentence = strndup((const char *)data, size);
    REQUIRE(sentence);
    struct dsc_fixes fixes = { 0 };
    const struct dsc_fix fix = { .lat_deg = 50.5, .lon_deg = -1.5 };
    dsc_fixes_hear(&fixes, sentence, 1);
    dsc_fixes_report(&fixes, sentence, &fix, DSC_FIX_MANUAL, 1);

    /* A sentence can lower a report, and never raise it. */
    const enum dsc_fix_quality quality = dsc_fixes_choose(&fixes, 2000).best.quality;
    REQUIRE(quality == DSC_FIX_MANUAL || quality == DSC_FIX_VOID);
    free(sentence);
    return 0;
}
