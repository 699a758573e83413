/* Positions as sailors type and write them. */
#ifndef DSC_TEXT_POSITION_H
#define DSC_TEXT_POSITION_H

#include "base/problem.h"
#include "call/geography.h"

#include <stddef.h>

enum dsc_axis { DSC_LATITUDE, DSC_LONGITUDE };

/*
 * Each reads UTF-8 such as 50°12.3'N 1°30.5'W, 50-12.3N,001-30.5W or 50.205,-1.50833. Decimal
 * degrees that are a round number of minutes, as nearly as their four or five decimals can say,
 * are taken as that number unless `exact` is set.
 */
bool dsc_position_read(const char *text, struct dsc_position *position, struct dsc_buffer *problem);
bool dsc_angle_read(const char *text, enum dsc_axis axis, bool exact, double *degrees,
                    struct dsc_buffer *problem);

enum { DSC_POSITION_TEXT_SIZE = 48 };

/* 50°12'N 001°30'W, or 50°12.3000'N 001°30.5000'W when it is fine; in UTF-8. */
void dsc_position_write(const struct dsc_position *position, char text[DSC_POSITION_TEXT_SIZE]);

/* From the north-west corner to the south-east one: 44°N 003°E to 39°N 011°E. */
void dsc_area_write(const struct dsc_area *area, char text[DSC_POSITION_TEXT_SIZE]);

#endif
