#include "dscmod/options.h"

#include "base/number.h"
#include "host/diagnostics.h"
#include "host/options.h"
#include "host/rigctld.h"
#include "link/alarm_signal.h"

#include <math.h>
#include <strings.h>

enum {
    OUTPUT = 'o',
    RATE = DSC_LONG_ONLY,
    RAW,
    FORMAT,
    DIAL,
    DEVICE,
    PTT,
    PTT_LEAD,
    LIST_DEVICES,
    ALLOW_DISTRESS,
    BITS,
    BAND,
    CENTRE,
    INVERT,
    LEVEL,
    PRE_EMPHASIS,
    INDEX,
    IN_TURN,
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
    SLIP,
    SEED,
};

enum { TONE_MIN_HZ = 50, TONE_MAX_HZ = 20000, DOTS_MAX = 10000 };

enum { RADIO_RATE_MAX_HZ = 130000000 };
enum { AUDIO_MISTUNE_MAX_HZ = 2000, RADIO_MISTUNE_MAX_HZ = 50000 };

static const struct dsc_option OPTIONS[] = {
    { .help = "Output" },
    { OUTPUT, "output", "FILE", "write this file, in the format that its name says" },
    { RATE, "rate", "HZ", "sample rate, from 8k to 192k, or to 130M for radio (48k)" },
    { RAW, "raw", NULL, "16-bit little-endian samples with no header" },
    { FORMAT, "format", "NAME", "u8, s16, s32 or f32 with no header; or IQ: cu8, cs8, cs16, cf32" },
    { DIAL, "dial", "KHZ", "the radio frequency at the middle of IQ; freq_khz= places each call" },
    { DEVICE, "device", "NAME", "play on a sound card; a part of its name is enough" },
    { LIST_DEVICES, "list-devices", NULL, "name the sound cards that can play" },
    { PTT, "ptt", "HOST:PORT", "key a radio through rigctld while a call plays" },
    { PTT_LEAD, "ptt-lead", "SECONDS", "key it at least this long before the call (0.1)" },
    { ALLOW_DISTRESS, "allow-distress", NULL, "let a device play distress, urgency and the alarm" },
    { BITS, "bits", NULL, "print the bits on the air instead, one call a line" },
    { .help = "Signal" },
    { BAND, "band", "BAND", "hf (MF/HF) or vhf, whatever the lines say" },
    { CENTRE, "centre", "HZ", "audio centre frequency, whatever the lines say (1700)" },
    { INVERT, "invert", NULL, "swap the tones, as on the other sideband" },
    { LEVEL, "level", "DB", "against full scale (-12, or less to leave room for noise)" },
    { PRE_EMPHASIS, "pre-emphasis", NULL, "6 dB an octave on VHF, for a flat FM input" },
    { INDEX, "index", "N", "modulation index of VHF as a radio signal (2)" },
    { IN_TURN, "in-turn", NULL, "ignore at=, and send the lines one after another" },
    { DOTS, "dots", "N", "dots before each call (20 or 200, as the standard says)" },
    { LEAD, "lead", "SECONDS", "silence before the first call (0.25)" },
    { GAP, "gap", "SECONDS", "silence after each call (0.5)" },
    { DURATION, "duration", "SECONDS", "length of the audio, the tone (10) or the alarm (30)" },
    { TONE, "tone", "WHICH", "instead of calls: b (higher), y (lower), dots, or a number of Hz" },
    { ALARM, "alarm", NULL, "instead of calls: the two-tone radiotelephone alarm" },
    { .help = "Channel" },
    { SNR, "snr", "DB", "add white noise, for this signal-to-noise ratio in 2500 Hz" },
    { FADING, "fading", "CHANNEL", "an ITU-R F.1487 channel, as mid-nvis; or DELAY_MS:SPREAD_HZ" },
    { STATIC, "static", "N", "crashes of static a second" },
    { CARRIER, "carrier", "HZ", "add a steady carrier" },
    { CARRIER_LEVEL, "carrier-level", "DB", "its strength over the calls (10)" },
    { MISTUNE, "mistune", "HZ", "move both tones, or a radio signal's carrier" },
    { CLOCK_ERROR, "clock-error", "PPM", "send the bits this much too fast" },
    { CORRUPT, "corrupt", "LIST", "spoil characters, counted from 1: dx:3,rx:5-7,9,phasing:1-11" },
    { SLIP, "slip", "SECONDS", "drop this much from a random place in each call" },
    { SEED, "seed", "N", "another noise, static, fading and slip (1)" },
};

static const struct dsc_program PROGRAM = {
    .name = "dscmod",
    .summary = "turn symbol lines into Digital Selective Calling audio or IQ",
    .examples = "  dscenc test from=232012345 to=002320001 | dscmod -o test.wav\n"
                "  dscenc --random 20 --band hf | dscmod --snr 0 --fading poor | dscdemod\n"
                "  dscmod --tone dots --duration 5 -o dots.wav\n"
                "  dscenc --random 20 --band vhf | dscmod --snr 3 -o calls.sigmf-meta\n",
    .usage = "dscmod [OPTION]... [FILE]...",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "output rate raw device list-devices allow-distress bits band centre invert "
                    "level pre-emphasis dots lead gap duration tone alarm snr fading static "
                    "carrier carrier-level mistune clock-error corrupt seed",
};

