#!/usr/bin/env bats
# Which of the real gpsd's fixes may go into a call.
# shellcheck disable=SC2154 # run sets stderr

load ../support/common
load ../support/gpsd

HERE=5012.3456,N,00130.5678,W
ELSEWHERE=1000.0000,S,02000.0000,E
export GPS_TIME=2026-07-12T14:05:00Z
ALERT='distress from=232012345'
LOCATED="$ALERT position=50-12.3456N,1-30.5678W utc=14:05"

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    choose_gpsd_address
    ! dscenc --gpsd="$GPSD" 2>&1 </dev/null | grep -q 'without libgps' || skip "built without libgps"
}

teardown() {
    exec 4>&-
    stop_gpsd
}

# alert_is DESCRIPTION WARNING: what goes out with the fix of gpsd.
alert_is() {
    run --separate-stderr -0 dscenc --gpsd="$GPSD" --gpsd-wait 20 "$ALERT"
    assert_output "$(dscenc "$1")"
    assert_regex "$output" '^112 112 '
    assert_equal "${stderr#"dscenc: gpsd at $GPSD "}" "$2"
}

# One dscenc that lives on, as beside a radio.
start_dscenc() {
    mkfifo in out
    dscenc --gpsd="$GPSD" --gpsd-wait "$1" <in >out 2>errors 3>&- &
    exec 4>in 5<out
}

# Sends alerts until one draws the warning. Each must be one of the descriptions.
alerts_until() {
    local warning=$1 allowed
    allowed=$(printf '%s\n' "${@:2}" | dscenc)
    for _ in {1..200}; do
        echo "$ALERT" >&4
        read -r -t 30 REPLY <&5
        grep -qxF "$REPLY" <<<"$allowed" || fail "this went out: $(dscdec <<<"$REPLY")"
        ! grep -q "$warning" errors || return 0
        sleep 0.1
    done
    fail "no warning '$warning': $(cat errors)"
}

@test "a simulator's fix is refused, whichever sentence owns up" {
    nmea_cycle "$ELSEWHERE" 8 >gga.nmea
    nmea_cycle 1100.0000,S,02000.0000,E 1 A S >rmc.nmea
    echo 'GPGLL,1200.0000,S,02000.0000,E,{time},A,S' >gll.nmea
    start_gpsd_on gga.nmea rmc.nmea gll.nmea
    start_dscenc 1
    alerts_until "has only a simulator's fix; the call goes out with its position unknown" "$ALERT"
    run -3 dscenc --gpsd="$GPSD" --gpsd-wait 0.3 position-ack from=232012345 to=002320001
    assert_output --partial 'this call needs a position'
}

@test "a manual or dead-reckoned position is sent, with a warning" {
    nmea_cycle "$HERE" 7 >gps.nmea
    start_gpsd_on gps.nmea
    alert_is "$LOCATED" 'has only a manual position; the call has it, so check it'
    nmea_cycle 5012.3457,N,00130.5678,W 6 A E >next.nmea
    mv next.nmea gps.nmea
    alert_is "${LOCATED/3456/3457}" \
        'has only a position by dead reckoning; the call has it, so check it'
}

@test "a real fix is preferred among several devices" {
    nmea_cycle "$ELSEWHERE" 8 >simulator.nmea
    nmea_cycle 1100.0000,S,02000.0000,E 7 >manual.nmea
    nmea_cycle 1200.0000,S,02000.0000,E 0 V N >void.nmea
    nmea_cycle "$HERE" >real.nmea
    start_gpsd_on simulator.nmea manual.nmea void.nmea real.nmea
    alert_is "$LOCATED" ''
}

@test "a void fix is never sent, though it has a position" {
    nmea_cycle "$ELSEWHERE" 0 V N >gps.nmea
    start_gpsd_on gps.nmea
    run --separate-stderr -0 dscenc --gpsd="$GPSD" --gpsd-wait 2 "$ALERT"
    assert_output "$(dscenc "$ALERT")"
    assert_regex "$stderr" 'has no fix; the call goes out with its position unknown'
}

@test "when the fix turns void the last good one goes out, with its own time and a warning" {
    nmea_cycle "$HERE" >gps.nmea
    start_gpsd_on gps.nmea
    start_dscenc 20
    echo "$ALERT" >&4
    read -r -t 30 REPLY <&5
    assert_equal "$REPLY$(cat errors)" "$(dscenc "$LOCATED")"
    nmea_cycle "$ELSEWHERE" 0 V N | sed 's/{time}/141000.00/' >next.nmea
    mv next.nmea gps.nmea
    alerts_until 'has no fix now; the call has the last fix and its time' "$LOCATED"
}

@test "a good fix is used however far out the computer's clock is" {
    nmea_cycle "$HERE" >gps.nmea
    GPS_TIME="$(date -u -d '-3 days' +%F)T14:05Z" start_gpsd_on gps.nmea
    alert_is "$LOCATED" ''
}

@test "a receiver that is stuck on a time long past draws a warning" {
    nmea_cycle "$HERE" | sed 's/{time}/140500.00/' >gps.nmea
    GPS_TIME='-3 days' start_gpsd_on gps.nmea
    alert_is "$LOCATED" 'repeats one fix, which may be older than 23.5 hours; the call has it, so check it'
}
