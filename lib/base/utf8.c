#include "base/utf8.h"

uint32_t dsc_utf8_next(const char **text)
{
    static const uint32_t smallest_code[] = { 0, 0x80, 0x800, 0x10000 };
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return DSC_NOT_UTF8;

    const int following = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x3FU >> following);
    for (int i = 1; i <= following; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return DSC_NOT_UTF8;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < smallest_code[following] || code >= DSC_NOT_UTF8 || surrogate)
        return DSC_NOT_UTF8;
    *text += following;
    return code;
}

bool dsc_is_utf8(const char *text)
{
    while (*text != '\0')
        if ((unsigned char)*text < 0x80) /* nearly every byte of a log, so it is spared the call */
            text++;
        else if (dsc_utf8_next(&text) == DSC_NOT_UTF8)
            return false;
    return true;
}

bool dsc_is_control(uint32_t code)
{
    const bool c0_or_c1 = code < 0x20 || (code >= 0x7F && code <= 0x9F);
    const bool breaks_or_reverses_line =
        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return c0_or_c1 || breaks_or_reverses_line;
}

size_t dsc_blank_length(const char *text)
{
    if ((unsigned char)*text < 0x80)
        return *text == ' ' || *text == '\t' || *text == '\f';
    const char *end = text;
    const uint32_t code = dsc_utf8_next(&end);
    const bool blank =
        code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000;
    return blank ? (size_t)(end - text) : 0;
}

char *dsc_trim(char *text)
{
    while (dsc_blank_length(text) > 0)
        text += dsc_blank_length(text);
    char *end = text;
    for (char *next = text; *next != '\0';) {
        const size_t blank = dsc_blank_length(next);
        if (blank > 0)
            next += blank;
        else
            end = ++next;
    }
    *end = '\0';
    return text;
}
