#include "dscsim/frequencies.h"

#include <math.h>
#include <stdlib.h>

enum {
    MF_INTERSHIP_HZ = 2048000,
    HF_SHIP_WORKING_HZ = 8195000, /* channel 801 */
    HF_COAST_WORKING_HZ = 8719000,
    HF_STEP_HZ = 3000,
    CHOICES = 3, /* of working channel, for one call */
};

/* Telex in the 8 MHz band (Radio Regulations, Appendix 17). */
enum {
    TELEX_COAST_HZ = 8417000,
    TELEX_SHIP_HZ = 8377000,
    TELEX_UNPAIRED_HZ = 8396500,
    TELEX_STEP_HZ = 500
};

const struct frequency_list DISTRESS_FREQUENCIES = {
    DSC_DISTRESS_FREQUENCY_COUNT,
    { DSC_DISTRESS_FREQUENCIES_HZ },
};

bool frequency_listed(const struct frequency_list *list, int32_t hz)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->hz[i] == hz)
            return true;
    return false;
}

void frequency_list_add(struct frequency_list *list, int32_t hz)
{
    if (list->count < DSC_COUNT(list->hz) && !frequency_listed(list, hz))
        list->hz[list->count++] = hz;
}

bool frequency_is_calling(int32_t hz)
{
    return hz == DSC_CHANNEL_70_HZ || frequency_listed(&DISTRESS_FREQUENCIES, hz) ||
           dsc_paired_frequency_hz(hz) != hz;
}

int32_t frequency_heard(double khz)
{
    if (!(khz > 0 && khz * 1000 < INT32_MAX - DSC_CALLING_STEP_HZ))
        return 0;
    int32_t nearest_hz = (int32_t)lround(khz * 1000 / DSC_CALLING_STEP_HZ) * DSC_CALLING_STEP_HZ;
    return frequency_is_calling(nearest_hz) ? nearest_hz : (int32_t)lround(khz * 1000);
}

bool is_coast_station(struct dsc_identity station)
{
    return dsc_is_kind(station, DSC_KIND_COAST);
}

bool call_is_routine(const struct dsc_call *call)
{
    return call->category == DSC_CATEGORY_ROUTINE || call->category == DSC_CATEGORY_ACS;
}

static bool between_ships(const struct dsc_call *call)
{
    return !is_coast_station(call->from) && !is_coast_station(call->to);
}

/* The pair in the band of the ship's working frequency (Rep.1161 2.1.2, 2.2.1.1). */
static size_t routine_pair(const struct sim_settings *settings)
{
    int32_t hz = settings->tx_hz != USUAL   ? settings->tx_hz
                 : settings->rx_hz != USUAL ? settings->rx_hz
                                            : HF_SHIP_WORKING_HZ;
    size_t nearest = 0;
    for (size_t i = 1; i < DSC_COUNT(dsc_routine_pairs); i++)
        if (abs(dsc_routine_pairs[i].ship_hz - hz) < abs(dsc_routine_pairs[nearest].ship_hz - hz))
            nearest = i;
    return nearest;
}

int32_t frequency_of_call(const struct sim_settings *settings, const struct dsc_call *call)
{
    if (call->band == DSC_BAND_VHF)
        return DSC_CHANNEL_70_HZ;
    if (settings->calling_hz)
        return settings->calling_hz;
    if (!call_is_routine(call))
        return settings->frequencies.hz[0];
    if (between_ships(call))
        return DSC_MF_CALLING_HZ;
    size_t pair = routine_pair(settings);
    return is_coast_station(call->from) ? dsc_routine_pairs[pair].coast_hz
                                        : dsc_routine_pairs[pair].ship_hz;
}

/* M.541 Annex 2, 1.1. */
int32_t frequency_of_answer(const struct dsc_call *request, int32_t request_hz)
{
    if (request->band == DSC_BAND_VHF)
        return DSC_CHANNEL_70_HZ;
    return between_ships(request) ? request_hz : dsc_paired_frequency_hz(request_hz);
}

/* An acknowledgement repeats the frequencies of its request, so both give those of this station. */
static struct dsc_identity called_station(const struct dsc_call *call)
{
    return call->eos == DSC_EOS_BQ ? call->from : call->to;
}

static int vhf_choice(const struct sim_settings *settings, int choice, bool intership)
{
    static const int PUBLIC[] = { 26, 27, 28 };
    static const int INTERSHIP[] = { 72, 77, 8 };
    const int *pool = intership ? INTERSHIP : PUBLIC;
    int first = settings->channel == USUAL ? pool[0] : settings->channel;
    if (choice == 0)
        return first;
    return pool[choice] == first ? pool[0] : pool[choice];
}

