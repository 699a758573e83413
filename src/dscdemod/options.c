#include "dscdemod/options.h"

#include "base/number.h"
#include "base/timestamp.h"
#include "call/band_plan.h"
#include "dscdemod/receiver/receiver.h"
#include "host/diagnostics.h"
#include "host/options.h"
#include "text/attributes.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum {
    VERBOSE = 'v',
    RATE = DSC_LONG_ONLY,
    FORMAT,
    CHANNELS,
    IQ,
    SWAP_IQ,
    DEVICE,
    LIST_DEVICES,
    START,
    DURATION,
    BAND,
    CENTRE,
    LISTEN,
    ALARM,
    LIVE,
    NO_LIVE,
    START_TIME,
    DIAL,
    SOURCE,
    MEASURE,
    HEARTBEAT,
    TIMEOUT,
};

enum {
    DIAL_MAX_KHZ = 999999,
    VHF_BAND_MIN_MHZ = 156,
    VHF_BAND_MAX_MHZ = 174,
    SOURCE_MAX_BYTES = 1000
};

static const struct dsc_option OPTIONS[] = {
    { .help = "Input" },
    { RATE, "rate", "HZ", "sample rate of raw input, or of the device: 48k, 2.4M" },
    { FORMAT, "format", "FORMAT", "of raw input: u8, s16, s32, f32; IQ: cu8, cs8, cs16, cf32" },
    { CHANNELS, "channels", "N", "channels of raw input (1), or of the device (up to 2)" },
    { IQ, "iq", NULL, "the two channels are I and Q" },
    { SWAP_IQ, "swap-iq", NULL, "they are Q and I" },
    { DEVICE, "device", "NAME", "listen to a sound card; a part of its name is enough" },
    { LIST_DEVICES, "list-devices", NULL, "name the sound cards that can record" },
    { START, "start", "SECONDS", "only calls that begin this far in, or later" },
    { DURATION, "duration", "SECONDS", "only calls that begin within this long" },
    { TIMEOUT, "timeout", "TIME", "exit with 3 when no sample has come for this long" },
    { .help = "Search" },
    { BAND, "band", "BAND", "only hf (MF/HF) or vhf" },
    { CENTRE, "centre", "HZ", "only MF/HF signals centred near this audio frequency" },
    { LISTEN, "listen", "LIST", "in IQ, only these frequencies or channels (ch70), or all" },
    { ALARM, "alarm", NULL, "also report the two-tone radiotelephone alarm" },
    { .help = "Output" },
    { LIVE, "live", NULL, "stamp calls by the clock, however fast the input comes" },
    { NO_LIVE, "no-live", NULL, "never stamp calls by the clock" },
    { START_TIME, "start-time", "TIME", "when it began: 2026-07-12T14:05:00Z, or name or mtime" },
    { DIAL, "dial", "KHZ", "the middle of IQ; or the dial, for each audio channel" },
    { SOURCE, "source", "NAME", "the receiver's name; repeat it for each channel" },
    { MEASURE, "measure", NULL, "add the transmitter's bit rate, shift and dots" },
    { HEARTBEAT, "heartbeat", "TIME", "write each channel's level after each TIME of input" },
    { VERBOSE, "verbose", NULL, "report level, clipping, tones and near misses" },
};

static const struct dsc_program PROGRAM = {
    .name = "dscdemod",
    .summary = "find Digital Selective Calling in audio or IQ, and write symbol lines",
    .examples = "  dscdemod recording.wav | dscdec\n"
                "  dscdemod --start-time name scans/ | dscdec\n"
                "  rtl_sdr -f 156.525M -s 240k - |\n"
                "      dscdemod --format cu8 --rate 240k --dial 156.525M | dscdec\n"
                "  dscdemod --device USB --dial 2185.8 --alarm >> calls.sym\n",
    .usage = "dscdemod [OPTION]... [FILE|FOLDER]...",
    .options = OPTIONS,
    .option_count = DSC_COUNT(OPTIONS),
    .senior_names = "rate channels device list-devices start duration band centre alarm live "
                    "start-time dial source verbose",
};

/* A bare number is in kHz. Below 100 it is more likely MHz, or what follows a decimal comma. */
static bool parse_khz(const char *text, double *khz)
{
    double bare = 0;
    return dsc_parse_frequency(text, 1000, khz) && *khz >= 0 && *khz <= DIAL_MAX_KHZ &&
           (*khz >= 100 || strcmp(text, "0") == 0 || !dsc_parse_decimal(text, &bare));
}

/* It is a fine frequency for a long-wave receiver, so it is only remarked on. */
static void warn_of_megahertz(const struct dsc_arguments *item)
{
    double bare = 0;
    if (dsc_parse_decimal(item->value, &bare) && bare >= VHF_BAND_MIN_MHZ &&
        bare <= VHF_BAND_MAX_MHZ)
        dsc_warn("--%s %s is taken as %s kHz; for the VHF band, write %sM", item->name, item->value,
                 item->value, item->value);
}

static void add_dials(struct demod_options *options, const struct dsc_arguments *arguments)
{
    for (struct dsc_arguments item = *arguments; dsc_next_item(&item);) {
        double khz = 0;
        if (!parse_khz(item.value, &khz) || options->dial_count == DSC_CHANNELS_MAX)
            dsc_option_expected(arguments, "kHz from 100 to 999999, such as 2185.8 or 156.525M, "
                                           "or a list of up to 64 such as 2185.8,8412.8");
        warn_of_megahertz(&item);
        options->dials_khz[options->dial_count++] = khz;
    }
}

