#include "dscenc/vectors.h"

#include "dscenc/random_call.h"
#include "dscenc/send.h"
#include "text/vocabulary.h"

struct deck {
    size_t count;
    enum dsc_type types[DSC_TYPE_COUNT];
};

/* Unless the band is chosen, any on which this equipment sends the type. */
static size_t bands_for(const struct enc_options *options, enum dsc_type type,
                        enum dsc_band bands[2])
{
    size_t count = 0;
    for (enum dsc_band band = DSC_BAND_HF; band <= DSC_BAND_VHF; band++)
        if ((!options->band || band == options->band) &&
            enc_rows_for(type, band, options->equipment).count > 0)
            bands[count++] = band;
    return count;
}

static struct deck choose_types(const struct enc_options *options)
{
    bool named[DSC_TYPE_COUNT] = { false };
    for (size_t i = 0; i < options->word_count; i++) {
        struct dsc_buffer problem = { 0 };
        enum dsc_type type = DSC_TYPE_UNKNOWN;
        if (!dsc_type_read(options->words[i], &type, &problem))
            dsc_usage_error("%s", dsc_buffer_text(&problem));
        named[type] = true;
    }
    struct deck deck = { 0 };
    for (enum dsc_type type = 0; type < DSC_TYPE_COUNT; type++) {
        enum dsc_band bands[2];
        bool possible =
            bands_for(options, type, bands) > 0 && (!options->attempt || type == DSC_TYPE_DISTRESS);
        if (named[type] && !possible)
            dsc_usage_error("there is no valid %s call with these options",
                            dsc_type_info(type)->name);
        if (possible && (named[type] || options->word_count == 0))
            deck.types[deck.count++] = type;
    }
    if (deck.count == 0)
        dsc_usage_error("there is no valid call with these options");
    return deck;
}

void enc_send_random(struct encoder *encoder)
{
    const struct enc_options *options = encoder->options;
    struct dsc_random random = { options->seed };
    struct deck deck = choose_types(options);
    size_t left = 0;
    for (int64_t i = 0; i < options->random_count; i++) {
        if (left == 0)
            left = deck.count;
        size_t drawn = dsc_random_below(&random, (uint32_t)left--);
        enum dsc_type type = deck.types[drawn];
        deck.types[drawn] = deck.types[left];
        deck.types[left] = type;

        enum dsc_band bands[2] = { 0 };
        size_t band = dsc_random_below(&random, (uint32_t)bands_for(options, type, bands));
        struct dsc_description description = {
            .call = enc_random_call(&random, type, bands[band], options->equipment),
        };
        enc_send(encoder, &description);
    }
}
