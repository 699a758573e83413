#include "dscsim/engine/world.h"

#include <stdlib.h>

/* A station's transmission while it lasts. */
struct emission {
    bool on_air;
    struct transmission transmission;
    const char *loss; /* why nobody will receive it, empty for no reason; or NULL */
    unsigned jammed;  /* 1 << index for each station at which another signal spoils it */
};

struct world {
    const struct sim_settings *settings;
    const struct losses *losses;
    struct dsc_random random;
    int count;
    struct station *stations[CAST_MAX];
    struct emission emissions[CAST_MAX];
    unsigned reach[CAST_MAX]; /* 1 << index for each station in range of this one, and itself */
    int64_t now_ms;
    int32_t first_working_hz; /* which `snr` describes; any other has `alternative_snr` */
    struct outcome outcome;
};

struct world *world_create(const struct cast *cast, const struct sim_settings *settings,
                           uint64_t seed, struct event_sink sink)
{
    struct world *world = calloc(1, sizeof *world);
    if (!world)
        return NULL;
    world->settings = settings;
    world->random.state = seed;
    for (int i = 0; i < cast->count; i++) {
        struct station *station = station_create(&cast->roles[i], settings);
        if (!station) {
            world_destroy(world);
            return NULL;
        }
        for (int other = 0; other < cast->count; other++)
            world->reach[other] |= (~cast->roles[i].out_of_range >> other & 1) << i;
        station->index = i;
        station->sink = sink;
        station->random = &world->random;
        world->stations[world->count++] = station;
    }
    return world;
}

void world_destroy(struct world *world)
{
    for (int i = 0; world && i < world->count; i++)
        station_destroy(world->stations[i]);
    free(world);
}

static bool fades_during(const struct sim_settings *settings, int64_t start_ms, int64_t end_ms)
{
    return end_ms >= settings->fade_ms && start_ms < settings->fade_ms + settings->fade_for_ms;
}

static bool occupied(const struct world *world, int32_t hz)
{
    return world->now_ms < world->settings->occupied_ms && frequency_is_calling(hz);
}

static bool is_on(const struct emission *emission, int32_t hz)
{
    return emission->on_air && emission->transmission.signal.hz == hz;
}

static bool sounds_busy(const struct world *world, int listener, int32_t hz)
{
    for (int i = 0; i < world->count; i++)
        if (is_on(&world->emissions[i], hz) && world->reach[i] >> listener & 1)
            return true;
    return occupied(world, hz);
}

bool losses_take(const struct losses *losses, unsigned number, struct dsc_random *random)
{
    bool lost = losses->probability > 0 && dsc_random_unit(random) < losses->probability;
    for (size_t i = 0; i < losses->drop_count; i++)
        lost = lost || losses->drops[i] == number;
    return lost;
}

static void begin_emission(struct world *world, int sender, struct transmission *queued)
{
    struct station *station = world->stations[sender];
    struct emission *emission = &world->emissions[sender];
    struct signal *signal = &emission->transmission.signal;
    station_transmit(station, queued, &emission->transmission);

    emission->jammed = 0;
    for (int other = 0; other < world->count; other++) {
        if (is_on(&world->emissions[other], signal->hz)) {
            world->emissions[other].jammed |= world->reach[sender];
            emission->jammed |= world->reach[other];
        }
    }
    emission->on_air = true;

    if (!signal->speech || speech_info(signal->speech)->is_call) {
        signal->number = ++world->outcome.calls;
        if (signal->speech || frequency_is_calling(signal->hz))
            world->outcome.calling_ms += emission->transmission.how.length_ms;
    }
    emission->loss = NULL;
    if (signal->number && losses_take(world->losses, signal->number, &world->random))
        emission->loss = "";
    else if (fades_during(world->settings, station->sent_ms, station->sent_end_ms))
        emission->loss = "faded";
    else if (occupied(world, signal->hz))
        emission->loss = "under other traffic";

    station_report(station, (struct sim_event){ .kind = EVENT_SEND,
                                                .clause = emission->transmission.how.clause,
                                                .hz = signal->hz,
                                                .signal = signal,
                                                .doomed = emission->loss });
}

static double snr_db(struct world *world, int32_t hz)
{
    if (!world->first_working_hz && !frequency_is_calling(hz))
        world->first_working_hz = hz;
    return hz == world->first_working_hz ? world->settings->snr_db
                                         : world->settings->alternative_snr_db;
}

static void deliver(struct world *world, const struct emission *emission, int receiver)
{
    struct station *station = world->stations[receiver];
    const struct signal *signal = &emission->transmission.signal;
    const char *clause = emission->transmission.how.clause;
    if (signal->hz != station->listening_hz && !frequency_is_calling(signal->hz))
        return;

    if (emission->loss || emission->jammed >> receiver & 1) {
        const char *loss = emission->loss ? emission->loss : "collision";
        station_report(station, (struct sim_event){ .kind = EVENT_LOST,
                                                    .text = loss,
                                                    .clause = clause,
                                                    .hz = signal->hz,
                                                    .signal = signal });
    } else if (signal->speech) {
        station_hear_speech(station, signal, clause);
    } else {
        station_hear_call(station,
                          &(struct reception){ signal, .snr_db = snr_db(world, signal->hz) });
    }
}

