/* Positions (M.493 8.1.2) and areas (5.3) as ten digits. */
#ifndef DSC_CALL_COORDINATES_H
#define DSC_CALL_COORDINATES_H

#include "call/digits.h"
#include "call/geography.h"

void dsc_coordinates_write(const struct dsc_position *position, struct dsc_symbols *out);
const char *dsc_coordinates_read(struct dsc_position *position, const dsc_symbol *symbols);
void dsc_area_field_write(const struct dsc_area *area, struct dsc_symbols *out);
const char *dsc_area_field_read(struct dsc_area *area, const dsc_symbol *symbols);

#endif
