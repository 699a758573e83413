#include "dscsim/scenario/statistics.h"

#include "base/json_writer.h"
#include "host/output.h"
#include "host/sorter.h"

#include <math.h>

static const struct {
    int percent;
    const char *key, *label;
} PERCENTILES[] = {
    { 0, "setup_min_s", "least" }, { 50, "setup_p50_s", "median" }, { 90, "setup_p90_s", "90%" },
    { 95, "setup_p95_s", "95%" },  { 99, "setup_p99_s", "99%" },    { 100, "setup_max_s", "most" },
};

struct figures {
    int64_t runs, successes;
    double low, high;
    double setup_s[DSC_COUNT(PERCENTILES)];
    double calls, length_s, calling_s, engaged_s; /* means */
};

void statistics_interval(int64_t successes, int64_t runs, double *low, double *high)
{
    const double z = 1.959964;
    double n = (double)runs;
    double rate = (double)successes / n;
    double centre = rate + z * z / (2 * n);
    double spread = z * sqrt(rate * (1 - rate) / n + z * z / (4 * n * n));
    *low = fmax(0, (centre - spread) / (1 + z * z / n));
    *high = fmin(1, (centre + spread) / (1 + z * z / n));
}

static int earlier(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a;
    int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

/* By nearest rank. */
static void find_percentiles(struct dsc_sorter *setups, struct figures *figures)
{
    size_t wanted = 0;
    for (int64_t rank = 1; rank <= figures->successes; rank++) {
        const int64_t *setup_ms = dsc_sorter_next(setups);
        while (wanted < DSC_COUNT(PERCENTILES) &&
               100 * rank >= PERCENTILES[wanted].percent * figures->successes)
            figures->setup_s[wanted++] = (double)*setup_ms / SECOND_MS;
    }
}

static struct figures measure(struct world *world, const struct losses *losses, int64_t runs)
{
    struct figures figures = { .runs = runs };
    struct dsc_sorter *setups =
        dsc_sorter_create(sizeof(int64_t), earlier, DSC_SORTER_MEMORY_BYTES);
    double share = 1 / (double)runs;
    for (int64_t run = 0; run < runs; run++) {
        struct outcome outcome = world_run(world, losses);
        figures.calls += share * outcome.calls;
        figures.length_s += share * (double)outcome.end_ms / SECOND_MS;
        figures.calling_s += share * (double)outcome.calling_ms / SECOND_MS;
        figures.engaged_s += share * (double)outcome.engaged_ms / SECOND_MS;
        if (outcome.success_ms < NEVER) {
            figures.successes++;
            dsc_sorter_add(setups, &outcome.success_ms);
        }
    }
    find_percentiles(setups, &figures);
    dsc_sorter_destroy(setups);
    statistics_interval(figures.successes, runs, &figures.low, &figures.high);
    return figures;
}

static double occupancy(const struct figures *figures, double busy_s)
{
    return figures->length_s > 0 ? busy_s / figures->length_s : 0;
}

static void put_text(struct dsc_buffer *out, const struct figures *figures)
{
    dsc_put_format(out, "runs             %lld\n", (long long)figures->runs);
    dsc_put_format(out, "success          %.2f%% (95%% confidence: %.2f%% to %.2f%%)\n",
                   100 * (double)figures->successes / (double)figures->runs,
                   floor(10000 * figures->low) / 100, ceil(10000 * figures->high) / 100);
    for (size_t i = 0; figures->successes && i < DSC_COUNT(PERCENTILES); i++)
        dsc_put_format(out, "%s%s %.1f s%s", i ? ", " : "set-up time      ", PERCENTILES[i].label,
                       figures->setup_s[i], i + 1 < DSC_COUNT(PERCENTILES) ? "" : "\n");
    dsc_put_format(out, "mean run         %.2f calls in %.1f s\n", figures->calls,
                   figures->length_s);
    dsc_put_format(out, "calling channel  occupied for %.2f s a run (%.1f%%)\n", figures->calling_s,
                   100 * occupancy(figures, figures->calling_s));
    if (figures->engaged_s > 0)
        dsc_put_format(out, "working channel  engaged for %.2f s a run (%.1f%%)\n",
                       figures->engaged_s, 100 * occupancy(figures, figures->engaged_s));
}

static void put_member(struct dsc_buffer *out, const char *key, double value)
{
    dsc_json_decimal(out, key, value, 6);
}

static void put_json(struct dsc_buffer *out, const struct figures *figures)
{
    dsc_json_begin_object(out, NULL);
    dsc_json_integer(out, "runs", figures->runs);
    dsc_json_integer(out, "successes", figures->successes);
    put_member(out, "success_rate", (double)figures->successes / (double)figures->runs);
    put_member(out, "success_low", figures->low);
    put_member(out, "success_high", figures->high);
    for (size_t i = 0; figures->successes && i < DSC_COUNT(PERCENTILES); i++)
        dsc_json_decimal(out, PERCENTILES[i].key, figures->setup_s[i], 3);
    put_member(out, "calls", figures->calls);
    put_member(out, "length_s", figures->length_s);
    put_member(out, "calling_s", figures->calling_s);
    put_member(out, "calling_occupancy", occupancy(figures, figures->calling_s));
    put_member(out, "working_s", figures->engaged_s);
    put_member(out, "working_occupancy", occupancy(figures, figures->engaged_s));
    dsc_json_end_line(out);
}

void statistics_report(struct world *world, const struct losses *losses, int64_t runs, bool json)
{
    struct figures figures = measure(world, losses, runs);
    struct dsc_buffer out = { 0 };
    (json ? put_json : put_text)(&out, &figures);
    dsc_write_record(&out);
    dsc_buffer_free(&out);
}