static bool end_an_emission(struct world *world)
{
    for (int sender = 0; sender < world->count; sender++) {
        struct emission *emission = &world->emissions[sender];
        if (!emission->on_air || world->stations[sender]->sent_end_ms > world->now_ms)
            continue;
        emission->on_air = false;
        unsigned receivers = world->reach[sender] & ~(1U << sender);
        for (int receiver = 0; receiver < CAST_MAX; receiver++)
            if (receivers >> receiver & 1)
                deliver(world, emission, receiver);
        return true;
    }
    return false;
}

static bool fire_a_timer(struct world *world)
{
    for (int i = 0; i < world->count; i++) {
        struct station *station = world->stations[i];
        if (station_next_due_ms(station) <= world->now_ms) {
            station_fire_next_timer(station);
            return true;
        }
    }
    return false;
}

static bool begin_an_emission(struct world *world)
{
    for (int i = 0; i < world->count; i++) {
        struct station *station = world->stations[i];
        struct transmission *next = station_next_transmission(station);
        if (!next || next->ready_ms > world->now_ms || world->emissions[i].on_air)
            continue;
        if (station_gets_channel(station, next, sounds_busy(world, i, next->signal.hz))) {
            begin_emission(world, i, next);
            return true;
        }
    }
    return false;
}

static void sense_carriers(struct world *world)
{
    bool faded = fades_during(world->settings, world->now_ms, world->now_ms);
    for (int i = 0; i < world->count; i++) {
        struct station *station = world->stations[i];
        if (!station->listening_hz)
            continue;
        bool present = false;
        for (int other = 0; other < world->count; other++)
            present |= other != i && world->stations[other]->carrier_hz == station->listening_hz;
        station_sense_carrier(station, present && !faded);
    }
}

static void consider(int64_t moment_ms, int64_t now_ms, int64_t *next_ms)
{
    if (moment_ms > now_ms && moment_ms < *next_ms)
        *next_ms = moment_ms;
}

static int64_t next_moment_ms(const struct world *world)
{
    const struct sim_settings *settings = world->settings;
    int64_t now_ms = world->now_ms;
    int64_t next_ms = NEVER;
    for (int i = 0; i < world->count; i++) {
        const struct station *station = world->stations[i];
        const struct transmission *next = station_next_transmission(station);
        consider(station_next_due_ms(station), now_ms, &next_ms);
        consider(station->sent_end_ms, now_ms, &next_ms);
        if (next) {
            consider(next->waiting ? settings->occupied_ms : next->ready_ms, now_ms, &next_ms);
            consider(next->turn_ms, now_ms, &next_ms);
        }
        if (station->carrier_hz) {
            consider(settings->fade_ms, now_ms, &next_ms);
            consider(settings->fade_ms + settings->fade_for_ms, now_ms, &next_ms);
        }
    }
    return next_ms;
}

static void set_clock(struct world *world, int64_t now_ms)
{
    world->now_ms = now_ms;
    for (int i = 0; i < world->count; i++)
        world->stations[i]->now_ms = now_ms;
}

static struct outcome conclude(struct world *world)
{
    struct outcome outcome = world->outcome;
    outcome.end_ms = world->now_ms;
    for (int i = 0; i < world->count; i++) {
        const struct station *station = world->stations[i];
        if (station->success_ms < outcome.success_ms)
            outcome.success_ms = station->success_ms;
        outcome.engaged_ms += station->engaged_total_ms;
        outcome.stuck |= !outcome.stopped && !station_at_rest(station);
    }
    const char *verdict = outcome.stopped ? "stopped" : "failed";
    const struct station *first = world->stations[0];
    station_note(first, EVENT_END, outcome.success_ms < NEVER ? "succeeded" : verdict,
                 first->role.procedure->clause);
    return outcome;
}

struct outcome world_run(struct world *world, const struct losses *losses)
{
    world->losses = losses;
    world->outcome = (struct outcome){ .success_ms = NEVER };
    world->now_ms = world->first_working_hz = 0;
    for (int i = 0; i < world->count; i++) {
        world->emissions[i].on_air = false;
        station_start(world->stations[i], 0);
    }

    while (!world->outcome.stopped) {
        /* In this order, an answer that arrives just as its time runs out is in time. */
        do
            sense_carriers(world);
        while (end_an_emission(world) || fire_a_timer(world) || begin_an_emission(world));

        int64_t next_ms = next_moment_ms(world);
        if (next_ms == NEVER)
            break;
        world->outcome.stopped = next_ms > world->settings->until_ms;
        set_clock(world, world->outcome.stopped ? world->settings->until_ms : next_ms);
    }
    return conclude(world);
}
