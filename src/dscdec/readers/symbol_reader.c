#include "dscdec/readers/symbol_reader.h"

#include "base/number.h"
#include "dscdec/readers/on_air.h"
#include "link/frame.h"

#include <stdlib.h>
#include <strings.h>

enum {
    /* Dots that a decoder logged as lost characters may come before the phasing. */
    LEADING_CHARACTERS_MAX = DSC_DOTS_LONG / DSC_CHARACTER_BITS + DSC_CALL_START,
    CHARACTERS_MAX = LEADING_CHARACTERS_MAX + DSC_FRAME_MAX,
    CHARACTERS_MIN = 16,
    PHASING_BITS = DSC_CALL_START * DSC_CHARACTER_BITS,
};

/* A run of bits, as the character that would begin at each of them. */
struct bit_run {
    dsc_symbol *at;
    ptrdiff_t count;
};

static struct bit_run characters_of_bits(const char *text, size_t length)
{
    struct bit_run run = { dsc_need_memory(calloc(length, sizeof *run.at)), 0 };
    unsigned word = 0;
    size_t bits = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] != '0' && text[i] != '1')
            continue;
        word = word >> 1 | (unsigned)(text[i] - '0') << (DSC_CHARACTER_BITS - 1);
        if (++bits >= DSC_CHARACTER_BITS)
            run.at[run.count++] = dsc_code_symbol((uint16_t)word);
    }
    return run;
}

/* The complement of a code word is the code word of the complement (Table 1). */
static void swap_tones(struct bit_run *run)
{
    for (ptrdiff_t i = 0; i < run->count; i++)
        if (run->at[i] != DSC_LOST)
            run->at[i] ^= DSC_SYMBOL_COUNT - 1;
}

static struct characters characters_through(const struct bit_run *bits, ptrdiff_t bit)
{
    const ptrdiff_t first = bit % DSC_CHARACTER_BITS;
    const ptrdiff_t count = (bits->count - first + DSC_CHARACTER_BITS - 1) / DSC_CHARACTER_BITS;
    return (struct characters){ bits->at + first, count, DSC_CHARACTER_BITS };
}

static long count_phasing(const struct bit_run *bits)
{
    long count = 0;
    for (ptrdiff_t bit = 0; bit < bits->count; bit++) {
        const struct characters run = characters_through(bits, bit);
        count += on_air_phasing(&run, bit / DSC_CHARACTER_BITS);
    }
    return count;
}

/* The first bit of another call, whose phasing begins within one that seems to run from `bit` to
 * `end_bit`; 0 if there is none. */
static ptrdiff_t interruption(const struct bit_run *bits, ptrdiff_t bit, ptrdiff_t end_bit)
{
    for (ptrdiff_t next = bit + 1; next < end_bit + PHASING_BITS && next < bits->count; next++) {
        const struct characters run = characters_through(bits, next);
        if (on_air_phasing(&run, next / DSC_CHARACTER_BITS) >= PHASING_CONCLUSIVE)
            return next;
    }
    return 0;
}

/* Without phasing only the ECC shows where a call begins. False when there is none. */
static bool deliver_calls(struct reader *reader, const struct bit_run *bits,
                          const struct dsc_attributes *attributes, bool phased)
{
    bool found = false;
    for (ptrdiff_t bit = 0; bit + 2 * DSC_CHARACTER_BITS < bits->count; bit++) {
        struct characters run = characters_through(bits, bit);
        const ptrdiff_t start = bit / DSC_CHARACTER_BITS;
        if (phased ? !on_air_phasing(&run, start)
                   : !dsc_code(DSC_FORMATS, bits->at[bit]) || !on_air_repeats(&run, start))
            continue;
        struct decoded_line decoded;
        decoded_init(&decoded);
        decoded.line.attributes = *attributes;
        const ptrdiff_t end = on_air_read(&run, start, &decoded.line);
        const ptrdiff_t end_bit = bit + DSC_CHARACTER_BITS * (end - start - 1);
        const ptrdiff_t next_call = phased ? interruption(bits, bit, end_bit) : 0;
        if (next_call > 0) {
            dsc_put(&reader->problem, "the line is torn: a call begins in the middle of another");
            reader_complain(reader, reader->place, WARNING);
            run.count = start + (next_call - PHASING_BITS - bit) / DSC_CHARACTER_BITS;
            decoded.line.attributes = *attributes;
            on_air_read(&run, start, &decoded.line);
        }
        const struct dsc_symbols *call = &decoded.line.sequence.call;
        if (call->count < 2 || (!phased && !dsc_call_intact(call)))
            continue;
        if (next_call > 0)
            bit = next_call - 1;
        else /* With no EOS, what was read may hold a call whose phasing is weak. */
            bit = dsc_is_eos(call->at[call->count - 2]) ? end_bit : bit + 4 * DSC_CHARACTER_BITS;
        reader_deliver(reader, &decoded, reader->place);
        found = true;
    }
    return found;
}

