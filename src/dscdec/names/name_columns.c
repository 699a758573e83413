#include "dscdec/names/name_columns.h"

#include "base/number.h"
#include "base/utf8.h"
#include "text/spreadsheet.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

enum { WORD_SIZE = 64 };

/* Shell patterns for the words of a heading, in lower case, with a space after each. */
/* clang-format off */
static const char NAME_WORDS[] =
    "*name names *naam *navn *namn *nafn nom noms nombre nome nume numele *nimi *nimetus nazwa název "
    "názov naziv ime név neve nosaukums pavadinimas isim adı όνομα название наименование имя назва "
    "bezeichnung denomina* ";
static const char VESSEL_WORDS[] =
    "vessel* ship ships shipname boat* yacht* craft navire* bateau* voilier schiff* boot* jacht* "
    "schip scheeps* vaartuig* barco buque embarca* navio nave barca imbarcazione vaixell skib* skip "
    "skips* båt* båd* fartyg* fartøy* fartøj* alus aluksen* laiva* vene veneen* laev* statek statku "
    "lodi plavidl* brod broda hajó* gemi tekne πλοίο* σκάφο* судно судна ";
static const char STATION_WORDS[] =
    "*station* stasjon* estación estação stazione stacj* *asema станци* *funkstelle ";
/* These make the heading that of something else: a type, a call sign, a place, a person. */
static const char OTHER_WORDS[] =
    "*type *typ *tyyppi tipo *class* klasse *art kind categor* catégorie model* status "
    "call* sign signal indicati* *rufzeichen roep* kalle* kalde* anrop* kutsu* nominativo "
    "flag* pavillon bandera bandiera vlag country* pays país paese land *port porto puerto *hafen "
    "*haven *havn *hamn marina destination city town "
    "first* last* sur* given family user* file* owner* skipper* master captain contact* operator* "
    "member* manager* company* builder* agent* vorname nachname familienname *eigner* prénom famille "
    "propri* propietario armateur armador* apellido* cognome voornaam achternaam eigenaar* fornavn "
    "etternavn efternavn förnamn efternamn eier* ejer* ägare* etunimi sukunimi omistaja* "
    "id no nr number imo length ex former* previous* old ";
/* Cells that say what a station is. */
static const char KIND_WORDS[] =
    "sail* cargo tanker fishing passenger pleasure tug motor* yacht ship vessel coast class unknown "
    "undefined moored other yes no true false ";
/* clang-format on */

bool read_listed_mmsi(const char *cell, uint32_t *mmsi, struct dsc_buffer *problem)
{
    char typed[WORD_SIZE];
    cell += strspn(cell, "'=\"");
    if (strlen(cell) >= sizeof typed)
        return dsc_complain(problem, "it is too long");
    if (dsc_is_digit(*cell) && strcasestr(cell, "E+"))
        return dsc_complain(problem, "a spreadsheet has rounded it; format the column as text");
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(cell, "\""), cell);
    dsc_ungroup(typed);
    char *mark = typed + strcspn(typed, ".,");
    if (*mark != '\0' && mark[1 + strspn(mark + 1, "0")] == '\0')
        *mark = '\0';
    return dsc_mmsi_read(typed, mmsi, problem);
}

bool holds_mmsi(const struct dsc_cells *cells, size_t column)
{
    uint32_t mmsi = 0;
    return read_listed_mmsi(dsc_cell(cells, column), &mmsi, NULL);
}

/* For the Latin-1, Greek and Cyrillic capitals, which all take two bytes in UTF-8. */
static uint32_t lower_case(uint32_t code)
{
    const bool capital = (code >= 0xC0 && code <= 0xDE) || (code >= 0x391 && code <= 0x3AB) ||
                         (code >= 0x410 && code <= 0x42F);
    return code == 0x38C ? 0x3CC : code + (capital ? 0x20 : 0);
}

/* Words end at anything but a letter, and where a capital follows a small letter: ShipName. */
static bool take_word(const char **text, char word[WORD_SIZE])
{
    size_t length = 0;
    while (**text != '\0' && (unsigned char)**text < 0x80 && !isalpha((unsigned char)**text))
        ++*text;
    for (bool ended = false; !ended && ((unsigned char)**text >= 0x80 || isalpha(**text));) {
        const char *start = *text;
        const uint32_t code = lower_case(dsc_utf8_next(text));
        ended = islower((unsigned char)*start) && isupper((unsigned char)**text);
        if (length + 2 >= WORD_SIZE || code >= 0x800)
            continue;
        if (code >= 0x80)
            word[length++] = (char)(0xC0 | code >> 6);
        word[length++] = (char)(code >= 0x80 ? 0x80 | (code & 0x3F) : (uint32_t)tolower((int)code));
    }
    word[length] = '\0';
    return length > 0 || **text != '\0';
}

static bool is_among(const char *word, const char *patterns)
{
    for (size_t length = 0; (length = strcspn(patterns, " ")) > 0; patterns += length + 1) {
        char pattern[WORD_SIZE];
        snprintf(pattern, sizeof pattern, "%.*s", (int)length, patterns);
        if (fnmatch(pattern, word, 0) == 0)
            return true;
    }
    return false;
}

/* What a heading adds to its column's claim, to which the cells add from 0 to 2. Where there are
 * both, "Name" is as likely the owner's as the boat's. */
#define NAME_OF_VESSEL 5.0
#define VESSEL 3.5
#define NAME 3.0
#define STATION 2.5
#define NAME_AMONG_WORDS 1.5
#define VESSEL_AMONG_WORDS 0.5
#define SOMETHING_ELSE (-2.5)

