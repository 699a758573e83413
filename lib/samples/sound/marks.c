#include "samples/sound/marks.h"

#include "base/count.h"
#include "samples/bytes.h"
#include "samples/sound/mpeg_frame.h"

#include <inttypes.h>

enum {
    FRAME_RUN = 4, /* one sync word is also an ordinary raw sample; four in step are not */
    FRAME_HEAD_BYTES = 6,
    ID3V1_BYTES = 128,
    ID3V2_HEAD_BYTES = 10,
    APE_HEAD_BYTES = 32,
    TS_PACKET_BYTES = 188,
    RESUME_WITHIN_BYTES = 1024,
    TRAILER_MAX_BYTES = 1 << 18, /* unknown tags may follow the sound, but seldom this much */
};

/* In a signature, `?` stands for any byte. */
#define SIGNATURE(bytes, kind, name)                                                               \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, DSC_MARK_##kind, name                                            \
    }

static const struct {
    const char *bytes;
    size_t count;
    enum dsc_mark_kind kind;
    const char *name;
} SIGNATURES[] = {
    SIGNATURE("RIFF????WAVE", WAV, "WAV"),
    SIGNATURE("RF64????WAVE", WAV, "RF64"),
    SIGNATURE("BW64????WAVE", WAV, "BW64"),
    SIGNATURE("OggS\0", OGG, "Ogg"),
    SIGNATURE("fLaC?\0\0\x22", FLAC, "FLAC"),
    SIGNATURE("RIFX????WAVE", SNDFILE, "big-endian WAV"),
    SIGNATURE("FORM????AIF", SNDFILE, "AIFF"),
    SIGNATURE("FORM????8SVX", SNDFILE, "IFF"),
    SIGNATURE("FORM????16SV", SNDFILE, "IFF"),
    SIGNATURE(".snd\0\0", SNDFILE, "AU"),
    SIGNATURE("caff\0\1", SNDFILE, "CAF"),
    SIGNATURE("riff\x2e\x91\xcf\x11", SNDFILE, "Wave64"),
    SIGNATURE("NIST_1A", SNDFILE, "NIST"),
    SIGNATURE("Creative Voi", SNDFILE, "VOC"),
    SIGNATURE("\0\0??ftypM4A", FOREIGN, "M4A (MP4)"),
    SIGNATURE("\0\0??ftyp3g", FOREIGN, "3GP (MP4)"),
    SIGNATURE("\0\0??ftyp", FOREIGN, "MP4"),
    SIGNATURE("\0\0??styp", FOREIGN, "MP4"),
    SIGNATURE("\0???moov", FOREIGN, "QuickTime"),
    SIGNATURE("\0\0\0\bwide", FOREIGN, "QuickTime"),
    SIGNATURE("\x1a\x45\xdf\xa3", FOREIGN, "WebM or Matroska"),
    SIGNATURE("\x30\x26\xb2\x75\x8e\x66\xcf\x11", FOREIGN, "WMA (ASF)"),
    SIGNATURE("RIFF????AVI ", FOREIGN, "AVI"),
    SIGNATURE("nut/multimed", FOREIGN, "NUT"),
    SIGNATURE("#!AMR", FOREIGN, "AMR"),
    SIGNATURE("FLV\1?\0\0\0", FOREIGN, "FLV"),
    SIGNATURE("wvpk???\0?\4", FOREIGN, "WavPack"),
    SIGNATURE("MAC ?\x0f", FOREIGN, "Monkey's Audio"),
    SIGNATURE("TTA1?\0", FOREIGN, "TTA"),
    SIGNATURE(".RMF\0\0", FOREIGN, "RealMedia"),
    SIGNATURE("\0\0\1\xba\x44", FOREIGN, "MPEG-PS"),
    SIGNATURE("\0\0\1\xba\x21", FOREIGN, "MPEG-PS"),
    SIGNATURE("\x1f\x8b\x08??????\3", PACKED, "gzip"),
    SIGNATURE("\xfd"
              "7zXZ\0",
              PACKED, "xz"),
    SIGNATURE("\x28\xb5\x2f\xfd", PACKED, "zstd"),
    SIGNATURE("BZh?1AY&SY", PACKED, "bzip2"),
    SIGNATURE("PK\3\4?\0", PACKED, "zip"),
};

