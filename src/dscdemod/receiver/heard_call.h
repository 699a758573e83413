/* What the receiver gives for each call. */
#ifndef DSCDEMOD_HEARD_CALL_H
#define DSCDEMOD_HEARD_CALL_H

#include "link/modem.h"
#include "link/sequence.h"

/* What describes the transmitter. Times are by the clock of whatever took the samples. */
struct measurements {
    bool made; /* they were asked for, and enough of the call was read */
    double baud;
    double shift_hz;
    unsigned dots; /* the dot bits that were heard, which a squelch may have cut short */

    /* Only radio input shows these. */
    bool has_offset;
    double offset_hz; /* the carrier's error */
    double index;     /* the modulation index on VHF; 0 if it is not known */
};

struct heard_call {
    struct dsc_sequence sequence; /* doubtful symbols are DSC_LOST; empty in a near miss */
    enum dsc_band band;
    double at_s;  /* the first dot, from the first sample fed; negative if the audio began later */
    double end_s; /* the end of the last bit */
    double snr_db;
    double centre_hz;
    bool inverted;
    unsigned repaired; /* symbols not received cleanly in both copies */
    /* Bit i is set if no copy supported symbol i, so that it came from the ECC or the prior. */
    uint64_t inferred_call;
    uint64_t inferred_expansion;
    struct measurements measured;
    double radio_hz; /* from radio input: the channel on VHF, the centre on MF/HF; else 0 */
};

#endif
