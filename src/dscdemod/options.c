#include "dscdemod/options.h"

#include "base/number.h"
#include "dscdemod/receiver/receiver.h"
#include "host/diagnostics.h"
#include "host/options.h"
#include "text/attributes.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    VERBOSE = 'v',
    RATE = DSC_LONG_ONLY,
    CHANNELS,
    DEVICE,
    LIST_DEVICES,
    START,
    DURATION,
    BAND,
    CENTRE,
    ALARM,
    LIVE,
    START_TIME,
    DIAL,
    SOURCE,
};

enum { DIAL_MAX_KHZ = 999999, SOURCE_MAX_BYTES = 1000 };

static const struct dsc_option OPTIONS[] = {
    { .help = "Input" },
    { RATE, "rate", "HZ", "sample rate of raw 16-bit input, or of the device" },
    { CHANNELS, "channels", "N", "channels of raw input (1), or of the device (up to 2)" },
    { DEVICE, "device", "NAME", "listen to a sound card; a part of its name is enough" },
    { LIST_DEVICES, "list-devices", NULL, "name the sound cards that can record" },
    { START, "start", "SECONDS", "only calls that begin this far in, or later" },
    { DURATION, "duration", "SECONDS", "only calls that begin within this long" },
    { .help = "Search" },
    { BAND, "band", "BAND", "only hf (MF/HF) or vhf" },
    { CENTRE, "centre", "HZ", "only MF/HF signals centred near this audio frequency" },
    { ALARM, "alarm", NULL, "also report the two-tone radiotelephone alarm" },
    { .help = "Output" },
    { LIVE, "live", NULL, "stamp calls by the clock, however fast the input comes" },
    { START_TIME, "start-time", "TIME", "when the recording began, as 2026-07-12T14:05:00Z" },
    { DIAL, "dial", "KHZ", "the radio's dial, for freq_khz; repeat it for each channel" },
    { SOURCE, "source", "NAME", "the receiver's name; repeat it for each channel" },
    { VERBOSE, "verbose", NULL, "report level, clipping, tones and near misses" },
};

static const struct dsc_program PROGRAM = {
    .name = "dscdemod",
    .summary = "find Digital Selective Calling in audio, and write symbol lines",
    .examples = "  dscdemod recording.wav | dscdec\n"
                "  rtl_fm -f 156.525M -s 48k | dscdemod --rate 48000 | dscdec\n"
                "  dscdemod --device USB --dial 2185.8 --alarm >> calls.sym\n",
    .usage = "dscdemod [OPTION]... [FILE]...",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "rate channels device list-devices start duration band centre alarm live "
                    "start-time dial source verbose",
};

static void add_dials(struct demod_options *options, const struct dsc_arguments *arguments)
{
    for (struct dsc_arguments item = *arguments; dsc_next_item(&item);) {
        double khz = 0;
        /* The floor catches a decimal comma, which would pass for a list. */
        if (!dsc_parse_frequency(item.value, 1000, &khz) || khz < 100 || khz > DIAL_MAX_KHZ ||
            options->dial_count == DSC_CHANNELS_MAX)
            dsc_option_expected(arguments, "kHz from 100 to 999999, such as 2185.8 or 156.525M, "
                                           "or a list of up to 64 such as 2185.8,8412.8");
        options->dials_khz[options->dial_count++] = khz;
    }
}

static void add_source(struct demod_options *options, const struct dsc_arguments *arguments)
{
    const size_t length = strlen(arguments->value);
    if (length == 0 || length > SOURCE_MAX_BYTES || options->source_count == DSC_CHANNELS_MAX)
        dsc_option_expected(arguments, "a name of 1 to 1000 bytes, at most 64 times");
    options->sources[options->source_count++] = arguments->value;
}

static int64_t milliseconds(const struct dsc_arguments *arguments, double min_s)
{
    return llround(1000 * dsc_option_seconds(arguments, min_s, DSC_AT_MAX_S));
}

static void take_option(struct demod_options *options, const struct dsc_arguments *arguments)
{
    switch (arguments->id) {
    case RATE:
        options->format.rate_hz = dsc_option_rate_hz(arguments, DSC_RATE_MIN_HZ, DSC_RATE_MAX_HZ);
        break;
    case CHANNELS:
        options->format.channels = (unsigned)dsc_option_integer(arguments, 1, DSC_CHANNELS_MAX);
        break;
    case DEVICE:
        options->device = arguments->value;
        break;
    case LIST_DEVICES:
        options->list_devices = true;
        break;
    case START:
        options->start_ms = milliseconds(arguments, 0);
        break;
    case DURATION:
        options->end_ms = milliseconds(arguments, 0.001);
        break;
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case CENTRE:
        options->centre_hz =
            dsc_option_hz(arguments, RECEIVER_CENTRE_MIN_HZ, RECEIVER_CENTRE_MAX_HZ);
        break;
    case ALARM:
        options->alarm = true;
        break;
    case LIVE:
        options->live = true;
        break;
    case START_TIME:
        options->has_start_time = true;
        options->start_time_ms = dsc_option_timestamp(arguments);
        break;
    case DIAL:
        add_dials(options, arguments);
        break;
    case SOURCE:
        add_source(options, arguments);
        break;
    case VERBOSE:
        options->verbose = true;
        break;
    }
}

static void refuse_conflicts(const struct demod_options *options)
{
    if (options->device != NULL && options->path_count > 0)
        dsc_usage_error("give either --device or files, not both");
    if (options->has_start_time && (options->live || options->device != NULL))
        dsc_usage_error("--start-time is for a recording; live input is stamped by the clock");
    if (options->has_start_time && options->path_count > 1)
        dsc_usage_error("--start-time is the start of one recording, but there are %zu files",
                        options->path_count);
    if (options->centre_hz != 0 && options->band == DSC_BAND_VHF &&
        options->centre_hz != dsc_modem(DSC_BAND_VHF)->centre_hz)
        dsc_usage_error("--centre is for MF/HF; on VHF it is always 1700 Hz");
    if (options->device == NULL && options->path_count == 0 && !options->list_devices &&
        isatty(STDIN_FILENO))
        dsc_usage_error("no audio: name a file, use --device NAME, or pipe it in");
}

struct demod_options demod_read_options(int argc, char **argv)
{
    static char *const standard_input[] = { "-" };
    struct demod_options options = { .end_ms = INT64_MAX };
    struct dsc_arguments arguments = dsc_arguments_start(&PROGRAM, argc, argv);
    while (dsc_next_option(&arguments))
        take_option(&options, &arguments);
    options.paths = arguments.operands;
    options.path_count = arguments.operand_count;
    refuse_conflicts(&options);

    if (options.end_ms != INT64_MAX)
        options.end_ms += options.start_ms;
    if (options.device != NULL)
        options.live = true;
    else if (options.format.channels == 0)
        options.format.channels = 1;
    if (options.path_count == 0) {
        options.paths = standard_input;
        options.path_count = 1;
    }
    return options;
}
