/* What spreadsheets do to the text of a cell, and how to undo it. */
#ifndef DSC_TEXT_SPREADSHEET_H
#define DSC_TEXT_SPREADSHEET_H

#include "base/buffer.h"

/* Whether a spreadsheet would run a cell that begins with this text. An apostrophe stops that. */
bool dsc_opens_formula(const char *text);

/* Takes away such apostrophes, and the ' or ="" that guard leading zeros. Works in place. */
char *dsc_unguard(char *cell);

/* Takes away thousands separators, in place: 8,414.5 or 8.414,5 or 8 414. A mark that stands alone
 * before three digits is one too, so this is not for numbers that have three decimals. */
void dsc_ungroup(char *cell);

/* Whether `cell` is the number `exact` as a spreadsheet shows it: without its leading zeros or the
 * sign of a zero, or rounded to the digits of 9.24E+09. */
bool dsc_shows_number(const char *cell, const char *exact);

/* 14:05, 2:05:00 PM or the fraction of a day. */
bool dsc_parse_time_of_day(const char *text, int64_t *day_ms);

/* For logs that are in UTC whether or not they say so. Beside a time stamp, takes a date in any
 * order that leaves no doubt (so not 01/02/2026) with a time of day, or a spreadsheet's day count.
 */
bool dsc_parse_logged_time(const char *text, int64_t *utc_ms);

#endif
