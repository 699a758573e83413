/* What to send: a symbol line, or a test signal, as a burst that has yet to be given its start. */
#ifndef DSCMOD_KEYING_H
#define DSCMOD_KEYING_H

#include "dscmod/options.h"
#include "text/symbol_line.h"

void key_line(const struct mod_options *options, const struct dsc_symbol_line *line,
              struct burst *burst);

/* For --tone and --alarm. */
void key_test_signal(const struct mod_options *options, struct burst *burst);

/* Whether both tones lie between 0 and half the sample rate; if not, says so in `problem`. */
bool key_tones_fit(const struct burst *burst, unsigned rate_hz, struct dsc_buffer *problem);

/* Whether the line could set off the alarm of a station that hears it (M.493 12.1). */
bool key_is_alarming(const struct dsc_symbol_line *line);

#endif
