/* Notices little-endian samples that are out of step with their bytes, as after a lost byte. */
#ifndef DSC_SAMPLES_BYTE_STEP_H
#define DSC_SAMPLES_BYTE_STEP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes are sorted by their top four bits, since a converter of 12 bits leaves the others empty. */
enum { DSC_STEP_SAMPLE_BYTES_MAX = 8, DSC_STEP_CLASSES = 16 };

/* Set the first two members, and zero the rest. */
struct dsc_byte_step {
    size_t sample_bytes;
    double samples_a_second; /* of all the channels together */

    uint64_t samples;
    uint16_t counts[DSC_STEP_SAMPLE_BYTES_MAX][DSC_STEP_CLASSES]; /* at each place in a sample */
};

/* True if these samples complete the evidence that the stream is out of step. */
bool dsc_byte_step_feed(struct dsc_byte_step *step, const uint8_t *bytes, size_t samples);

#endif
