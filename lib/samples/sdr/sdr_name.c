#include "samples/sdr/sdr_name.h"

#include "base/count.h"
#include "base/number.h"
#include "call/band_plan.h"
#include "samples/name_time.h"

#include <ctype.h>
#include <math.h>
#include <regex.h>
#include <string.h>
#include <strings.h>

enum clock { AS_MARKED, UTC, LOCAL_DESPITE_MARK };

struct program {
    const char *pattern; /* group 1 is the dial, if that has a unit; group 2 may be the rate */
    double dial_unit_hz;
    enum clock clock;
    bool iq, audio;
    bool cf32_with_rate;
    bool truncates_dial;
    bool local_header;
};

/* A number within this share of a DSC frequency is taken for a dial rather than a rate. */
#define NEAR_DSC 0.02

#define DATE_TIME "[0-9]{8}_[0-9]{6}"

/* Users add prefixes, so no pattern is tied to the start. The first that matches counts. */
static const struct program PROGRAMS[] = {
    { "gqrx_" DATE_TIME "_([0-9]+)_([0-9]+)_fc", 1, UTC, .iq = true, .cf32_with_rate = true },
    { "gqrx_" DATE_TIME, 0, UTC, .audio = true },
    { "HackRF_" DATE_TIME "Z_([0-9]+)kHz_IQ", 1000, LOCAL_DESPITE_MARK, .iq = true,
      .truncates_dial = true },
    { "AirSpy_" DATE_TIME "Z_([0-9]+)kHz_IQ", 1000, LOCAL_DESPITE_MARK, .iq = true,
      .truncates_dial = true },
    /* SDR# and HDSDR. */
    { "_[0-9]+k?Hz_AF", 0, AS_MARKED, .audio = true },
    { "_([0-9]+)kHz_(IQ|RF)", 1000, AS_MARKED, .iq = true },
    { "_([0-9]+)Hz_(IQ|RF)", 1, AS_MARKED, .iq = true },
    { "SDRuno_" DATE_TIME "Z?_([0-9]+)kHz", 1000, AS_MARKED, .iq = true },
    { "SDRconnect_IQ_" DATE_TIME "_([0-9]+)Hz", 1, AS_MARKED, .iq = true },
    /* SDR++. */
    { "baseband_([0-9]+)Hz", 1, AS_MARKED, .iq = true },
    /* kiwirecorder. */
    { "[0-9]{8}T[0-9]{6}Z_([0-9]+)(_.*)?_iq\\.", 1, UTC, .iq = true },
    { "[0-9]{8}T[0-9]{6}Z_([0-9]+)(_.*)?_([ul]s[bn]|nbfm)\\.", 1, UTC, .audio = true },
    /* SDRangel. */
    { "[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}_[0-9]{2}_[0-9]{2}_[0-9]{3}\\.", 0, UTC,
      .local_header = true },
};

const char *dsc_extension_of(const char *path)
{
    const char *dot = strrchr(basename(path), '.');
    return dot != NULL ? dot + 1 : "";
}

static const struct program *find_program(const char *name, regmatch_t groups[3])
{
    if (strchr(name, '_') == NULL) /* every pattern has one */
        return NULL;
    for (size_t i = 0; i < DSC_COUNT(PROGRAMS); i++) {
        regex_t pattern;
        if (regcomp(&pattern, PROGRAMS[i].pattern, REG_EXTENDED | REG_ICASE) != 0)
            continue;
        const bool found = regexec(&pattern, name, 3, groups, 0) == 0;
        regfree(&pattern);
        if (found)
            return &PROGRAMS[i];
    }
    return NULL;
}

/* A comma also parts numbers, so it is a point only in one that is short and ends in a unit. */
static bool is_decimal_point(const char *text, double whole)
{
    if ((*text != '.' && *text != ',') || !dsc_is_digit(text[1]))
        return false;
    const size_t digits = strspn(text + 1, "0123456789");
    return *text == '.' ||
           (whole < 1e6 && digits <= 6 && isalpha((unsigned char)text[1 + digits]) &&
            (whole < 1000 || digits <= 3));
}

/* Digits with perhaps a point among them, and nothing else that strtod() would take. */
static double number_at(const char *text, const char **end)
{
    double value = 0, scale = 1;
    for (; dsc_is_digit(*text); text++)
        value = 10 * value + (*text - '0');
    if (is_decimal_point(text, value)) {
        for (text++; dsc_is_digit(*text) && scale < 1e9; text++) {
            value = 10 * value + (*text - '0');
            scale *= 10;
        }
    }
    *end = text;
    return value / scale;
}

/* How far it is from the nearest DSC frequency, as a share of that frequency. */
static double distance_from_dsc(double hz)
{
    double least = INFINITY;
    for (size_t i = 0; i < DSC_CALLING_FREQUENCY_COUNT; i++)
        least = fmin(least, fabs(hz / dsc_calling_frequencies_hz[i] - 1));
    return least;
}

