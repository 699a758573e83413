/*
 * Real stations break the tables, and a prior that overrules the signal invents calls. So this one
 * says only which slots usually hold digits and which commands: it knows no MID, no range and no
 * combination, and the oddest symbol in a slot costs about as much as one weak bit in both copies.
 */
#include "decode/prior.h"

#include "call/codes.h"

#include <math.h>
#include <string.h>

enum { FAVOURITES_MAX = 8, USUAL_LENGTHS_MAX = 3, SLOTS_MIN = 4 };

/* What a slot may hold. */
struct kind {
    char letter;
    float digits;   /* the share of 0 to 99 */
    float commands; /* of 100 to 127; the rest goes to the favourites */
    dsc_symbol favourites[FAVOURITES_MAX];
};

/* So many slots, with the format specifier once and with the EOS and the ECC. */
struct lengths {
    uint8_t shortest;
    uint8_t longest;
    double share;
};

struct family {
    double share;
    const char *slots; /* a kind's letter for each; the last goes on; spaces are for the eye */
    struct lengths usual[USUAL_LENGTHS_MAX];
};

/* clang-format off */
static const struct kind kinds[] = {
    /*     digits  commands favourites */
    /* Format specifiers, and the specifiers of an expansion. */
    { 'D', 1e-5F,  1e-4F,   { DSC_FORMAT_DISTRESS } },
    { 'S', 1e-5F,  1e-4F,   { DSC_FORMAT_ALL_SHIPS } },
    { 'I', 1e-5F,  1e-4F,   { DSC_FORMAT_INDIVIDUAL, DSC_FORMAT_GROUP, DSC_FORMAT_AREA } },
    { 'P', 1e-5F,  1e-4F,   { DSC_FORMAT_AUTOMATIC } },
    { 'A', 1e-5F,  1e-4F,   { DSC_FORMAT_ATIS } },
    { 'E', 1e-4F,  1e-3F,   { 100 } },
    { 'e', 1e-4F,  1e-3F,   { 100, 101, 102, 103, 104, 105, 106 } },
    /* Two digits; two digits or "no information". */
    { '9', 0.998F, 0.002F,  { 0 } },
    { 'x', 0.6F,   0.03F,   { DSC_NO_INFORMATION } },
    /* Any command; a second telecommand; the telecommand of a call about a distress. */
    { 'n', 0.01F,  0.99F,   { 0 } },
    { 'o', 0.01F,  0.5F,    { DSC_NO_INFORMATION } },
    { 'r', 0.001F, 0.01F,   { DSC_TC1_DISTRESS_ACK, DSC_TC1_DISTRESS_RELAY } },
    /* A category. */
    { 'c', 0.005F, 0.05F,   { DSC_CATEGORY_ROUTINE, DSC_CATEGORY_ACS, DSC_CATEGORY_SAFETY,
                              DSC_CATEGORY_URGENCY, DSC_CATEGORY_DISTRESS } },
    /* Where a telephone number may begin, with 105 or 106. */
    { 't', 0.5F,   0.1F,    { 105, 106, DSC_NO_INFORMATION } },
    /* Anything. */
    { '?', 0.6F,   0.4F,    { 0 } },
};

/* M.493 Tables 4.1 to 4.10.2. The columns of the slots are the format, the address, the category,
 * the sender and the messages. */
static const struct family calls[] = {
    /* share slots                                     usual lengths */
    /* A distress alert. */
    { 0.10, "D         99999 n 99999 99 n ?",          { { 17, 17, 1 } } },
    /* To all ships; and its acknowledgement or relay of a distress. */
    { 0.08, "S       c 99999 no x",                    { { 17, 17, 0.85 }, { 19, 19, 0.15 } } },
    { 0.07, "S       c 99999 r xxxxx n 99999 99 n ?",  { { 24, 24, 1 } } },
    /* To a station, a group or an area; and the same about a distress. */
    { 0.55, "I 99999 c 99999 no x",                    { { 22, 22, 0.9 }, { 24, 24, 0.1 } } },
    { 0.07, "I 99999 c 99999 r xxxxx n 99999 99 n ?",  { { 29, 29, 1 } } },
    /* The automatic service. */
    { 0.08, "P 99999 c 99999 no xxx txxtxt 9",         { { 21, 33, 1 } } },
    /* ATIS, and anything else. */
    { 0.04, "A 9",                                     { { 8, 8, 1 } } },
    { 0.01, "?",                                       { { 0 } } },
};

