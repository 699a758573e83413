#!/usr/bin/env bats
# --heartbeat and --timeout.
# shellcheck disable=SC2154

load ../support/common
load ../support/audio
load ../support/sound_server

teardown() {
    end_background
    stop_sound_server
}

# tone FILE SECONDS DECIBELS
tone() {
    sox -D -r 8000 -n -b 16 "$1" synth "$2" sine 1000 gain "$3" 2>/dev/null
}

@test "each heartbeat has the level since the last, and its time" {
    tone loud.wav 2 -6
    tone clipped.wav 2 6
    tone faint.wav 3 -40
    sox -D loud.wav clipped.wav faint.wav all.wav pad 2 0
    run -0 dscdemod --heartbeat 2s --start-time 2026-07-12T23:59:56Z --dial 2185.8 --source mast all.wav
    assert_equal "${#lines[@]}" 4
    assert_line -n 0 'heartbeat at=2 time=2026-07-12T23:59:58.000Z freq_khz=2185.8 level_db=-200 clipped=0 source=mast'
    assert_line -n 1 'heartbeat at=4 time=2026-07-13T00:00:00.000Z freq_khz=2185.8 level_db=-6 clipped=0 source=mast'
    assert_line -n 2 --partial ' clipped=0.75 '
    assert_line -n 3 --partial ' level_db=-40 '
}

@test "heartbeats leave the calls as they are, and pieces give those of one pass" {
    printf "$TEST_CALL band=vhf at=%s\n" 1 399.9 | dscmod --rate 8000 --snr 20 --duration 600 -o long.wav
    dscdemod --band vhf --heartbeat 5m long.wav >whole.sym
    assert_equal "$(grep -c ^heartbeat whole.sym) of $(wc -l <whole.sym)" '2 of 4'
    dscdemod --band vhf long.wav | diff - <(grep -v ^heartbeat whole.sym)
    for piece in '--duration 300' '--start 300 --duration 290' '--start 590'; do
        # shellcheck disable=SC2086
        dscdemod --band vhf --heartbeat 5m $piece long.wav
    done | diff - whole.sym
}

@test "each radio of a stereo input has its own level, and one radio its better channel's" {
    tone left.wav 1 -30
    tone right.wav 1 -10
    sox -M left.wav right.wav both.wav
    run -0 dscdemod --heartbeat 1 --source north --source south both.wav
    assert_output 'heartbeat at=1 level_db=-30 clipped=0 source=north
heartbeat at=1 level_db=-10 clipped=0 source=south'
    run -0 dscdemod --heartbeat 1 --dial 2185.8 both.wav
    assert_output 'heartbeat at=1 freq_khz=2185.8 level_db=-10 clipped=0'
}

# level_at KHZ: of the last heartbeat for that frequency in $output.
level_at() {
    grep "^heartbeat.* freq_khz=$1 " <<<"$output" | tail -1 | attribute level_db
}

@test "each frequency in radio input has its own level, though it shares a channel" {
    dscmod --rate 12k --dial 8413 --level -20 --snr 40 -o air.cf32 <<<"$TEST_CALL band=hf freq_khz=8415"
    run -0 dscdemod --heartbeat 3 --format cf32 --rate 12k --dial 8413 --listen 8414.5,8415,8416 air.cf32
    assert_near "$(level_at 8415)" -20 0.5
    assert_near "$(level_at 8414.5)" -51 3 # the keying's sidebands
    assert_near "$(level_at 8416)" -65 3   # mostly noise: -60 dB in 2500 Hz

    sox -D -r 250k -n -t s16 real.raw synth 1 sine 80100 gain -12
    run -0 dscdemod --heartbeat 1 --rate 250k --dial 2107.5 --listen 2187.5 real.raw
    assert_near "$(level_at 2187.5)" -12 0.2
}

@test "the tuning error is given once a call has shown it, and a DC spike is no signal" {
    dscmod --rate 96k --dial 156.525M --snr 20 --mistune -1565 --duration 4 -o air.cs16 <<<"$TEST_CALL band=vhf at=1.2"
    run -0 dscdemod --heartbeat 1 --format cs16 --rate 96k --dial 156.525M air.cs16
    assert_line -n 0 --regexp '^heartbeat band=vhf at=1 freq_khz=156525 level_db=-[0-9.]+ clipped=0$'
    assert_near "$(grep ' at=4 ' <<<"$output" | attribute ppm)" 10 0.5

    run -0 dscdemod --heartbeat 1 --format cu8 --rate 96k --dial 156.525M < <(head -c 400000 /dev/zero | tr '\0' '\202')
    assert [ "$(level_at 156525 | cut -d . -f 1)" -lt -100 ]
}

@test "a pipe that falls silent gives what was heard, and status 3" {
    dscmod --rate 8000 -o call.wav <<<"$TEST_CALL"
    dscmod --rate 48k --dial 156.525M -o call.cu8 <<<"$TEST_CALL band=vhf"
    mkfifo pipe
    for row in 'call.wav' 'call.cu8 --format cu8 --rate 48k --dial 156.525M'; do
        read -r file options <<<"$row"
        exec 4<>pipe
        in_background cat "$file" >&4
        # shellcheck disable=SC2086
        run --separate-stderr -3 timeout 60 dscdemod --timeout 1 $options pipe "$file"
        assert_equal "$(symbols_only <<<"$output")" "$TEST_CALL"
        assert_equal "$stderr" 'dscdemod: pipe: no sample has come for 1 s'
    done
    run -0 heard --timeout 0.2 call.wav
    assert_output "$TEST_CALL"
}

@test "so does a source that never begins" {
    mkfifo pipe
    run -3 timeout 60 dscdemod --timeout 0.3 pipe
    assert_output 'dscdemod: pipe: no sample has come for 0.3 s'
    exec 4<>pipe
    printf RIFF >&4
    run -3 timeout 60 dscdemod --timeout 0.3 <pipe
    assert_output 'dscdemod: stdin: no sample has come for 0.3 s'
}

@test "a sound card has heartbeats by the clock, and a server that hangs is not waited for" {
    start_sound_server
    in_background dscdemod --device pulse --heartbeat 0.5 --timeout 3 >log 2>messages
    eventually grep -q "^heartbeat at=1 time=20.* level_db=-200 " log
    kill -STOP "$SOUND_SERVER_PID"
    assert_exits 3 "$PID"
    assert_regex "$(<messages)" 'dscdemod: pulse: the device has (gone|stalled)$'
    run -3 timeout -s KILL 60 dscdemod --device pulse --timeout 0.1
    assert_output 'dscdemod: pulse: the device does not open'
}
