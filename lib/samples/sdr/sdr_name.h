/* What a recording's name says, when it is written as SDR programs write it. */
#ifndef DSC_SAMPLES_SDR_SDR_NAME_H
#define DSC_SAMPLES_SDR_SDR_NAME_H

#include "samples/sample_facts.h"
#include "samples/sample_format.h"

struct dsc_sdr_name {
    struct dsc_sample_facts facts; /* its time is there only if the name has it in UTC */
    bool audio;                    /* the program's demodulated output */
    bool outranks_header;          /* the header's time is local */
    bool has_format;
    struct dsc_sample_format format;

    /* Numbers with units anywhere in the name, as in rtl_433's g001_433.92M_250k.cu8. They count
     * only if the samples are known to be radio, or to have no header. */
    struct dsc_sample_facts loose;
};

struct dsc_sdr_name dsc_read_sdr_name(const char *path);

/* The time in any name, taken as local unless its mark or its program says otherwise. */
bool dsc_time_of_name(const char *path, int64_t *utc_ms);

/* What follows the last dot of the last part of `path`; "" if it has none. */
const char *dsc_extension_of(const char *path);

#endif