static void watch(struct demod_options *options, const struct dsc_arguments *arguments, double hz)
{
    for (size_t i = 0; i < options->listen_count; i++)
        if (options->listen_hz[i] == hz)
            return;
    if (options->listen_count == TUNER_LISTEN_MAX)
        dsc_option_expected(arguments, "at most 256 frequencies");
    options->listen_hz[options->listen_count++] = hz;
}

/* Of a duplex channel it is the ship's leg; 2000 more names the coast station's. */
static void add_listening(struct demod_options *options, const struct dsc_arguments *arguments)
{
    for (struct dsc_arguments item = *arguments; dsc_next_item(&item);) {
        int64_t channel = 0;
        double khz = 0;
        if (strcasecmp(item.value, "all") == 0)
            options->listen_all = true;
        else if (strncasecmp(item.value, "ch", 2) == 0 &&
                 dsc_parse_integer(item.value + 2, &channel) && channel > 0 &&
                 channel < INT16_MAX && dsc_is_vhf_channel((int)channel))
            watch(options, arguments, dsc_vhf_channel_hz((int)channel, false));
        else if (parse_khz(item.value, &khz))
            watch(options, arguments, round(1000 * khz));
        else
            dsc_option_expected(arguments, "frequencies such as 8414.5 (kHz) or 156.525M, VHF "
                                           "channels such as ch70, or all");
        warn_of_megahertz(&item);
    }
}

static void set_start_time(struct demod_options *options, const struct dsc_arguments *arguments)
{
    options->start_time = strcasecmp(arguments->value, "name") == 0    ? START_TIME_NAME
                          : strcasecmp(arguments->value, "mtime") == 0 ? START_TIME_MTIME
                                                                       : START_TIME_GIVEN;
    if (options->start_time == START_TIME_GIVEN &&
        !dsc_parse_timestamp(arguments->value, &options->start_time_ms))
        dsc_option_expected(arguments, DSC_TIMESTAMP_FORM ", or name or mtime");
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

static void take_input_option(struct demod_options *options, const struct dsc_arguments *arguments)
{
    struct dsc_source_request *request = &options->request;
    switch (arguments->id) {
    case RATE:
        request->given.rate_hz = dsc_option_hz(arguments, DSC_RATE_MIN_HZ, DSC_RADIO_RATE_MAX_HZ);
        break;
    case FORMAT:
        request->has_format = true;
        request->format = DSC_SAMPLE_FORMATS[dsc_option_choice(arguments, DSC_SAMPLE_FORMAT_NAMES,
                                                               DSC_SAMPLE_FORMAT_COUNT)];
        break;
    case CHANNELS:
        request->given.channels = (unsigned)dsc_option_integer(arguments, 1, DSC_CHANNELS_MAX);
        break;
    case IQ:
    case SWAP_IQ:
        request->given.iq = true;
        options->swap_iq = options->swap_iq || arguments->id == SWAP_IQ;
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
    case TIMEOUT:
        request->timeout_ms = milliseconds(arguments, 0.1);
        break;
    case DURATION:
        options->end_ms = milliseconds(arguments, 0.001);
        break;
    }
}

static void take_option(struct demod_options *options, const struct dsc_arguments *arguments)
{
    switch (arguments->id) {
    case BAND:
        options->band = dsc_option_band(arguments);
        break;
    case CENTRE:
        options->centre_hz =
            dsc_option_hz(arguments, RECEIVER_CENTRE_MIN_HZ, RECEIVER_CENTRE_MAX_HZ);
        break;
    case LISTEN:
        add_listening(options, arguments);
        break;
    case ALARM:
        options->alarm = true;
        break;
    case LIVE:
        options->live = true;
        break;
    case NO_LIVE:
        options->no_live = true;
        break;
    case START_TIME:
        set_start_time(options, arguments);
        break;
    case DIAL:
        add_dials(options, arguments);
        break;
    case SOURCE:
        add_source(options, arguments);
        break;
    case MEASURE:
        options->measure = true;
        break;
    case HEARTBEAT:
        options->heartbeat_ms = milliseconds(arguments, 0.1);
        break;
    case VERBOSE:
        options->verbose = true;
        break;
    default:
        take_input_option(options, arguments);
    }
}

static void refuse_conflicts(const struct demod_options *options)
{
    if (options->device != NULL && options->path_count > 0)
        dsc_usage_error("give either --device or files, not both");
    const struct dsc_source_request *request = &options->request;
    if ((request->given.iq || request->format.iq) && request->given.channels > 0 &&
        request->given.channels != 2)
        dsc_usage_error("IQ has two channels, not %u", request->given.channels);
    if (options->live && options->no_live)
        dsc_usage_error("give either --live or --no-live, not both");
    if (options->start_time != START_TIME_UNSAID && (options->live || options->device != NULL))
        dsc_usage_error("--start-time is for a recording; live input is stamped by the clock");
    if (options->start_time == START_TIME_GIVEN && options->path_count > 1)
        dsc_usage_error("--start-time is the start of one recording, but there are %zu files; try "
                        "name or mtime",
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
    options.request.given.has_dial = options.dial_count == 1;
    options.request.given.dial_hz = 1000 * options.dials_khz[0];
    options.request.audio = options.dial_count > 1 || options.source_count > 1;
    if (options.path_count == 0) {
        options.paths = standard_input;
        options.path_count = 1;
    }
    return options;
}
