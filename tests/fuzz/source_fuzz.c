/* Any bytes as a recording, in a file and in a pipe: sound files, SDR headers and SigMF archives.
 */
#include "fuzz.h"

#include "samples/sound/decoder.h"
#include "samples/source.h"

#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 16, FRAMES = 61, FRAMES_MAX = 1 << 17, SPOILED = 0xEE };

/* This stands in for libsndfile, which has fuzzers of its own. It gives a sample for each byte, and
 * gives up at a spoiled one. */
struct dsc_decoder {
    struct dsc_virtual_file file;
    int64_t position;
    bool failed;
};

struct dsc_decoder *dsc_decoder_create(struct dsc_virtual_file file, struct dsc_buffer *problem)
{
    uint8_t bytes[8] = { 0 };
    if (file.read_at(file.context, 0, bytes, sizeof bytes) == 0 ||
        bytes[sizeof bytes - 1] == SPOILED) {
        if (problem != NULL)
            dsc_put(problem, "spoiled");
        return NULL;
    }
    struct dsc_decoder *decoder = calloc(1, sizeof *decoder);
    REQUIRE(decoder);
    decoder->file = file;
    return decoder;
}

void dsc_decoder_destroy(struct dsc_decoder *decoder)
{
    free(decoder);
}

struct dsc_sample_facts dsc_decoder_facts(const struct dsc_decoder *decoder)
{
    (void)decoder;
    return (struct dsc_sample_facts){ .rate_hz = 8000, .channels = 1 };
}

uint64_t dsc_decoder_frames(const struct dsc_decoder *decoder)
{
    return (uint64_t)decoder->file.length;
}

int64_t dsc_decoder_position(const struct dsc_decoder *decoder)
{
    return decoder->position;
}

size_t dsc_decoder_read(struct dsc_decoder *decoder, float *samples, size_t frames)
{
    size_t count = 0;
    uint8_t byte = 0;
    while (count < frames && !decoder->failed &&
           decoder->file.read_at(decoder->file.context, decoder->position, &byte, 1) == 1) {
        decoder->position++;
        decoder->failed = byte == SPOILED;
        samples[count++] = (float)byte / 256;
    }
    return count;
}

/* Returns the frames that it holds, or FRAMES_MAX. */
static uint64_t read_all(int fd, bool skips)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    struct dsc_source *source =
        dsc_source_create(path, &(struct dsc_source_request){ .quiet = true });
    close(fd);
    if (source == NULL)
        return 0;
    uint64_t total = 0;
    do {
        const struct dsc_sample_facts facts = dsc_source_stretch(source).facts;
        REQUIRE(facts.rate_hz >= DSC_RATE_MIN_HZ && facts.rate_hz <= DSC_RADIO_RATE_MAX_HZ);
        REQUIRE(facts.channels >= 1 && facts.channels <= DSC_CHANNELS_MAX &&
                (!facts.iq || facts.channels == 2));
        float *samples = malloc((size_t)FRAMES * facts.channels * sizeof *samples);
        REQUIRE(samples);
        total += skips ? dsc_source_skip(source, 1000) : 0;
        for (size_t count = 0;
             total < FRAMES_MAX && (count = dsc_source_read(source, samples, FRAMES)) > 0;
             total += count)
            for (size_t i = 0; i < count * facts.channels; i++)
                REQUIRE(isfinite(samples[i]));
        free(samples);
    } while (total < FRAMES_MAX && dsc_source_next_stretch(source));
    dsc_source_destroy(source);
    return total < FRAMES_MAX ? total : FRAMES_MAX;
}

static int as_file(const uint8_t *data, size_t size)
{
    const int fd = memfd_create("recording", 0);
    REQUIRE(fd >= 0 && write(fd, data, size) == (ssize_t)size);
    return fd;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || size > PIPE_BYTES)
        return 0;
    read_all(as_file(data, size), true);
    const uint64_t in_file = read_all(as_file(data, size), false);

    int ends[2];
    REQUIRE(pipe(ends) == 0 && write(ends[1], data, size) == (ssize_t)size && close(ends[1]) == 0);
    const uint64_t in_pipe = read_all(ends[0], false);
    /* Only an archive may need to be gone through twice. */
    REQUIRE(in_pipe == in_file || memmem(data, size, "ustar", 5) != NULL);
    return 0;
}
