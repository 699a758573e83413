/* The page's tables of calls and of stations. */
#ifndef DSCDEC_DIGEST_PAGE_PAGE_TABLES_H
#define DSCDEC_DIGEST_PAGE_PAGE_TABLES_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/markup.h"

struct call_table;

struct call_table *call_table_create(void);
void call_table_destroy(struct call_table *table);

void call_table_add(struct call_table *table, const struct decoded_line *decoded,
                    const struct dsc_heard *heard);

/* After the last addition, and before digest_finish(), from which the rows learn their cases. */
void call_table_finish(struct call_table *table, struct cases *cases);

void call_table_put(const struct call_table *table, struct markup *markup,
                    const struct digest *digest);

void station_table_put(struct markup *markup, const struct digest *digest);

#endif
