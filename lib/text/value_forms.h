/* The forms of the values in a call; call_keys.c gives each key one. */
#ifndef DSC_TEXT_VALUE_FORMS_H
#define DSC_TEXT_VALUE_FORMS_H

#include "text/key.h"

static inline struct dsc_call *dsc_call_read(const struct dsc_reading *value)
{
    return value->record;
}

static inline const struct dsc_call *dsc_call_written(const struct dsc_writing *value)
{
    return value->record;
}

/* Both are false. The first quotes the value before a cause that has been given. */
#define dsc_blame_value(value) dsc_blame((value)->problem, "'%.40s': ", (value)->text)
#define dsc_bad_value(value, ...)                                                                  \
    (dsc_problem_append((value)->problem, __VA_ARGS__), dsc_blame_value(value))

/* word_values.c */
extern const struct dsc_value_form dsc_type_form, dsc_code_form, dsc_listed_form, dsc_set_form,
    dsc_flag_form, dsc_mmsi_form, dsc_kind_form, dsc_country_form, dsc_iso_form, dsc_call_sign_form,
    dsc_digits_form, dsc_name_form, dsc_raw_form;

/* number_values.c */
extern const struct dsc_value_form dsc_digit_form, dsc_quantity_form, dsc_angle_form,
    dsc_corner_form, dsc_side_form, dsc_utc_form, dsc_element_form, dsc_duration_form;

#endif