/* Of several frequencies in one name, the dial is the one that is nearest to DSC. */
static void offer_dial(struct dsc_sample_facts *facts, double hz)
{
    if (!facts->has_dial || distance_from_dsc(hz) <= distance_from_dsc(facts->dial_hz))
        facts->dial_hz = hz;
    facts->has_dial = true;
}

/* A bare k marks a rate, but users write a dial so too: beside the rate, or too high to be one. */
static void offer_rate_or_dial(struct dsc_sample_facts *facts, double hz)
{
    const double other_hz = facts->rate_hz;
    if (hz > DSC_RADIO_RATE_MAX_HZ ||
        (other_hz > 0 && distance_from_dsc(hz) < fmin(distance_from_dsc(other_hz), NEAR_DSC))) {
        offer_dial(facts, hz);
        return;
    }
    if (distance_from_dsc(other_hz) < NEAR_DSC)
        offer_dial(facts, other_hz);
    facts->rate_hz = hz;
}

static struct dsc_sample_facts read_loose_numbers(const char *name)
{
    static const struct {
        const char *unit;
        double hz;
        bool is_rate;
    } units[] = { { "M", 1e6, false },   { "Hz", 1, false },    { "kHz", 1e3, false },
                  { "MHz", 1e6, false }, { "GHz", 1e9, false }, { "k", 1e3, true },
                  { "sps", 1, true },    { "ksps", 1e3, true }, { "Msps", 1e6, true } };
    struct dsc_sample_facts facts = { 0 };
    for (const char *text = name; *text != '\0';) {
        if (!dsc_is_digit(*text) || (text > name && isalnum((unsigned char)text[-1]))) {
            text++;
            continue;
        }
        const double value = number_at(text, &text);
        if (*text == 'm' && !isalpha((unsigned char)text[1]) && value == floor(value))
            continue; /* metres or minutes */
        for (size_t i = 0; i < DSC_COUNT(units); i++) {
            const size_t length = strlen(units[i].unit);
            if (strncasecmp(text, units[i].unit, length) != 0 ||
                isalnum((unsigned char)text[length]))
                continue;
            (units[i].is_rate ? offer_rate_or_dial : offer_dial)(&facts,
                                                                 round(value * units[i].hz));
        }
    }
    return facts;
}

/* 2187.5 kHz is written 2187. Nobody who listens for DSC tunes 500 Hz under it. */
static double restore_dial(double dial_hz)
{
    const bool half_lost = dial_hz < DSC_CHANNEL_70_HZ &&
                           !dsc_is_calling_frequency((int32_t)dial_hz) &&
                           dsc_is_calling_frequency((int32_t)dial_hz + DSC_CALLING_STEP_HZ);
    return half_lost ? dial_hz + DSC_CALLING_STEP_HZ : dial_hz;
}

static bool find_time(const char *path, const struct program *program, struct dsc_name_time *time)
{
    if (!dsc_find_name_time(path, time))
        return false;
    if (program != NULL && program->clock != AS_MARKED)
        time->has_zone = program->clock == UTC;
    return true;
}

struct dsc_sdr_name dsc_read_sdr_name(const char *path)
{
    const char *name = basename(path), *end = NULL;
    struct dsc_sdr_name read = { .loose = read_loose_numbers(name) };
    const char *extension = dsc_extension_of(name);
    if (strcasecmp(extension, "data") == 0 && read.loose.rate_hz > 0)
        extension = "cu8"; /* rtl_433's older name for it */
    read.has_format = dsc_sample_format_of_extension(extension, &read.format);

    regmatch_t groups[3];
    const struct program *program = find_program(name, groups);
    if (program == NULL)
        return read;
    read.facts.iq = program->iq;
    read.audio = program->audio && !read.format.iq && strncmp(extension, "sigmf", 5) != 0;
    read.outranks_header = program->local_header;
    if (program->dial_unit_hz > 0) {
        const double dial_hz = number_at(name + groups[1].rm_so, &end) * program->dial_unit_hz;
        read.facts.has_dial = true;
        read.facts.dial_hz = program->truncates_dial ? restore_dial(dial_hz) : dial_hz;
    }
    if (program->cf32_with_rate) {
        read.facts.rate_hz = number_at(name + groups[2].rm_so, &end);
        read.has_format = true;
        read.format = (struct dsc_sample_format){ DSC_PCM_F32, .iq = true };
    }
    struct dsc_name_time time;
    read.facts.has_time = find_time(name, program, &time) && time.has_zone;
    read.facts.time_ms = read.facts.has_time ? dsc_name_time_utc_ms(&time) : 0;
    return read;
}

bool dsc_time_of_name(const char *path, int64_t *utc_ms)
{
    regmatch_t groups[3];
    struct dsc_name_time time;
    if (!find_time(path, find_program(basename(path), groups), &time))
        return false;
    *utc_ms = dsc_name_time_utc_ms(&time);
    return true;
}
