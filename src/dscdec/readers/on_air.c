#include "dscdec/readers/on_air.h"

#include "call/codes.h"
#include "link/frame.h"

enum { PHASING_NEEDED = 3 };

static dsc_symbol character_at(const struct characters *run, ptrdiff_t place)
{
    return (dsc_symbol)(place >= 0 && place < run->count ? run->at[place * run->stride] : DSC_LOST);
}

/* Three DX characters are not enough, for they are all alike and do not tell the place. */
int on_air_phasing(const struct characters *run, ptrdiff_t start)
{
    const ptrdiff_t first = start - DSC_CALL_START;
    int found = 0;
    for (ptrdiff_t pair = 0; pair < DSC_PHASING_RX_COUNT; pair++)
        found += character_at(run, first + 2 * pair + 1) == DSC_PHASING_RX_FIRST - pair;
    for (ptrdiff_t pair = 0; found > 0 && pair < DSC_PHASING_DX_COUNT; pair++)
        found += character_at(run, first + 2 * pair) == DSC_PHASING_DX;
    if (found < PHASING_NEEDED)
        return 0;
    /* A few can match by chance, so a call must bear them out. */
    const bool has_format = dsc_code(DSC_FORMATS, character_at(run, start)) ||
                            dsc_code(DSC_FORMATS, character_at(run, start + 2 + DSC_RX_DELAY));
    return found >= PHASING_CONCLUSIVE || (has_format && on_air_repeats(run, start)) ? found : 0;
}

/* The copies of one symbol. */
struct copies {
    dsc_symbol dx, rx;
};

static struct copies copies_of(const struct characters *run, ptrdiff_t start, size_t index)
{
    const ptrdiff_t place = start + 2 * (ptrdiff_t)index;
    return (struct copies){ character_at(run, place), character_at(run, place + DSC_RX_DELAY) };
}

static bool disagree(struct copies copies)
{
    return copies.dx != DSC_LOST && copies.rx != DSC_LOST && copies.dx != copies.rx;
}

static dsc_symbol combine(struct copies copies)
{
    if (disagree(copies))
        return DSC_LOST;
    return (dsc_symbol)(copies.dx != DSC_LOST ? copies.dx : copies.rx);
}

/* Runs of 126, 99 or 00 agree with themselves in any order, so only changes count for it. */
bool on_air_repeats(const struct characters *run, ptrdiff_t start)
{
    enum { SYMBOLS_TRIED = 16, AGREEMENTS_NEEDED = 4 };
    int agreements = 0;
    int disagreements = 0;
    dsc_symbol last = DSC_LOST;
    for (size_t i = 0; i < SYMBOLS_TRIED; i++) {
        const struct copies copies = copies_of(run, start, i);
        disagreements += disagree(copies);
        if (copies.dx == copies.rx && copies.dx != DSC_LOST && copies.dx != last) {
            agreements++;
            last = copies.dx;
        }
    }
    return agreements >= AGREEMENTS_NEEDED && agreements > 2 * disagreements;
}

/* The EOS comes four times (9). Fewer copies will do when the ECC bears them out, since a
 * telecommand or an ECC can have the same value. `first` is the first symbol that it counts. */
static int evidence_of_eos(const struct characters *run, ptrdiff_t start,
                           const struct dsc_symbols *before, size_t first, dsc_symbol eos)
{
    const size_t index = before->count;
    const struct copies own = copies_of(run, start, index);
    const int copies = (own.dx == eos) + (own.rx == eos) +
                       (copies_of(run, start, index + 2).dx == eos) +
                       (copies_of(run, start, index + 3).dx == eos);
    if (copies == 0 || index <= first || (combine(own) != eos && combine(own) != DSC_LOST))
        return 0;
    const dsc_symbol sum = dsc_ecc(before->at + first, index - first);
    const bool checks = sum != DSC_LOST && (sum ^ eos) == combine(copies_of(run, start, index + 1));
    return copies + 2 * checks;
}

/* Reads up to the EOS and the ECC; failing those, all that there is. */
static void read_symbols(const struct characters *run, ptrdiff_t start, size_t first,
                         struct dsc_symbols *symbols)
{
    static const dsc_symbol endings[] = { DSC_EOS_RQ, DSC_EOS_BQ, DSC_EOS_END };
    enum { CONCLUSIVE = 3 };
    int best = 0;
    size_t end = 0;
    dsc_symbol eos = DSC_LOST;
    for (symbols->count = 0; best < CONCLUSIVE && symbols->count + 2 <= DSC_SYMBOLS_MAX &&
                             start + 2 * (ptrdiff_t)symbols->count < run->count;) {
        for (size_t i = 0; i < DSC_COUNT(endings); i++) {
            const int evidence = evidence_of_eos(run, start, symbols, first, endings[i]);
            if (evidence > best) {
                best = evidence;
                end = symbols->count;
                eos = endings[i];
            }
        }
        dsc_symbols_append(symbols, combine(copies_of(run, start, symbols->count)));
    }
    if (best > 0) {
        symbols->count = end;
        dsc_symbols_append(symbols, eos);
        dsc_symbols_append(symbols, combine(copies_of(run, start, end + 1)));
    }
}

/* The ECC may choose between the copies of one symbol (10.4), if every other is beyond doubt. */
static void settle_disagreement(const struct characters *run, ptrdiff_t start, size_t first,
                                struct dsc_symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++) {
        const struct copies copies = copies_of(run, start, i);
        if (symbols->at[i] != DSC_LOST || !disagree(copies))
            continue;
        dsc_symbol wanted = symbols->at[first];
        if (i >= first) {
            symbols->at[i] = 0;
            wanted = dsc_ecc(symbols->at + first, symbols->count - first);
        }
        symbols->at[i] =
            (dsc_symbol)(wanted == copies.dx || wanted == copies.rx ? wanted : DSC_LOST);
    }
}

static ptrdiff_t read_part(const struct characters *run, ptrdiff_t start, size_t first,
                           struct dsc_symbols *symbols, int *repaired)
{
    read_symbols(run, start, first, symbols);
    if (symbols->count > first)
        settle_disagreement(run, start, first, symbols);
    for (size_t i = 0; i < symbols->count; i++) {
        const struct copies copies = copies_of(run, start, i);
        *repaired += copies.dx != copies.rx || copies.dx == DSC_LOST;
    }
    return start + 2 * (ptrdiff_t)symbols->count + DSC_CLOSING_CHARACTERS;
}

/* It opens with a specifier, and with 126 in the first two RX positions. */
static bool expansion_follows(const struct characters *run, ptrdiff_t start)
{
    const struct copies opening = copies_of(run, start, 0);
    return (dsc_code(DSC_SPECIFIERS, opening.dx) != NULL) +
               (dsc_code(DSC_SPECIFIERS, opening.rx) != NULL) +
               (character_at(run, start + 1) == DSC_NO_INFORMATION) +
               (character_at(run, start + 3) == DSC_NO_INFORMATION) >=
           2;
}

ptrdiff_t on_air_read(const struct characters *run, ptrdiff_t start, struct dsc_symbol_line *line)
{
    int repaired = 0;
    ptrdiff_t end = read_part(run, start, 1, &line->sequence.call, &repaired);
    line->sequence.expansion.count = 0;
    if (expansion_follows(run, end))
        end = read_part(run, end, 0, &line->sequence.expansion, &repaired);
    if (repaired > 0)
        line->attributes.repaired = dsc_known(repaired);
    return end;
}