/* M.821: nearly always the finer position alone. */
static const struct family expansions[] = {
    { 0.9,  "E x",                                     { { 7, 7, 1 } } },
    { 0.1,  "e ?",                                     { { 0 } } },
};
/* clang-format on */

/* The chance that a sequence has none of its family's usual lengths. */
#define ODD_LENGTH_SHARE 0.03

/* No field holds an EOS, so one is this much rarer there than any other command. A call and its
 * expansion would otherwise pass too easily for one long call, whose ECC is always right. */
#define EOS_IN_FIELD_SHARE 0.003F

static void fill_kind(const struct kind *kind, float chance[DSC_SYMBOL_COUNT])
{
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        chance[symbol] = symbol < DSC_FIRST_COMMAND
                             ? kind->digits / DSC_FIRST_COMMAND
                             : kind->commands / (DSC_SYMBOL_COUNT - DSC_FIRST_COMMAND);
    for (int symbol = DSC_EOS_RQ; symbol <= DSC_EOS_END; symbol++)
        chance[symbol] *= dsc_is_eos((dsc_symbol)symbol) ? EOS_IN_FIELD_SHARE : 1;
    size_t count = 0;
    while (kind->favourites[count] != 0)
        count++;
    for (size_t i = 0; i < count; i++)
        chance[kind->favourites[i]] += (1 - kind->digits - kind->commands) / (float)count;
}

static void fill_outline(const struct prior *prior, const struct family *family, size_t slots_max,
                         struct outline *outline)
{
    const char *letter = family->slots;
    for (size_t slot = 0; slot < SLOTS_MAX; slot++) {
        letter += strspn(letter, " ");
        for (size_t kind = 0; kind < DSC_COUNT(kinds); kind++)
            if (kinds[kind].letter == *letter)
                outline->slot[slot] = prior->kinds[kind];
        letter += letter[1] != '\0';
    }

    const double odd_share = family->usual[0].shortest > 0 ? ODD_LENGTH_SHARE : 1;
    for (size_t length = SLOTS_MIN; length <= slots_max; length++)
        outline->length_chance[length] =
            family->share * odd_share / (double)(slots_max - SLOTS_MIN + 1);
    for (const struct lengths *usual = family->usual; usual->shortest > 0; usual++)
        for (size_t length = usual->shortest; length <= usual->longest; length++)
            outline->length_chance[length] += family->share * (1 - odd_share) * usual->share /
                                              (usual->longest - usual->shortest + 1);
    for (size_t length = SLOTS_MIN; length <= slots_max; length++)
        outline->commonest_chance = fmax(outline->commonest_chance, outline->length_chance[length]);
}

void prior_init(struct prior *prior)
{
    _Static_assert(DSC_COUNT(kinds) <= SLOT_KINDS && DSC_COUNT(calls) <= OUTLINES_MAX, "room");
    *prior = (struct prior){
        .call = { .heads = 2,
                  .slots_max = CALL_SYMBOLS_MAX - 1,
                  .outline_count = DSC_COUNT(calls) },
        .expansion = { .heads = 1,
                       .slots_max = EXPANSION_SYMBOLS_MAX,
                       .outline_count = DSC_COUNT(expansions) },
    };
    for (size_t kind = 0; kind < DSC_COUNT(kinds); kind++)
        fill_kind(&kinds[kind], prior->kinds[kind]);
    for (size_t i = 0; i < DSC_COUNT(calls); i++)
        fill_outline(prior, &calls[i], prior->call.slots_max, &prior->call.outlines[i]);
    for (size_t i = 0; i < DSC_COUNT(expansions); i++)
        fill_outline(prior, &expansions[i], prior->expansion.slots_max,
                     &prior->expansion.outlines[i]);
}
