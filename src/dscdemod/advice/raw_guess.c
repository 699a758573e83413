#include "dscdemod/advice/raw_guess.h"

#include "base/count.h"
#include "dscdemod/advice/raw_layout.h"
#include "dscdemod/tuner/tuner.h"
#include "samples/sample_format.h"

#include <math.h>

enum {
    PIECE_BYTES = 12 << 20, /* whole frames of any layout */
    BLOCK_FRAMES = 2048,
    EXCERPT_MAX_S = 60,
    WORK_MAX_S = 2500, /* of audio in one channel, over all trials */
    IQ_WORK = 5,       /* a second of IQ is worth this many, and one more for each MS/s */
};

static const double SHORTEST_CALL_S = 0.35;

static const double AUDIO_RATES_HZ[] = { 48000, 24000, 44100, 12000,  8000,  16000, 22050,
                                         11025, 32000, 96000, 192000, 20250, 6400,  6000 };
static const double IQ_RATES_HZ[] = { 240e3, 2.048e6, 2.4e6, 1.024e6, 250e3, 48e3,  12e3,
                                      768e3, 96e3,    192e3, 384e3,   20250, 24e3,  912e3,
                                      960e3, 1.2e6,   1.8e6, 1.92e6,  2e6,   2.5e6, 3e6,
                                      3.2e6, 6e6,     8e6,   10e6 };

struct trial {
    struct raw_guess *guess;
    const struct dsc_sample_facts *taken_as;
    struct dsc_sample_format format;
    unsigned channels;
    double rate_hz;
    double work_s;
    bool heard;
};

void raw_guess_keep(struct raw_guess *guess, const uint8_t *bytes, size_t count)
{
    while (count > 0) {
        if (guess->latest.length == PIECE_BYTES) {
            const struct dsc_buffer oldest = guess->earlier;
            guess->earlier = guess->latest;
            guess->latest = oldest;
            dsc_buffer_clear(&guess->latest);
        }
        struct dsc_buffer *piece =
            guess->first.length < PIECE_BYTES ? &guess->first : &guess->latest;
        const size_t taken =
            count < PIECE_BYTES - piece->length ? count : PIECE_BYTES - piece->length;
        dsc_put_bytes(piece, (const char *)bytes, taken);
        bytes += taken;
        count -= taken;
    }
}

void raw_guess_free(struct raw_guess *guess)
{
    dsc_buffer_free(&guess->first);
    dsc_buffer_free(&guess->earlier);
    dsc_buffer_free(&guess->latest);
}

static void on_call(void *context, const struct heard_call *call)
{
    struct trial *trial = context;
    trial->heard = trial->heard || dsc_call_intact(&call->sequence.call);
}

/* The next block of what was kept, leaving out the middle if it is long. Returns its frames. */
static size_t next_block(const struct trial *trial, size_t *frame, float *samples)
{
    const struct dsc_buffer *kept = &trial->guess->first;
    const size_t frame_bytes = dsc_pcm_sample_bytes(trial->format.encoding) * trial->channels;
    const size_t total = kept->length / frame_bytes;
    const size_t excerpt =
        (size_t)(trial->rate_hz * EXCERPT_MAX_S / (trial->format.iq ? IQ_WORK : 1));
    if (*frame >= excerpt && *frame + excerpt < total)
        *frame = total - excerpt;
    const size_t count = total - *frame < BLOCK_FRAMES ? total - *frame : BLOCK_FRAMES;
    dsc_pcm_decode(trial->format.encoding, (const uint8_t *)kept->data + *frame * frame_bytes,
                   count * trial->channels, samples);
    *frame += count;
    return count;
}

static void try_audio(struct trial *trial, unsigned channel)
{
    const struct receiver_settings settings = { .rate_hz = (unsigned)trial->rate_hz,
                                                .on_call = on_call,
                                                .context = trial };
    struct receiver *receiver = receiver_create(&settings);
    if (receiver == NULL)
        return;
    float samples[2 * BLOCK_FRAMES];
    for (size_t frame = 0, count = 0;
         !trial->heard && (count = next_block(trial, &frame, samples)) > 0;) {
        for (size_t i = 0; i < count; i++)
            samples[i] = samples[i * trial->channels + channel];
        receiver_feed(receiver, samples, count);
        trial->work_s += (double)count / trial->rate_hz;
    }
    receiver_finish(receiver);
    receiver_destroy(receiver);
}

static void try_iq(struct trial *trial)
{
    const struct tuner_settings settings = { .rate_hz = trial->rate_hz,
                                             .has_dial = trial->taken_as->has_dial,
                                             .dial_hz = trial->taken_as->dial_hz,
                                             .on_call = on_call,
                                             .context = trial };
    struct tuner *tuner = tuner_create(&settings, NULL);
    if (tuner == NULL)
        return;
    float samples[2 * BLOCK_FRAMES];
    for (size_t frame = 0, count = 0; (count = next_block(trial, &frame, samples)) > 0;) {
        tuner_feed(tuner, samples, count, false);
        trial->work_s += (double)count * (IQ_WORK / trial->rate_hz + 1e-6);
    }
    tuner_finish(tuner);
    tuner_destroy(tuner);
}

