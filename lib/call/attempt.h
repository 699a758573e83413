/* The two forms of a distress attempt (M.493 11.1; M.541 Annex 1, 3.1.3). */
#ifndef DSC_CALL_ATTEMPT_H
#define DSC_CALL_ATTEMPT_H

enum {
    DSC_ALERTS_IN_ATTEMPT = 5, /* on one frequency, with no gap */

    DSC_DISTRESS_FREQUENCY_COUNT = 6, /* or one alert on each of these */
    DSC_MF_DISTRESS_HZ = 2187500,
    DSC_HF_8_DISTRESS_HZ = 8414500,
};

/* For an array's initialiser. */
#define DSC_DISTRESS_FREQUENCIES_HZ                                                                \
    DSC_MF_DISTRESS_HZ, 4207500, 6312000, DSC_HF_8_DISTRESS_HZ, 12577000, 16804500

#endif
