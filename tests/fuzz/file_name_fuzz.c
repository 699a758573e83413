/* What a recording's name says: its time, its dial and its format. */
#include "fuzz.h"

#include "samples/sdr/sdr_name.h"

#include <limits.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *path = strndup((const char *)data, size < NAME_MAX ? size : NAME_MAX);
    REQUIRE(path);
    const struct dsc_sdr_name named = dsc_read_sdr_name(path);
    int64_t utc_ms = 0;
    const bool has_time = dsc_time_of_name(path, &utc_ms);
    REQUIRE(!has_time || utc_ms > 0);
    REQUIRE(!named.facts.has_time || (has_time && named.facts.time_ms == utc_ms));
    REQUIRE(named.facts.dial_hz >= 0 && named.loose.dial_hz >= 0 && named.loose.rate_hz >= 0);
    REQUIRE(!(named.audio && named.facts.iq));
    free(path);
    return 0;
}
