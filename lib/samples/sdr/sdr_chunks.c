#include "samples/sdr/sdr_chunks.h"

#include "base/buffer.h"
#include "base/number.h"
#include "samples/bytes.h"
#include "samples/name_time.h"

#include <math.h>

enum {
    AUXI_DIAL_AT = 32,

    GPS_EPOCH_S = 315964800,
    GPS_AHEAD_S = 18, /* of UTC, since 2017 */
    WEEK_S = 7 * 86400,
    NO_FIX_AGE = 254,
    NAME_TOLERANCE_S = 60,
};

static void read_binary(const uint8_t *body, struct dsc_sample_facts *facts)
{
    /* Windows' SYSTEMTIME. */
    enum { YEAR, MONTH, WEEKDAY, DAY, HOUR, MINUTE, SECOND, MILLISECOND, FIELDS };
    int field[FIELDS];
    for (size_t i = 0; i < FIELDS; i++)
        field[i] = (int)dsc_little_endian(body + 2 * i, 2);
    const struct dsc_name_time time = {
        .date = { field[YEAR], field[MONTH], field[DAY], field[HOUR], field[MINUTE],
                  field[SECOND] },
        .milliseconds = field[MILLISECOND],
        .has_zone = true,
    };
    facts->has_time = dsc_name_time_is_valid(&time);
    facts->time_ms = facts->has_time ? dsc_name_time_utc_ms(&time) : 0;
    facts->dial_hz = (double)dsc_little_endian(body + AUXI_DIAL_AT, 4);
    facts->has_dial = facts->dial_hz > 0;
}

static bool xml_number(const char *xml, const char *attribute, double *value)
{
    const char *found = strstr(xml, attribute);
    if (found == NULL)
        return false;
    char text[32] = "";
    found += strlen(attribute);
    const size_t length = strcspn(found, "\"");
    memcpy(text, found, length < sizeof text ? length : 0);
    return dsc_parse_decimal(text, value) && *value > 0;
}

/* It is UTF-16, but the attributes that matter are ASCII. */
static void read_xml(const uint8_t *body, size_t size, struct dsc_sample_facts *facts)
{
    struct dsc_buffer ascii = { 0 };
    for (size_t i = 0; i + 1 < size; i += 2)
        dsc_put_char(&ascii, (char)(body[i + 1] == 0 && body[i] > ' ' ? body[i] : ' '));
    const char *xml = dsc_buffer_text(&ascii);
    double seconds = 0;
    facts->has_dial = xml_number(xml, " RadioCenterFreq=\"", &facts->dial_hz);
    facts->has_time = xml_number(xml, " UTCSeconds=\"", &seconds) && seconds < 1e11;
    facts->time_ms = facts->has_time ? llround(1000 * seconds) : 0;
    dsc_buffer_free(&ascii);
}

void dsc_read_auxi(const uint8_t *body, size_t size, struct dsc_sample_facts *facts)
{
    if (size < AUXI_DIAL_AT + 4)
        return;
    facts->iq = true;
    if (memcmp(body, "<\0", 2) == 0 || memcmp(body, "\xff\xfe<\0", 4) == 0)
        read_xml(body, size, facts);
    else
        read_binary(body, facts);
}

void dsc_read_kiwi_stamp(const uint8_t body[DSC_KIWI_BYTES], double offset_s,
                         const struct dsc_sample_facts *named, struct dsc_sample_facts *facts)
{
    if (body[0] >= NO_FIX_AGE || !named->has_time)
        return;
    const double of_week_s =
        (double)dsc_little_endian(body + 2, 4) + 1e-9 * (double)dsc_little_endian(body + 6, 4);
    const double some_week_s = GPS_EPOCH_S - GPS_AHEAD_S + of_week_s - offset_s;
    const double error_s = remainder(some_week_s - (double)named->time_ms / 1000, WEEK_S);
    facts->has_time = fabs(error_s) <= NAME_TOLERANCE_S;
    facts->time_ms = named->time_ms + llround(1000 * error_s);
}
