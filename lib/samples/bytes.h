/* Numbers and marks in the headers of binary formats. */
#ifndef DSC_SAMPLES_BYTES_H
#define DSC_SAMPLES_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t dsc_little_endian(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;
    while (count > 0)
        value = value << 8 | bytes[--count];
    return value;
}

static inline uint64_t dsc_big_endian(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

static inline void dsc_store_little_endian(uint8_t *bytes, size_t count, uint64_t value)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

/* There must be as many bytes as `mark` has letters. */
static inline bool dsc_marked(const uint8_t *bytes, const char *mark)
{
    return memcmp(bytes, mark, strlen(mark)) == 0;
}

#endif