static double weigh_heading(const char *heading)
{
    bool name = false;
    bool vessel = false;
    bool station = false;
    int words = 0;
    for (char word[WORD_SIZE]; take_word(&heading, word); words++) {
        if (is_among(word, OTHER_WORDS))
            return SOMETHING_ELSE;
        name |= is_among(word, NAME_WORDS);
        vessel |= is_among(word, VESSEL_WORDS);
        station |= is_among(word, STATION_WORDS);
    }
    if (name && (vessel || station))
        return NAME_OF_VESSEL;
    if (words > 1)
        return name ? NAME_AMONG_WORDS : vessel || station ? VESSEL_AMONG_WORDS : 0;
    return vessel ? VESSEL : name ? NAME : station ? STATION : 0;
}

static bool says_kind(const char *cell)
{
    for (char word[WORD_SIZE]; take_word(&cell, word);)
        if (strlen(word) > 1 && !is_among(word, KIND_WORDS))
            return false;
    return true;
}

/* From 0 for a number, through positions, codes and call signs, to 1 for words. */
static double likeness_to_name(const char *cell, const struct dsc_country *country)
{
    size_t letters = 0;
    size_t digits = 0;
    bool capitals = true;
    for (const char *next = cell; *next != '\0'; next++) {
        letters += isalpha((unsigned char)*next) || (unsigned char)*next >= 0xC3;
        digits += dsc_is_digit(*next);
        capitals &= isupper((unsigned char)*next) || dsc_is_digit(*next);
    }
    if (letters == 0)
        return 0;
    if (digits > letters && strpbrk(cell, ":/.,'"))
        return 0.05;
    if (strchr(cell, '@') || strstr(cell, "://") || says_kind(cell) ||
        (country && strcasecmp(cell, country->name) == 0))
        return 0.2;
    if (capitals && (letters <= strlen("GBR") || (digits > 0 && letters + digits <= 7)))
        return 0.25;
    return capitals && letters <= strlen("MABCD") ? 0.6 : 1;
}

/* Names differ from station to station, as types and countries do not. */
static double weigh_cells(const struct dsc_cells *rows, size_t row_count, size_t column,
                          size_t mmsi_column)
{
    double sum = 0;
    for (size_t i = 0; i < row_count; i++) {
        const char *cell = dsc_cell(&rows[i], column);
        const char *identity = dsc_cell(&rows[i], mmsi_column);
        bool shared = false;
        for (size_t j = 0; j < i && !shared; j++)
            shared = strcmp(cell, dsc_cell(&rows[j], column)) == 0 &&
                     strcmp(identity, dsc_cell(&rows[j], mmsi_column)) != 0;
        uint32_t mmsi = 0;
        read_listed_mmsi(identity, &mmsi, NULL);
        sum += likeness_to_name(cell, dsc_mmsi_country(mmsi)) * (shared ? 0.25 : 1);
    }
    return 2 * sum / (double)row_count;
}

/* A telephone or IMO number can have the digits of an MMSI, but seldom its country. */
static double weigh_identities(const char *heading, const struct dsc_cells *rows, size_t row_count,
                               size_t column)
{
    double sum = 0;
    for (size_t i = 0; i < row_count; i++) {
        uint32_t mmsi = 0;
        const char *cell = dsc_cell(&rows[i], column);
        if (read_listed_mmsi(cell, &mmsi, NULL))
            sum +=
                (dsc_mmsi_country(mmsi) ? 0.7 : 0.1) + (strlen(cell) >= DSC_MMSI_DIGITS ? 0.3 : 0);
    }
    if (sum == 0)
        return 0;
    const int headed = (strcasecmp(heading, "mmsi") == 0) + (strcasestr(heading, "mmsi") != NULL);
    return 2 * headed + sum / (double)row_count;
}

static void choose_mmsi(const struct dsc_cells *header, const struct dsc_cells *rows,
                        size_t row_count, size_t width, struct name_columns *columns)
{
    double best = 0;
    double second = 0;
    for (size_t column = 0; column < width; column++) {
        const double claim = weigh_identities(dsc_cell(header, column), rows, row_count, column);
        second = fmax(second, fmin(best, claim));
        if (claim > best) {
            best = claim;
            columns->mmsi = column;
        }
    }
    columns->mmsi_guessed = second > 0 && best - second < 0.5;
}

struct name_columns choose_name_columns(const struct dsc_cells *header,
                                        const struct dsc_cells *rows, size_t row_count)
{
    struct name_columns columns = { 0 };
    size_t width = 0;
    for (size_t i = 0; i < row_count; i++)
        width = rows[i].count > width ? rows[i].count : width;
    choose_mmsi(header, rows, row_count, width, &columns);

    /* Of equal claims, the first after the MMSI wins, and then the nearest before it. */
    double headings[DSC_CELLS_MAX] = { 0 };
    double texts[DSC_CELLS_MAX] = { 0 };
    double best = -INFINITY;
    for (size_t step = 1; step < width; step++) {
        const size_t column = columns.mmsi + step < width ? columns.mmsi + step : width - 1 - step;
        headings[column] = weigh_heading(dsc_cell(header, column));
        texts[column] = weigh_cells(rows, row_count, column, columns.mmsi);
        if (headings[column] + texts[column] > best) {
            best = headings[column] + texts[column];
            columns.name = column;
        }
    }

    /* It is a guess if its heading speaks against it, or other text is headed about as well. */
    const double heading = headings[columns.name];
    columns.name_guessed = heading < 0;
    for (size_t column = 0; column < width; column++)
        if (column != columns.name && texts[column] > 0 &&
            (heading < STATION || headings[column] >= heading - 1))
            columns.name_guessed = true;
    return columns;
}
