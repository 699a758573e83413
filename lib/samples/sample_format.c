#include "samples/sample_format.h"

#include "base/count.h"

#include <string.h>
#include <strings.h>

const char *const DSC_SAMPLE_FORMAT_NAMES[DSC_SAMPLE_FORMAT_COUNT] = {
    "u8", "s16", "s32", "f32", "cu8", "cs8", "cs16", "cf32",
};

const struct dsc_sample_format DSC_SAMPLE_FORMATS[DSC_SAMPLE_FORMAT_COUNT] = {
    { DSC_PCM_U8, false },  { DSC_PCM_S16, false },   { DSC_PCM_S32, false },
    { DSC_PCM_F32, false }, { DSC_PCM_U8_MID, true }, { DSC_PCM_S8, true },
    { DSC_PCM_S16, true },  { DSC_PCM_F32, true },
};

const char *dsc_sample_format_name(struct dsc_sample_format format)
{
    for (size_t i = 0; i < DSC_SAMPLE_FORMAT_COUNT; i++)
        if (DSC_SAMPLE_FORMATS[i].encoding == format.encoding &&
            DSC_SAMPLE_FORMATS[i].iq == format.iq)
            return DSC_SAMPLE_FORMAT_NAMES[i];
    return NULL;
}

static bool format_named(const char *name, struct dsc_sample_format *format)
{
    for (size_t i = 0; i < DSC_SAMPLE_FORMAT_COUNT; i++) {
        if (strcasecmp(name, DSC_SAMPLE_FORMAT_NAMES[i]) == 0) {
            *format = DSC_SAMPLE_FORMATS[i];
            return true;
        }
    }
    return false;
}

bool dsc_sample_format_of_extension(const char *extension, struct dsc_sample_format *format)
{
    /* As rtl_433, inspectrum and GNU Radio name their files. */
    static const struct {
        const char *extension, *name;
    } aliases[] = {
        { "complex16u", "cu8" }, { "uc8", "cu8" },   { "complex16s", "cs8" }, { "sc8", "cs8" },
        { "c8", "cs8" },         { "sc16", "cs16" }, { "c16", "cs16" },       { "cfile", "cf32" },
        { "complex", "cf32" },   { "fc32", "cf32" },
    };
    for (size_t i = 0; i < DSC_COUNT(aliases); i++)
        if (strcasecmp(extension, aliases[i].extension) == 0)
            return format_named(aliases[i].name, format);
    return format_named(extension, format);
}

static const struct {
    enum dsc_pcm_encoding encoding;
    const char *real, *iq;
} SIGMF_TYPES[] = {
    { DSC_PCM_U8_MID, "ru8", "cu8" },
    { DSC_PCM_U8, "ru8", "cu8" },
    { DSC_PCM_S8, "ri8", "ci8" },
    { DSC_PCM_S16, "ri16_le", "ci16_le" },
    { DSC_PCM_S32, "ri32_le", "ci32_le" },
    { DSC_PCM_F32, "rf32_le", "cf32_le" },
    { DSC_PCM_F64, "rf64_le", "cf64_le" },
    { DSC_PCM_U16, "ru16_le", "cu16_le" },
    { DSC_PCM_U32, "ru32_le", "cu32_le" },
    { DSC_PCM_S16_BE, "ri16_be", "ci16_be" },
    { DSC_PCM_S32_BE, "ri32_be", "ci32_be" },
    { DSC_PCM_F32_BE, "rf32_be", "cf32_be" },
    { DSC_PCM_F64_BE, "rf64_be", "cf64_be" },
    { DSC_PCM_U16_BE, "ru16_be", "cu16_be" },
    { DSC_PCM_U32_BE, "ru32_be", "cu32_be" },
};

const char *dsc_sigmf_datatype(struct dsc_sample_format format)
{
    for (size_t i = 0; i < DSC_COUNT(SIGMF_TYPES); i++)
        if (SIGMF_TYPES[i].encoding == format.encoding)
            return format.iq ? SIGMF_TYPES[i].iq : SIGMF_TYPES[i].real;
    return NULL;
}

bool dsc_parse_sigmf_datatype(const char *datatype, struct dsc_sample_format *format)
{
    for (size_t i = 0; i < DSC_COUNT(SIGMF_TYPES); i++) {
        const bool iq = strcmp(datatype, SIGMF_TYPES[i].iq) == 0;
        if (iq || strcmp(datatype, SIGMF_TYPES[i].real) == 0) {
            *format = (struct dsc_sample_format){ SIGMF_TYPES[i].encoding, iq };
            return true;
        }
    }
    return false;
}
