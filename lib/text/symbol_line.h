/* The lines that the programs pass each other; dsc-symbols(5) is their specification.
 *
 *     116 116 108 00 23 71 00 00 109 126 04 12 50 04 12 50 127 36 band=hf at=12.345
 *     alarm at=75.5 snr=-3
 *     heartbeat at=600 level_db=-41.5 clipped=0
 */
#ifndef DSC_TEXT_SYMBOL_LINE_H
#define DSC_TEXT_SYMBOL_LINE_H

#include "link/sequence.h"
#include "text/attributes.h"

struct dsc_symbol_line {
    bool alarm;     /* the radiotelephone alarm signal was heard; the sequence is then empty */
    bool heartbeat; /* the receiver was listening (text/heartbeat.h); the sequence is then empty */
    struct dsc_sequence sequence;
    struct dsc_attributes attributes;
};

enum dsc_parse_result {
    DSC_PARSED,
    DSC_PARSED_NOTHING /* blank, or a comment */,
    DSC_PARSED_BADLY
};

/* Cuts `text` up in place, and `line` borrows from it. Says in `problem` why a line is bad. */
enum dsc_parse_result dsc_parse_symbol_line(char *text, struct dsc_symbol_line *line,
                                            struct dsc_buffer *problem);

/* Whether the first word of the line is `heartbeat`. */
bool dsc_is_heartbeat(const char *text);

/* Whether this looks like a sentence of NMEA 0183, and like that or a line of YaDD's. */
bool dsc_holds_nmea(const char *text);
bool dsc_is_log_line(const char *text);

/* Steps over a symbol and the separators after it, if that is what the next word is. */
bool dsc_take_symbol(char **text, dsc_symbol *symbol);

/* The whole line, with its newline. */
void dsc_put_symbol_line(struct dsc_buffer *out, const struct dsc_symbol_line *line);

/* The same without the newline, so that more attributes can follow. */
void dsc_put_symbol_record(struct dsc_buffer *out, const struct dsc_symbol_line *line);

/* Only the symbols: the call, then ` + ` and the expansion if there is one. */
void dsc_put_sequence(struct dsc_buffer *out, const struct dsc_sequence *sequence);

void dsc_put_symbols(struct dsc_buffer *out, const dsc_symbol *symbols, size_t count);

#endif
