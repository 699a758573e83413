/* Finds the options with which raw input that gave no call would have given one. It does no I/O. */
#ifndef DSCDEMOD_ADVICE_RAW_GUESS_H
#define DSCDEMOD_ADVICE_RAW_GUESS_H

#include "base/buffer.h"
#include "samples/sample_facts.h"

/* Start it zeroed. It keeps the beginning of the input, and the latest of the rest. */
struct raw_guess {
    struct dsc_buffer first, earlier, latest;
};

void raw_guess_keep(struct raw_guess *guess, const uint8_t *bytes, size_t count);

/* Tries the usual formats, rates and numbers of channels, the likeliest first, for some seconds at
 * most. Appends the options of the first that gives an intact call. */
bool raw_guess_find(struct raw_guess *guess, const struct dsc_sample_facts *taken_as,
                    struct dsc_buffer *options);

void raw_guess_free(struct raw_guess *guess);

#endif
