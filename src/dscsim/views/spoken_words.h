/* What is said on the air, word for word. After a DSC call the forms follow M.541 Annex 3, with
 * today's procedure words; on 2182 kHz before DSC, they are those of Göteborg. */
#ifndef DSCSIM_VIEWS_SPOKEN_WORDS_H
#define DSCSIM_VIEWS_SPOKEN_WORDS_H

#include "base/buffer.h"
#include "dscsim/engine/event.h"

/* Each phrase is a line. Names are the user's text, with any control character made harmless. */
void put_spoken_words(struct dsc_buffer *out, const struct sim_settings *settings, uint32_t speaker,
                      const struct signal *signal, int64_t t_ms);

#endif
