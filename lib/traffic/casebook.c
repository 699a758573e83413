#include "traffic/casebook.h"

#include "traffic/tie.h"

#include <stdlib.h>
#include <string.h>

enum {
    RECENT_MAX = 64, /* the cases that are tried for a call whose MMSI finds none */
    SETS = 2 * DSC_CASEBOOK_SIZE,
    WAYS = 8,
};

struct dsc_casebook {
    uint64_t taken, begun;                    /* the book holds the numbers between these */
    struct dsc_case cases[DSC_CASEBOOK_SIZE]; /* a ring, by number */
    uint64_t by_mmsi[SETS][WAYS]; /* the numbers of the latest cases that hash to each set */
};

struct dsc_casebook *dsc_casebook_create(void)
{
    return calloc(1, sizeof(struct dsc_casebook));
}

void dsc_casebook_destroy(struct dsc_casebook *book)
{
    free(book);
}

const struct dsc_case *dsc_casebook_case(const struct dsc_casebook *book, uint64_t number)
{
    const bool is_held = number > book->taken && number <= book->begun;
    return is_held ? &book->cases[number % DSC_CASEBOOK_SIZE] : NULL;
}

bool dsc_casebook_is_full(const struct dsc_casebook *book)
{
    return book->begun - book->taken == DSC_CASEBOOK_SIZE;
}

const struct dsc_case *dsc_casebook_take_oldest(struct dsc_casebook *book)
{
    return book->taken < book->begun ? &book->cases[++book->taken % DSC_CASEBOOK_SIZE] : NULL;
}

/* Fibonacci hashing, since MMSIs come in runs. */
static size_t set_of(struct dsc_identity casualty)
{
    return (casualty.mmsi * UINT32_C(0x9E3779B1) >> 16) % SETS;
}

const struct dsc_case *dsc_casebook_latest(const struct dsc_casebook *book,
                                           struct dsc_identity casualty)
{
    for (size_t way = 0; way < WAYS; way++) {
        const struct dsc_case *distress =
            dsc_casebook_case(book, book->by_mmsi[set_of(casualty)][way]);
        if (distress && dsc_same_station(distress->casualty.identity, casualty))
            return distress;
    }
    return NULL;
}

/* The number of the case, or 0. Of equal ties the latest case wins, but an answer that may be to
 * either of two casualties settles neither. */
static uint64_t find_case(const struct dsc_casebook *book, const struct dsc_report *report)
{
    for (size_t way = 0; way < WAYS && report->casualty.identity.known; way++) {
        const uint64_t number = book->by_mmsi[set_of(report->casualty.identity)][way];
        const struct dsc_case *distress = dsc_casebook_case(book, number);
        if (distress && dsc_case_tie(distress, report) == DSC_TIE_IDENTITY)
            return number;
    }

    const struct dsc_case *best = NULL;
    enum dsc_tie best_tie = DSC_TIE_NONE;
    bool is_ambiguous = false;
    for (uint64_t n = book->begun; n > book->taken && book->begun - n < RECENT_MAX; n--) {
        const struct dsc_case *distress = &book->cases[n % DSC_CASEBOOK_SIZE];
        const enum dsc_tie tie = dsc_case_tie(distress, report);
        if (tie > best_tie) {
            best = distress;
            best_tie = tie;
            is_ambiguous = false;
        } else if (best && tie == best_tie) {
            is_ambiguous |= !dsc_same_station(best->casualty.identity, distress->casualty.identity);
        }
    }
    return best && !(is_ambiguous && dsc_report_settles(report)) ? best->count.key : 0;
}

const struct dsc_case *dsc_casebook_add(struct dsc_casebook *book, const struct dsc_report *report)
{
    const uint64_t found = find_case(book, report);
    if (!found) {
        book->taken += dsc_casebook_is_full(book);
        book->begun++;
    }
    struct dsc_case *distress = &book->cases[(found ? found : book->begun) % DSC_CASEBOOK_SIZE];
    if (!found)
        *distress = (struct dsc_case){ .count.key = book->begun };

    const struct dsc_identity before = distress->casualty.identity;
    dsc_case_add(distress, report);
    const struct dsc_identity casualty = distress->casualty.identity;
    if (casualty.known && !dsc_same_station(before, casualty)) {
        uint64_t *set = book->by_mmsi[set_of(casualty)];
        memmove(set + 1, set, (WAYS - 1) * sizeof *set);
        set[0] = distress->count.key;
    }
    return distress;
}
