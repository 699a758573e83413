/* A format is one descriptor, and one row of the table in formats.c. */
#ifndef DSCDEC_FORMATS_FORMATS_H
#define DSCDEC_FORMATS_FORMATS_H

#include "dscdec/readers/log_reader.h"

/* Where a format writes, and what the user has asked of it. */
struct output {
    struct dsc_buffer text; /* whole lines, which are printed after each hook */
    void *state;            /* the format's own, from `begin` to `end` */
    bool colour;
    bool appending; /* to a file that is not empty */
    bool as_json;   /* --json beside a format that `has_json_form` */
    const struct names *names;
    struct dsc_position own_position; /* the latest that is known */
    int64_t since_ms, until_ms;       /* UTC; INT64_MIN and INT64_MAX when not given */
    struct dsc_measure within_nm;
    const char *incomplete; /* for `end`: why input was left unread, or NULL */
};

/* A hook that a format has no use for is NULL. */
struct format {
    const char *name; /* also its option, if it has `help` */
    const char *help;
    bool has_json_form;

    /* False, with the line untouched, when the line is in some other format. */
    bool (*read)(struct reader *reader, char *line);
    /* For a reader that holds calls back or remembers a header; called only while it has state. */
    void (*release)(struct reader *reader, enum release which);

    void (*begin)(struct output *output);
    /* Gets each call that passes the filters. What `decoded` points to lasts only so long. */
    void (*write)(struct output *output, const struct decoded_line *decoded);
    /* Gets every other line: the heartbeats, and the calls that the filters leave out. */
    void (*pass_over)(struct output *output, const struct decoded_line *decoded);
    /* For a format that holds output back: writes what is due by `now_ms`, on the monotonic clock,
     * and returns when more will be, or NO_DEADLINE. */
    int64_t (*wake)(struct output *output, int64_t now_ms);
    /* Comes at the end of the input, and after SIGINT or SIGTERM. */
    void (*end)(struct output *output);
};

extern const struct format text_format, explanation_format, json_format, csv_format, nmea_format,
    yadd_format, cases_format, summary_format, html_format;

enum { FORMATS_MAX = 16 };

/* Closed by NULL. */
extern const struct format *const formats[];

#endif
