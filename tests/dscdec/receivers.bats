#!/usr/bin/env bats
# What the summary says of the receivers, and of its own input.

load ../support/common
load ../support/dscdec

teardown() {
    [ -z "${DSCDEC_PID:-}" ] || kill "$DSCDEC_PID" 2>/dev/null || true
}

# at LINE FIRST STEP LAST: the line at these minutes of one day.
at() {
    seq "${@:2}" | awk -v line="$1" '{ printf "%s time=2026-07-12T%02d:%02dZ\n", line, $1 / 60, $1 % 60 }'
}

beats() {
    at "heartbeat level_db=$1" "${@:2}"
}

outages() {
    json '.receivers[].outages[] | "\(.start[11:16])-\(.end[11:16])/\(.cause)"' --summary "$@"
}

@test "a gap in the heartbeats is an outage, in whatever order they come" {
    { beats -30 0 10 0; beats -30 60 10 300; beats -30 320 10 400; at "$TEST" 35 1 35; } >log
    local expected='00:00-00:35/no-heartbeat 00:35-01:00/no-heartbeat 05:00-05:20/no-heartbeat'
    assert_equal "$(outages log)" "$expected"
    assert_equal "$(sort -R log | outages)" "$expected"
    assert_equal "$(outages --since 2026-07-12T05:10Z --until 2026-07-12T06:45Z log)" 05:10-05:20/no-heartbeat
    run -0 dscdec --summary --until 2026-07-12T06:45Z log
    assert_line '  the receiver: last alive 2026-07-12 06:40; 1 call; 3 outages'
    assert_line '    2026-07-12 05:00 to 05:20, 20 min: no heartbeat'
    refute_output --regexp 'Silent|working'
}

@test "several channels, or a restart with another period, are no outage" {
    {
        beats '-30 freq_khz=2187.5' 0 1 60
        beats '-70 freq_khz=8414.5' 0 1 60
        beats '-30 freq_khz=2187.5 at=1800' 90 30 600
        beats '-30 freq_khz=2187.5' 601 1 660
        beats '-30 freq_khz=2187.5' 670 1 680
    } >log
    assert_equal "$(outages log)" 11:00-11:10/no-heartbeat
}

@test "a restart between two heartbeats is an outage, however short" {
    { beats '-30 at=600' 10 1 10; beats '-30 at=1200' 20 1 20; beats '-30 at=1800' 30 1 30
        beats '-30 at=600' 42 1 42; beats '-30 at=1200' 52 1 52; } >log
    assert_equal "$(outages log)" 00:30-00:32/no-heartbeat
}

@test "a level that falls to nothing is an outage, and a quiet band or a low gain is not" {
    assert_equal "$({ beats -30 0 10 60; beats -80 70 10 120; beats -31 130 10 200; } | outages)" \
        01:00-02:10/no-signal
    assert_equal "$({ beats -200 0 10 60; beats -30 70 10 90; } | outages)" 00:00-01:10/no-signal
    assert_equal "$({ beats '-30 freq_khz=2187.5' 0 10 200; at "$TEST freq_khz=2187.5" 5 10 200
        beats '-30 freq_khz=8414.5' 0 10 60; beats '-99 freq_khz=8414.5' 70 10 200; } | outages)" \
        01:00-03:20/no-signal
    local step
    for step in {0..12}; do beats $((-20 - 4 * step)) $((10 * step)) 1 $((10 * step)); done >dusk
    { beats -110 0 10 200; at "$TEST" 95 1 95; } >low-gain
    { beats -70 0 10 50; at "$TEST" 55 1 55; beats -20 60 1 60; beats -70 70 10 200; } >strong-call
    for step in dusk low-gain strong-call; do
        assert_equal "$(json '.receivers[].outages' --summary "$step")" '[]'
    done
}

@test "a closed squelch and a quiet SDR are no outage, but a lead that is put back ends one" {
    lifted() { at "$TEST" $(($1 - 5)) 1 $(($1 - 5)); beats -45 "$1" 1 "$1"; }
    { beats -200 0 10 50; lifted 60; beats -200 70 10 110; lifted 120; beats -200 130 10 200; } >squelch
    { lifted 10; beats -85 20 10 110; lifted 120; beats -85 130 10 200; } >hiss
    beats '-118 freq_khz=156525' 0 10 200 >sdr
    local log
    for log in squelch hiss sdr; do
        assert_equal "$(json '.receivers[] | [.silent, .outages]' --summary --until 2026-07-12T03:25Z $log)" '[false,[]]'
    done
    assert_equal "$({ beats -200 0 10 50; lifted 60; beats -45 70 10 90; } | outages)" 00:00-00:55/no-signal
    assert_equal "$({ beats -200 0 10 50; lifted 60; } | outages)" 00:00-00:55/no-signal
    assert_equal "$({ beats -45 0 10 30; beats -85 40 10 50; lifted 60; beats -85 70 10 90; } | outages)" \
        '00:30-00:55/no-signal 01:00-01:30/no-signal'
    assert_equal "$(beats '-200 freq_khz=156525' 0 10 60 | outages)" 00:00-01:00/no-signal
}

