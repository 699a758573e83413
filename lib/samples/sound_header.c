#include "samples/sound_header.h"

#include "link/sequence.h"

#include <string.h>

enum {
    MARK_BYTES = 12,

    WAV_INTEGER = 1,
    WAV_FLOAT = 3,
    WAV_EXTENSIBLE = 0xFFFE,
    WAV_FORMAT_BYTES = 16,
    WAV_EXTENSIBLE_BYTES = 26,  /* through the real format tag */

    MPEG_HEAD_BYTES = 4,
    MPEG_FRAME_MAX = 2881,
    MPEG_RUN = 4, /* one sync word is also an ordinary raw sample; four in step are not */
};

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    while (count > 0)
        value = value << 8 | bytes[--count];
    return value;
}

static bool marked(const uint8_t *bytes, const char *mark)
{
    return memcmp(bytes, mark, strlen(mark)) == 0;
}

static struct dsc_sound_header undecided(size_t wanted)
{
    return (struct dsc_sound_header){ .kind = DSC_SOUND_UNDECIDED, .wanted = wanted };
}

static struct dsc_sound_header broken(const char *problem)
{
    return (struct dsc_sound_header){ .kind = DSC_SOUND_BROKEN, .problem = problem };
}

static struct dsc_sound_header wav_format(const uint8_t *body, size_t size)
{
    static const struct {
        uint32_t tag;
        enum dsc_pcm_encoding encoding;
    } plain[] = { { WAV_INTEGER, DSC_PCM_U8 },  { WAV_INTEGER, DSC_PCM_S16 },
                  { WAV_INTEGER, DSC_PCM_S24 }, { WAV_INTEGER, DSC_PCM_S32 },
                  { WAV_FLOAT, DSC_PCM_F32 },   { WAV_FLOAT, DSC_PCM_F64 } };

    if (size < WAV_FORMAT_BYTES)
        return broken("the WAV header's format chunk is too short");
    uint32_t tag = little_endian(body, 2);
    if (tag == WAV_EXTENSIBLE && size >= WAV_EXTENSIBLE_BYTES)
        tag = little_endian(body + 24, 2);
    const struct dsc_sound_format format = { .channels = little_endian(body + 2, 2),
                                             .rate_hz = little_endian(body + 4, 4) };
    const size_t frame_bytes = little_endian(body + 12, 2);
    const size_t sample_bytes = (little_endian(body + 14, 2) + 7) / 8;

    for (size_t i = 0; i < DSC_COUNT(plain); i++)
        if (plain[i].tag == tag && dsc_pcm_sample_bytes(plain[i].encoding) == sample_bytes &&
            frame_bytes <= sample_bytes * format.channels)
            return (struct dsc_sound_header){ .kind = DSC_SOUND_PCM,
                                              .format = format,
                                              .encoding = plain[i].encoding };
    return (struct dsc_sound_header){ .kind = DSC_SOUND_CODED };
}

static uint64_t chunk_bytes(const uint8_t *head)
{
    const uint64_t size = little_endian(head + 4, 4);
    return DSC_WAV_CHUNK_HEAD_BYTES + size + size % 2;
}

static struct dsc_sound_header sniff_wav(const uint8_t *bytes, size_t count)
{
    struct dsc_sound_header header = broken("the WAV header has no format chunk before its data");
    uint64_t long_length = DSC_LENGTH_UNKNOWN;
    size_t at = MARK_BYTES;
    for (;;) {
        if (at + DSC_WAV_CHUNK_HEAD_BYTES > count)
            return undecided(at + DSC_WAV_CHUNK_HEAD_BYTES);
        const uint8_t *head = bytes + at;
        const uint8_t *body = head + DSC_WAV_CHUNK_HEAD_BYTES;
        const uint32_t size = little_endian(head + 4, 4);
        if (marked(head, "data")) {
            if (header.kind == DSC_SOUND_PCM)
                header.offset = at + DSC_WAV_CHUNK_HEAD_BYTES;
            header.data_bytes = size == UINT32_MAX ? long_length : size;
            return header;
        }
        if (at + chunk_bytes(head) + DSC_WAV_CHUNK_HEAD_BYTES > DSC_SOUND_HEADER_MAX)
            return broken("the WAV header is longer than 8 MiB");
        at += (size_t)chunk_bytes(head);
        if (at <= count && marked(head, "fmt "))
            header = wav_format(body, size);
        if (at <= count && marked(head, "ds64") && size >= 16)
            long_length = (uint64_t)little_endian(body + 12, 4) << 32 | little_endian(body + 8, 4);
    }
}

