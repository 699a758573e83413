/* The cases of a watch of any length, in fixed memory. Each call goes to the case that it is most
 * surely about, or begins a new one. */
#ifndef DSC_TRAFFIC_CASEBOOK_H
#define DSC_TRAFFIC_CASEBOOK_H

#include "traffic/case.h"

/* A case takes no more calls once so many others have begun. */
enum { DSC_CASEBOOK_SIZE = 4096 };

struct dsc_casebook;

/* NULL when memory runs out. */
struct dsc_casebook *dsc_casebook_create(void);
void dsc_casebook_destroy(struct dsc_casebook *book);

/* Returns the case that took the report. A full book forgets its oldest case to make room. */
const struct dsc_case *dsc_casebook_add(struct dsc_casebook *book, const struct dsc_report *report);

/* The case of that number, or NULL if the book no longer holds it. */
const struct dsc_case *dsc_casebook_case(const struct dsc_casebook *book, uint64_t number);

/* The case of that casualty which began last, or NULL. */
const struct dsc_case *dsc_casebook_latest(const struct dsc_casebook *book,
                                           struct dsc_identity casualty);

bool dsc_casebook_is_full(const struct dsc_casebook *book);

/* Takes out the oldest case, which is valid until the next addition. NULL when there is none. */
const struct dsc_case *dsc_casebook_take_oldest(struct dsc_casebook *book);

#endif