static struct fading_profile fading_named(const struct dsc_arguments *arguments)
{
    struct fading_profile profile;
    if (!fading_parse(arguments->value, &profile))
        dsc_option_expected(arguments, FADING_EXPECTED);
    return profile;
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
        options->mix.rate_hz =
            dsc_option_rate_hz(arguments, DSC_OUTPUT_RATE_MIN_HZ, RADIO_RATE_MAX_HZ);
        break;
    case RAW:
        options->raw = true;
        break;
    case FORMAT:
        options->has_format = true;
        options->form.format = DSC_SAMPLE_FORMATS[dsc_option_choice(
            arguments, DSC_SAMPLE_FORMAT_NAMES, DSC_SAMPLE_FORMAT_COUNT)];
        break;
    case DIAL:
        options->dial_hz = dsc_known(1000 * dsc_option_khz(arguments, 0, 1e7));
        break;
    case PTT:
        options->ptt = arguments->value;
        if (!dsc_is_rigctld_address(options->ptt))
            dsc_option_expected(arguments, "HOST:PORT, such as localhost:4532");
        break;
    case PTT_LEAD:
        options->ptt_lead_s = dsc_option_seconds(arguments, 0, 5);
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
    case INDEX:
        options->index = dsc_known(dsc_option_number(arguments, 0.1, 10));
        break;
    case IN_TURN:
        options->in_turn = true;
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
        interference->has_carrier = true;
        interference->carrier_hz =
            dsc_option_hz(arguments, -RADIO_RATE_MAX_HZ / 2.0, RADIO_RATE_MAX_HZ / 2.0);
        break;
    case CARRIER_LEVEL:
        interference->carrier_db = dsc_option_number(arguments, -60, 90);
        break;
    case MISTUNE:
        options->mistune_hz = dsc_option_hz(arguments, -RADIO_MISTUNE_MAX_HZ, RADIO_MISTUNE_MAX_HZ);
        break;
    case CLOCK_ERROR:
        options->clock_error_ppm = dsc_option_number(arguments, -50000, 50000);
        break;
    case CORRUPT:
        if (!corruption_parse(&options->corruption, arguments->value))
            dsc_option_expected(arguments, "symbol numbers from 1 to 128, as in dx:3,rx:5-7,9; or "
                                           "phasing: and numbers from 1 to 14");
        break;
    case SLIP:
        options->slip_s = dsc_option_seconds(arguments, 0, 10);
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
    if (options->device != NULL && (options->output != NULL || options->raw || options->has_format))
        dsc_usage_error("--device cannot be used with -o, --raw or --format");
    if (options->ptt != NULL && options->device == NULL)
        dsc_usage_error("--ptt needs --device: only a sound card tells when a call plays");
    if (options->bits && (options->device != NULL || options->output != NULL || options->raw ||
                          options->has_format || options->signal != SIGNAL_CALLS))
        dsc_usage_error(
            "--bits prints calls as text; it cannot be used with -o, --raw, --format, --device, "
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
    if (options->slip_s > 0 && (options->bits || options->signal != SIGNAL_CALLS))
        dsc_usage_error("--slip cannot be used with --bits, --tone or --alarm");
}

static void choose_medium(struct mod_options *options)
{
    const struct dsc_sample_format format = options->form.format;
    struct dsc_buffer problem = { 0 };
    if (options->output == NULL)
        options->output = "-";
    if (!dsc_output_form_for(options->output, options->has_format ? &format : NULL, options->raw,
                             &options->form, &problem))
        dsc_usage_error("%s: %s", options->output, dsc_buffer_text(&problem));

    const enum dsc_container container = options->form.container;
    const bool bare = options->device == NULL &&
                      (container == DSC_CONTAINER_NONE || container == DSC_CONTAINER_SIGMF);
    const bool fast = options->mix.rate_hz > DSC_RATE_MAX_HZ;
    options->mix.medium = options->form.format.iq ? MEDIUM_IQ
                          : fast                  ? MEDIUM_REAL_RADIO
                                                  : MEDIUM_AUDIO;
    if (options->mix.medium == MEDIUM_REAL_RADIO && !bare)
        dsc_usage_error("audio has a --rate of at most %d; for radio samples give a --format",
                        DSC_RATE_MAX_HZ);
    if (options->mix.medium == MEDIUM_REAL_RADIO && !options->dial_hz.known)
        options->dial_hz = dsc_known(0);
}

static void refuse_misfits(const struct mod_options *options)
{
    const bool audio = options->mix.medium == MEDIUM_AUDIO;
    const struct interference_settings *interference = &options->mix.interference;
    if (2 * fabs(interference->carrier_hz) >= options->mix.rate_hz)
        dsc_usage_error("--carrier must be below half the sample rate");
    if (interference->has_carrier && options->mix.medium != MEDIUM_IQ &&
        interference->carrier_hz < TONE_MIN_HZ)
        dsc_usage_error("--carrier must be at least %d Hz, unless the output is IQ", TONE_MIN_HZ);
    if (audio && fabs(options->mistune_hz) > AUDIO_MISTUNE_MAX_HZ)
        dsc_usage_error("--mistune moves audio by at most %d Hz", AUDIO_MISTUNE_MAX_HZ);
    if (audio && options->index.known)
        dsc_usage_error("--index needs a radio signal, such as --format cf32");
    if (!audio && options->pre_emphasis)
        dsc_usage_error(
            "--pre-emphasis is for audio; a radio signal's phase modulation has it already");
}

struct mod_options mod_read_options(int argc, char **argv)
{
    struct mod_options options = {
        .ptt_lead_s = 0.1,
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
    choose_medium(&options);
    refuse_misfits(&options);
    return options;
}
