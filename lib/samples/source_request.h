/* What is asked of a source of samples. */
#ifndef DSC_SAMPLES_SOURCE_REQUEST_H
#define DSC_SAMPLES_SOURCE_REQUEST_H

#include "samples/byte_stream.h"
#include "samples/sample_facts.h"
#include "samples/sample_format.h"

/* What the user has said. Zeroed, it leaves everything to the input. */
struct dsc_source_request {
    struct dsc_sample_facts given; /* its time is not used */
    bool has_format;
    struct dsc_sample_format format; /* of samples with no header */
    bool audio; /* two channels are two radios, whatever the file's name says */

    /* If this is set, a file that is no known recording is passed over without a word. It is
     * counted here if it may hold samples all the same. */
    size_t *passed_over;
    bool quiet; /* nothing is reported */
    struct dsc_stall_handler on_stall;
    int64_t timeout_ms; /* how long a card, or `on_stall`, waits for a sample; 0 if not said */

    /* Is shown the bytes of input that has no header. May be NULL. */
    void (*on_raw_bytes)(void *context, const uint8_t *bytes, size_t count);
    void *raw_context;
};

#endif
