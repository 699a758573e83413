#include "dscmod/options.h"

#include "base/number.h"
#include "host/diagnostics.h"
#include "host/options.h"
#include "link/alarm_signal.h"
#include "samples/pcm.h"

#include <strings.h>

enum {
    OUTPUT = 'o',
    RATE = DSC_LONG_ONLY,
    RAW,
    DEVICE,
    LIST_DEVICES,
    ALLOW_DISTRESS,
    BITS,
    BAND,
    CENTRE,
    INVERT,
    LEVEL,
    PRE_EMPHASIS,
    DOTS,
    LEAD,
    GAP,
    DURATION,
    TONE,
    ALARM,
    SNR,
    FADING,
    STATIC,
    CARRIER,
    CARRIER_LEVEL,
    MISTUNE,
    CLOCK_ERROR,
    CORRUPT,
    SEED,
};

enum { TONE_MIN_HZ = 50, TONE_MAX_HZ = 20000, DOTS_MAX = 10000 };

static const struct dsc_option OPTIONS[] = {
    { .help = "Output" },
    { OUTPUT, "output", "FILE", "write this file, in the format that its name says" },
    { RATE, "rate", "HZ", "sample rate, from 8000 to 192000 (48000)" },
    { RAW, "raw", NULL, "16-bit little-endian samples with no header" },
    { DEVICE, "device", "NAME", "play on a sound card; a part of its name is enough" },
    { LIST_DEVICES, "list-devices", NULL, "name the sound cards that can play" },
    { ALLOW_DISTRESS, "allow-distress", NULL, "let a device play distress, urgency and the alarm" },
    { BITS, "bits", NULL, "print the bits on the air instead, one call a line" },
    { .help = "Signal" },
    { BAND, "band", "BAND", "hf (MF/HF) or vhf, whatever the lines say" },
    { CENTRE, "centre", "HZ", "audio centre frequency, whatever the lines say (1700)" },
    { INVERT, "invert", NULL, "swap the tones, as on the other sideband" },
    { LEVEL, "level", "DB", "against full scale (-12, or less to leave room for noise)" },
    { PRE_EMPHASIS, "pre-emphasis", NULL, "6 dB an octave on VHF, for a flat FM input" },
    { DOTS, "dots", "N", "dots before each call (20 or 200, as the standard says)" },
    { LEAD, "lead", "SECONDS", "silence before the first call (0.25)" },
    { GAP, "gap", "SECONDS", "silence after each call (0.5)" },
    { DURATION, "duration", "SECONDS", "length of the audio, the tone (10) or the alarm (30)" },
    { TONE, "tone", "WHICH", "instead of calls: b (higher), y (lower), dots, or a number of Hz" },
    { ALARM, "alarm", NULL, "instead of calls: the two-tone radiotelephone alarm" },
    { .help = "Channel" },
    { SNR, "snr", "DB", "add white noise, for this signal-to-noise ratio in 2500 Hz" },
    { FADING, "fading", "CHANNEL", "good, moderate, poor or disturbed (ITU-R F.1487)" },
    { STATIC, "static", "N", "crashes of static a second" },
    { CARRIER, "carrier", "HZ", "add a steady carrier" },
    { CARRIER_LEVEL, "carrier-level", "DB", "its strength over the calls (10)" },
    { MISTUNE, "mistune", "HZ", "move both tones" },
    { CLOCK_ERROR, "clock-error", "PPM", "send the bits this much too fast" },
    { CORRUPT, "corrupt", "LIST", "spoil copies of symbols, counted from 1: dx:3,rx:5-7,9" },
    { SEED, "seed", "N", "another noise, static and fading (1)" },
};

static const struct dsc_program PROGRAM = {
    .name = "dscmod",
    .summary = "turn symbol lines into Digital Selective Calling audio",
    .examples = "  dscenc test from=232012345 to=002320001 | dscmod -o test.wav\n"
                "  dscenc --random 20 --band hf | dscmod --snr 0 --fading poor | dscdemod\n"
                "  dscmod --tone dots --duration 5 -o dots.wav\n",
    .usage = "dscmod [OPTION]... [FILE]...",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "output rate raw device list-devices allow-distress bits band centre invert "
                    "level pre-emphasis dots lead gap duration tone alarm snr fading static "
                    "carrier carrier-level mistune clock-error corrupt seed",
};

static struct fading_profile fading_named(const struct dsc_arguments *arguments)
{
    static const char *const names[] = { "good", "moderate", "poor", "disturbed" };
    static const struct fading_profile profiles[] = {
        { 0.0005, 0.1 }, { 0.001, 0.5 }, { 0.002, 1 }, { 0.006, 10 }
    };
    return profiles[dsc_option_choice(arguments, names, DSC_COUNT(names))];
}

static enum mod_signal tone_named(const struct dsc_arguments *arguments, double *tone_hz)
{
    if (strcasecmp(arguments->value, "b") == 0)
        return SIGNAL_B;
    if (strcasecmp(arguments->value, "y") == 0)
        return SIGNAL_Y;
    if (strcasecmp(arguments->value, "dots") == 0)
        return SIGNAL_DOTS;
    if (!dsc_parse_frequency(arguments->value, 1, tone_hz) || *tone_hz < TONE_MIN_HZ ||
        *tone_hz > TONE_MAX_HZ)
        dsc_option_expected(arguments, "b, y, dots, or Hz from 50 to 20000");
    return SIGNAL_TONE;
}

