/* The two modems of M.493 1.3. */
#ifndef DSC_LINK_MODEM_H
#define DSC_LINK_MODEM_H

enum dsc_band { DSC_BAND_UNKNOWN, DSC_BAND_HF, DSC_BAND_VHF };

/* A 1 (Y) is the lower tone (1.4). */
struct dsc_modem {
    double baud;
    double centre_hz;
    double shift_hz;
};

/* A signal-to-noise ratio counts the noise in this bandwidth, as amateurs do. */
#define DSC_SNR_BANDWIDTH_HZ 2500.0

/* An unknown band is VHF. */
const struct dsc_modem *dsc_modem(enum dsc_band band);

/* "hf" or "vhf"; NULL for an unknown band. */
const char *dsc_band_name(enum dsc_band band);

/* In any letter case; DSC_BAND_UNKNOWN for any other word. */
enum dsc_band dsc_band_named(const char *name);

#endif