/* The rate that the user gave comes first: the format may be all that is wrong. */
static void try_rates(struct trial *trial, struct dsc_sample_format format, unsigned channels)
{
    const double *rates_hz = format.iq ? IQ_RATES_HZ : AUDIO_RATES_HZ;
    const size_t count = format.iq ? DSC_COUNT(IQ_RATES_HZ) : DSC_COUNT(AUDIO_RATES_HZ);
    const double frames = (double)trial->guess->first.length /
                          (double)(dsc_pcm_sample_bytes(format.encoding) * channels);
    trial->format = format;
    trial->channels = channels;
    for (size_t i = 0; i <= count && !trial->heard && trial->work_s < WORK_MAX_S; i++) {
        trial->rate_hz = i == 0 ? trial->taken_as->rate_hz : rates_hz[i - 1];
        if ((i > 0 && trial->rate_hz == trial->taken_as->rate_hz) ||
            frames < SHORTEST_CALL_S * trial->rate_hz)
            continue;
        if (format.iq)
            try_iq(trial);
        for (unsigned channel = 0; !format.iq && channel < channels && !trial->heard; channel++)
            try_audio(trial, channel);
    }
}

static bool has_two_channels(const struct raw_guess *guess, enum dsc_pcm_encoding encoding)
{
    /* The loudest block speaks for all. */
    const size_t block_bytes = BLOCK_FRAMES * dsc_pcm_sample_bytes(encoding);
    float samples[BLOCK_FRAMES], loudest = 0;
    bool two = false;
    for (size_t at = 0; at + block_bytes <= guess->first.length; at += 4 * block_bytes) {
        dsc_pcm_decode(encoding, (const uint8_t *)guess->first.data + at, BLOCK_FRAMES, samples);
        float level = 0;
        for (size_t i = 0; i < BLOCK_FRAMES; i++)
            level += fabsf(samples[i]);
        if (level > loudest) {
            loudest = level;
            two = plainly_two_channels(samples, BLOCK_FRAMES);
        }
    }
    return two;
}

/* Two like channels pass for one at twice the rate, and I or Q alone may pass for audio. */
static void try_encoding(struct trial *trial, enum dsc_pcm_encoding encoding)
{
    enum layout { MONO, STEREO, IQ, LAYOUTS };
    static const enum layout orders[][LAYOUTS] = { { MONO, IQ, STEREO },
                                                   { STEREO, IQ, MONO },
                                                   { IQ, MONO, STEREO } };
    const enum layout *order = orders[trial->taken_as->iq                        ? IQ
                                      : has_two_channels(trial->guess, encoding) ? STEREO
                                                                                 : MONO];
    for (size_t i = 0; i < LAYOUTS && !trial->heard; i++) {
        const bool iq = order[i] == IQ;
        const struct dsc_sample_format format = { iq && encoding == DSC_PCM_U8 ? DSC_PCM_U8_MID
                                                                               : encoding,
                                                  iq };
        if (dsc_sample_format_name(format) != NULL)
            try_rates(trial, format, order[i] == MONO ? 1 : 2);
    }
}

bool raw_guess_find(struct raw_guess *guess, const struct dsc_sample_facts *taken_as,
                    struct dsc_buffer *options)
{
    static const enum dsc_pcm_encoding encodings[] = { DSC_PCM_S16, DSC_PCM_U8, DSC_PCM_S8,
                                                       DSC_PCM_F32, DSC_PCM_S32 };
    dsc_put_bytes(&guess->first, dsc_buffer_text(&guess->earlier), guess->earlier.length);
    dsc_put_bytes(&guess->first, dsc_buffer_text(&guess->latest), guess->latest.length);
    if (guess->first.failed)
        return false;

    struct trial trial = { .guess = guess, .taken_as = taken_as };
    const enum dsc_pcm_encoding likeliest =
        likeliest_encoding((const uint8_t *)guess->first.data, guess->first.length);
    try_encoding(&trial, likeliest);
    for (size_t i = 0; i < DSC_COUNT(encodings) && !trial.heard; i++)
        if (encodings[i] != likeliest)
            try_encoding(&trial, encodings[i]);
    if (!trial.heard)
        return false;
    dsc_put_format(options, "--format %s --rate %.0f", dsc_sample_format_name(trial.format),
                   trial.rate_hz);
    if (!trial.format.iq && (trial.channels > 1 || taken_as->channels > 1))
        dsc_put_format(options, " --channels %u", trial.channels);
    return true;
}
