/* The chunks that SDR programs add to WAV files. Each function adds to `facts` what it can read. */
#ifndef DSC_SAMPLES_SDR_SDR_CHUNKS_H
#define DSC_SAMPLES_SDR_SDR_CHUNKS_H

#include "samples/sample_facts.h"

enum { DSC_KIWI_BYTES = 10 };

/* The body of an `auxi` chunk: binary from SDR#, HDSDR, SDRuno and SDRangel, XML from SDR Console.
 */
void dsc_read_auxi(const uint8_t *body, size_t size, struct dsc_sample_facts *facts);

/* The body of a `kiwi` chunk, `offset_s` into the samples. It has the second of the GPS week; the
 * week must come from the file's name. */
void dsc_read_kiwi_stamp(const uint8_t body[DSC_KIWI_BYTES], double offset_s,
                         const struct dsc_sample_facts *named, struct dsc_sample_facts *facts);

#endif
