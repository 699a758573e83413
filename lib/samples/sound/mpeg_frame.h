/* The head of a frame of MPEG audio, layer II or III (ISO 11172-3 and 13818-3). */
#ifndef DSC_SAMPLES_SOUND_MPEG_FRAME_H
#define DSC_SAMPLES_SOUND_MPEG_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DSC_MPEG_HEAD_BYTES = 4, DSC_MPEG_FRAME_MAX = 2881 };

struct dsc_mpeg_frame {
    size_t bytes; /* 0 if it is no frame */
    unsigned layer;
    unsigned rate_hz;
    bool mono;
};

struct dsc_mpeg_frame dsc_mpeg_frame(const uint8_t head[DSC_MPEG_HEAD_BYTES]);

/* Whether this whole frame is an encoder's Xing or Info frame, which begins a file. If so,
 * `frames` is how many it says will follow, or 0. */
bool dsc_mpeg_info_frame(const uint8_t *bytes, struct dsc_mpeg_frame frame, uint64_t *frames);

#endif
