#include "dscenc/vectors.h"

#include "dscenc/random_call.h"
#include "dscenc/send.h"
#include "text/vocabulary.h"

struct deck {
    size_t count;
    enum dsc_type types[DSC_TYPE_COUNT];
};

/* Unless the band is chosen, any on which this equipment sends the type. */
static size_t bands_for(const struct enc_options *options, const struct enc_wishes *wishes,
                        enum dsc_type type, enum dsc_band bands[2])
{
    size_t count = 0;
    for (enum dsc_band band = DSC_BAND_HF; band <= DSC_BAND_VHF; band++)
        if ((!options->band || band == options->band) && enc_rows_for(type, band, wishes).count > 0)
            bands[count++] = band;
    return count;
}

static void take_address(const char *typed, struct enc_wishes *wishes)
{
    struct dsc_buffer problem = { 0 };
    uint32_t mmsi = 0;
    if (!wishes->receiver)
        dsc_usage_error("with --random, to= needs --receiver");
    if (!dsc_mmsi_read(typed, &mmsi, &problem))
        dsc_usage_error("to: '%s': %s", typed, dsc_buffer_text(&problem));
    *(dsc_mmsi_kind(mmsi) == DSC_KIND_GROUP ? &wishes->group : &wishes->station) = dsc_mmsi(mmsi);
}

/* The operands are types, and the receiver's addresses. */
static struct deck read_operands(const struct enc_options *options, struct enc_wishes *wishes)
{
    bool named[DSC_TYPE_COUNT] = { false };
    bool any_named = false;
    for (size_t i = 0; i < options->word_count; i++) {
        const char *word = options->words[i];
        struct dsc_buffer problem = { 0 };
        enum dsc_type type = DSC_TYPE_UNKNOWN;
        if (strncasecmp(word, "to=", strlen("to=")) == 0)
            take_address(word + strlen("to="), wishes);
        else if (dsc_type_read(word, &type, &problem))
            named[type] = any_named = true;
        else
            dsc_usage_error("%s", dsc_buffer_text(&problem));
    }
    struct deck deck = { 0 };
    for (enum dsc_type type = 0; type < DSC_TYPE_COUNT; type++) {
        enum dsc_band bands[2];
        bool possible = bands_for(options, wishes, type, bands) > 0 &&
                        (!options->attempt || type == DSC_TYPE_DISTRESS);
        if (named[type] && !possible)
            dsc_usage_error("there is no valid %s call with these options",
                            dsc_type_info(type)->name);
        if (possible && (named[type] || !any_named))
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
    struct enc_wishes wishes = { .edition = options->edition,
                                 .sender = options->equipment,
                                 .receiver = options->receiver };
    struct deck deck = read_operands(options, &wishes);
    size_t left = 0;
    for (int64_t i = 0; i < options->random_count; i++) {
        if (left == 0)
            left = deck.count;
        size_t drawn = dsc_random_below(&random, (uint32_t)left--);
        enum dsc_type type = deck.types[drawn];
        deck.types[drawn] = deck.types[left];
        deck.types[left] = type;

        enum dsc_band bands[2] = { 0 };
        size_t band = dsc_random_below(&random, (uint32_t)bands_for(options, &wishes, type, bands));
        struct dsc_description description = {
            .call = enc_random_call(&random, type, bands[band], &wishes),
        };
        enc_send(encoder, &description);
    }
}
