/*
 * A spark lasts about as long as a VHF bit. Erasing it costs only the signal that it covered, but
 * a filter would draw it out to twice that, so this stage comes first. A call that starts, or a
 * squelch that opens, also rises suddenly; unlike a spark it does not fall again.
 */
#include "dscdemod/receiver/baseband/spark_blanker.h"

/* A cell is one sample at the lowest rate. */
enum { SLOTS_PER_S = 1000, CELLS_IN_SLOT = 6 };

/* A spark is over within so many slots. */
enum { SLOTS_AFTER = 3 };

/* Against the usual power. Noise in the voice band passes this in one slot of 10,000 or so. */
#define SPARK_RATIO 7.0F

/* In a spark's slot and the two beside it, the cells above this are erased. */
#define CELL_RATIO 4.0F

void spark_blanker_init(struct spark_blanker *blanker, unsigned rate_hz)
{
    *blanker = (struct spark_blanker){ .rate_hz = rate_hz };
}

/* Slots keep exact time at rates that their number does not divide. */
static uint64_t start_of(const struct spark_blanker *blanker, uint64_t slot)
{
    return slot * blanker->rate_hz / SLOTS_PER_S;
}

/* The slot before the next one to be judged, since a spark may begin in it. */
static uint64_t first_unfinished(const struct spark_blanker *blanker)
{
    return blanker->slots > SLOTS_AFTER ? blanker->slots - SLOTS_AFTER - 1 : 0;
}

static inline float mean_power(const float *samples, size_t count)
{
    float sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i] * samples[i];
    return sum / (float)count;
}

/* The slot is far above one of those after it, and above most of all. */
static inline bool is_spark(const float power[SPARK_SLOTS], uint64_t slot)
{
    const float bar = power[slot % SPARK_SLOTS] / SPARK_RATIO;
    bool falls = false;
    for (size_t i = 1; i <= SLOTS_AFTER; i++)
        falls |= power[(slot + i) % SPARK_SLOTS] < bar;
    if (!falls)
        return false;
    unsigned below = 0;
    for (size_t i = 0; i < SPARK_SLOTS; i++)
        below += power[i] < bar;
    return below > SPARK_SLOTS / 2;
}

static void erase_loud_cells(float *samples, size_t count, float usual)
{
    enum { CELLS = 3 * CELLS_IN_SLOT };
    for (size_t cell = 0; cell < CELLS; cell++) {
        const size_t first = cell * count / CELLS;
        const size_t length = (cell + 1) * count / CELLS - first;
        if (mean_power(samples + first, length) > CELL_RATIO * usual)
            memset(samples + first, 0, length * sizeof *samples);
    }
}

VECTORISED static void blank_sparks(struct spark_blanker *blanker, float *samples, size_t count,
                                    uint64_t origin)
{
    size_t first = (size_t)(start_of(blanker, blanker->slots) - origin);
    for (;;) {
        const size_t end = (size_t)(start_of(blanker, blanker->slots + 1) - origin);
        if (end > count)
            return;
        blanker->power[blanker->slots % SPARK_SLOTS] = mean_power(samples + first, end - first);
        if (blanker->slots >= SPARK_SLOTS &&
            is_spark(blanker->power, blanker->slots - SLOTS_AFTER)) {
            const uint64_t before = first_unfinished(blanker);
            erase_loud_cells(samples + (start_of(blanker, before) - origin),
                             (size_t)(start_of(blanker, before + 3) - start_of(blanker, before)),
                             ranked(blanker->power, SPARK_SLOTS, SPARK_SLOTS / 2));
        }
        blanker->slots++;
        first = end;
    }
}

size_t spark_blanker_run(struct spark_blanker *blanker, float *samples, size_t count)
{
    const uint64_t origin = start_of(blanker, first_unfinished(blanker));
    blank_sparks(blanker, samples, count, origin);
    return (size_t)(start_of(blanker, first_unfinished(blanker)) - origin);
}