static void choose_signal(struct mod_options *options, enum mod_signal signal)
{
    if (options->signal != SIGNAL_CALLS)
        dsc_usage_error("give only one --tone or --alarm");
    options->signal = signal;
}

static void take_output_option(struct mod_options *options, const struct dsc_arguments *arguments)
{
    switch (arguments->id) {
    case OUTPUT:
        options->output = arguments->value;
        break;
    case RATE:
        options->mix.rate_hz = dsc_option_rate_hz(arguments, DSC_RATE_MIN_HZ, DSC_RATE_MAX_HZ);
        break;
    case RAW:
        options->raw = true;
        break;
    case DEVICE:
        options->device = arguments->value;
        break;
    case LIST_DEVICES:
        options->list_devices = true;
        break;
    case ALLOW_DISTRESS:
        options->allow_distress = true;
        break;
    case BITS:
        options->bits = true;
        break;
    }
}

static void take_signal_option(struct mod_options *options, const struct dsc_arguments *arguments)
{
    switch (arguments->id) {
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case CENTRE:
        options->centre_hz = dsc_known(dsc_option_hz(arguments, TONE_MIN_HZ, TONE_MAX_HZ));
        break;
    case INVERT:
        options->invert = true;
        break;
    case LEVEL:
        options->mix.has_level = true;
        options->mix.level_db = dsc_option_number(arguments, -90, 0);
        break;
    case PRE_EMPHASIS:
        options->pre_emphasis = true;
        break;
    case DOTS:
        options->dots = dsc_known((double)dsc_option_integer(arguments, 0, DOTS_MAX));
        break;
    case LEAD:
        options->lead_s = dsc_known(dsc_option_seconds(arguments, 0, MOD_TIME_MAX_S));
        break;
    case GAP:
        options->gap_s = dsc_known(dsc_option_seconds(arguments, 0, MOD_TIME_MAX_S));
        break;
    case DURATION:
        options->duration_s = dsc_known(dsc_option_seconds(arguments, 0.001, MOD_TIME_MAX_S));
        break;
    case TONE:
        choose_signal(options, tone_named(arguments, &options->tone_hz));
        break;
    case ALARM:
        choose_signal(options, SIGNAL_ALARM);
        break;
    }
}

static void take_channel_option(struct mod_options *options, const struct dsc_arguments *arguments)
{
    struct interference_settings *interference = &options->mix.interference;
    switch (arguments->id) {
    case SNR:
        interference->has_noise = true;
        interference->snr_db = dsc_option_number(arguments, -40, 100);
        break;
    case FADING:
        options->mix.fading = fading_named(arguments);
        break;
    case STATIC:
        interference->crashes_per_s = dsc_option_number(arguments, 0.001, 100);
        break;
    case CARRIER:
        interference->carrier_hz = dsc_option_hz(arguments, TONE_MIN_HZ, TONE_MAX_HZ);
        break;
    case CARRIER_LEVEL:
        interference->carrier_db = dsc_option_number(arguments, -60, 60);
        break;
    case MISTUNE:
        options->mistune_hz = dsc_option_hz(arguments, -2000, 2000);
        break;
    case CLOCK_ERROR:
        options->clock_error_ppm = dsc_option_number(arguments, -50000, 50000);
        break;
    case CORRUPT:
        if (!corruption_parse(&options->corruption, arguments->value))
            dsc_option_expected(arguments, "symbol numbers from 1 to 128, as in dx:3,rx:5-7,9");
        break;
    case SEED:
        options->mix.seed = (uint64_t)dsc_option_integer(arguments, 0, INT64_MAX);
        break;
    }
}

static void refuse_conflicts(const struct mod_options *options)
{
    const bool alarm = options->signal == SIGNAL_ALARM;
    const struct dsc_measure duration_s = options->duration_s;
    if (options->device != NULL && (options->output != NULL || options->raw))
        dsc_usage_error("--device cannot be used with -o or --raw");
    if (options->bits && (options->device != NULL || options->output != NULL || options->raw ||
                          options->signal != SIGNAL_CALLS))
        dsc_usage_error("--bits prints calls as text; it cannot be used with -o, --raw, --device, "
                        "--tone or --alarm");
    if (options->signal != SIGNAL_CALLS && options->path_count > 0)
        dsc_usage_error("--tone and --alarm read no input, but '%s' was named; --duration gives "
                        "their length",
                        options->paths[0]);
    if (alarm && duration_s.known &&
        (duration_s.value < DSC_ALARM_MIN_S || duration_s.value > DSC_ALARM_MAX_S))
        dsc_usage_error("the alarm lasts from %d to %d seconds", DSC_ALARM_MIN_S, DSC_ALARM_MAX_S);
    if (alarm && options->device != NULL && !options->allow_distress)
        dsc_usage_error("playing the alarm on a device needs --allow-distress");
    if (2 * options->mix.interference.carrier_hz >= options->mix.rate_hz)
        dsc_usage_error("--carrier must be below half the sample rate");
}

struct mod_options mod_read_options(int argc, char **argv)
{
    struct mod_options options = {
        .mix = { .rate_hz = DSC_RATE_DEFAULT_HZ,
                 .seed = 1,
                 .interference = { .snr_db = 20, .carrier_db = 10 } },
    };
    struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
    while (dsc_next_option(&arguments)) {
        take_output_option(&options, &arguments);
        take_signal_option(&options, &arguments);
        take_channel_option(&options, &arguments);
    }
    options.paths = arguments.operands;
    options.path_count = arguments.operand_count;
    refuse_conflicts(&options);
    return options;
}
