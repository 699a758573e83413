/* A file that takes its place only once it is whole, so that a failure spoils nothing. */
#ifndef DSC_SAMPLES_OUTPUT_STAGED_FILE_H
#define DSC_SAMPLES_OUTPUT_STAGED_FILE_H

#include <stdbool.h>

struct dsc_staged_file {
    int fd;
    char *target; /* NULL for a device or a pipe, which is written directly */
    char *draft;
    struct dsc_staged_file *older; /* of those that are unfinished */
};

/* If the program exits first, the draft is removed. False with errno set. */
bool dsc_staged_open(struct dsc_staged_file *file, const char *path);

/* Puts the file in place if `keep`. False with errno set. */
bool dsc_staged_close(struct dsc_staged_file *file, bool keep);

#endif
