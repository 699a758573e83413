/* YaDD's words for the codes of a call. */
#ifndef DSCDEC_READERS_YADD_WORDS_H
#define DSCDEC_READERS_YADD_WORDS_H

#include "call/call.h"

#define YADD_UNKNOWN "UNK/ERR"

/* For the format, the category, the two telecommands and the EOS. */
const char *yadd_word(enum dsc_field field, dsc_symbol symbol);

/* The code with whose word `text` begins, in any letter case; 0 when there is none. */
dsc_symbol yadd_symbol(enum dsc_field field, const char *text);

#endif
