#!/usr/bin/env bats
# Each recipe of dsc(7), run as it is printed. Servers are the real ones, on loopback ports of the
# test's own; only the radio, mail and ssh are stand-ins. station.bats has the whole station.
# shellcheck disable=SC2016

load ../support/common
load ../support/audio
load ../support/manual
load ../support/rtlsdr
load ../support/sound_server

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    replace_radio
    PATH=$PATH:$DSC_ROOT/examples
    on_air <<'END'
test from=232012345 to=002320001
distress from=232012345 nature=sinking position=50-12N,001-30W utc=14:05
distress from=232012345 nature=sinking position=50-12N,001-30W utc=14:05
distress-ack from=002320001 casualty=232012345 nature=sinking position=50-12N,001-30W utc=14:05
individual from=235099999 to=227006760 channel=72
END
}

teardown() {
    [ -z "${GROUP:-}" ] || kill -TERM -- "-$GROUP"
    [ -z "${STATIONS:-}" ] || kill -TERM -- "${STATIONS[@]}"
    end_background
    stop_sound_server
}

recipe() {
    manual_blocks dsc.7 "$1"
}

types_in() {
    dscdec --json "$@" | jq -r .type | xargs
}

ALL_TYPES='test distress distress distress-ack individual'

# has_lines N FILE [PATTERN]
has_lines() {
    (($(grep -c -- "${3:-}" "$2") >= $1))
}

# point_at_port PORT: the recipe, with the test's own server in the setting that opens it.
point_at_port() {
    assert grep -Eqx '[a-z]+=(mqtt://)?localhost:[0-9]+' block.01
    sed -E "s/localhost:[0-9]+/127.0.0.1:$1/" block.01 >setting
    export BASH_ENV=$PWD/setting
}

# bats test_tags=no-program
@test "every recipe has a test" {
    diff <(sed -n '/^.Sh RECIPES/,/^.Sh EXIT/s/^.Ss //p' "$DSC_ROOT/man/dsc.7" | sort) \
        <(sed -n "s/^    recipe '\(.*\)'$/\1/p" "$BATS_TEST_FILENAME" | sort -u)
}

@test "the overview's pipeline" {
    manual_blocks dsc.7 DESCRIPTION
    run_printed block.01
    assert_output --regexp 'test call.*232012345.*002320001'
}

@test "cron starts the station, which logs by the day and mails each change" {
    recipe 'A whole station'
    cp "$DSC_ROOT/examples/dsc-station.conf" ~
    stand_in mail <<<'echo "$2" >>~/subjects'
    refute grep -q % block.01 # cron would take it for a newline
    cut -d ' ' -f 6- block.01 | sed 's|^/usr/local/bin/|exec |' >job
    in_background sh job
    GROUP=$PID
    eventually grep -qs ^ACKNOWLEDGED subjects
    assert_regex "$(head -1 subjects)" '^DISTRESS: sinking, 232012345'
    eventually grep -qr '^120 120 22 70' dsc
    run_printed block.02
    assert_line -n 0 --partial 'DISTRESS ALERT'
}

@test "the plain systemd unit's command logs calls" {
    sed -n 's/^ExecStart=//p' "$DSC_ROOT/examples/dsc-log.service" >start
    run_printed start
    assert_equal "$(types_in <<<"$output")" "$ALL_TYPES"
}

