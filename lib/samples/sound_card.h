/* Sound cards: the one file that knows PortAudio. Failures are reported here. */
#ifndef DSC_SAMPLES_SOUND_CARD_H
#define DSC_SAMPLES_SOUND_CARD_H

#include "samples/pcm.h"

#include <stdbool.h>

enum dsc_card_use { DSC_CARD_CAPTURE, DSC_CARD_PLAYBACK };

struct dsc_card;

/* One name a line, on standard output. */
void dsc_cards_list(enum dsc_card_use use);

/* `name` is a card's name or a part of just one. Zeros in `format` are filled in. Exits on
 * failure, and in a build without PortAudio. */
struct dsc_card *dsc_card_create(const char *name, enum dsc_card_use use,
                                 struct dsc_sound_format *format);

/* Plays what is still queued first. */
void dsc_card_destroy(struct dsc_card *card);

const char *dsc_card_name(const struct dsc_card *card);

/* Waits for at least one frame. Returns 0 on a stop signal, or if the card is lost. One that is
 * silent for `timeout_ms` is lost; 0 stands for a few seconds. */
size_t dsc_card_read(struct dsc_card *card, float *samples, size_t frames, int64_t timeout_ms);

/* Waits for room. False if the card is lost. */
bool dsc_card_write(struct dsc_card *card, const int16_t *samples, size_t count);

/* Of the frames written so far. The card is playing one that lies between the two. */
struct dsc_card_progress {
    uint64_t surely_played;
    uint64_t perhaps_played;
};

struct dsc_card_progress dsc_card_progress(const struct dsc_card *card);

#endif