/* The size of the MPEG layer II or III frame with this head, or 0 (ISO 11172-3, 13818-3). */
static size_t mpeg_frame_bytes(const uint8_t *head)
{
    enum { VERSION_RESERVED = 1, VERSION_2 = 2, VERSION_1 = 3, LAYER_3 = 1, LAYER_2 = 2 };
    static const size_t rates_hz[4] = { 44100, 48000, 32000, 0 };
    static const size_t kbit_s[3][16] = {
        { 0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0 },
        [LAYER_3] = { 0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0 },
        [LAYER_2] = { 0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0 },
    };
    const unsigned version = head[1] >> 3 & 3U;
    const unsigned layer = head[1] >> 1 & 3U;
    if (head[0] != 0xFF || head[1] < 0xE0 || version == VERSION_RESERVED ||
        (layer != LAYER_2 && layer != LAYER_3))
        return 0;

    const size_t slower = version == VERSION_1 ? 1 : version == VERSION_2 ? 2 : 4;
    const size_t rate_hz = rates_hz[head[2] >> 2 & 3] / slower;
    const size_t bit_s = 1000 * kbit_s[version == VERSION_1 ? layer : 0][head[2] >> 4];
    const size_t samples = layer == LAYER_3 && version != VERSION_1 ? 576 : 1152;
    if (rate_hz == 0 || bit_s == 0)
        return 0;
    return samples / 8 * bit_s / rate_hz + (head[2] >> 1 & 1U);
}

/* A stream that was joined, or a file that was cut, begins in the middle of a frame. */
static struct dsc_sound_header sniff_mpeg(const uint8_t *bytes, size_t count, bool complete,
                                          size_t last_start)
{
    for (size_t start = 0; start <= last_start; start++) {
        size_t at = start;
        for (int frames = 1;; frames++) {
            if (at + MPEG_HEAD_BYTES > count && !complete)
                return undecided(at + MPEG_HEAD_BYTES);
            if (at + MPEG_HEAD_BYTES > count || bytes[at + 1] != bytes[start + 1] ||
                mpeg_frame_bytes(bytes + at) == 0)
                break;
            if (frames == MPEG_RUN)
                return (struct dsc_sound_header){ .kind = DSC_SOUND_CODED, .offset = start };
            at += mpeg_frame_bytes(bytes + at);
        }
    }
    return (struct dsc_sound_header){ .kind = DSC_SOUND_UNMARKED };
}

struct dsc_sound_header dsc_sound_sniff(const uint8_t *bytes, size_t count, bool complete,
                                        bool expect_raw)
{
    static const char *const coded[] = { "fLaC", "OggS", "FORM",    ".snd",    "caff",   "riff",
                                         "RIFX", "NIST", "ID3\002", "ID3\003", "ID3\004" };
    if (count < MARK_BYTES)
        return complete ? (struct dsc_sound_header){ .kind = DSC_SOUND_UNMARKED }
                        : undecided(MARK_BYTES);

    if ((marked(bytes, "RIFF") || marked(bytes, "RF64") || marked(bytes, "BW64")) &&
        marked(bytes + 8, "WAVE")) {
        const struct dsc_sound_header header = sniff_wav(bytes, count);
        if (header.kind == DSC_SOUND_UNDECIDED && complete)
            return broken("it ends inside its WAV header");
        return header;
    }
    for (size_t i = 0; i < DSC_COUNT(coded); i++)
        if (marked(bytes, coded[i]))
            return (struct dsc_sound_header){ .kind = DSC_SOUND_CODED };
    return sniff_mpeg(bytes, count, complete, expect_raw ? 0 : MPEG_FRAME_MAX);
}

uint64_t dsc_wav_metadata_bytes(const uint8_t head[DSC_WAV_CHUNK_HEAD_BYTES])
{
    static const char *const names[] = { "LIST", "id3 ", "ID3 ", "JUNK", "PEAK", "bext",
                                         "cue ", "smpl", "iXML", "auxi", "_PMX", "fact" };
    for (size_t i = 0; i < DSC_COUNT(names); i++)
        if (marked(head, names[i]))
            return chunk_bytes(head);
    return 0;
}
