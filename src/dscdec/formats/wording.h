/* The parts of a call in plain words, for the readable line and its explanation. */
#ifndef DSCDEC_FORMATS_WORDING_H
#define DSCDEC_FORMATS_WORDING_H

#include "dscdec/decoded_line.h"

/* `002320001 Shetland (coast station, United Kingdom)`, or what is left of it. */
void word_station(struct dsc_buffer *out, const struct decoded_line *decoded, enum dsc_field field);

/* The same for a whole MMSI; the name may be NULL. */
void word_mmsi(struct dsc_buffer *out, uint32_t mmsi, const char *name);

/* Only the end of that: ` (coast station, United Kingdom)`. */
void word_origin(struct dsc_buffer *out, uint32_t mmsi);

/* `channel 16` or `2182 kHz`, after the prefix. */
void word_element(struct dsc_buffer *out, const char *prefix, struct dsc_element element);

void word_code(struct dsc_buffer *out, enum dsc_code_list list, dsc_symbol symbol);

/* `50°??'N 001°30'W`, from ten digits: a searcher can use even half a position. */
void word_partial_position(struct dsc_buffer *out, const char *digits);

/* The rest say whether there was anything to put into words. */

/* For a field that is neither a station nor a single code. */
bool word_field(struct dsc_buffer *out, const struct decoded_line *decoded, enum dsc_field field);

/* For any specifier but the finer position, which is part of the position. */
bool word_expansion(struct dsc_buffer *out, const struct dsc_expansion *expansion,
                    dsc_symbol specifier);

#endif
