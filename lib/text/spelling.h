/* Names as people spell them, and suggestions for those they misspell. */
#ifndef DSC_TEXT_SPELLING_H
#define DSC_TEXT_SPELLING_H

#include "call/call.h"

/* Equal but for letter case, and for the choice between '-', '_' and a space. */
bool dsc_same_name(const char *typed, const char *name);

/* The index of the name, or -1. A NULL among the names is passed over. */
int dsc_name_index(const char *typed, const char *const *names, size_t count);

/* The name that was probably meant, or NULL when none is near. */
const char *dsc_nearest_name(const char *typed, const char *const *names, size_t count);

enum { DSC_COMPLAINT_SIZE = 640 };

/* Writes: 'sinkng' is not a WHAT; did you mean sinking? (one of: fire, flooding, ...) */
void dsc_name_complaint(const char *typed, const char *what, const char *const *names, size_t count,
                        char complaint[DSC_COMPLAINT_SIZE]);

/* Each is false, and writes a complaint, for a word that names none. A code may be a number. */
bool dsc_type_read(const char *typed, enum dsc_type *type, char complaint[DSC_COMPLAINT_SIZE]);
bool dsc_code_read(const char *typed, enum dsc_code_list list, dsc_symbol *symbol,
                   char complaint[DSC_COMPLAINT_SIZE]);

/* Up to nine digits, perhaps with spaces or hyphens among them. Returns NULL or what is wrong.
 * Seven or eight digits are accepted only as a coast station or a group that lost its zeros. */
const char *dsc_mmsi_read(const char *typed, uint32_t *mmsi);

#endif
