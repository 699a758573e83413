/* The words for the parts of a call, as people type them. */
#ifndef DSC_TEXT_VOCABULARY_H
#define DSC_TEXT_VOCABULARY_H

#include "base/spelling.h"
#include "call/call.h"

bool dsc_type_read(const char *typed, enum dsc_type *type, struct dsc_buffer *problem);

/* A name from the list, or any symbol's number. */
bool dsc_code_read(const char *typed, enum dsc_code_list list, dsc_symbol *symbol,
                   struct dsc_buffer *problem);

/* Up to nine digits, perhaps with spaces or hyphens among them. Seven or eight digits are accepted
 * only as a coast station or a group that lost its zeros. */
bool dsc_mmsi_read(const char *typed, uint32_t *mmsi, struct dsc_buffer *problem);

#endif
