/* JSON, appended to a buffer with no tree in between. The writer keeps no state: the last byte of
 * the buffer tells whether a comma is due, so a buffer must not be emptied in mid-value.
 *
 *     dsc_json_begin_object(out, NULL);
 *     dsc_json_string(out, "type", "distress");
 *     dsc_json_end_line(out);
 *
 * `key` is NULL for the outermost value and for the elements of an array. */
#ifndef DSC_BASE_JSON_WRITER_H
#define DSC_BASE_JSON_WRITER_H

#include "base/buffer.h"

void dsc_json_begin_object(struct dsc_buffer *out, const char *key);
void dsc_json_end_object(struct dsc_buffer *out);
void dsc_json_begin_array(struct dsc_buffer *out, const char *key);
void dsc_json_end_array(struct dsc_buffer *out);

/* Ends the outermost object, and its line. */
void dsc_json_end_line(struct dsc_buffer *out);

void dsc_json_string(struct dsc_buffer *out, const char *key, const char *text);
void dsc_json_integer(struct dsc_buffer *out, const char *key, int64_t value);
void dsc_json_boolean(struct dsc_buffer *out, const char *key, bool value);
void dsc_json_time(struct dsc_buffer *out, const char *key, int64_t utc_ms);

/* At most `decimals` digits after the point; null if the value is not finite. */
void dsc_json_decimal(struct dsc_buffer *out, const char *key, double value, int decimals);

/* A value that is JSON already, such as a number that has been formatted. */
void dsc_json_literal(struct dsc_buffer *out, const char *key, const char *json);

/* Only the key: the caller appends the value. */
void dsc_json_key(struct dsc_buffer *out, const char *key);

/* UTF-8 text in quotes, with every control character escaped. */
void dsc_put_json_string(struct dsc_buffer *out, const char *text);

#endif
