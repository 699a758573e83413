/* A list of MMSIs and names, as a spreadsheet or a text editor saves it. */
#ifndef DSCDEC_NAMES_NAME_LIST_H
#define DSCDEC_NAMES_NAME_LIST_H

#include "dscdec/names/names.h"

/* Adds the list's names. Reports each bad row, and any guess at a column. */
void read_name_list(struct names *names, char *path);

#endif
