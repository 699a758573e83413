/* The map: an SVG picture in Mercator's projection that is whole without its script. */
#ifndef DSCDEC_DIGEST_PAGE_MAP_H
#define DSCDEC_DIGEST_PAGE_MAP_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/markup.h"

struct map;

struct map *map_create(void);
void map_destroy(struct map *map);

/* Takes the call's area, and its position if that is its sender's. The cases bring their own. */
void map_add(struct map *map, const struct decoded_line *decoded, const struct dsc_heard *heard);

/* Says so instead, when there is nothing to show. */
void map_put(struct map *map, struct markup *markup, struct digest *digest);

#endif
