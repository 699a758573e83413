/* The lesser of two sizes. */
#ifndef DSC_BASE_LEAST_H
#define DSC_BASE_LEAST_H

#include <stddef.h>

static inline size_t dsc_least(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
