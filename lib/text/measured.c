#include "text/measured.h"

#define MEASURE(member, limit, places)                                                             \
    {                                                                                              \
        DSC_MEASURE_KEY(struct dsc_measured, member), .min = -(limit), .max = (limit),             \
                                                      .decimals = (places)                         \
    }

static const struct dsc_key KEYS[] = {
    MEASURE(baud, 100000, 4),       MEASURE(shift_hz, 100000, 1), MEASURE(dots, 100000, 0),
    MEASURE(offset_hz, 1000000, 1), MEASURE(index, 1000, 2),
};

bool dsc_measured_of(const struct dsc_attributes *attributes, struct dsc_measured *measured)
{
    *measured = (struct dsc_measured){ 0 };
    dsc_read_extras(attributes, KEYS, DSC_COUNT(KEYS), measured);
    if (measured->baud.known && measured->shift_hz.known && measured->dots.known)
        return true;
    *measured = (struct dsc_measured){ 0 };
    return false;
}

void dsc_put_measured(struct dsc_buffer *out, const struct dsc_measured *measured)
{
    dsc_put_keys(out, KEYS, DSC_COUNT(KEYS), measured);
}

bool dsc_put_measured_json(struct dsc_buffer *out, const struct dsc_measured *measured,
                           const char *key)
{
    for (size_t i = 0; i < DSC_COUNT(KEYS); i++)
        if (strcmp(key, KEYS[i].name) == 0)
            return dsc_key_put_json(out, &KEYS[i], measured);
    return false;
}
