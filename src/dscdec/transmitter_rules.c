#include "dscdec/transmitter_rules.h"

#include "call/band.h"
#include "call/band_plan.h"
#include "link/frame.h"
#include "text/measured.h"

#include <math.h>

#define PPM 1e-6

/* What the standard tolerates. */
#define BAUD_TOLERANCE (30 * PPM)        /* 1.3.1 and 1.3.2 of edition 16 */
#define TONE_TOLERANCE_HZ 10.0           /* 1.3.2 */
#define INDEX 2.0                        /* 1.3.2 */
#define INDEX_TOLERANCE 0.2              /* 1.3.2 */
#define HF_CARRIER_TOLERANCE_HZ 10.0     /* 1.3.3 */
#define VHF_CARRIER_TOLERANCE (10 * PPM) /* Radio Regulations, Appendix 2 */

/* What is allowed on top for the receiver's own clocks. */
#define SOUND_CARD_ERROR (100 * PPM)
#define TUNER_ERROR (1 * PPM)

/* And for the measurement of a clean call: at least four standard deviations. */
#define BAUD_ERROR (40 * PPM)
#define TONE_ERROR_HZ 2.0
#define INDEX_ERROR 0.05
#define DOTS_ERROR 4.0

struct judgement {
    struct dsc_buffer *faults;
    const struct decoded_line *decoded;
    struct dsc_measured measured;
    const struct dsc_modem *modem;
    bool on_vhf;
    double noise; /* how many times the errors of a clean call are to be allowed */
};

static struct dsc_buffer *next_fault(const struct judgement *judgement)
{
    dsc_put(judgement->faults, judgement->faults->length > 0 ? "; " : "");
    return judgement->faults;
}

/* The errors grow with the amplitude of the noise. */
static double noise_factor(const struct dsc_attributes *attributes, bool on_vhf)
{
    const double clean_db = on_vhf ? 22 : 0;
    if (!attributes->snr_db.known || attributes->snr_db.value >= clean_db)
        return 1;
    return pow(10, (clean_db - attributes->snr_db.value) / 20);
}

static void judge_baud(const struct judgement *judgement)
{
    const double nominal = judgement->modem->baud;
    const double error = judgement->measured.baud.value / nominal - 1;
    const double allowance = SOUND_CARD_ERROR + BAUD_ERROR * judgement->noise;
    if (fabs(error) > BAUD_TOLERANCE + allowance)
        dsc_put_format(
            next_fault(judgement),
            "baud: %+.0f ppm from %.0f; the tolerance is %.0f ppm (%s), and %.0f more are "
            "allowed for the sound card and the measurement",
            error / PPM, nominal, BAUD_TOLERANCE / PPM, judgement->on_vhf ? "1.3.2" : "1.3.1",
            allowance / PPM);
}

/* On MF/HF the standard gives the shift no tolerance, and the centre depends on the tuning. */
static void judge_tones(const struct judgement *judgement)
{
    const struct dsc_modem *modem = judgement->modem;
    const struct dsc_measure centre_hz = judgement->decoded->line.attributes.centre_hz;
    const double shift_hz = judgement->measured.shift_hz.value;
    const double allowance_hz = TONE_ERROR_HZ * judgement->noise;
    const double tolerance_hz = judgement->on_vhf ? TONE_TOLERANCE_HZ : 0;
    const double spread_hz = fabs(shift_hz - modem->shift_hz) / 2;
    if (spread_hz > tolerance_hz + allowance_hz)
        dsc_put_format(next_fault(judgement),
                       "shift_hz: %.1f, not %.0f%s, and %.0f Hz are allowed for the measurement",
                       shift_hz, modem->shift_hz,
                       judgement->on_vhf ? "; the tolerance is 10 Hz a tone (1.3.2)" : " (1.3.1)",
                       2 * allowance_hz);
    else if (judgement->on_vhf && centre_hz.known &&
             fabs(centre_hz.value - modem->centre_hz) + spread_hz > tolerance_hz + allowance_hz)
        dsc_put_format(
            next_fault(judgement),
            "centre: the tones are at %.0f and %.0f Hz, not 1300 and 2100; the tolerance "
            "is 10 Hz (1.3.2), and %.0f more are allowed for the measurement",
            centre_hz.value - shift_hz / 2, centre_hz.value + shift_hz / 2, allowance_hz);

    /* On MF/HF it is the receiver's sideband that swaps them. */
    if (judgement->on_vhf && judgement->decoded->line.attributes.inverted)
        dsc_put(next_fault(judgement), "inverted: the tones are swapped; B is the higher (1.4)");
}