/* Its length is written in seven bits a byte. */
static uint64_t id3v2_bytes(const uint8_t *head, size_t count)
{
    enum { HAS_FOOTER = 0x10 };
    if (count < ID3V2_HEAD_BYTES || !dsc_marked(head, "ID3") || head[3] < 2 || head[3] > 4 ||
        head[4] != 0 || (head[6] | head[7] | head[8] | head[9]) >= 0x80)
        return 0;
    uint64_t size = 0;
    for (int i = 6; i < ID3V2_HEAD_BYTES; i++)
        size = size << 7 | head[i];
    return size + ((head[5] & HAS_FOOTER) != 0 ? 2 * ID3V2_HEAD_BYTES : ID3V2_HEAD_BYTES);
}

struct dsc_mark dsc_signature_in(const uint8_t *bytes, size_t count)
{
    for (size_t row = 0; row < DSC_COUNT(SIGNATURES); row++) {
        const char *signature = SIGNATURES[row].bytes;
        size_t same = 0;
        while (same < SIGNATURES[row].count && same < count &&
               (signature[same] == '?' || (uint8_t)signature[same] == bytes[same]))
            same++;
        if (same == SIGNATURES[row].count)
            return (struct dsc_mark){ .kind = SIGNATURES[row].kind, .name = SIGNATURES[row].name };
    }
    const uint64_t tag_bytes = id3v2_bytes(bytes, count);
    return (struct dsc_mark){ tag_bytes > 0 ? DSC_MARK_TAG : DSC_MARK_NONE, "ID3", tag_bytes };
}

static size_t mpeg_bytes(const uint8_t *head)
{
    return dsc_mpeg_frame(head).bytes;
}

/* ISO 13818-7, 6.2. */
static size_t adts_bytes(const uint8_t *head)
{
    const size_t size = dsc_big_endian(head + 3, 3) >> 5 & 0x1FFF;
    const bool valid = head[0] == 0xFF && (head[1] & 0xF6) == 0xF0 && (head[2] >> 2 & 15) < 12;
    return valid && size > FRAME_HEAD_BYTES ? size : 0;
}

/* ATSC A/52, table 5.18 and, for the enhanced kind, E2.3.1.3. */
static size_t ac3_bytes(const uint8_t *head)
{
    static const size_t kbit_s[] = { 32,  40,  48,  56,  64,  80,  96,  112, 128, 160,
                                     192, 224, 256, 320, 384, 448, 512, 576, 640 };
    static const size_t rates_hz[] = { 48000, 44100, 32000 };
    const unsigned rate = head[4] >> 6, code = head[4] & 63U;
    if (head[0] != 0x0B || head[1] != 0x77)
        return 0;
    if (head[5] >> 3 == 16)
        return 2 * ((size_t)(dsc_big_endian(head + 2, 2) & 0x7FF) + 1);
    if (rate == 3 || code / 2 >= DSC_COUNT(kbit_s))
        return 0;
    return 2 * (kbit_s[code / 2] * 96000 / rates_hz[rate] + (rate == 1 ? code % 2 : 0));
}

static bool frames_run(struct dsc_byte_stream *stream, size_t offset,
                       size_t (*frame_bytes)(const uint8_t *head))
{
    size_t at = offset;
    for (int frames = 0; frames < FRAME_RUN; frames++) {
        const uint8_t *bytes;
        if (dsc_stream_peek(stream, at + FRAME_HEAD_BYTES, &bytes) < at + FRAME_HEAD_BYTES ||
            bytes[at + 1] != bytes[offset + 1] || frame_bytes(bytes + at) == 0)
            return false;
        at += frame_bytes(bytes + at);
    }
    return true;
}

/* A transport stream begins with a table, whose packet identifier is low (ISO 13818-1, 2.4.3). */
static bool transport_stream(struct dsc_byte_stream *stream, size_t offset)
{
    for (size_t packet = 0; packet < FRAME_RUN; packet++) {
        const size_t at = offset + packet * TS_PACKET_BYTES;
        const uint8_t *bytes;
        if (dsc_stream_peek(stream, at + 4, &bytes) < at + 4 || bytes[at] != 0x47 ||
            bytes[offset + 1] != 0x40 || bytes[offset + 2] >= 0x20 || bytes[offset + 3] >> 4 != 1)
            return false;
    }
    return true;
}

