/* What to send: a symbol line, or a test signal, as a burst that has yet to be given its start. */
#ifndef DSCMOD_KEYING_H
#define DSCMOD_KEYING_H

#include "dscmod/options.h"
#include "text/symbol_line.h"

void key_line(const struct mod_options *options, const struct dsc_symbol_line *line,
              struct transmission *transmission);

/* For --tone and --alarm. */
void key_test_signal(const struct mod_options *options, struct transmission *transmission);

/* Leaves this much out of a call, from a random place after its dots. */
bool key_slip(struct burst *burst, double slip_s, struct dsc_random *random,
              struct dsc_buffer *problem);

/* Whether the sample rate has room for the signal. */
bool key_fits(const struct mod_options *options, const struct burst *burst,
              struct dsc_buffer *problem);

/* Whether the line could set off the alarm of a station that hears it (M.493 12.1). */
bool key_is_alarming(const struct dsc_symbol_line *line);

#endif
