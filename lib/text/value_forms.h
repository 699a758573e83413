/* The ways in which the value of a key is written and read; call_keys.c gives each key one. */
#ifndef DSC_TEXT_VALUE_FORMS_H
#define DSC_TEXT_VALUE_FORMS_H

#include "base/buffer.h"
#include "text/call_keys.h"

/* A value on its way into a call. */
struct dsc_reading {
    const struct dsc_key *key;
    const char *text;
    struct dsc_call *call;
    void *member; /* the part of the call that the key names */
    char *complaint;
};

/* A value on its way out. */
struct dsc_writing {
    const struct dsc_key *key;
    const struct dsc_call *call;
    const void *member;
    struct dsc_buffer *out;
};

struct dsc_value_form {
    /* Appends nothing, and is false, when the call lacks the value. */
    bool (*put)(const struct dsc_writing *value);
    bool (*read)(const struct dsc_reading *value); /* NULL for a derived key */
};

/* Says what is wrong with the value, and is false. */
__attribute__((format(printf, 2, 3))) bool dsc_complain(const struct dsc_reading *value,
                                                        const char *format, ...);

/* word_values.c */
extern const struct dsc_value_form dsc_type_form, dsc_code_form, dsc_listed_form, dsc_set_form,
    dsc_flag_form, dsc_mmsi_form, dsc_kind_form, dsc_country_form, dsc_iso_form, dsc_call_sign_form,
    dsc_digits_form, dsc_name_form, dsc_raw_form;

/* number_values.c */
extern const struct dsc_value_form dsc_digit_form, dsc_quantity_form, dsc_angle_form,
    dsc_corner_form, dsc_side_form, dsc_utc_form, dsc_element_form, dsc_duration_form;

#endif
