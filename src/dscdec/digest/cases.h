/* The distress cases of a whole log. None is ever left out: the calls are sorted by time, in a
 * temporary file if there are very many, and the cases are told from that. */
#ifndef DSCDEC_DIGEST_CASES_H
#define DSCDEC_DIGEST_CASES_H

#include "traffic/case.h"

struct cases;

struct cases *cases_create(void);
void cases_destroy(struct cases *cases);

/* A call that the filters left out is not `chosen`. It is told only if it shows that a case is not
 * settled after all, and so then are the later calls of that case. */
void cases_add(struct cases *cases, const struct dsc_report *report, bool chosen);

/* Has `joined` told which case each call goes to, whenever the cases are put together. */
typedef void case_joined(void *context, const struct dsc_heard *call, uint64_t case_number);
void cases_report_joins(struct cases *cases, case_joined *joined, void *context);

/* After the last addition: the cases in the order in which they began, each valid until the next
 * call; then NULL, after which they can be had again in either order. */
const struct dsc_case *cases_next(struct cases *cases);

/* The same in the order in which a person should see them: the unanswered cases, then the other
 * open ones, then the settled ones. Within each kind, the one that was heard last comes first. */
const struct dsc_case *cases_next_by_urgency(struct cases *cases);

/* Whether it was heard intact, and nobody has answered or relayed its latest alert. */
bool case_is_unanswered(const struct dsc_case *distress);

#endif
