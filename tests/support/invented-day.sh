#!/usr/bin/env bash
# Prints the symbol lines of an invented day in the western Channel, for the page's tests and for
# tools/make-page-picture.
set -euo pipefail

on() {
    echo "${*:2} band=vhf freq_khz=156525 time=2026-07-12T$1Z"
}

SINKING='nature=sinking position=49-41.2N,003-52.6W utc=14:09'
OVERBOARD='nature=man-overboard position=50-21.5N,002-18.1W utc=19:40'
{
    on 06:12 distress from=235900102 position=50-09.0N,004-51.0W utc=06:12
    on 06:14 distress-cancel from=235900102 position=50-09.0N,004-51.0W utc=06:12
    on 13:48 distress from=232900101 nature=flooding position=49-35.0N,004-10.0W utc=13:48
    on 14:09 distress from=232900101 "$SINKING" persons=4
    on 14:10 distress-ack from=002329001 casualty=232900101 "$SINKING"
    on 14:13 distress-relay from=002329001 casualty=232900101 "$SINKING"
    on 19:41 distress-relay from=227900103 "$OVERBOARD"
    on 19:42 distress-relay-ack from=002329001 to=227900103 "$OVERBOARD"
    on 23:41 distress from=227900105 nature=fire position=49-12.0N,002-52.0W utc=23:40
    on 09:30 all-ships category=urgency from=002279002 channel=16
    on 07:05 all-ships category=safety from=002329001 channel=67
    echo area category=safety from=002329001 area_lat=50 area_lon=-3 area_height=1 area_width=1 \
        rx_khz=2182 band=hf freq_khz=2187.5 time=2026-07-12T11:00Z
    for fix in 10:20=49.80,-1.30 12:20=49.95,-1.55 15:20=50.05,-1.95 18:20=50.28,-2.20; do
        on "${fix%=*}" position-ack from=227900103 to=002329001 utc="${fix%=*}" position="${fix#*=}"
    done
    for fix in 03:40=48.95,-5.40 05:40=49.15,-4.70 07:40=49.25,-4.00 09:40=49.40,-3.45; do
        on "${fix%=*}" position-ack from=244900104 to=002279002 utc="${fix%=*}" position="${fix#*=}"
    done
    for ((i = 0; i < 150; i++)); do
        minute=$(((i * 137 % 720 + i * i * 29 % 720 + 60) % 1440))
        printf -v clock %02d:%02d $((minute / 60)) $((minute % 60))
        ship=$((232900110 + i * i % 23))
        on "$clock" test from=$ship to=002329001
        ((i % 3 == 0)) || on "$clock" test-ack from=002329001 to=$ship
    done
} | dscenc | awk '{ print $0, "snr=" 12 + NR * 7 % 17, "source=" (/band=hf/ ? "mf" : "vhf") }'

# The MF receiver was out for a while in the afternoon.
for clock in {00..23}:{0..5}0; do
    echo "heartbeat source=vhf freq_khz=156525 level_db=-41 time=2026-07-12T${clock}Z"
    [[ $clock == 1[56]:* ]] ||
        echo "heartbeat source=mf freq_khz=2187.5 level_db=-35 time=2026-07-12T${clock}Z"
done
