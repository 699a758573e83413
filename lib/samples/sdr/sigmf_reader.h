/* SigMF recordings. Each capture is a part. */
#ifndef DSC_SAMPLES_SDR_SIGMF_READER_H
#define DSC_SAMPLES_SDR_SIGMF_READER_H

#include "samples/medium.h"

#define DSC_SIGMF_META "sigmf-meta"
#define DSC_SIGMF_DATA "sigmf-data"

/* Appends `path` with another extension in the place of its own. */
void dsc_put_sibling_path(struct dsc_buffer *sibling, const char *path, const char *extension);

/* The medium's path names either file of a pair. */
struct dsc_part *dsc_sigmf_pair_reader_create(struct dsc_medium *medium,
                                              struct dsc_buffer *problem);

/* The medium is a tar archive of such pairs. */
struct dsc_part *dsc_sigmf_archive_reader_create(struct dsc_medium *medium,
                                                 struct dsc_buffer *problem);

#endif
