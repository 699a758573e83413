/* A radio's NMEA output: each DSC sentence, joined with the DSE sentences that follow it. */
#ifndef DSCDEC_READERS_NMEA_READER_H
#define DSCDEC_READERS_NMEA_READER_H

#include "dscdec/readers/log_reader.h"

/* Takes any line of NMEA, and passes over the sentences that are not about DSC. */
bool read_nmea(struct reader *reader, char *line);
void release_nmea(struct reader *reader, enum release which);

#endif