@test "heartbeats that were switched off long ago do not show that a receiver works now" {
    { beats -30 0 10 60; at "$TEST" 70 20 400; } >log
    run -0 dscdec --html log
    assert_output --partial 'Receiver <b>Not known now</b>'
}

@test "with no heartbeats a gap is judged by the other gaps between calls" {
    assert_equal "$({ at "$TEST" 0 2 240; at "$TEST" 420 2 600; } | outages)" 04:00-07:00/no-call
    assert_equal "$(at "$TEST" 0 180 1400 | json '.receivers[].outages' --summary)" '[]'
}

@test "a receiver that is silent now is named at the top, whatever longer gap came before" {
    local minutes
    for minutes in {1400..1300..10} {300..0..10}; do
        echo "heartbeat source=south time=$(ago "${minutes}min")"
        ((minutes < 60)) || echo "heartbeat source=north time=$(ago "${minutes}min")"
        ((minutes < 120)) || echo "$TEST source=west time=$(ago "${minutes}min")"
    done >log
    run -0 dscdec --summary --since 24h --category distress log
    assert_line -n 1 --regexp '^Silent: north has given no heartbeat for 1 h'
    assert_line -n 2 --regexp '^Silent: west has given no call for 2 h'
    assert_line -n 3 'No calls were heard.'
    assert_equal "$(json '.receivers[] | [.source, .calls, .silent, (.outages | length)]' \
        --summary --since 24h --category distress log)" '["north",0,true,2] ["west",30,true,2] ["south",0,false,1]'
    assert_equal "$(json '.receivers[] | select(.silent).source' --summary --since 30m log)" 'north west'
    assert_equal "$(grep north log | json '.receivers[].silent' --summary)" true
}

@test "recordings are not receivers, and a receiver's name stays text" {
    { at "$TEST source=scans/a.wav" 0 1 0; at "$TEST source=b.MP3" 9 1 9; at "$TEST source=sdr.example" 9 1 9; } >log
    assert_equal "$(json '.receivers[] | [.source, .calls]' --summary log)" '[null,2] ["sdr.example",1]'
    printf '%s\n' "heartbeat source=\"x"$'\e'"[2J\" time=2026-07-12T00:00Z" >log
    run dscdec --summary log
    assert_line --partial 'Silent: x?[2J'
}

@test "of very many outages the latest are listed, and the rest counted" {
    awk 'BEGIN { for (t = 0; t < 6000; t++) if (t % 10 < 7)
        printf "heartbeat time=2026-07-%02dT%02d:%02dZ\n", 1 + t / 1440, t / 60 % 24, t % 60 }' >log
    assert_equal "$(json '.receivers[] | [.earlier_outages, (.outages | length), .outages[-1].end[8:16]]' --summary log)" \
        '[87,512,"05T03:50"]'
}

@test "a line that is dated in the future is reported, and is no sign of life" {
    cp "$BATS_TEST_DIRNAME/watch/future.sym" log
    run -0 dscdec --summary --since 24h log
    assert_line -n 1 --regexp '^Silent: the receiver .* since 2026-07-12 13:00 UTC'
    assert_line -n 2 --regexp '^1 line is dated in the future, 2146-02-26'
    assert_line -n 3 'No calls were heard.'
    assert_line 'LONGEST SILENCE: 1 d'
    echo 'heartbeat time=2146-01-01T00:00Z' >>log
    assert_equal "$(json '[.calls, .future, ([.last, .watch.end, .receivers[].last, .by_frequency[].last] | unique)]' \
        --summary log)" '[2,2,["2026-07-12T13:00:00.000Z"]]'
}

@test "a digest that could not read a log, or was interrupted, says so at the top" {
    echo "$TEST" >log
    gzip -k log
    run -2 --separate-stderr dscdec --summary log missing
    assert_line -n 1 'This digest is incomplete. The log missing could not be read.'
    assert_equal "$(json .incomplete --summary --names missing log.gz log missing)" \
        'The log log.gz could not be read, nor could 1 more.'
    assert_equal "$({ cat log; printf '\201\n%.0s' {1..20}; } | json .incomplete --summary)" \
        'The log stdin could not be read past line 10.'
    assert_equal "$(json 'has("incomplete")' --summary --names missing log)" false

    start_dscdec --summary --json
    echo 12 x >&4
    until [ -s errors ]; do sleep 0.05; kill -0 "$DSCDEC_PID"; done
    kill -TERM "$DSCDEC_PID"
    assert_equal "$(jq -r .incomplete <&5)" 'The reading was interrupted before the input ended.'
}
