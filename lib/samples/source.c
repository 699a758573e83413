#include "samples/source.h"

#include "base/problem.h"
#include "host/watchdog.h"
#include "samples/recognise.h"
#include "samples/sound_card.h"

#include <math.h>
#include <stdlib.h>

enum {
    TIME_JUMP_MS = 500,      /* a recorder's own stamps wander by less */
    DIAL_ROUNDING_HZ = 1000, /* some names have only whole kilohertz */
    SKIP_SAMPLES = 4096,
    CARD_OPENING_MS = 3000, /* a sound server that was idle takes up to 2 s to begin */
};

struct dsc_source {
    struct dsc_medium medium;
    struct dsc_part *part; /* NULL after the last */
    struct dsc_stretch stretch;
    uint64_t frames; /* read in this stretch */
    bool stretch_ended;
    bool has_next;
    struct dsc_sample_facts next; /* of the part that ended it */
    bool has_stated_dial;
    double first_stated_dial_hz;
};

static void take_dial(struct dsc_sample_facts *facts, const struct dsc_sample_facts *from)
{
    if (from->has_dial) {
        facts->has_dial = true;
        facts->dial_hz = from->dial_hz;
    }
}

/* The header comes first, and the name fills in what it lacks. */
static void add_name(struct dsc_source *source, bool first, struct dsc_sample_facts *facts)
{
    struct dsc_medium *medium = &source->medium;
    const struct dsc_sdr_name *named = &medium->named;
    if (first && facts->has_dial && named->facts.has_dial && !medium->request.given.has_dial &&
        fabs(facts->dial_hz - named->facts.dial_hz) >= DIAL_ROUNDING_HZ)
        dsc_medium_report(medium, DSC_EXIT_OK,
                          "its header says %.10g kHz and its name %.10g kHz; the header is taken, "
                          "unless --dial says otherwise",
                          facts->dial_hz / 1000, named->facts.dial_hz / 1000);
    if (!facts->has_dial)
        take_dial(facts, &named->facts);
    /* Users also write a rate as 2.4M. */
    if (!facts->has_dial && facts->iq && named->loose.dial_hz != facts->rate_hz)
        take_dial(facts, &named->loose);
    if (first && named->facts.has_time && (!facts->has_time || named->outranks_header)) {
        facts->has_time = true;
        facts->time_ms = named->facts.time_ms;
    }
}

static void add_request(struct dsc_source *source, struct dsc_sample_facts *facts)
{
    const struct dsc_sample_facts *given = &source->medium.request.given;
    /* A header overrules --rate in audio, where one command may read files of both kinds. */
    if (given->rate_hz > 0 && facts->iq)
        facts->rate_hz = given->rate_hz;
    if (!given->has_dial)
        return;
    if (facts->has_dial && !source->has_stated_dial) {
        source->has_stated_dial = true;
        source->first_stated_dial_hz = facts->dial_hz;
    }
    /* A capture that retunes moves the user's dial with it. */
    facts->dial_hz =
        given->dial_hz + (facts->has_dial ? facts->dial_hz - source->first_stated_dial_hz : 0);
    facts->has_dial = true;
}

static bool decide_iq(struct dsc_medium *medium, struct dsc_sample_facts *facts,
                      struct dsc_buffer *problem)
{
    const struct dsc_source_request *request = &medium->request;
    const bool asked = request->given.iq || (request->has_format && request->format.iq);
    const bool claimed =
        !medium->named.audio && (facts->iq || (medium->named.facts.iq && !request->audio));
    if (medium->named.audio)
        facts->has_dial = false; /* a header's dial is the middle of the span, not the channel */
    if (request->given.iq && facts->channels != 2)
        return dsc_complain(problem, "it has %u channel%s, and --iq needs two", facts->channels,
                            facts->channels == 1 ? "" : "s");
    if (claimed && facts->channels > 2)
        return dsc_complain(problem, "it says that it is IQ, but has %u channels", facts->channels);
    if (claimed && facts->channels == 1 && facts->rate_hz <= DSC_RATE_MAX_HZ)
        dsc_medium_report(medium, DSC_EXIT_OK,
                          "it says that it is IQ, but has one channel: it is taken for audio");
    facts->iq = facts->channels == 2 && (asked || claimed);
    return true;
}