# bats test_tags=no-program
@test "systemd accepts the units" {
    command -v systemd-analyze || skip "systemd is not installed"
    # A system with the programs installed, and nothing else.
    install -D -m 644 -t root/etc/systemd/system "$DSC_ROOT"/examples/*.service
    install -D -t root/usr/local/bin "$REAL_DSCDEMOD" "$DSC_ROOT/examples/dsc-station"
    run -0 systemd-analyze verify --root="$PWD/root" --recursive-errors=no --man=no dsc-log.service \
        dsc-station@watch.service
    assert_output ''
}

# on_the_aerial DSCMOD-OPTION...: the radio signal of the calls described on standard input.
on_the_aerial() {
    dscenc | dscmod --gap 0.2 "$@"
}

@test "rtl_sdr and rtl_fm feed the screen and a log" {
    recipe 'Channel 70 with an RTL-SDR stick'
    local call='test from=232012345 to=002320001 freq_khz=156525'
    plug_in_stick air.cu8
    on_the_aerial --rate 240k --dial 156.525M --snr 4 --mistune 8k -o air.cu8 <<<"$call"
    run_printed block.01
    assert_equal "$(stick_setting rate) $(stick_setting freq)" '240000 156525000'
    assert_output --regexp 'test call.*232012345'
    assert_equal "$(types_in calls.sym)" test

    on_the_aerial --rate 1.8M --dial 156.7375M --snr 20 -o air.cu8 <<<"${call/156525/157425}"
    run_printed block.02
    assert_equal "$(stick_setting rate) $(stick_setting freq)" '1800000 156737500'
    assert_output --regexp 'test call.*232012345'

    # rtl_fm tunes a quarter of its rate too high.
    on_the_aerial --rate 1536k --dial 156.909M --snr 25 -o air.cu8 <<<"$call"
    run_printed block.03
    assert_output --regexp 'test call.*232012345'
}

@test "an HF SDR hears several frequencies at once" {
    recipe 'MF/HF with an SDR'
    on_the_aerial --rate 768k --dial 8.425M -o air.cf32 <<'END'
test from=232012345 to=002320001 at=0 band=hf freq_khz=8414.5
test from=235099999 to=002320001 at=0 band=hf freq_khz=8436.5
END
    stand_in airspyhf_rx <<<'[[ $* == "-r stdout -f 8.425 -a 768000" ]] && exec cat air.cf32'
    run_printed block.01
    assert_line --regexp '8414\.5.*232012345|232012345.*8414\.5'
    assert_line --regexp '8436\.5.*235099999|235099999.*8436\.5'

    # A call at this rate would be a gigabyte, so the line is only shown to watch every band.
    head -c 1000000 /dev/zero >spectrum.raw
    sed -i 's/dscdemod/& -v/' block.02
    run_printed block.02
    # shellcheck disable=SC2154
    assert_regex "$stderr" 'watching .*2187\.5, .*16804\.5, .*26122 kHz'
}

@test "a KiwiSDR's stream of IQ is heard" {
    recipe 'MF/HF with a KiwiSDR'
    on_the_aerial --format cs16 --rate 12001 --dial 8414.5 --snr 0 -o air.wav \
        <<<'test from=232012345 to=002320001 band=hf freq_khz=8415'
    stand_in kiwirecorder.py <<<'[[ $* == *"-f 8414.5 -m iq --nc --nc-wav" ]] && exec cat air.wav'
    run_printed block.01
    assert_output --regexp '8415.*232012345|232012345.*8415'
}

@test "an SSB receiver tuned as told hears the channel and its neighbour" {
    recipe 'MF/HF with an SSB receiver'
    on_air <<'END'
test from=232012345 to=002320001 band=hf at=1
test from=235099999 to=002320001 band=hf at=3 centre=2200
END
    run_printed block.01
    assert_line -n 0 --regexp '232012345.*8414\.5 kHz'
    assert_line -n 1 --regexp '235099999.*8415(\.0)? kHz'
}

@test "cron mails the last day" {
    recipe 'A morning mail'
    mkdir dsc
    dscenc distress from=232012345 "time=$(date -u -d '-2 hours' +%FT%TZ)" >dsc/today.sym
    dscenc distress from=227006760 "time=$(date -u -d '-3 days' +%FT%TZ)" >dsc/earlier.sym
    grep -v '^PATH=' block.01 | cut -d ' ' -f 6- >commands
    run_printed commands
    assert_line --partial '1. Undesignated distress, 232012345'
    refute_output --partial 227006760
}

@test "an attempt that begins with a damaged alert is mailed once, and so is its acknowledgement" {
    recipe 'Mail on a distress alert'
    stand_in mail <<<'echo "$* <- $(cat)" >>~/mailed'
    printf '%s band=vhf\n' '112 112 23 20 12 ? ? 105 15 01 20 01 30 ? 05 100 127 ?' "$ALERT" "$ALERT" \
        "$ALERT + $EXPANSION" "$(dscenc --reply from=002320001 --file - <<<"$ALERT" | symbols_only)" |
        dscmod --rate 11025 --snr 15 --gap 0 -o "$RADIO"
    run_printed block.01
    run cat mailed
    assert_equal "${#lines[@]}" 2
    assert_line -n 0 --regexp '^-s DSC distress root <- DISTRESS: sinking, 232012345'
    assert_line -n 1 --regexp 'ACKNOWLEDGED.*002320001'
}

# feed_plotter BLOCK SENTENCES: runs that block of the recipe, and waits for so many sentences.
feed_plotter() {
    recipe 'A feed to OpenCPN or Signal K'
    on_air <<'END'
individual from=235099999 to=227006760 channel=72
distress-relay from=972011234 to=232012345 casualty=972011234 position=50-12N,001-30W utc=14:05
distress from=232099999 nature=sinking
distress-relay from=002320001 casualty=232088888 nature=fire position=51-00N,002-00W utc=14:05
distress-relay from=002320001 area_centre=52N,3W area_range_nm=60 band=hf nature=adrift position=52-00N,003-00W utc=14:05
position-ack from=232012345 to=002320001 refused=true
position-ack from=232012345 to=002320001 position=53-00N,004-00W utc=14:05
END
    local port
    port=$(free_port)
    in_background socat -d -d -u "UDP4-RECV:$port,bind=127.0.0.1" CREATE:received 2>socat.log
    eventually grep -q 'starting data transfer' socat.log
    point_at_port "$port"
    run_printed "$1"
    eventually has_lines "$2" received
}

@test "OpenCPN gets every relay as one to all ships, and no channel to take for a position" {
    feed_plotter block.02 5
    run -0 cut -d , -f 2-5,7,9,10 received
    assert_output '16,9720112340,12,12,1501200130,9720112340,10
12,2320999990,12,05,9999999999,,
16,0023200010,12,12,1510000200,2320888880,00
16,0023200010,12,12,1520000300,,06
20,2320123450,08,21,1530000400,,'
}

@test "Signal K's plug-in gets each relay as it was sent" {
    feed_plotter block.03 7
    assert_equal "$(types_in received | cut -d ' ' -f 2-5)" 'distress-relay distress distress-relay distress-relay'
}

@test "Signal K raises each casualty's own alarm, and takes a position report" {
    node -e 'require("@signalk/nmea0183-signalk")' 2>/dev/null ||
        skip "@signalk/nmea0183-signalk is not on NODE_PATH"
    feed_plotter block.04 5
    run -0 node -e '
        const parser = new (require("@signalk/nmea0183-signalk"))({ validateChecksum: true })
        for (const line of require("fs").readFileSync("received", "ascii").trim().split("\r\n")) {
            const { context, updates: [{ values: [position, alarm] }] } = parser.parse(line)
            console.log(context.slice(-9), position.value.latitude.toFixed(1), alarm?.path)
        }'
    assert_output '972011234 50.2 notifications.mob
232099999 100.7 notifications.sinking
232088888 51.0 notifications.fire
000000000 52.0 notifications.adrift
232012345 53.0 undefined'
}

@test "a radio on a serial port is read while the port stays open" {
    recipe 'Reading a radio by NMEA'
    assert grep -qx port=/dev/ttyUSB0 block.01
    mkfifo from-radio
    exec 4<>from-radio
    in_background socat -u OPEN:from-radio "PTY,link=$PWD/port,rawer"
    eventually test -e port
    in_background env port="$PWD/port" bash block.02 >printed
    printf '%s\r\n' '$CDDSC,12,2320123450,12,05,00,1501200130,1405,,,S,E*6B' >&4
    eventually has_lines 1 printed 'DISTRESS ALERT from 232012345'
}

@test "the map has the casualty where it is" {
    recipe 'A map'
    dscdemod "$RADIO" >calls.sym
    echo '112 112 ? 20 12 34 50 105 00 00 00 00 00 14 05 100 127 19' >>calls.sym
    dscenc distress-relay from=002320001 position=51N,2W utc=14:05 >>calls.sym
    run_printed block.01
    run -0 jq -c '.type, (.features[] | [.geometry.coordinates, .properties.mmsi])' calls.geojson
    assert_output "\"FeatureCollection\"$(printf '\n[[-1.5,50.2],"232012345"]%.0s' 1 2 3)"$'\n[[-2,51],null]'
}

# Hamlib's dummy rig, which the recipe in block.02 is then pointed at.
start_rig() {
    RIG_PORT=$(free_port)
    in_background rigctld --model=1 --ptt-type=RIG --listen-addr=127.0.0.1 --port="$RIG_PORT" \
        -vvvv &>rig.log
    eventually keyed 0
    point_at_port "$RIG_PORT"
}

keyed() {
    [ "$(socat - "TCP:127.0.0.1:$RIG_PORT" <<<t 2>&1)" = "$1" ]
}

@test "the transmitter is keyed while the call is played, and then released" {
    recipe 'Keying a transmitter into a dummy load'
    start_sound_server
    echo 'pcm.USB { type pulse }' >~/.asoundrc
    start_rig
    in_background dscdemod --device pulse >heard.sym
    eventually something_records
    in_background bash block.02
    eventually keyed 1
    wait "$PID"
    assert keyed 0
    eventually has_lines 1 heard.sym
    assert_equal "$(symbols_only <heard.sym)" "$TEST_CALL"
}

# bench_station NAME MMSI: the recipe in a folder and a process group of its own, with its own radio.
bench_station() {
    start_rig
    mkdir "$1"
    mkfifo "$1/desk"
    (cat setting && echo "mmsi=$2 operator=desk") >"$1/setting"
    BASH_ENV=setting env -C "$1" setsid bash ../block.03 2>"$1/screen" 3>&- &
    STATIONS+=("-$!")
}

@test "two stations on one sound server: an alert, its acknowledgement, and the radios released" {
    recipe 'The other station on a test bench'
    start_sound_server
    echo 'pcm.USB { type pulse }' >~/.asoundrc
    rm stand-ins/dscdemod # these two listen to the sound server itself
    bench_station ship 232012345
    bench_station coast 002320001
    eventually records_twice
    printf '%s\n' 'distress fire position=50.5,-1.25' confirm | timeout 20 tee ship/desk
    eventually grep -q 'options: ack' coast/screen
    eventually has_lines 5 ship/sent.sym
    for _ in 1 2 3; do # on a busy machine the sound server can lose a call
        printf '%s\n' 'wait 1.5' ack confirm | timeout 20 tee coast/desk
        ! eventually grep -q 'stops repeating the alert' ship/screen || break
    done
    assert grep -q 'stops repeating the alert' ship/screen
    eventually keyed 0
    assert_equal "$(types_in ship/sent.sym coast/sent.sym | cut -d ' ' -f 1-6)" "$(echo distress{,,,,} distress-ack)"
    assert grep -q 'receives distress alert (fire.*from 232012345' coast/screen
    (cd coast && run_printed ../block.04)
}

records_twice() {
    (($(pactl list short source-outputs | wc -l) >= 2))
}

@test "the test vectors have every type, and are heard as they were made" {
    recipe 'A set of test vectors'
    run_printed block.01
    assert_equal "$(jq -r .type {v,}hf.jsonl | sort -u | wc -l)" 22
    diff <(heard vhf.flac vhf_10dB.flac hf_0dB.flac) <(cat vhf.sym vhf.sym hf.sym | symbols_only)
    assert [ -s hf_-10dB.flac ]
}

@test "an archive cut up, here or on other machines, gives the lines of one pass" {
    recipe 'Searching an archive on many cores'
    # An hour of silence is quick to store, and the second call lies across the cut.
    printf 'test from=232012345 to=002320001 at=%s\n' 5 3599.8 3610 | dscenc |
        dscmod --rate 8000 -o archive.flac
    dscdemod archive.flac >whole.sym
    assert_equal "$(types_in whole.sym)" 'test test test'
    run_printed block.01
    diff whole.sym calls.sym

    # As after a real login, nothing is inherited and SHELL is set: parallel's job runs in it.
    stand_in ssh <<'END'
while [[ $1 == -* ]]; do shift; done
echo "$1" >>~/visited && shift
[[ $1 != -- ]] || shift
cd / && exec env -i HOME="$HOME" SHELL="$BASH" PATH="${REAL_DSCDEMOD%/*}:/usr/bin:/bin" \
    ASAN_OPTIONS="${ASAN_OPTIONS:-}" UBSAN_OPTIONS="${UBSAN_OPTIONS:-}" bash -c "$*"
END
    run_printed block.02
    diff whole.sym calls.sym
    assert_equal "$(sort -u visited | xargs)" 'north south'
}

@test "receivers merge through MQTT: each call is logged from all of them, and shown once" {
    recipe 'Many receivers through MQTT'
    local port name receivers=()
    port=$(free_port)
    printf '%s\n' "listener $port 127.0.0.1" 'allow_anonymous true' 'log_type all' >broker.conf
    PATH=$PATH:/usr/sbin in_background mosquitto -c broker.conf 2>broker.log
    eventually grep -q running broker.log
    point_at_port "$port"
    in_background setsid bash block.03 >shown
    GROUP=$PID
    eventually grep -q SUBACK broker.log

    stand_in uname <<<'echo "$RECEIVER"'
    for name in north south east; do
        RECEIVER=$name in_background bash -eo pipefail block.02
        receivers+=("$PID")
    done
    for PID in "${receivers[@]}"; do
        wait "$PID"
    done
    eventually has_lines 15 all.sym
    eventually has_lines 4 shown
    for name in north south east; do
        assert_equal "$(grep "source=$name" all.sym | types_in)" "$ALL_TYPES"
    done
    assert_equal "$(wc -l <shown)" 4
}
