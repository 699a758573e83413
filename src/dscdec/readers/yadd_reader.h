/* YaDD's feed line, and its log line, which has the time first and says more of each station:
 *
 *     [name];8414.5;SEL;002320001;SAF;232012345;TEST;NOINF;--;--;REQ;ECC 127 OK
 *     2026-03-02 07:00:32;[name];2187.5;SEL;SHIP,232012345;RTN;COAST,002320001,G,Shetland;...
 */
#ifndef DSCDEC_READERS_YADD_READER_H
#define DSCDEC_READERS_YADD_READER_H

#include "dscdec/readers/log_reader.h"

bool read_yadd(struct reader *reader, char *line);

#endif
