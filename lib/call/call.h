/*
 * What a call says. Zero means absent in every member, so a call starts as its type and the few
 * facts that the sender chooses:
 *
 *     struct dsc_call call = { .type = DSC_TYPE_TEST, .from = dsc_mmsi(232012345),
 *                              .to = dsc_mmsi(2320001) };
 *     dsc_call_complete(&call);
 *     dsc_encode(&call, &sequence);
 */
#ifndef DSC_CALL_CALL_H
#define DSC_CALL_CALL_H

#include "call/codes.h"
#include "call/geography.h"
#include "call/identity.h"
#include "link/modem.h"

enum dsc_type {
    DSC_TYPE_UNKNOWN,
    DSC_TYPE_DISTRESS,
    DSC_TYPE_DISTRESS_ACK,
    DSC_TYPE_DISTRESS_CANCEL,
    DSC_TYPE_DISTRESS_RELAY,
    DSC_TYPE_DISTRESS_RELAY_ACK,
    DSC_TYPE_ALL_SHIPS,
    DSC_TYPE_AREA,
    DSC_TYPE_GROUP,
    DSC_TYPE_INDIVIDUAL,
    DSC_TYPE_INDIVIDUAL_ACK,
    DSC_TYPE_TEST,
    DSC_TYPE_TEST_ACK,
    DSC_TYPE_POSITION_REQUEST,
    DSC_TYPE_POSITION_ACK,
    DSC_TYPE_POLL,
    DSC_TYPE_POLL_ACK,
    DSC_TYPE_PHONE,
    DSC_TYPE_PHONE_ACK,
    DSC_TYPE_PHONE_START,
    DSC_TYPE_PHONE_END,
    DSC_TYPE_PHONE_END_ACK,
    DSC_TYPE_ATIS,
    DSC_TYPE_COUNT
};

/* The parts of a call, in the order in which they are sent. */
enum dsc_field {
    DSC_FIELD_NONE,
    DSC_FIELD_FORMAT,
    DSC_FIELD_TO,
    DSC_FIELD_AREA,
    DSC_FIELD_CATEGORY,
    DSC_FIELD_FROM,
    DSC_FIELD_ATIS,
    DSC_FIELD_TC1,
    DSC_FIELD_TC2,
    DSC_FIELD_CASUALTY,
    DSC_FIELD_NATURE,
    DSC_FIELD_POSITION,
    DSC_FIELD_FILLER, /* the 126 after the position of a position-ack (8.3.2.3.3) */
    DSC_FIELD_UTC,
    DSC_FIELD_COMM,
    DSC_FIELD_WORKING, /* frequencies or channels; or 55 and a position (8.3.2) */
    DSC_FIELD_DURATION,
    DSC_FIELD_NUMBER,
    DSC_FIELD_EXTRA, /* symbols for which the layout has no place */
    DSC_FIELD_EOS,
    DSC_FIELD_ECC,
    DSC_FIELD_EXPANSION,
    DSC_FIELD_COUNT
};

/* A number that a call may lack. */
struct dsc_quantity {
    bool known;
    int32_t value;
};

enum { DSC_ELEMENT_SYMBOLS = 3, DSC_LONG_ELEMENT_SYMBOLS = 4 };

/* One element of the frequency or channel message (Table 5). */
struct dsc_element {
    enum dsc_element_kind {
        DSC_ELEMENT_NONE,
        DSC_ELEMENT_FREQUENCY,   /* Hz, a multiple of 10 */
        DSC_ELEMENT_VHF_CHANNEL, /* 1000 or 2000 more for one leg of a duplex channel */
        DSC_ELEMENT_HF_CHANNEL,
    } kind;
    int32_t value;
};

enum { DSC_NUMBER_DIGITS_MAX = 16, DSC_NAME_LENGTH_MAX = 10 };

/* M.821. The finer position is part of the call's own position. */
struct dsc_expansion {
    dsc_code_set requested;   /* specifiers sent with 110 for their data */
    dsc_code_set unavailable; /* specifiers sent with 126 */
    struct dsc_quantity fix_source, hdop_tenths, datum;
    struct dsc_quantity speed_tenths_kn, course_tenths_deg;
    struct dsc_quantity persons;
    char name[DSC_NAME_LENGTH_MAX + 1];
    struct {
        struct dsc_quantity lat, lon, height, width; /* hundredths of a minute */
        struct dsc_quantity speed_tenths_kn, course_tenths_deg;
    } area;
};

/*
 * Symbols that the members cannot express, such as a position of 0999999999. They are sent in
 * place of their field for as long as they still read as the members' values, so an odd call
 * survives decoding and encoding, and an edit still takes effect.
 */
struct dsc_raw {
    uint32_t fields; /* 1 << field for each one that is held */
    uint8_t used;
    struct {
        uint8_t start, count;
    } of[DSC_FIELD_COUNT];
    uint8_t symbols[2 * DSC_SYMBOLS_MAX];
};

struct dsc_call {
    enum dsc_type type;
    enum dsc_band band;

    /* Command symbols, 126 included; 0 when absent or lost. An alert's category is distress. */
    dsc_symbol format, category, tc1, tc2, nature, comm, eos;

    struct dsc_identity from, to, casualty;
    struct dsc_area area;
    struct dsc_position position;
    bool position_refused;           /* a position-ack that withholds it */
    struct dsc_quantity utc_minutes; /* since midnight */
    struct dsc_element rx, tx;       /* of the station called, or of the one that acknowledges */
    struct dsc_quantity duration_s;
    char number[DSC_NUMBER_DIGITS_MAX + 1];
    char atis[DSC_ATIS_DIGITS + 1];
    struct dsc_expansion expansion;
    struct dsc_raw raw;
};

struct dsc_quantity dsc_quantity(int32_t value);
struct dsc_quantity dsc_utc_minutes(int64_t utc_ms); /* of a moment, counted from 1970 */
struct dsc_element dsc_frequency_hz(int32_t hz);
struct dsc_element dsc_vhf_channel(int32_t channel);

/* An alert, or an acknowledgement, cancellation or relay of one. */
bool dsc_type_is_distress(enum dsc_type type);

/* The one in distress: an alert's sender, else the casualty. */
struct dsc_identity dsc_call_casualty(const struct dsc_call *call);

bool dsc_raw_has(const struct dsc_raw *raw, enum dsc_field field);

/* False when the field has no raw symbols. */
bool dsc_raw_get(const struct dsc_raw *raw, enum dsc_field field, struct dsc_symbols *symbols);

/* False when there is no room. None of the symbols may be lost. */
bool dsc_raw_put(struct dsc_raw *raw, enum dsc_field field, const dsc_symbol *symbols,
                 size_t count);

#endif
