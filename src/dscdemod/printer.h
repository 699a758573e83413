/* Turns what was heard into lines on standard output. */
#ifndef DSCDEMOD_PRINTER_H
#define DSCDEMOD_PRINTER_H

#include "base/buffer.h"
#include "dscdemod/alarm_detector.h"
#include "dscdemod/arrivals.h"
#include "dscdemod/options.h"
#include "dscdemod/receiver/receiver.h"

struct reporter {
    const struct demod_options *options;
    const char *path;
    int64_t origin_ms; /* how far into the input the receivers began */
    bool live;
    struct arrivals arrivals;

    struct dsc_buffer backlog; /* lines that a slow reader has not taken yet */
    size_t backlog_sent;
};

/* A receiver's time as an offset into the input. */
int64_t report_offset_ms(const struct reporter *reporter, double at_s);

/* Whether something that begins there belongs to the piece that --start and --duration name. */
bool report_wanted(const struct reporter *reporter, double at_s);

void report_call(struct reporter *reporter, unsigned channel, const struct heard_call *call);
void report_alarm(struct reporter *reporter, unsigned channel, const struct heard_alarm *alarm);

/* Writes as much of the backlog as the reader will take without a wait. */
void report_catch_up(struct reporter *reporter);

/* Writes the rest. */
void report_finish(struct reporter *reporter);

#endif
