#include "text/symbol_line.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/codes.h"

#include <strings.h>

enum {
    CLOSING_COPIES = 2,
    SHORTEST_CALL = 2, /* a lone number is no call, however damaged */
    QUOTED_MAX = 20,
};

/* Symbols as they were pasted, before what other decoders add is cut off. */
struct run {
    size_t count;
    dsc_symbol at[4 * DSC_SYMBOLS_MAX];
};

static size_t separator_length(const char *text)
{
    return *text == ' ' || *text == ',' || *text == ';' ? 1 : dsc_blank_length(text);
}

static char *skip_separators(char *text)
{
    for (size_t length = 0; (length = separator_length(text)) > 0;)
        text += length;
    return text;
}

static bool ends_word(const char *text)
{
    return *text == '\0' || *text == '+' || *text == '#' || separator_length(text) > 0;
}

bool dsc_take_symbol(char **text, dsc_symbol *symbol)
{
    char *end = *text;
    int value = DSC_LOST;
    if (dsc_is_digit(*end)) {
        for (value = 0; dsc_is_digit(*end) && end - *text < 3; end++)
            value = value * 10 + (*end - '0');
    } else if (strncmp(end, "-1", 2) == 0) {
        end += 2;
    } else {
        end += strspn(end, "?~");
    }
    if (end == *text || value >= DSC_SYMBOL_COUNT || !ends_word(end))
        return false;
    *symbol = (dsc_symbol)value;
    *text = skip_separators(end);
    return true;
}

static void take_run(char **text, struct run *run)
{
    run->count = 0;
    while (run->count < DSC_COUNT(run->at) && dsc_take_symbol(text, &run->at[run->count]))
        run->count++;
}

static bool all_lost(const struct run *run, size_t from)
{
    for (size_t i = from; i < run->count; i++)
        if (run->at[i] != DSC_LOST)
            return false;
    return true;
}

/* Whether the symbol after `place` is the right ECC, were there this `eos` at `place`. */
static bool ecc_follows(const struct run *run, size_t first, size_t place, dsc_symbol eos)
{
    const dsc_symbol sum = dsc_ecc(run->at + first, place - first);
    return sum != DSC_LOST && (sum ^ eos) == run->at[place + 1];
}

/* Whether the run ends with an EOS at `place`, the ECC, and after them only what other decoders
 * log: the closing copies of the EOS, and lost symbols as padding. An EOS's value alone proves
 * nothing, since an ECC or a telecommand can have it too. */
static bool closes_at(const struct run *run, size_t first, size_t place)
{
    const bool eos_lost = run->at[place] == DSC_LOST;
    const dsc_symbol eos = run->at[eos_lost ? place + 2 : place];
    if (!dsc_is_eos(eos))
        return false;
    size_t copies = 0;
    size_t next = place + 2;
    for (; next < run->count && next < place + 2 + CLOSING_COPIES; next++) {
        if (run->at[next] != eos && run->at[next] != DSC_LOST)
            return false;
        copies += run->at[next] == eos;
    }
    if (!all_lost(run, next))
        return false;
    if (eos_lost)
        return copies == CLOSING_COPIES && ecc_follows(run, first, place, eos);
    return copies > 0 || ecc_follows(run, first, place, eos);
}

/* Cuts off what follows the first close; false if there is none before the end. A run that passes
 * its error check is never cut to one that fails it. */
static bool trim(struct run *run, size_t first)
{
    const size_t last_eos = run->count - 2;
    for (size_t place = first + 1; place + 2 < run->count; place++) {
        const dsc_symbol symbol = run->at[place];
        if ((symbol != DSC_LOST && symbol < DSC_EOS_RQ) || !closes_at(run, first, place))
            continue;
        if (symbol != DSC_LOST && !ecc_follows(run, first, place, symbol) &&
            dsc_is_eos(run->at[last_eos]) && ecc_follows(run, first, last_eos, run->at[last_eos]))
            continue;
        run->count = place + 2;
        return true;
    }
    return false;
}

/* `first` is the first symbol that the ECC counts. */
static bool keep(struct run *run, size_t first, struct dsc_symbols *symbols)
{
    while (trim(run, first)) /* so that a line means the same however often it is passed on */
        ;
    if (run->count > DSC_SYMBOLS_MAX)
        return false;
    symbols->count = run->count;
    memcpy(symbols->at, run->at, run->count * sizeof *run->at);
    return true;
}

/* Other decoders log an expansion as it is sent: straight after the closing copies, with no `+`. */
static void split_off_expansion(struct run *call, struct run *expansion)
{
    for (size_t start = 2 + 2 + CLOSING_COPIES; start < call->count; start++) {
        const dsc_symbol eos = call->at[start - 1];
        const size_t place = start - 2 - CLOSING_COPIES;
        if (call->at[start - 2] == eos && call->at[place] == eos && dsc_is_eos(eos) &&
            dsc_code(DSC_SPECIFIERS, call->at[start]) && ecc_follows(call, 1, place, eos)) {
            expansion->count = call->count - start;
            memcpy(expansion->at, call->at + start, expansion->count * sizeof *call->at);
            call->count = start;
        }
    }
}

static size_t word_length(const char *text)
{
    size_t length = *text != '\0';
    while (!ends_word(text + length))
        length++;
    return length;
}

