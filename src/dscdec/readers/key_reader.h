/* dscdec's own JSON and CSV. The symbols are the record, and the keys of the call are worked out
 * again from them. Only a call that came from a form without symbols is read from its keys. */
#ifndef DSCDEC_READERS_KEY_READER_H
#define DSCDEC_READERS_KEY_READER_H

#include "dscdec/readers/log_reader.h"

/* `object` is a whole one, as host/records.h finds them. */
bool read_json(struct reader *reader, char *object);

bool read_csv(struct reader *reader, char *line);
void release_csv(struct reader *reader, enum release which);

#endif
