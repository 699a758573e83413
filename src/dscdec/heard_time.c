#include "dscdec/heard_time.h"

#include "base/random.h"
#include "link/frame.h"

#include <math.h>

enum { ON_UTC, ON_OWN_CLOCK, ON_FIRST_RECORDING };

/* A receiver prints a call when it has ended, so calls that overlap can come out of order. */
enum { REORDERING_MS = 2000 };

/* FNV-1a. */
static uint64_t add_bytes(uint64_t fingerprint, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fingerprint = (fingerprint ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001B3);
    return fingerprint;
}

/* Spreads every bit over all 64, and never gives 0. */
static uint64_t stir(uint64_t fingerprint)
{
    return dsc_random_bits(&(struct dsc_random){ fingerprint }) | UINT64_C(1) << 63;
}

uint64_t fingerprint_symbols(uint64_t fingerprint, const dsc_symbol *symbols, size_t count)
{
    return stir(add_bytes(fingerprint, symbols, count * sizeof *symbols));
}

uint64_t fingerprint_text(const char *text)
{
    return stir(add_bytes(0, text, strlen(text)));
}

static uint64_t name_of_recording(const struct dsc_attributes *attributes, const char *file)
{
    const char *const parts[] = { file, attributes->source,
                                  dsc_extra_attribute(attributes, DSC_RECORDING_KEY) };
    uint64_t name = 0;
    for (size_t i = 0; i < DSC_COUNT(parts); i++)
        name = stir(parts[i] ? add_bytes(name, parts[i], strlen(parts[i])) : name);
    return name;
}

static int64_t airtime_ms(const struct dsc_symbol_line *line, size_t dots, enum dsc_band band)
{
    return line->alarm ? 1 : llround(1000 * dsc_airtime_s(&line->sequence, dots, band));
}

/* An FM channel holds one call at a time. */
static bool cannot_follow(const struct recording *last, const struct dsc_symbol_line *line,
                          int64_t start_ms)
{
    const struct dsc_attributes *attributes = &line->attributes;
    const bool on_vhf = attributes->band == DSC_BAND_VHF;
    if (on_vhf && last->on_vhf && attributes->freq_khz.value == last->freq_khz)
        return start_ms < last->end_ms;
    const int64_t longest_ms = airtime_ms(line, DSC_DOTS_LONG, on_vhf ? DSC_BAND_VHF : DSC_BAND_HF);
    return start_ms + longest_ms + REORDERING_MS < last->start_ms;
}

struct moment moment_of(struct recordings *recordings, const struct dsc_symbol_line *line,
                        const char *file, int64_t now_ms)
{
    const struct dsc_attributes *attributes = &line->attributes;
    if (attributes->has_time)
        return (struct moment){ .timeline = stir(ON_UTC), .ms = attributes->time_ms };
    if (!attributes->at_s.known)
        return (struct moment){ .timeline = stir(ON_OWN_CLOCK), .ms = now_ms };

    /* An earlier copy of the call may have had no expansion. */
    struct dsc_symbol_line bare = *line;
    bare.sequence.expansion.count = 0;
    struct moment moment = { .ms = llround(attributes->at_s.value * 1000),
                             .is_offset = true,
                             .airtime_ms = airtime_ms(&bare, 0, attributes->band) };
    const uint64_t name = name_of_recording(attributes, file);
    struct recording *last = &recordings->at[name % RECORDINGS_MAX];
    const bool is_new =
        last->name != name || (!line->alarm && cannot_follow(last, line, moment.ms));
    moment.timeline = is_new ? stir(ON_FIRST_RECORDING + recordings->begun++) : last->timeline;
    if (is_new || !line->alarm) /* the alarm signal is printed long after its start */
        *last = (struct recording){ .name = name,
                                    .timeline = moment.timeline,
                                    .start_ms = moment.ms,
                                    .end_ms = moment.ms + moment.airtime_ms,
                                    .on_vhf = attributes->band == DSC_BAND_VHF,
                                    .freq_khz = attributes->freq_khz.value };
    return moment;
}
