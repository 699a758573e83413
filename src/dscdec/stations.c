#include "dscdec/stations.h"

#include "text/vocabulary.h"

#include <string.h>

bool stations_add(struct stations *stations, const char *typed, struct dsc_buffer *problem)
{
    if (stations->count == STATIONS_MAX)
        return dsc_complain(problem, "more than %d identities", STATIONS_MAX);
    uint32_t first = 0;
    uint32_t size = DSC_MMSI_MAX + 1;
    const size_t digits = strspn(typed, "0123456789");
    if (digits <= DSC_MMSI_DIGITS && strcmp(typed + digits, "*") == 0) {
        for (size_t i = 0; i < digits; i++) {
            size /= 10;
            first += (uint32_t)(typed[i] - '0') * size;
        }
    } else {
        if (!dsc_mmsi_read(typed, &first, problem))
            return false;
        size = 1;
    }
    stations->ranges[stations->count].first = first;
    stations->ranges[stations->count++].last = first + size - 1;
    return true;
}

bool stations_have(const struct stations *stations, struct dsc_identity identity)
{
    for (size_t i = 0; identity.known && i < stations->count; i++)
        if (identity.mmsi >= stations->ranges[i].first && identity.mmsi <= stations->ranges[i].last)
            return true;
    return false;
}
