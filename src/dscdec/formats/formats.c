#include "dscdec/formats/formats.h"

/* In the order of --help, which is also the order in which they are offered a line to read. */
const struct format *const formats[] = {
    &explanation_format, &json_format, &csv_format, &nmea_format, &yadd_format, &text_format, NULL,
};

_Static_assert(DSC_COUNT(formats) <= FORMATS_MAX, "each format has room for its option");
