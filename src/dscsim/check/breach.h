/* A breach as --check prints it. */
#ifndef DSCSIM_CHECK_BREACH_H
#define DSCSIM_CHECK_BREACH_H

#include "base/buffer.h"
#include "dscsim/check/finding.h"

struct report {
    struct entry entry;
    struct finding finding;
    uint64_t earlier_line; /* 0 when there is no earlier call */
    uint32_t earlier_file;
    enum dsc_type earlier_type;
};

int report_order(const void *a, const void *b);

/* `files` gives the names of the files by index. `scratch` is left empty. */
void report_put(struct dsc_buffer *out, struct dsc_buffer *scratch, const struct report *report,
                const char *const *files, bool json);

#endif