bool call_is_telex(const struct dsc_call *call)
{
    return call->band == DSC_BAND_HF &&
           (call->tc1 == DSC_TC1_FEC || call->tc1 == DSC_TC1_ARQ || call->tc1 == DSC_TC1_DATA);
}

/* The telex frequency that goes with a DSC distress frequency (Radio Regulations, Appendix 15). */
static int32_t telex_distress_hz(int32_t dsc_hz)
{
    static const int32_t TELEX_HZ[DSC_DISTRESS_FREQUENCY_COUNT] = { 2174500, 4177500,  6268000,
                                                                    8376500, 12520000, 16695000 };
    size_t i = 0;
    while (i + 1 < DISTRESS_FREQUENCIES.count && DISTRESS_FREQUENCIES.hz[i] != dsc_hz)
        i++;
    return TELEX_HZ[i];
}

void working_channel_offer(const struct sim_settings *settings, int choice, struct dsc_call *call)
{
    bool intership = between_ships(call);
    if (call->band == DSC_BAND_VHF) {
        call->rx = dsc_vhf_channel(vhf_choice(settings, choice, intership));
        call->tx = (struct dsc_element){ DSC_ELEMENT_NONE, 0 };
        return;
    }

    int32_t ship_rx_hz = intership ? MF_INTERSHIP_HZ : HF_COAST_WORKING_HZ;
    int32_t ship_tx_hz = intership ? MF_INTERSHIP_HZ : HF_SHIP_WORKING_HZ;
    bool is_telex = call_is_telex(call);
    if (is_telex) {
        ship_rx_hz = intership ? TELEX_UNPAIRED_HZ : TELEX_COAST_HZ;
        ship_tx_hz = intership ? TELEX_UNPAIRED_HZ : TELEX_SHIP_HZ;
    }
    if (call->category == DSC_CATEGORY_URGENCY || call->category == DSC_CATEGORY_SAFETY) {
        int32_t dsc_hz = settings->frequencies.hz[0];
        ship_rx_hz = ship_tx_hz =
            is_telex ? telex_distress_hz(dsc_hz) : dsc_voice_frequency_hz(dsc_hz);
    } else if (settings->rx_hz != USUAL || settings->tx_hz != USUAL) {
        ship_rx_hz = settings->rx_hz == USUAL ? settings->tx_hz : settings->rx_hz;
        ship_tx_hz = settings->tx_hz == USUAL ? settings->rx_hz : settings->tx_hz;
    }
    bool to_coast = is_coast_station(called_station(call));
    int32_t offset_hz = choice * (is_telex ? TELEX_STEP_HZ : HF_STEP_HZ);
    call->rx = dsc_frequency_hz((to_coast ? ship_tx_hz : ship_rx_hz) + offset_hz);
    call->tx = dsc_frequency_hz((to_coast ? ship_rx_hz : ship_tx_hz) + offset_hz);
    call->position.known = false; /* they share a field */
}

void working_channel_for_line(struct sim_settings *settings, int line)
{
    static const int CHANNELS[LINES_MAX] = { 26, 27, 28, 25, 24, 23, 86, 85 };
    if (line == 0)
        return;
    settings->channel = CHANNELS[line] == settings->channel ? CHANNELS[0] : CHANNELS[line];

    int32_t rx_hz = settings->rx_hz != USUAL ? settings->rx_hz : settings->tx_hz;
    int32_t tx_hz = settings->tx_hz != USUAL ? settings->tx_hz : settings->rx_hz;
    int32_t offset_hz = line * CHOICES * HF_STEP_HZ;
    settings->rx_hz = (rx_hz == USUAL ? HF_COAST_WORKING_HZ : rx_hz) + offset_hz;
    settings->tx_hz = (tx_hz == USUAL ? HF_SHIP_WORKING_HZ : tx_hz) + offset_hz;
}

bool working_channel_same(const struct dsc_call *a, const struct dsc_call *b)
{
    return a->rx.kind == b->rx.kind && a->rx.value == b->rx.value;
}

bool frequencies_differ(int32_t a_hz, int32_t b_hz)
{
    return a_hz && b_hz && abs(a_hz - b_hz) >= DSC_CALLING_STEP_HZ / 2;
}

int32_t working_channel_hz(const struct dsc_call *call, struct dsc_identity sender)
{
    if (call->rx.kind == DSC_ELEMENT_VHF_CHANNEL)
        return dsc_vhf_channel_hz(call->rx.value, is_coast_station(sender));
    bool from_called = dsc_same_station(sender, called_station(call));
    struct dsc_element element = from_called && call->tx.kind ? call->tx : call->rx;
    return element.kind == DSC_ELEMENT_FREQUENCY ? element.value : 0;
}
