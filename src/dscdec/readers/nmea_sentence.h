/* NMEA 0183 as text: tag blocks, checksums and fields, and what those of DSC and DSE mean. */
#ifndef DSCDEC_READERS_NMEA_SENTENCE_H
#define DSCDEC_READERS_NMEA_SENTENCE_H

#include "dscdec/readers/partial_call.h"

enum { NMEA_FIELDS_MAX = 32, NMEA_SOURCE_SIZE = 128 };

/* What comes before a sentence. */
struct nmea_tags {
    bool has_time;
    int64_t time_ms;
    char source[NMEA_SOURCE_SIZE];
};

/* Field 0 is the talker and the name. Those past the last are empty. */
struct nmea_sentence {
    bool checked; /* it had a checksum */
    size_t count;
    const char *at[NMEA_FIELDS_MAX];
};

unsigned nmea_checksum(const char *text, size_t length);

/* The `$` or `!` that opens the next sentence, or NULL. */
char *nmea_find_sentence(char *text);

/* Whether `text`, which follows a `$`, has what is left of a DSC or DSE sentence that will not be
 * read as one: its name was hit, or it lost its start and ran into this sentence. */
bool nmea_hides_call(const char *text);

/* Whether a DSC or DSE sentence that has lost its `$` is in this text. */
bool nmea_holds_remains(const char *text);

/* Reads tag blocks, or a logger's time stamp. A block with a bad checksum is left out. */
bool nmea_read_tags(char *text, struct nmea_tags *tags, struct dsc_buffer *problem);

/* Cuts up what follows the `$`, in place. */
bool nmea_split(char *text, struct nmea_sentence *sentence, struct dsc_buffer *problem);

/* If only a field had to be left out, this succeeds and `problem` says so. */
bool nmea_read_dsc(const struct nmea_sentence *sentence, struct partial_call *call,
                   struct dsc_buffer *problem);
bool nmea_announces_dse(const struct nmea_sentence *dsc);

/* Whether a sentence with no checksum ends at an empty acknowledgement field. Some radios write it
 * so, but so does a crash just before the letter that tells a call from its answer. */
bool nmea_may_be_cut_short(const struct nmea_sentence *dsc);

/* Gives the station as the sender, and the items as the expansion. `last` tells whether no more
 * sentences of this expansion are to come. */
bool nmea_read_dse(const struct nmea_sentence *sentence, struct partial_call *part, bool *last,
                   struct dsc_buffer *problem);

#endif
