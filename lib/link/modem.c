#include "link/modem.h"

#include <stddef.h>
#include <strings.h>

const struct dsc_modem *dsc_modem(enum dsc_band band)
{
    static const struct dsc_modem hf = { .baud = 100, .centre_hz = 1700, .shift_hz = 170 };
    static const struct dsc_modem vhf = { .baud = 1200, .centre_hz = 1700, .shift_hz = 800 };
    return band == DSC_BAND_HF ? &hf : &vhf;
}

const char *dsc_band_name(enum dsc_band band)
{
    if (band == DSC_BAND_UNKNOWN)
        return NULL;
    return band == DSC_BAND_HF ? "hf" : "vhf";
}

enum dsc_band dsc_band_named(const char *name)
{
    if (strcasecmp(name, "hf") == 0)
        return DSC_BAND_HF;
    return strcasecmp(name, "vhf") == 0 ? DSC_BAND_VHF : DSC_BAND_UNKNOWN;
}
