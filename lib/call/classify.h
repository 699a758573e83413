/* The first step of parsing: which call these symbols are, even when some are lost. */
#ifndef DSC_CALL_CLASSIFY_H
#define DSC_CALL_CLASSIFY_H

#include "call/call.h"

struct dsc_outline {
    enum dsc_type type; /* a self-cancel shows as an acknowledgement until its fields are read */
    dsc_symbol format;  /* inferred when both copies are lost; 0 when it cannot be */
    size_t body, end; /* the fields lie between; `end` is the EOS, or the count if there is none */
    bool closed;      /* an EOS and one more symbol end the call */
};

struct dsc_outline dsc_classify(const struct dsc_symbols *symbols);

#endif
