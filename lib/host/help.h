/* A program's description of itself and its options, and the text of --help. */
#ifndef DSC_HOST_HELP_H
#define DSC_HOST_HELP_H

#include <stddef.h>

/* An option's id is its short form, or from here up when it has none. */
enum { DSC_LONG_ONLY = 256 };

enum { DSC_ITEM_SIZE = 64 };

/* A row with no name is a heading in the help: { .help = "Filters" }. */
struct dsc_option {
    int id;
    const char *name;
    const char *argument; /* NULL, "FILE", or "[=HOST]" when it may be left out */
    const char *help;     /* it is wrapped to fit */
};

struct dsc_program {
    const char *name;
    const char *summary;  /* one line */
    const char *examples; /* indented lines, each with its newline */
    const char *usage;    /* what follows "Usage: ", with no last newline */
    const struct dsc_option *options;
    size_t option_count;
    /* The long names of version 1, with spaces between. They have the first claim on an
     * abbreviation, so that a later option never breaks a script: --st stays --strict. */
    const char *senior_names;
    void (*print_more_help)(void); /* on standard output, after the options; may be NULL */
};

void dsc_print_help(const struct dsc_program *program);

/* Prints `label`, then `text` from column `indent`, wrapped to the width of the help. */
void dsc_print_help_entry(const char *label, int indent, const char *text);

#endif
