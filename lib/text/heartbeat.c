#include "text/heartbeat.h"

#define MEASURE(member) DSC_MEASURE_KEY(struct dsc_heartbeat, member)

static const struct dsc_key KEYS[] = {
    { MEASURE(level_db), .min = DSC_LEVEL_MIN_DB, .max = 1000, .decimals = 1 },
    { MEASURE(clipped), .min = 0, .max = 1, .decimals = 6 },
    { MEASURE(ppm), .min = -100000, .max = 100000, .decimals = 1 },
};

struct dsc_heartbeat dsc_heartbeat_of(const struct dsc_attributes *attributes)
{
    struct dsc_heartbeat heartbeat = { 0 };
    dsc_read_extras(attributes, KEYS, DSC_COUNT(KEYS), &heartbeat);
    return heartbeat;
}

void dsc_put_heartbeat(struct dsc_buffer *out, const struct dsc_heartbeat *heartbeat)
{
    dsc_put_keys(out, KEYS, DSC_COUNT(KEYS), heartbeat);
}
