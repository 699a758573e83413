#include "call/digits.h"

void dsc_digits_write(int64_t number, size_t count, struct dsc_symbols *out)
{
    int64_t scale = 1;
    while (--count)
        scale *= 100;
    for (; scale; scale /= 100)
        dsc_symbols_append(out, (dsc_symbol)(number / scale % 100));
}

bool dsc_is_digits(int symbol)
{
    return symbol >= 0 && symbol < DSC_FIRST_COMMAND;
}

int64_t dsc_digits_read(const dsc_symbol *symbols, size_t count)
{
    int64_t number = 0;
    for (size_t i = 0; i < count; i++) {
        if (!dsc_is_digits(symbols[i]))
            return -1;
        number = 100 * number + symbols[i];
    }
    return number;
}

void dsc_filler_write(size_t count, struct dsc_symbols *out)
{
    while (count--)
        dsc_symbols_append(out, DSC_NO_INFORMATION);
}

bool dsc_is_filler(const dsc_symbol *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (symbols[i] != DSC_NO_INFORMATION)
            return false;
    return true;
}
