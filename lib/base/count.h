/* The number of elements in an array. */
#ifndef DSC_BASE_COUNT_H
#define DSC_BASE_COUNT_H

#define DSC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
