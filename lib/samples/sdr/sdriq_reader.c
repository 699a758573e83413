#include "samples/sdr/sdriq_reader.h"

#include "base/problem.h"
#include "samples/bytes.h"
#include "samples/raw_reader.h"

enum { RATE_AT = 0, DIAL_AT = 4, TIME_AT = 12, BITS_AT = 20, CRC_AT = 28, HEADER_BYTES = 32 };

/* Until August 2021 the time was in seconds. As milliseconds, this is in 1973. */
static const uint64_t SECONDS_MAX = 100000000000;

/* zlib's. */
static uint32_t crc32(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

bool dsc_is_sdriq(struct dsc_byte_stream *stream)
{
    const uint8_t *header;
    return dsc_stream_peek(stream, HEADER_BYTES, &header) >= HEADER_BYTES &&
           crc32(header, CRC_AT) == dsc_little_endian(header + CRC_AT, 4);
}

struct dsc_part *dsc_sdriq_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    const struct dsc_source_request *request = &medium->request;
    const uint8_t *header;
    if (!dsc_is_sdriq(&medium->stream)) {
        dsc_problem_append(problem,
                           "its SDRangel header fails its checksum; --format cs16 with --rate "
                           "and --dial reads 16-bit samples without it");
        return NULL;
    }
    dsc_stream_peek(&medium->stream, HEADER_BYTES, &header);
    const unsigned bits = (unsigned)dsc_little_endian(header + BITS_AT, 4);
    if (bits != 16 && bits != 24) {
        dsc_problem_append(problem, "its SDRangel header says %u bits a sample, not 16 or 24",
                           bits);
        return NULL;
    }
    const uint64_t time = dsc_little_endian(header + TIME_AT, 8);
    const uint64_t time_ms = time < SECONDS_MAX ? 1000 * time : time;
    const bool has_time = time_ms > 0 && time_ms < 1000 * SECONDS_MAX;
    const struct dsc_sample_facts facts = {
        .rate_hz = (double)dsc_little_endian(header + RATE_AT, 4),
        .channels = 2,
        .iq = true,
        .has_dial = dsc_little_endian(header + DIAL_AT, 8) > 0,
        .dial_hz = (double)dsc_little_endian(header + DIAL_AT, 8),
        .has_time = has_time,
        .time_ms = has_time ? (int64_t)time_ms : 0,
    };
    medium->stream.position += HEADER_BYTES;
    const enum dsc_pcm_encoding stated = bits == 16 ? DSC_PCM_S16 : DSC_PCM_S24_IN_32;
    return dsc_raw_reader_create(medium, request->has_format ? request->format.encoding : stated,
                                 facts);
}