static void judge_dots(const struct judgement *judgement)
{
    const struct decoded_line *decoded = judgement->decoded;
    struct dsc_call call = decoded->parsed.call;
    call.band = judgement->on_vhf ? DSC_BAND_VHF : DSC_BAND_HF;
    const double wanted = (double)dsc_call_dots(&call);
    const double heard = judgement->measured.dots.value;
    const struct dsc_measure at_s = decoded->line.attributes.at_s;

    /* The number depends on the addressee, and a recording may begin after the first dot. */
    const bool in_doubt = (!judgement->on_vhf && (decoded->parsed.status == DSC_STATUS_DAMAGED ||
                                                  !decoded_carries(decoded, DSC_FIELD_TO))) ||
                          (heard < wanted && at_s.known && at_s.value < 0);
    const double allowance = fmin(DOTS_ERROR * judgement->noise, DSC_DOTS_SHORT / 2.0);
    const struct dsc_measure snr_db = decoded->line.attributes.snr_db;
    const bool too_weak = snr_db.known && snr_db.value < (judgement->on_vhf ? 7 : -10);
    if (!in_doubt && !too_weak && fabs(heard - wanted) > allowance)
        dsc_put_format(next_fault(judgement),
                       "dots: %.0f, where this call takes %.0f (%s), and %.0f more or fewer are "
                       "allowed for the measurement",
                       heard, wanted, wanted == DSC_DOTS_LONG ? "3.4.1" : "3.4.2", allowance);
}

static void judge_carrier(const struct judgement *judgement)
{
    const struct dsc_measure offset_hz = judgement->measured.offset_hz;
    const struct dsc_measure freq_khz = judgement->decoded->line.attributes.freq_khz;
    const double unnamed_hz = judgement->on_vhf ? DSC_CHANNEL_70_HZ : 0;
    const double carrier_hz = freq_khz.known ? 1000 * freq_khz.value : unnamed_hz;
    const double tolerance_hz =
        judgement->on_vhf ? VHF_CARRIER_TOLERANCE * carrier_hz : HF_CARRIER_TOLERANCE_HZ;
    const double allowance_hz = TUNER_ERROR * carrier_hz + TONE_ERROR_HZ * judgement->noise;
    if (offset_hz.known && fabs(offset_hz.value) > tolerance_hz + allowance_hz)
        dsc_put_format(next_fault(judgement),
                       "offset_hz: %+.1f; the tolerance is %.0f Hz (%s), and %.0f more are allowed "
                       "for the receiver's clock and the measurement",
                       offset_hz.value, tolerance_hz,
                       judgement->on_vhf ? "Radio Regulations, Appendix 2; 1.3 gives none"
                                         : "1.3.3",
                       allowance_hz);

    const struct dsc_measure index = judgement->measured.index;
    const double allowance = INDEX_ERROR * judgement->noise;
    if (judgement->on_vhf && index.known && fabs(index.value - INDEX) > INDEX_TOLERANCE + allowance)
        dsc_put_format(next_fault(judgement),
                       "index: %.2f, not 2.0; the tolerance is 10%% (1.3.2), and %.2f more is "
                       "allowed for the measurement",
                       index.value, allowance);
}

void transmitter_put_faults(struct dsc_buffer *faults, const struct decoded_line *decoded)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    struct judgement judgement = { .faults = faults, .decoded = decoded };
    if (decoded->line.alarm || !dsc_measured_of(attributes, &judgement.measured))
        return;
    const double between_bands_baud = 350;
    judgement.on_vhf = attributes->band ? attributes->band == DSC_BAND_VHF
                                        : judgement.measured.baud.value > between_bands_baud;
    judgement.modem = dsc_modem(judgement.on_vhf ? DSC_BAND_VHF : DSC_BAND_HF);
    judgement.noise = noise_factor(attributes, judgement.on_vhf);
    judge_baud(&judgement);
    judge_tones(&judgement);
    judge_dots(&judgement);
    judge_carrier(&judgement);
}
