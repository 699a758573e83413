/* All that is found out about one transmission's path, for the path detector. */
#ifndef DSCDEMOD_ESTIMATE_PATH_ESTIMATE_H
#define DSCDEMOD_ESTIMATE_PATH_ESTIMATE_H

#include "dscdemod/receiver/estimate/path_model.h"

/* A `repeated_share` over this is more than noise gives. */
#define LEAST_REPEATED_SHARE 0.2F

enum { KNOWN_GROUPS_MAX = (READ_CHARACTERS + LANES - 1) / LANES };

/* The known characters, eight to a group. The last group's spare lanes are empty. */
struct known_characters {
    size_t count;
    size_t places[KNOWN_GROUPS_MAX * LANES];
    dsc_symbol symbols[KNOWN_GROUPS_MAX * LANES];
    struct character_lanes samples[KNOWN_GROUPS_MAX];
};

struct path_fit {
    struct doppler_terms terms;
    struct known_characters known; /* working space */

    uint64_t effort; /* a measure of the time that the fit has taken */

    struct path path;
    struct track track; /* on which the rays lie evenly about no delay */
    struct path_model model;
    float complex samples[READ_CHARACTERS][CHARACTER_SAMPLES];
    struct gain_prior priors[READ_CHARACTERS];

    /* From 0 to 1: how much of what the path leaves unexplained is the same in both copies of a
     * symbol. Noise gives 0, give or take 0.05. */
    float repeated_share;
};

#endif
