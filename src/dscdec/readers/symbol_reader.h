/* The forms that hold every symbol: bits, symbols in on-air order, and symbol lines. */
#ifndef DSCDEC_READERS_SYMBOL_READER_H
#define DSCDEC_READERS_SYMBOL_READER_H

#include "dscdec/readers/log_reader.h"

/* Any number of calls, as `dscmod --bits` or a modem prints them. */
bool read_bits(struct reader *reader, char *line);

/* Both copies of each symbol, with or without the phasing. */
bool read_interleaved(struct reader *reader, char *line);

/* Takes any line, and so comes last. */
bool read_symbol_line(struct reader *reader, char *line);

#endif
