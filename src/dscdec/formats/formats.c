#include "dscdec/formats/formats.h"

#include "dscdec/readers/symbol_reader.h"

/* These two are only read. */
static const struct format bits_format = { .name = "bits", .read = read_bits };
static const struct format on_air_format = { .name = "on-air", .read = read_interleaved };

/* In the order of --help, which is also the order in which they are offered a line to read. */
const struct format *const formats[] = {
    &explanation_format, &json_format, &csv_format,  &nmea_format,   &yadd_format, &cases_format,
    &summary_format,     &html_format, &bits_format, &on_air_format, &text_format, NULL,
};

_Static_assert(DSC_COUNT(formats) <= FORMATS_MAX, "each format has room for its option");
