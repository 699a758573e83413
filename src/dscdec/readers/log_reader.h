/* What the reader of one format works with. Readers do no I/O: they are handed lines and the time,
 * and hand on calls and complaints. */
#ifndef DSCDEC_READERS_LOG_READER_H
#define DSCDEC_READERS_LOG_READER_H

#include "dscdec/decoded_line.h"
#include "host/diagnostics.h"

#define NO_DEADLINE INT64_MAX

/* A warning leaves the exit status alone; a refusal means that something was lost. */
enum severity { WARNING, REFUSAL };

/* Gets a line that is not yet parsed, and may change it, but not keep it. */
typedef void call_taker(void *context, struct decoded_line *decoded, struct dsc_place place);

struct sink {
    call_taker *take;
    void (*complain)(void *context, struct dsc_place place, enum severity severity,
                     const char *text);
    void *context;
};

/* Which of the calls that it holds back a reader is to hand on. */
enum release {
    RELEASE_OVERDUE,
    RELEASE_ALL,
    RELEASE_AT_END, /* of a file: all, and the state is freed */
};

struct reader {
    struct sink sink;
    struct dsc_place place; /* of the line in hand */
    int64_t now_ms;         /* on a monotonic clock */
    int64_t deadline_ms;    /* when something held back becomes overdue */
    bool line_goes_on;      /* set by the reader: the next line is its own, whatever it holds */
    bool read_header;       /* set by the reader: any lines above this one were a title */
    void *state;            /* what the format remembers of this file, or NULL */
    struct dsc_buffer problem;
};

void reader_deliver(struct reader *reader, struct decoded_line *decoded, struct dsc_place place);

/* Hands on `problem`, and empties it. */
void reader_complain(struct reader *reader, struct dsc_place place, enum severity severity);

/* The state, which is zeroed when it is first asked for. */
void *reader_state(struct reader *reader, size_t size);

#endif
