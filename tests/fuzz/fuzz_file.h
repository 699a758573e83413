/* The fuzzer's bytes as a file, for code that reads files by name. */
#ifndef TESTS_FUZZ_FILE_H
#define TESTS_FUZZ_FILE_H

#include "fuzz.h"

#include "host/output.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

struct memory_file {
    int fd; /* for the caller to close */
    char path[32];
};

static inline struct memory_file open_memory_file(const void *bytes, size_t size)
{
    struct memory_file file = { .fd = memfd_create("input", 0) };
    REQUIRE(file.fd >= 0 && dsc_write_all(file.fd, bytes, size));
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.fd);
    return file;
}

#endif