static bool explain_bad_word(const char *text, bool first_word, struct dsc_buffer *problem)
{
    const size_t length = word_length(text);
    dsc_put_format(problem, "'%.*s%s' is not a symbol (0 to 127, or ? for a lost one)",
                   length < QUOTED_MAX ? (int)length : QUOTED_MAX, text,
                   length > QUOTED_MAX ? "..." : "");
    if (first_word && (*text == '{' || strstr(text, " from=")))
        dsc_put(problem, "; dscenc turns a description of a call into symbols");
    return false;
}

static bool take_sequence(char **text, struct dsc_sequence *sequence, struct dsc_buffer *problem)
{
    struct run call;
    struct run expansion;
    take_run(text, &call);
    const bool has_plus = **text == '+';
    expansion.count = 0;
    if (has_plus) {
        *text = skip_separators(*text + 1);
        take_run(text, &expansion);
    } else {
        split_off_expansion(&call, &expansion);
    }

    if (!keep(&call, 1, &sequence->call) || !keep(&expansion, 0, &sequence->expansion))
        dsc_put_format(problem, "more than %d symbols in a call or an expansion", DSC_SYMBOLS_MAX);
    else if (**text == '+')
        dsc_put(problem, "more than one '+'");
    else if (**text != '\0' && **text != '#' && !memchr(*text, '=', word_length(*text)))
        return explain_bad_word(*text, call.count == 0, problem);
    else if (call.count < SHORTEST_CALL)
        dsc_put(problem, "too few symbols for a call");
    else if (has_plus && expansion.count == 0)
        dsc_put(problem, "no symbols after '+'");
    else
        return true;
    return false;
}

static bool take_prefix(char **text, const char *prefix)
{
    if (dsc_is_digit(**text) || strncasecmp(*text, prefix, strlen(prefix)) != 0)
        return false;
    *text += strlen(prefix);
    return true;
}

static bool opens_with_word(const char *text, const char *word)
{
    return !dsc_is_digit(*text) && strncasecmp(text, word, strlen(word)) == 0 &&
           ends_word(text + strlen(word));
}

bool dsc_is_heartbeat(const char *text)
{
    return opens_with_word(text + strspn(text, " \t"), "heartbeat");
}

enum dsc_parse_result dsc_parse_symbol_line(char *text, struct dsc_symbol_line *line,
                                            struct dsc_buffer *problem)
{
    dsc_buffer_clear(problem);
    text = skip_separators(text);
    if (*text == '\0' || *text == '#')
        return DSC_PARSED_NOTHING;

    *line = (struct dsc_symbol_line){ .alarm = opens_with_word(text, "alarm"),
                                      .heartbeat = opens_with_word(text, "heartbeat") };
    if (line->alarm || line->heartbeat) {
        text += word_length(text);
    } else {
        if (take_prefix(&text, "SYMB:"))
            text = skip_separators(text);
        if (!take_sequence(&text, &line->sequence, problem))
            return DSC_PARSED_BADLY;
    }
    return dsc_parse_attributes(text, &line->attributes, problem) ? DSC_PARSED : DSC_PARSED_BADLY;
}

bool dsc_holds_nmea(const char *text)
{
    enum { NAME_LENGTH_MIN = 4 };
    const char *end = text + (*text == '\\' ? strlen(text) : strcspn(text, "=#"));
    while ((text = strpbrk(text, "$!")) && text++ < end) {
        const size_t length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        if (length >= NAME_LENGTH_MIN && text[length] == ',')
            return true;
    }
    return false;
}

bool dsc_is_log_line(const char *text)
{
    const char *after_receiver = strstr(text, "];");
    return dsc_holds_nmea(text) || (after_receiver && after_receiver < text + strcspn(text, "={"));
}

void dsc_put_symbols(struct dsc_buffer *out, const dsc_symbol *symbols, size_t count)
{
    if (count == 0 || !dsc_buffer_reserve(out, count * strlen("127 ")))
        return;
    char *next = out->data + out->length;
    for (size_t i = 0; i < count; i++) {
        if (symbols[i] == DSC_LOST) {
            *next++ = '?';
        } else {
            if (symbols[i] >= 100)
                *next++ = '1';
            *next++ = (char)('0' + symbols[i] / 10 % 10);
            *next++ = (char)('0' + symbols[i] % 10);
        }
        *next++ = ' ';
    }
    out->length = (size_t)(next - out->data) - 1;
}

void dsc_put_sequence(struct dsc_buffer *out, const struct dsc_sequence *sequence)
{
    dsc_put_symbols(out, sequence->call.at, sequence->call.count);
    if (sequence->expansion.count > 0) {
        dsc_put(out, " + ");
        dsc_put_symbols(out, sequence->expansion.at, sequence->expansion.count);
    }
}

void dsc_put_symbol_record(struct dsc_buffer *out, const struct dsc_symbol_line *line)
{
    if (line->alarm || line->heartbeat)
        dsc_put(out, line->alarm ? "alarm" : "heartbeat");
    else
        dsc_put_sequence(out, &line->sequence);
    dsc_put_attributes(out, &line->attributes);
}

void dsc_put_symbol_line(struct dsc_buffer *out, const struct dsc_symbol_line *line)
{
    dsc_put_symbol_record(out, line);
    dsc_put_char(out, '\n');
}
