/* What the rules of --check find, and where they hand it in. */
#ifndef DSCSIM_CHECK_FINDING_H
#define DSCSIM_CHECK_FINDING_H

#include "dscsim/check/entry.h"

enum breach {
    BREACH_NOT_HEARD,
    BREACH_EARLY,
    BREACH_LATE,
    BREACH_MISMATCH,
    BREACH_REPEAT,
    BREACH_MISUSE
};

struct finding {
    enum breach breach;
    const char *clause;
    const char *detail; /* how it fails to match, or what it may not do */
    int64_t gap_ms, limit_ms;
    int32_t hz;    /* a frequency that `detail` is about, or 0 */
    bool doubtful; /* a call that was not heard would explain it */
};

/* `earlier` is the call that it answers or repeats, or NULL. */
struct findings {
    void (*take)(void *context, const struct entry *entry, const struct entry *earlier,
                 const struct finding *finding);
    void *context;
    int64_t skew_ms;             /* how far the stamps of two receivers may differ */
    unsigned long long answered; /* requests and alerts */
};

static inline int64_t tolerance_ms(const struct findings *findings, const struct entry *a,
                                   const struct entry *b)
{
    return entry_tolerance_ms(a, b, findings->skew_ms);
}

static inline void findings_add(const struct findings *findings, const struct entry *entry,
                                const struct entry *earlier, struct finding finding)
{
    findings->take(findings->context, entry, earlier, &finding);
}

#endif
