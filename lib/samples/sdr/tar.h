/* The files in a POSIX or GNU tar archive, which is what a .sigmf file is. */
#ifndef DSC_SAMPLES_SDR_TAR_H
#define DSC_SAMPLES_SDR_TAR_H

#include "samples/byte_stream.h"

enum { DSC_TAR_NAME_SIZE = 1024 };

struct dsc_tar_entry {
    char name[DSC_TAR_NAME_SIZE];
    int64_t size;
    int64_t next; /* where the header of the following entry is */
};

bool dsc_is_tar(struct dsc_byte_stream *stream);

/* Finds the first plain file from the header at `position` on, and moves the stream to it. */
bool dsc_tar_find_file(struct dsc_byte_stream *stream, int64_t position,
                       struct dsc_tar_entry *entry);

#endif
