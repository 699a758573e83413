/* The text of --help. */
#ifndef DSC_HOST_HELP_H
#define DSC_HOST_HELP_H

#include "host/options.h"

void dsc_print_help(const struct dsc_program *program);

/* Prints `label`, then `text` from column `indent`, wrapped to the width of the help. */
void dsc_print_help_entry(const char *label, int indent, const char *text);

#endif
