#!/usr/bin/env bats
# examples/dsc-station, with the real rtl_sdr on a stick that is a file, and with a sound card.
# shellcheck disable=SC2016

load ../support/common
load ../support/audio
load ../support/manual
load ../support/rtlsdr
load ../support/sound_server

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export HOME=$PWD
    cat "$DSC_ROOT/examples/dsc-station.conf" - >settings <<'END'
device=rtl-sdr name=north heartbeat=0.5s timeout=3s pause=0.2s page_every=0.5s
on_change='cat >>~/messages'
END
    touch messages
}

teardown() {
    [ -z "${STATION:-}" ] || kill -KILL -- "-$STATION" 2>/dev/null || true
    stop_sound_server
}

start_station() {
    in_background "$DSC_ROOT/examples/dsc-station" settings </dev/null 2>>errors
    STATION=$PID
}

has_ended() {
    ! pgrep --runstates R,S,D,T --pgroup "$STATION" >/dev/null
}

# has_lines N FILE
has_lines() {
    (($(wc -l <"$2") >= $1))
}

# next_on_air MMSI: when the stick is next opened it hears an attempt from that ship, and then hangs.
next_on_air() {
    dscenc --attempt distress "from=$1" nature=sinking position=50-12N,001-30W utc=14:05 band=vhf |
        dscmod --format cu8 --rate 240k --dial 156.525M --snr 15 --gap 0 --duration 4 -o next.cu8
    mv next.cu8 air.cu8
}

page_has_outages() {
    (($(grep -o 'Outage of north' dsc/index.html | wc -l) >= $1))
}

@test "the station outlives a hung stick, midnight and a kill in mid-write, and tells of each distress once" {
    next_on_air 232000001
    plug_in_stick air.cu8
    export FAKE_RTLSDR_SPEED=1 FAKE_RTLSDR_EOF=stall
    echo 2026-07-12 >today
    stand_in date <<<'cat ~/today'
    start_station
    eventually has_lines 1 messages

    # The stick hangs so badly that rtl_sdr heeds no signal. Midnight comes before it is back.
    local hung
    hung=$(pgrep --pgroup "$STATION" -x rtl_sdr)
    kill -STOP "$hung"
    next_on_air 232000002
    eventually grep -q 'no sample has come' errors
    echo 2026-07-13 >today
    eventually has_lines 2 messages
    assert_equal "$(ps -o state= -p "$hung" | tr -d Z)" '' # it may not have been reaped yet
    assert grep -q '^112 112 23 20 00 00 10 ' dsc/2026-07-12.sym
    assert grep -q '^112 112 23 20 00 00 20 ' dsc/2026-07-13.sym

    # The power fails when one more alert is logged but not yet told, and the next line half written.
    eventually has_lines 2 dsc/sent.txt
    kill -KILL -- "-$STATION"
    eventually has_ended
    dscenc distress from=232000003 "time=$(command -p date -u +%FT%T.%3NZ)" |
        sed 's/$/ source=north/' >>dsc/2026-07-13.sym
    printf 'heartbeat band=vhf at=3 time=20' >>dsc/2026-07-13.sym
    next_on_air 232000004
    sleep 2 # the power stays off for long enough to miss heartbeats
    # An old case comes to light, so that every later one has another number than it was told with.
    dscenc distress from=227006760 time=2020-01-01T00:00Z >dsc/2026-07-11.sym
    start_station
    eventually has_lines 4 messages
    assert grep -qx 'heartbeat band=vhf at=3 time=20' dsc/2026-07-13.sym

    eventually grep -q 232000004 dsc/index.html
    eventually page_has_outages 2
    pkill -STOP --pgroup "$STATION" -x rtl_sdr || true # it may be between two starts
    kill "$STATION"
    eventually has_ended
    assert_equal "$(grep -o '2320000..' messages | xargs)" '232000001 232000002 232000003 232000004'
}

@test "the page is replaced only by a whole one, and a second station leaves the first alone" {
    export REAL_DSCDEC
    REAL_DSCDEC=$(command -v dscdec)
    stand_in rtl_sdr <<<'exit 1'
    stand_in dscdec <<'END'
[[ $1 == --html && -e ~/dying ]] || exec "$REAL_DSCDEC" "$@"
echo '<!doctype html>' && echo >>~/deaths && kill -KILL $$
END
    start_station
    eventually test -e dsc/index.html
    touch dying deaths
    eventually has_lines 2 deaths
    assert grep -q 'No distress' dsc/index.html
    run -0 timeout 20 "$DSC_ROOT/examples/dsc-station" settings
    assert_output ''
    refute has_ended
}

@test "on a sound card, a message that fails is sent again, and each line can feed a plotter" {
    start_sound_server
    export HOME=$PWD
    PATH=$PATH:$DSC_ROOT/examples
    cat >>settings <<'END'
device=pulse timeout=20s dec_options=(--position 50,-1.5) on_line='dsc-opencpn >>~/plotted'
on_change='if [ -e ~/failed ]; then echo "$1" >>~/messages; else touch ~/failed; false; fi'
END
    start_station
    eventually grep -qs ^heartbeat -r dsc --include '*.sym'
    dscenc --attempt distress from=232012345 position=50-12N,001-30W band=vhf |
        dscmod --device pulse --gap 0 --allow-distress
    eventually has_lines 1 messages
    assert_regex "$(<messages)" '^DISTRESS.*232012345.* 12(\.0)? NM'
    eventually grep -q '^$CDDSC,12,2320123450' plotted
}

@test "messages outwait a dead network in their order, and one that hangs or always fails stops no other" {
    stand_in rtl_sdr <<<'exit 1'
    printf '%s\n' '232000002 $(touch pwned) `touch pwned`]' 'a bad line, which stops no watch' >names.txt
    cat >>settings <<'END'
command_limit=3s dec_options=(--names names.txt)
on_change='case $1 in *232000001*) [ -e hung ] || { sleep 600 & echo $! >hung; wait; }; exit 1; esac
    [ -e online ] && exec cat >>messages
    case $1 in *232000003*) touch online; esac; false'
END
    # The first message hangs, and then always fails. The network is back once the third has failed.
    mkdir dsc
    printf "distress from=%s time=$(date -u +%FT%TZ)\n" 23200000{1..3} | dscenc --file - >"dsc/$(date -u +%F).sym"
    start_station
    eventually has_lines 2 messages
    assert_equal "$(grep -o '2320000..' messages | xargs)" '232000002 232000003'
    assert grep -qF '$(touch pwned)' messages
    assert [ ! -e pwned ]
    assert_equal "$(ps -o state= -p "$(<hung)" | tr -d Z)" ''
}

@test "settings that are wrong stop the station at once" {
    echo 'dec_options=(--position nowhere)' >>settings
    run -2 timeout 20 "$DSC_ROOT/examples/dsc-station" settings
    assert_output --partial "dscdec: --position 'nowhere'"
}
