#include "host/help.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 80, OPTION_INDENT = 28, LABEL_GAP = 2 };

void dsc_print_help_entry(const char *label, int indent, const char *text)
{
    int column = printf("%s", label);
    bool needs_new_line = column > 0 && column + LABEL_GAP > indent;
    while (*text != '\0') {
        const int length = (int)strcspn(text, " \n");
        if (needs_new_line || (column > indent && column + 1 + length > WIDTH)) {
            putchar('\n');
            column = 0;
        }
        const int gap = column < indent ? indent - column : column > 0;
        column += printf("%*s%.*s", gap, "", length, text);
        text += length;
        needs_new_line = *text == '\n';
        text += strspn(text, " \n");
    }
    putchar('\n');
}

static void print_option(const struct dsc_option *option)
{
    char short_form[] = "   ";
    if (option->id < DSC_LONG_ONLY)
        snprintf(short_form, sizeof short_form, "-%c,", option->id);
    const char *argument = option->argument ? option->argument : "";
    char label[WIDTH];
    snprintf(label, sizeof label, "  %s --%s%s%s", short_form, option->name,
             *argument == '\0' || *argument == '[' ? "" : " ", argument);
    dsc_print_help_entry(label, OPTION_INDENT, option->help);
}

void dsc_print_help(const struct dsc_program *program)
{
    printf("Examples:\n%s\nUsage: %s\n", program->examples, program->usage);
    dsc_print_help_entry("", 0, program->summary);
    for (size_t i = 0; i < program->option_count; i++) {
        const struct dsc_option *option = &program->options[i];
        if (!option->name || i == 0)
            printf("\n%s:\n", option->name ? "Options" : option->help);
        if (option->name)
            print_option(option);
    }
    putchar('\n');
    print_option(&(struct dsc_option){ 'h', "help", NULL, "show this help" });
    print_option(&(struct dsc_option){ DSC_LONG_ONLY, "version", NULL, "show the version" });
    if (program->print_more_help)
        program->print_more_help();
    printf("\nThe manual is %s(1); dsc(7) has the overview and recipes.\n", program->name);
}
