/* Positions as people type them. */
#include "fuzz.h"

#include "text/position.h"

#include <math.h>

static bool same_angle(double a_deg, double b_deg)
{
    return fabs(a_deg - b_deg) <= 1.0 / DSC_STEPS_PER_DEGREE;
}

static void check_position(const struct dsc_position *position)
{
    REQUIRE(fabs(position->lat_deg) <= 90 && fabs(position->lon_deg) <= 180);

    char text[DSC_POSITION_TEXT_SIZE];
    struct dsc_position again;
    dsc_position_write(position, text);
    REQUIRE(dsc_position_read(text, &again, NULL));
    REQUIRE(same_angle(position->lat_deg, again.lat_deg));
    REQUIRE(same_angle(position->lon_deg, again.lon_deg));

    const struct dsc_area area = dsc_area_around(position, DSC_AREA_DEFAULT_RANGE_NM);
    REQUIRE(dsc_area_contains(&area, position));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Operands come as they are, so this need not be UTF-8. */
    char *text = strndup((const char *)data, size);
    REQUIRE(text);
    struct dsc_position position;
    if (dsc_position_read(text, &position, NULL) && position.known)
        check_position(&position);

    double degrees = 0;
    REQUIRE(!dsc_angle_read(text, DSC_LATITUDE, false, &degrees, NULL) || fabs(degrees) <= 90);
    REQUIRE(!dsc_angle_read(text, DSC_LONGITUDE, true, &degrees, NULL) || fabs(degrees) <= 180);
    free(text);
    return 0;
}
