/* Makes one call of a strong call and its ghosts. An SDR whose I and Q are not quite alike shows
 * each signal again, some 30 to 60 dB down, at the same distance on the other side of its dial;
 * a strong VHF call spills into the channels beside its own; and a call on the border of two
 * channels is heard in both. An SDR that clips makes copies all over its span. */
#ifndef DSCDEMOD_TUNER_IMAGES_H
#define DSCDEMOD_TUNER_IMAGES_H

#include "dscdemod/tuner/channel_plan.h"

enum { IMAGES_REMEMBERED = 128 };

/* Set the first three members, and zero the rest. */
struct image_filter {
    const struct channel_plan *plan;
    void (*release)(void *context, const struct heard_call *call);
    void *context;

    double clipped_until_s; /* the end of the last tick in which the SDR clipped */
    uint64_t count;         /* ever */
    struct image_entry {
        struct heard_call call;
        double hz;
        double due_s;
        bool waiting;
    } entries[IMAGES_REMEMBERED];
};

/* `hz` is where the signal was measured, and `now_s` how much the receivers have heard. */
void image_filter_offer(struct image_filter *filter, const struct heard_call *call, double hz,
                        double now_s);

/* Releases the calls that have waited long enough for a stronger copy. */
void image_filter_advance(struct image_filter *filter, double now_s);

/* Releases them all. */
void image_filter_flush(struct image_filter *filter);

#endif
