/* Maritime identities (M.585) and the ATIS codes of inland waterways. */
#ifndef DSC_CALL_IDENTITY_H
#define DSC_CALL_IDENTITY_H

#include <stdbool.h>
#include <stdint.h>

struct dsc_identity {
    bool known;
    uint8_t tenth_digit; /* 0, but for M.1080 equipment (M.493 5.2) */
    uint32_t mmsi;       /* print with "%09" PRIu32 */
};

enum { DSC_MMSI_DIGITS = 9, DSC_MMSI_MAX = 999999999, DSC_ALL_COAST_STATIONS = 9990000 };

enum dsc_station_kind {
    DSC_KIND_UNKNOWN, /* fits none of the forms */
    DSC_KIND_SHIP,
    DSC_KIND_GROUP,
    DSC_KIND_COAST,
    DSC_KIND_AIRCRAFT,
    DSC_KIND_HANDHELD,
    DSC_KIND_CRAFT,
    DSC_KIND_AID,
    DSC_KIND_SART,
    DSC_KIND_MOB,
    DSC_KIND_EPIRB,
};

struct dsc_country {
    uint16_t mid;
    char iso[3];
    const char *name; /* UTF-8 */
};

struct dsc_identity dsc_mmsi(uint32_t mmsi);

/* Both are known and have the same nine digits. */
bool dsc_same_station(struct dsc_identity a, struct dsc_identity b);

enum dsc_station_kind dsc_mmsi_kind(uint32_t mmsi);
const char *dsc_kind_name(enum dsc_station_kind kind);  /* "coast" */
const char *dsc_kind_words(enum dsc_station_kind kind); /* "coast station" */

/* It is known, and of that kind. */
bool dsc_is_kind(struct dsc_identity identity, enum dsc_station_kind kind);

/* These three give NULL when there is no country. */
const struct dsc_country *dsc_mid_country(unsigned mid);
const struct dsc_country *dsc_mmsi_country(uint32_t mmsi);
const struct dsc_country *dsc_atis_country(const char *atis);

enum { DSC_ATIS_DIGITS = 10, DSC_CALL_SIGN_SIZE = 7 };

/* A guess, because a seagoing ship sends 9 and its MMSI instead. False when there is none. */
bool dsc_atis_call_sign(const char *atis, char call_sign[DSC_CALL_SIGN_SIZE]);

#endif
