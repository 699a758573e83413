/* Turns what was heard into lines on standard output. */
#ifndef DSCDEMOD_OUTPUT_PRINTER_H
#define DSCDEMOD_OUTPUT_PRINTER_H

#include "base/buffer.h"
#include "dscdemod/alarm/alarm_detector.h"
#include "dscdemod/options.h"
#include "dscdemod/output/arrivals.h"
#include "dscdemod/receiver/receiver.h"
#include "text/attributes.h"

struct printer {
    const struct demod_options *options;
    const char *path; /* NULL if it is the only input */
    struct dsc_sample_facts facts;
    bool has_start_time;
    int64_t start_time_ms; /* UTC at the start of the input */
    int64_t origin_ms;     /* how far into the input the receivers began */
    bool live;
    struct arrivals arrivals;
    uint64_t calls; /* heard, in the piece or not */

    struct dsc_buffer backlog; /* lines that a slow reader has not taken yet */
    size_t backlog_sent;
};

/* What one channel has been like, up to `at_ms` into the input. */
struct heard_beat {
    int64_t at_ms;
    struct heard_level level;
    double clipped_share;
    struct dsc_measure ppm;
};

/* A receiver's time as an offset into the input. */
int64_t printer_offset_ms(const struct printer *printer, double at_s);

/* Whether something that begins there belongs to the piece that --start and --duration name. */
bool printer_wants(const struct printer *printer, double at_s);

void print_call(struct printer *printer, unsigned channel, const struct heard_call *call);
void print_alarm(struct printer *printer, unsigned channel, const struct heard_alarm *alarm);
void print_heartbeat(struct printer *printer, unsigned channel, const struct heard_beat *beat);

/* Writes as much of the backlog as the reader will take without a wait. */
void printer_catch_up(struct printer *printer);

/* Writes the rest. */
void printer_finish(struct printer *printer);

#endif