static bool within_limits(const struct dsc_sample_facts *facts, struct dsc_buffer *problem)
{
    if (facts->channels < 1 || facts->channels > DSC_CHANNELS_MAX)
        return dsc_complain(problem, "it has %u channels; the limits are 1 and %d", facts->channels,
                            DSC_CHANNELS_MAX);
    if (facts->channels == 2 && !facts->iq && facts->rate_hz > DSC_RATE_MAX_HZ)
        return dsc_complain(problem,
                            "two channels at %.10g Hz are too fast for audio, and look like IQ: "
                            "add --iq, and --dial",
                            facts->rate_hz);
    const int max_hz = facts->channels <= 2 ? DSC_RADIO_RATE_MAX_HZ : DSC_RATE_MAX_HZ;
    if (facts->rate_hz < DSC_RATE_MIN_HZ || facts->rate_hz > max_hz)
        return dsc_complain(problem, "its sample rate is %.10g Hz; the limits are %d and %d",
                            facts->rate_hz, DSC_RATE_MIN_HZ, max_hz);
    if (facts->has_dial && (facts->dial_hz < 0 || facts->dial_hz > DSC_DIAL_MAX_HZ))
        return dsc_complain(problem, "it says that it was tuned to %g Hz; add --dial",
                            facts->dial_hz);
    return true;
}

static bool settle_facts(struct dsc_source *source, bool first, struct dsc_sample_facts *facts,
                         struct dsc_buffer *problem)
{
    *facts = source->part->facts;
    if (!decide_iq(&source->medium, facts, problem))
        return false;
    add_name(source, first, facts);
    add_request(source, facts);
    return within_limits(facts, problem);
}

static struct dsc_source *new_source(const char *name, const struct dsc_source_request *request)
{
    struct dsc_source *source = dsc_need_memory(calloc(1, sizeof *source));
    source->medium.name = name;
    source->medium.request = *request;
    return source;
}

struct dsc_source *dsc_source_create(const char *path, const struct dsc_source_request *request)
{
    const bool named = strcmp(path, "-") != 0;
    struct dsc_source *source = new_source(named ? path : "stdin", request);
    struct dsc_medium *medium = &source->medium;
    if (named) {
        medium->path = path;
        medium->named = dsc_read_sdr_name(path);
    }
    struct dsc_buffer problem = { 0 };
    if (dsc_medium_open(medium, medium->path, &problem))
        source->part = dsc_open_first_part(medium, &problem);
    const bool ready = source->part != NULL && medium->stream.error == 0 &&
                       settle_facts(source, true, &source->stretch.facts, &problem);
    if (medium->stream.error != 0 || problem.length > 0)
        dsc_medium_report(medium, DSC_EXIT_USAGE, "%s",
                          medium->stream.error != 0 ? strerror(medium->stream.error)
                                                    : dsc_buffer_text(&problem));
    dsc_buffer_free(&problem);
    if (!ready) {
        dsc_source_destroy(source);
        return NULL;
    }
    if (!medium->is_raw)
        medium->stream.waited_ms =
            0; /* that was the writer starting up, not the pace of its sound */
    if (dsc_samples_are_radio(&source->stretch.facts))
        dsc_stream_widen(&medium->stream);
    return source;
}

struct card_reader {
    struct dsc_part part;
    struct dsc_card *card;
    int64_t timeout_ms;
};

static size_t read_card(struct dsc_part *part, float *samples, size_t frames)
{
    const struct card_reader *reader = (struct card_reader *)part;
    const size_t count = dsc_card_read(reader->card, samples, frames, reader->timeout_ms);
    dsc_watchdog_call_off();
    return count;
}

static void destroy_card(struct dsc_part *part)
{
    dsc_card_destroy(((struct card_reader *)part)->card);
    free(part);
}

struct dsc_source *dsc_source_create_on_card(const char *name,
                                             const struct dsc_source_request *request)
{
    static const struct dsc_part_reader reader = { read_card, NULL, dsc_nothing_follows,
                                                   destroy_card };
    struct dsc_sound_format format = { .rate_hz = (unsigned)request->given.rate_hz,
                                       .channels =
                                           request->given.iq ? 2 : request->given.channels };
    struct card_reader *card = dsc_need_memory(malloc(sizeof *card));
    if (request->timeout_ms > 0)
        dsc_watchdog_start(request->timeout_ms + CARD_OPENING_MS, name, "the device does not open");
    card->card = dsc_card_create(name, DSC_CARD_CAPTURE, &format);
    card->timeout_ms = request->timeout_ms;
    card->part =
        (struct dsc_part){ .reader = &reader,
                           .facts = { .rate_hz = format.rate_hz, .channels = format.channels } };

    struct dsc_source *source = new_source(dsc_card_name(card->card), request);
    source->part = &card->part;
    struct dsc_buffer problem = { 0 };
    if (!settle_facts(source, true, &source->stretch.facts, &problem))
        dsc_die(DSC_EXIT_USAGE, "%s: %s", source->medium.name, dsc_buffer_text(&problem));
    return source;
}

