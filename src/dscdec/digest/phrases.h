/* The digest's facts in plain words, which the summary prints and the page marks up. */
#ifndef DSCDEC_DIGEST_PHRASES_H
#define DSCDEC_DIGEST_PHRASES_H

#include "dscdec/digest/digest.h"

/* `3 calls`, `1 call`. */
void phrase_count(struct dsc_buffer *out, uint64_t count, const char *noun);

/* `2026-07-12 14:05`, `+00:01:02` into a recording, or nothing. The date is left out when it is
 * that of `after`, which may be NULL. */
void phrase_when(struct dsc_buffer *out, const struct dsc_heard *heard,
                 const struct dsc_heard *after);

/* `2026-07-12 14:05 to 16:20`; one time when the two would read the same. */
void phrase_first_to_last(struct dsc_buffer *out, const struct dsc_count *count);
void phrase_stretch(struct dsc_buffer *out, struct stretch stretch);
void phrase_moment(struct dsc_buffer *out, int64_t utc_ms);

/* `2 d 3 h`, `3 h 20 min`, `45 s`. */
void phrase_duration(struct dsc_buffer *out, int64_t ms);

void phrase_channel(struct dsc_buffer *out, int32_t channel);
void phrase_position(struct dsc_buffer *out, const struct dsc_position *position);
void phrase_range(struct dsc_buffer *out, double range_nm, double bearing_deg);

/* For a key of `types`. */
const char *type_words(uint64_t key);

/* What a station's key stands for. Each string may be NULL. */
struct station_facts {
    char id[DSC_ATIS_DIGITS + 1];
    const char *name, *kind, *kind_words;
    const struct dsc_country *country;
};

struct station_facts station_facts(const struct digest *digest, uint64_t key);
void phrase_station(struct dsc_buffer *out, const struct digest *digest, uint64_t key);

/* `256 calls from 93 stations; 14 damaged.` */
void phrase_totals(struct dsc_buffer *out, const struct digest *digest);

/* With where in the watch it lies, if at either end. */
void phrase_silence(struct dsc_buffer *out, const struct digest *digest);

/* `3 cases, 1 with no answer heard, 1 more still open`, or `none`. */
void phrase_case_totals(struct dsc_buffer *out, const struct digest *digest);

/* `Radiotelephone alarm signal, 2 times, the last 2026-07-12 03:00`; only if any was heard. */
void phrase_alarm_signals(struct dsc_buffer *out, const struct digest *digest);

/* A case, part by part. */
void phrase_natures(struct dsc_buffer *out, const struct dsc_case *distress);
void phrase_casualty(struct dsc_buffer *out, const struct digest *digest,
                     const struct dsc_case *distress);
const char *outcome_words(const struct dsc_case *distress);
const char *outcome_name(const struct dsc_case *distress);
void phrase_whereabouts(struct dsc_buffer *out, const struct digest *digest,
                        const struct dsc_case *distress);
void phrase_particulars(struct dsc_buffer *out, const struct dsc_case *distress); /* or none */
void phrase_hearing(struct dsc_buffer *out, const struct dsc_case *distress);
void phrase_event(struct dsc_buffer *out, const struct digest *digest,
                  const struct dsc_case_event *event);

/* A notice: `urgency`; who sent it; and how many calls, with what the last one said. */
const char *notice_name(const struct notice *notice);
void phrase_notice_sender(struct dsc_buffer *out, const struct digest *digest,
                          const struct notice *notice);
void phrase_notice_calls(struct dsc_buffer *out, const struct digest *digest,
                         const struct notice *notice);

#endif
