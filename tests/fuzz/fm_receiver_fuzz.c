/* The receiver for VHF from IQ. The input is a script: a byte of settings and two of span, then
 * steps that each make a piece of signal. */
#include "fuzz.h"

#include "dscdemod/fm/fm_receiver.h"
#include "link/frame.h"

enum { SAMPLES_MAX = 3 * FM_RATE_HZ, BIT = FM_RATE_HZ / 1200 };

enum step { CALL, PAUSE, NOISE, SPARK, STALL, STEP_COUNT };

struct air {
    struct fm_receiver *receiver;
    size_t count; /* of the samples made so far */
    double noise_level;
    uint32_t noise_state;
};

static void check_call(void *context, const struct heard_call *call)
{
    const struct air *air = context;
    REQUIRE(call->band == DSC_BAND_VHF && call->sequence.call.count <= DSC_SYMBOLS_MAX);
    REQUIRE(call->at_s >= -60 && call->at_s <= (double)air->count / FM_RATE_HZ + 1);
    REQUIRE(fabs(call->snr_db) <= 200);
    REQUIRE(fabs(call->measured.offset_hz) <= FM_RATE_HZ);
    REQUIRE(call->measured.index >= 0 && call->measured.index < 100);
}

static double next_noise(struct air *air)
{
    air->noise_state = air->noise_state * 1664525 + 1013904223;
    return air->noise_level * (air->noise_state * 0x1p-31 - 1);
}

static void emit(struct air *air, double complex signal)
{
    signal += next_noise(air);
    const float complex sample = (float complex)(signal + next_noise(air) * (double complex)I);
    air->count++;
    fm_receiver_feed(air->receiver, &sample, 1);
}

/* None, or from far below a 24-bit step to far above full scale. */
static double take_level(struct supply *script)
{
    const uint8_t byte = take_byte(script);
    return byte == 0 ? 0 : exp2((byte - 200) / 4.0);
}

static void send_call(struct air *air, struct supply *script)
{
    const double level = take_level(script);
    const double carrier_hz = 110 * (take_byte(script) - 128);
    const double index = take_byte(script) / 32.0;
    const size_t bits_cut = 2 * (size_t)take_byte(script);
    struct dsc_sequence sequence = { 0 };
    for (int left = 2 + take_byte(script) % (DSC_SYMBOLS_MAX - 1); left > 0; left--)
        dsc_symbols_append(&sequence.call, (dsc_symbol)(take_byte(script) % DSC_SYMBOL_COUNT));

    struct dsc_frame frame;
    dsc_frame_build(&sequence, &frame);
    double subcarrier = 0;
    for (size_t i = 0; i / BIT + bits_cut < dsc_bit_count(&sequence, DSC_DOTS_SHORT); i++) {
        const double hz = dsc_frame_bit(&frame, DSC_DOTS_SHORT, i / BIT) ? 1300 : 2100;
        subcarrier += TURN * hz / FM_RATE_HZ;
        emit(air,
             level * phasor(TURN * carrier_hz * (double)i / FM_RATE_HZ + index * sin(subcarrier)));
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
    case SPARK:
        emit(air, take_level(script));
        break;
    default:
        fm_receiver_stall(air->receiver);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct supply script = { data, size };
    struct air air = { 0 };
    const uint8_t flags = take_byte(&script);
    struct fm_settings settings = { .thorough = flags & 1,
                                    .measure = flags & 2,
                                    .on_call = check_call,
                                    .on_near_miss = check_call,
                                    .context = &air };
    settings.span.middle_hz = 250 * (take_byte(&script) - 128);
    settings.span.width_hz = 1000 * take_byte(&script);
    air.receiver = fm_receiver_create(&settings);
    REQUIRE(air.receiver);

    while (script.left > 0 && air.count < SAMPLES_MAX)
        take_step(&air, &script);
    fm_receiver_finish(air.receiver);
    fm_receiver_destroy(air.receiver);
    return 0;
}
