#include "samples/sound/mpeg_frame.h"

#include "samples/bytes.h"

enum { MPEG_1_RATE_MIN_HZ = 32000 };

struct dsc_mpeg_frame dsc_mpeg_frame(const uint8_t head[DSC_MPEG_HEAD_BYTES])
{
    enum { VERSION_RESERVED = 1, VERSION_2 = 2, VERSION_1 = 3, LAYER_3 = 1, LAYER_2 = 2, MONO = 3 };
    static const unsigned rates_hz[4] = { 44100, 48000, 32000, 0 };
    static const size_t kbit_s[3][16] = {
        { 0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0 },
        [LAYER_3] = { 0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0 },
        [LAYER_2] = { 0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0 },
    };
    const struct dsc_mpeg_frame none = { 0 };
    const unsigned version = head[1] >> 3 & 3U;
    const unsigned layer = head[1] >> 1 & 3U;
    if (head[0] != 0xFF || head[1] < 0xE0 || version == VERSION_RESERVED ||
        (layer != LAYER_2 && layer != LAYER_3))
        return none;

    const unsigned slower = version == VERSION_1 ? 1 : version == VERSION_2 ? 2 : 4;
    const unsigned rate_hz = rates_hz[head[2] >> 2 & 3] / slower;
    const size_t bit_s = 1000 * kbit_s[version == VERSION_1 ? layer : 0][head[2] >> 4];
    const size_t samples = layer == LAYER_3 && version != VERSION_1 ? 576 : 1152;
    if (rate_hz == 0 || bit_s == 0)
        return none;
    return (struct dsc_mpeg_frame){ .bytes = samples / 8 * bit_s / rate_hz + (head[2] >> 1 & 1U),
                                    .layer = layer == LAYER_3 ? 3 : 2,
                                    .rate_hz = rate_hz,
                                    .mono = head[3] >> 6 == MONO };
}

bool dsc_mpeg_info_frame(const uint8_t *bytes, struct dsc_mpeg_frame frame, uint64_t *frames)
{
    const size_t side_info_bytes =
        frame.rate_hz >= MPEG_1_RATE_MIN_HZ ? (frame.mono ? 17 : 32) : (frame.mono ? 9 : 17);
    const size_t at = DSC_MPEG_HEAD_BYTES + side_info_bytes;
    if (frame.layer != 3 || at + 12 > frame.bytes ||
        !(dsc_marked(bytes + at, "Xing") || dsc_marked(bytes + at, "Info")))
        return false;
    *frames = (bytes[at + 7] & 1) != 0 ? dsc_big_endian(bytes + at + 8, 4) : 0;
    return true;
}