struct dsc_mark dsc_mark_at(struct dsc_byte_stream *stream, size_t offset)
{
    const uint8_t *bytes;
    const size_t count = dsc_stream_peek(stream, offset + APE_HEAD_BYTES, &bytes);
    if (count <= offset)
        return (struct dsc_mark){ .kind = DSC_MARK_NONE };
    const uint8_t *head = bytes + offset;
    const struct dsc_mark mark = dsc_signature_in(head, count - offset);
    if (mark.kind != DSC_MARK_NONE)
        return mark;
    if (count >= offset + APE_HEAD_BYTES && dsc_marked(head, "APETAGEX")) {
        const bool is_header = (head[23] & 0x20) != 0;
        const uint64_t rest = is_header ? dsc_little_endian(head + 12, 4) : 0;
        return (struct dsc_mark){ DSC_MARK_TAG, "APE", APE_HEAD_BYTES + rest };
    }
    if (frames_run(stream, offset, mpeg_bytes))
        return (struct dsc_mark){ .kind = DSC_MARK_MPEG, .name = "MP3" };
    const char *name = frames_run(stream, offset, adts_bytes)  ? "AAC"
                       : frames_run(stream, offset, ac3_bytes) ? "AC-3"
                       : transport_stream(stream, offset)      ? "MPEG-TS"
                                                               : NULL;
    return (struct dsc_mark){ .kind = name != NULL ? DSC_MARK_FOREIGN : DSC_MARK_NONE,
                              .name = name };
}

static void report_junk(struct dsc_medium *medium, uint64_t junk_bytes, bool at_end)
{
    if (at_end && junk_bytes > TRAILER_MAX_BYTES)
        dsc_medium_report(medium, DSC_EXIT_REFUSED,
                          "not read to its end: %" PRIu64 " bytes follow the sound at %.1f s",
                          junk_bytes, medium->heard_s);
    else
        dsc_medium_report(medium, DSC_EXIT_OK,
                          "passed over %" PRIu64 " bytes that are not sound, "
                          "near %.1f s",
                          junk_bytes, medium->heard_s);
}

struct dsc_mark dsc_pass_gap(struct dsc_medium *medium, struct dsc_gap gap)
{
    struct dsc_byte_stream *stream = &medium->stream;
    const int64_t start = stream->position + (int64_t)gap.known_bytes;
    struct dsc_mark mark = { .kind = DSC_MARK_NONE };
    uint64_t junk_bytes = 0;
    bool only_zeros = true;
    const uint8_t *bytes;
    while (dsc_stream_peek(stream, 1, &bytes) > 0) {
        mark = dsc_mark_at(stream, 0);
        const size_t count = dsc_stream_peek(stream, 4, &bytes);
        const bool inside = stream->position >= start;
        if (mark.kind == DSC_MARK_NONE && inside && count >= 4) {
            if (gap.resumes != NULL && junk_bytes <= RESUME_WITHIN_BYTES &&
                gap.resumes(gap.context, bytes))
                mark = (struct dsc_mark){ .kind = DSC_MARK_MPEG, .name = "MP3" };
            else if (junk_bytes == 0 && dsc_marked(bytes, "TAG"))
                mark = (struct dsc_mark){ DSC_MARK_TAG, "ID3", ID3V1_BYTES };
        }
        /* Junk holds the short marks of foreign formats by chance. */
        if (mark.kind >= DSC_MARK_FOREIGN && (!inside || junk_bytes > DSC_MPEG_FRAME_MAX))
            mark.kind = DSC_MARK_NONE;
        if (mark.kind > DSC_MARK_TAG)
            break;
        if (mark.kind == DSC_MARK_NONE && inside) {
            junk_bytes++;
            only_zeros = only_zeros && bytes[0] == 0;
        }
        stream->position += mark.kind == DSC_MARK_TAG ? (int64_t)mark.tag_bytes : 1;
        mark.kind = DSC_MARK_NONE;
    }
    const bool at_end = mark.kind == DSC_MARK_NONE;
    const bool harmless = only_zeros
                              ? !at_end || junk_bytes <= TRAILER_MAX_BYTES
                              : (at_end || gap.may_hold_frame) && junk_bytes <= DSC_MPEG_FRAME_MAX;
    if (!harmless)
        report_junk(medium, junk_bytes, at_end);
    return mark;
}