void dsc_source_destroy(struct dsc_source *source)
{
    if (source->part != NULL)
        source->part->reader->destroy(source->part);
    dsc_medium_close(&source->medium);
    free(source);
}

const char *dsc_source_name(const struct dsc_source *source)
{
    return source->medium.name;
}

struct dsc_stretch dsc_source_stretch(const struct dsc_source *source)
{
    return source->stretch;
}

static double stretch_length_s(const struct dsc_source *source)
{
    return (double)source->frames / source->stretch.facts.rate_hz;
}

/* The receivers ride out a retune of 20 Hz or 1 ppm, so it need not cut a call in two. */
static bool same_dial(double a_hz, double b_hz)
{
    return fabs(a_hz - b_hz) <= fmax(20, 1e-6 * a_hz);
}

/* Gives `next` the time that has run on, if it has none of its own. */
static bool runs_on(const struct dsc_source *source, struct dsc_sample_facts *next)
{
    const struct dsc_sample_facts *now = &source->stretch.facts;
    const int64_t now_ms = now->time_ms + llround(1000 * stretch_length_s(source));
    if (!next->has_time) {
        next->has_time = now->has_time;
        next->time_ms = now_ms;
    }
    return next->rate_hz == now->rate_hz && next->channels == now->channels &&
           next->iq == now->iq && next->has_dial == now->has_dial &&
           same_dial(now->dial_hz, next->dial_hz) && next->has_time == now->has_time &&
           llabs(next->time_ms - now_ms) <= TIME_JUMP_MS;
}

static void go_to_next_part(struct dsc_source *source)
{
    struct dsc_medium *medium = &source->medium;
    const struct dsc_part_reader *reader = source->part->reader;
    struct dsc_buffer problem = { 0 };
    source->stretch_ended = true;
    if (reader->advance == NULL) {
        reader->destroy(source->part);
        source->part = dsc_open_next_part(medium);
    }
    const bool found =
        reader->advance == NULL ? source->part != NULL : reader->advance(source->part);
    source->has_next = found && settle_facts(source, false, &source->next, &problem);
    if (source->has_next)
        source->stretch_ended = !runs_on(source, &source->next);
    else if (found)
        dsc_medium_report(medium, DSC_EXIT_REFUSED, "what follows at %.1f s is not read: %s",
                          medium->heard_s, dsc_buffer_text(&problem));
    else if (medium->stream.error != 0)
        dsc_medium_report(medium, DSC_EXIT_REFUSED, "not read to its end: %s",
                          strerror(medium->stream.error));
    dsc_buffer_free(&problem);
}

static void count_frames(struct dsc_source *source, uint64_t frames)
{
    source->frames += frames;
    source->medium.heard_s = source->stretch.start_s + stretch_length_s(source);
}

size_t dsc_source_read(struct dsc_source *source, float *samples, size_t frames)
{
    while (!source->stretch_ended) {
        const size_t count = source->part->reader->read(source->part, samples, frames);
        count_frames(source, count);
        if (count > 0)
            return count;
        go_to_next_part(source);
    }
    return 0;
}

uint64_t dsc_source_skip(struct dsc_source *source, uint64_t frames)
{
    uint64_t done = 0;
    while (done < frames && !source->stretch_ended) {
        const struct dsc_part_reader *reader = source->part->reader;
        uint64_t count = reader->skip != NULL ? reader->skip(source->part, frames - done) : 0;
        count_frames(source, count);
        if (count == 0) {
            float unwanted[SKIP_SAMPLES];
            const uint64_t most = SKIP_SAMPLES / source->stretch.facts.channels;
            count = dsc_source_read(source, unwanted,
                                    (size_t)(frames - done < most ? frames - done : most));
        }
        done += count;
    }
    return done;
}

bool dsc_source_next_stretch(struct dsc_source *source)
{
    if (!source->stretch_ended || !source->has_next)
        return false;
    source->stretch = (struct dsc_stretch){ source->next, source->medium.heard_s };
    source->frames = 0;
    source->stretch_ended = false;
    return true;
}

bool dsc_source_is_file(const struct dsc_source *source)
{
    return source->medium.stream.is_file;
}

int64_t dsc_source_waited_ms(const struct dsc_source *source)
{
    return source->medium.stream.waited_ms;
}

double dsc_source_share_read(const struct dsc_source *source)
{
    const int64_t size = dsc_stream_size(&source->medium.stream);
    return size > 0 ? (double)source->medium.stream.position / (double)size : -1;
}
