/* The command line of dscenc. */
#ifndef DSCENC_OPTIONS_H
#define DSCENC_OPTIONS_H

#include "base/buffer.h"
#include "call/tables.h"

struct enc_options {
    enum dsc_band band;
    enum dsc_edition edition;
    enum dsc_class equipment;
    bool force;
    enum { ONE_CALL, SINGLE_FREQUENCY_ATTEMPT, MULTI_FREQUENCY_ATTEMPT } attempt;

    bool reply;
    dsc_symbol unable; /* the reason, or 0 to comply */

    bool random;
    int64_t random_count;
    uint64_t seed;
    enum dsc_class receiver;

    bool gpsd;
    const char *gpsd_address; /* NULL for the local one */
    int gpsd_wait_ms;

    char **files; /* to be freed */
    size_t file_count;
    char **words; /* the operands */
    size_t word_count;
};

struct enc_options enc_read_options(int argc, char **argv);

/* The operands as one line, in `line`. */
char *enc_join_operands(const struct enc_options *options, struct dsc_buffer *line);

#endif
