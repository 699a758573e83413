/* The receiver. Bytes taken as samples would never hold a phasing sequence, so the input is a
 * script: three bytes of settings, then steps that each make a piece of audio. */
#include "fuzz.h"

#include "dscdemod/receiver/receiver.h"
#include "link/frame.h"
#include "samples/pcm.h"

#include <math.h>

enum { SAMPLES_MAX = 400000, BLOCK = 997 };

enum step { CALL, PAUSE, NOISE, CARRIER, RAW_SAMPLES, STALL, STEP_COUNT };

struct air {
    struct receiver *receiver;
    double rate_hz;
    size_t count; /* of the samples made so far */
    float block[BLOCK];
    double noise_level;
    uint32_t noise_state;
    double carrier_level;
    double carrier_hz;
};

static void check_call(void *context, const struct heard_call *call)
{
    const struct air *air = context;
    const struct dsc_symbols *parts[] = { &call->sequence.call, &call->sequence.expansion };
    for (size_t part = 0; part < DSC_COUNT(parts); part++) {
        REQUIRE(parts[part]->count <= DSC_SYMBOLS_MAX);
        for (size_t i = 0; i < parts[part]->count; i++)
            REQUIRE(parts[part]->at[i] >= DSC_LOST && parts[part]->at[i] < DSC_SYMBOL_COUNT);
    }
    /* The limits of dsc-symbols(5). */
    REQUIRE(call->band == DSC_BAND_HF || call->band == DSC_BAND_VHF);
    REQUIRE(call->at_s >= -60 && call->at_s <= (double)air->count / air->rate_hz);
    REQUIRE(fabs(call->snr_db) <= 200);
    REQUIRE(call->centre_hz >= 0 && call->centre_hz <= 96000);
    REQUIRE(!call->measured.made || (call->measured.baud > 0 && isfinite(call->measured.baud) &&
                                     isfinite(call->measured.shift_hz)));
}

static void feed_block(struct air *air, size_t count)
{
    dsc_pcm_tame(air->block, count);
    receiver_feed(air->receiver, air->block, count);
}

static void emit(struct air *air, double signal)
{
    air->noise_state = air->noise_state * 1664525 + 1013904223;
    signal += air->noise_level * (air->noise_state * 0x1p-31 - 1);
    if (air->carrier_level > 0)
        signal += air->carrier_level *
                  sin(2 * M_PI * air->carrier_hz * (double)air->count / air->rate_hz);
    air->block[air->count++ % BLOCK] = (float)signal;
    if (air->count % BLOCK == 0)
        feed_block(air, BLOCK);
}

/* None, or from far below a 24-bit step to far above full scale. */
static double take_level(struct supply *script)
{
    const uint8_t byte = take_byte(script);
    return byte == 0 ? 0 : exp2((byte - 200) / 4.0);
}

static void take_symbols(struct supply *script, struct dsc_symbols *symbols)
{
    for (int left = take_byte(script) % (DSC_SYMBOLS_MAX + 1); left > 0; left--) {
        const uint8_t byte = take_byte(script);
        dsc_symbols_append(symbols, (dsc_symbol)(byte < DSC_SYMBOL_COUNT ? byte : DSC_LOST));
    }
}

static void send_call(struct air *air, struct supply *script)
{
    const uint8_t flags = take_byte(script);
    const struct dsc_modem *modem = dsc_modem(flags & 1 ? DSC_BAND_HF : DSC_BAND_VHF);
    const double shift_hz = flags & 2 ? -modem->shift_hz : modem->shift_hz;
    const double level = take_level(script);
    const double centre_hz = modem->centre_hz + 14 * (take_byte(script) - 128);
    const double baud = modem->baud * (1 + 1e-4 * (take_byte(script) - 128));
    const size_t dots = take_byte(script);
    const size_t bits_cut = take_byte(script);
    struct dsc_sequence sequence = { 0 };
    take_symbols(script, &sequence.call);
    take_symbols(script, &sequence.expansion);
    if (sequence.call.count < 2)
        return;

    struct dsc_frame frame;
    dsc_frame_build(&sequence, &frame);
    const size_t bit_count = dsc_bit_count(&sequence, dots);
    double cycles = 0;
    size_t sample = 0;
    for (size_t bit = 0; bit + bits_cut < bit_count && air->count < SAMPLES_MAX; bit++) {
        const double tone_hz = centre_hz + shift_hz * (dsc_frame_bit(&frame, dots, bit) ? -.5 : .5);
        for (; (double)sample * baud < (double)(bit + 1) * air->rate_hz; sample++) {
            cycles += tone_hz / air->rate_hz;
            emit(air, level * sin(2 * M_PI * cycles));
        }
    }
}

static void send_raw_samples(struct air *air, struct supply *script)
{
    for (int left = take_byte(script); left > 0 && script->left >= sizeof(float); left--) {
        float sample = 0;
        dsc_pcm_decode(DSC_PCM_F32, script->next, 1, &sample);
        script->next += sizeof sample;
        script->left -= sizeof sample;
        emit(air, sample);
    }
}

static void take_step(struct air *air, struct supply *script)
{
    switch (take_byte(script) % STEP_COUNT) {
    case CALL:
        send_call(air, script);
        break;
    case PAUSE:
        for (int left = take_byte(script) * 100; left > 0; left--)
            emit(air, 0);
        break;
    case NOISE:
        air->noise_level = take_level(script);
        break;
    case CARRIER:
        air->carrier_level = take_level(script);
        air->carrier_hz = 16 * take_byte(script);
        break;
    case RAW_SAMPLES:
        send_raw_samples(air, script);
        break;
    default:
        receiver_stall(air->receiver);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const unsigned rates_hz[] = { 8000,   8001,   11025, 22050, 44100, 48000,
                                         191999, 192000, 6000,  6400,  7119 };
    struct supply script = { data, size };
    struct air air = { 0 };
    struct receiver_settings settings = {
        .measure = true, .on_call = check_call, .on_near_miss = check_call, .context = &air
    };
    air.rate_hz = settings.rate_hz = rates_hz[take_byte(&script) % DSC_COUNT(rates_hz)];
    settings.band = (enum dsc_band)(take_byte(&script) % (DSC_BAND_VHF + 1));
    const int centre = take_byte(&script);
    if (centre > 0)
        settings.centre_hz =
            fmin(RECEIVER_CENTRE_MIN_HZ + 12 * (centre - 1), RECEIVER_CENTRE_MAX_HZ);
    air.receiver = receiver_create(&settings);
    REQUIRE(air.receiver);

    while (script.left > 0 && air.count < SAMPLES_MAX)
        take_step(&air, &script);
    feed_block(&air, air.count % BLOCK);
    receiver_finish(air.receiver);
    receiver_destroy(air.receiver);
    return 0;
}
