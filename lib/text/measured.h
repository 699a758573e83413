/* The attributes that describe a transmitter: baud, shift_hz, dots, offset_hz and index. A stored
 * log may hold a user's own attributes of these names, so a line counts as measured only when it
 * has the first three, all numbers. Either way they stay among the extras, and pass through. */
#ifndef DSC_TEXT_MEASURED_H
#define DSC_TEXT_MEASURED_H

#include "text/attributes.h"

struct dsc_measured {
    struct dsc_measure baud;
    struct dsc_measure shift_hz;
    struct dsc_measure dots;
    struct dsc_measure offset_hz; /* of the carrier; only from radio input */
    struct dsc_measure index;     /* of the phase modulation; only from radio input on VHF */
};

/* False, with nothing known, when the line was not measured. */
bool dsc_measured_of(const struct dsc_attributes *attributes, struct dsc_measured *measured);

/* Each that is known, as ` key=value`. */
void dsc_put_measured(struct dsc_buffer *out, const struct dsc_measured *measured);

/* Writes the member as a JSON number. False, with nothing written, if `key` is none that is known.
 */
bool dsc_put_measured_json(struct dsc_buffer *out, const struct dsc_measured *measured,
                           const char *key);

#endif
