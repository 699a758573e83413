/* The radiotelephone alarm signal: two tones in turn, the high one first (Göteborg rules 34, 35).
 */
#ifndef DSC_LINK_ALARM_SIGNAL_H
#define DSC_LINK_ALARM_SIGNAL_H

enum {
    DSC_ALARM_HIGH_HZ = 2200,
    DSC_ALARM_LOW_HZ = 1300,
    DSC_ALARM_TONE_MS = 250,
    DSC_ALARM_MIN_S = 30,
    DSC_ALARM_MAX_S = 60,
};

#endif