/* Digits with the tones swapped can pass for phasing, so the way round that has more of it wins. */
static bool deliver_either_way(struct reader *reader, struct bit_run *bits,
                               const struct dsc_attributes *attributes)
{
    const long upright = count_phasing(bits);
    swap_tones(bits);
    const long swapped = count_phasing(bits);
    struct dsc_attributes inverted = *attributes;
    inverted.inverted = true;
    if ((swapped > upright || upright == 0) && deliver_calls(reader, bits, &inverted, swapped > 0))
        return true;
    swap_tones(bits);
    return deliver_calls(reader, bits, attributes, upright > 0);
}

bool read_bits(struct reader *reader, char *line)
{
    line += strspn(line, " \t");
    if (strspn(line, "01") < DSC_INFORMATION_BITS)
        return false;
    const size_t length = strspn(line, "01 \t");
    if (length < 2 * DSC_CHARACTER_BITS || dsc_is_digit(line[length]))
        return false;
    struct dsc_attributes attributes = { 0 };
    if (!dsc_parse_attributes(line + length, &attributes, &reader->problem)) {
        reader_complain(reader, reader->place, REFUSAL);
        return true;
    }
    struct bit_run bits = characters_of_bits(line, length);
    if (!deliver_either_way(reader, &bits, &attributes)) {
        dsc_put(&reader->problem, "these bits hold no call: each must be whole on one line");
        reader_complain(reader, reader->place, REFUSAL);
    }
    free(bits.at);
    return true;
}

/* The two RX positions before the first copy hold phasing, which some logs leave out too. */
static void make_room_for_phasing(dsc_symbol *at, ptrdiff_t *count)
{
    memmove(at + 4, at + 2, (size_t)(*count - 2) * sizeof *at);
    at[2] = at[1];
    at[1] = at[3] = DSC_LOST;
    *count += 2;
}

/* Where the first format specifier is; -1 when the characters are not in on-air order. */
static ptrdiff_t find_call(dsc_symbol *at, struct characters *run)
{
    if (at[0] == at[1] && dsc_code(DSC_FORMATS, at[0])) {
        if (at[3] != at[0] && at[DSC_RX_DELAY] != at[0]) /* as in any symbol line */
            return -1;
        make_room_for_phasing(at, &run->count);
        return on_air_repeats(run, 0) ? 0 : -1;
    }
    for (ptrdiff_t start = 0; start <= LEADING_CHARACTERS_MAX && start + 2 < run->count; start++)
        if (on_air_phasing(run, start))
            return start;
    for (ptrdiff_t start = 0; start <= DSC_CALL_START; start++)
        if (dsc_code(DSC_FORMATS, at[start + (at[start] == DSC_LOST ? 2 : 0)]) &&
            on_air_repeats(run, start))
            return start;
    return -1;
}

bool read_interleaved(struct reader *reader, char *line)
{
    dsc_symbol at[CHARACTERS_MAX + 2];
    struct characters run = { at, 0, 1 };
    line += strspn(line, " \t");
    if (strncasecmp(line, "SYMB:", strlen("SYMB:")) == 0)
        line += strlen("SYMB:") + strspn(line + strlen("SYMB:"), " \t");
    while (run.count < CHARACTERS_MAX && dsc_take_symbol(&line, &at[run.count]))
        run.count++;
    const ptrdiff_t start = run.count >= CHARACTERS_MIN && *line != '+' ? find_call(at, &run) : -1;
    if (start < 0)
        return false;

    struct decoded_line decoded;
    decoded_init(&decoded);
    const ptrdiff_t end = on_air_read(&run, start, &decoded.line);
    bool more = run.count >= CHARACTERS_MAX;
    for (ptrdiff_t next = end; next < run.count; next++)
        more |= on_air_phasing(&run, next) > 0 || on_air_repeats(&run, next);
    if (more)
        dsc_put(&reader->problem, "only the first call of a line in on-air order is read");
    if (more || dsc_parse_attributes(line, &decoded.line.attributes, &reader->problem))
        reader_deliver(reader, &decoded, reader->place);
    if (reader->problem.length > 0)
        reader_complain(reader, reader->place, REFUSAL);
    return true;
}

bool read_symbol_line(struct reader *reader, char *line)
{
    struct decoded_line decoded;
    decoded_init(&decoded);
    const enum dsc_parse_result result =
        dsc_parse_symbol_line(line, &decoded.line, &reader->problem);
    if (result == DSC_PARSED)
        reader_deliver(reader, &decoded, reader->place);
    else if (result == DSC_PARSED_BADLY)
        reader_complain(reader, reader->place, REFUSAL);
    return true;
}
