/* What is wrong with a call, each fault with a named reason. */
#ifndef DSC_CALL_PROBLEMS_H
#define DSC_CALL_PROBLEMS_H

#include "call/call.h"

enum dsc_reason {
    DSC_REASON_LOST,         /* a symbol was not recovered */
    DSC_REASON_ECC,          /* the error-check character does not match */
    DSC_REASON_FORMAT_ONCE,  /* the format specifier did not arrive twice (4.2) */
    DSC_REASON_UNASSIGNED,   /* Table 3 gives the symbol no meaning there */
    DSC_REASON_MALFORMED,    /* the symbols of a field are not of its form, or out of its range */
    DSC_REASON_MISSING,      /* the call needs the field */
    DSC_REASON_SURPLUS,      /* the call has no place for the field */
    DSC_REASON_NOT_IN_TABLE, /* no row has this combination */
    DSC_REASON_IDENTITY,     /* the wrong kind of station for its place */
    DSC_REASON_CLASS,        /* this class of equipment may not send it */
};

enum { DSC_PROBLEMS_MAX = 12, DSC_PROBLEM_SIZE = 256 };

struct dsc_problem {
    enum dsc_reason reason;
    enum dsc_field field;
    char text[DSC_PROBLEM_SIZE]; /* "field: the rule", in printable ASCII */
};

/* Only `count` needs to be set before use. */
struct dsc_problems {
    size_t count;
    struct dsc_problem at[DSC_PROBLEMS_MAX];
};

const char *dsc_field_name(enum dsc_field field);  /* "tc1" */
const char *dsc_field_words(enum dsc_field field); /* "first telecommand" */

/* Puts the field's name before the text. Problems beyond the limit are dropped. */
__attribute__((format(printf, 4, 5))) void dsc_problem_add(struct dsc_problems *problems,
                                                           enum dsc_reason reason,
                                                           enum dsc_field field, const char *format,
                                                           ...);

#endif
