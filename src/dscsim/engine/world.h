/* The simulated clock and the radio path between the stations of a scenario. */
#ifndef DSCSIM_ENGINE_WORLD_H
#define DSCSIM_ENGINE_WORLD_H

#include "dscsim/engine/station.h"

enum { CAST_MAX = 3, DROPS_MAX = 256 };

/* The first station starts the procedure. */
struct cast {
    int count;
    struct role roles[CAST_MAX];
};

/* A lost call is lost to every station, though it still occupies its frequency. */
struct losses {
    double probability;
    size_t drop_count;
    unsigned drops[DROPS_MAX]; /* the numbers of calls */
};

/* Whether the call of this number is chosen to be lost. */
bool losses_take(const struct losses *losses, unsigned number, struct dsc_random *random);

struct outcome {
    int64_t success_ms; /* NEVER when the procedure failed */
    int64_t end_ms;
    bool stopped; /* by `until`, with more to come */
    bool stuck;   /* nothing more can happen, yet a station is not at rest */
    unsigned calls;
    int64_t calling_ms; /* airtime on calling frequencies */
    int64_t engaged_ms; /* of working channels */
};

struct world;

/* NULL when memory runs out. The settings are borrowed. */
struct world *world_create(const struct cast *cast, const struct sim_settings *settings,
                           uint64_t seed, struct event_sink sink);
void world_destroy(struct world *world);

/* Each run starts afresh but for the random numbers, which carry on. */
struct outcome world_run(struct world *world, const struct losses *losses);

#endif
