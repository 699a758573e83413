#!/usr/bin/env bats
# dscmod and dscdemod on a real sound server.

load ../support/common
load ../support/audio
load ../support/sound_server

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    start_sound_server
}

teardown() {
    end_background
    stop_sound_server
}

start_recording() {
    in_background dscdemod --device pulse "$@" >log 2>>messages
    eventually something_records
}

has_heard() {
    grep -qF "$1" log
}

something_plays() {
    [ -n "$(pactl list short sink-inputs)" ]
}

@test "both programs list the devices, quietly" {
    local program
    for program in dscmod dscdemod; do
        run -0 --separate-stderr "$program" --list-devices
        assert_line pulse
        # shellcheck disable=SC2154
        assert_equal "$stderr" ''
    done
}

@test "a name must match one device, and an ambiguous one lists the matches" {
    printf 'pcm.%s { type pulse }\n' scanner scanner2 >"$HOME/.asoundrc"
    run -2 dscdemod --device scan
    assert_output "dscdemod: 'scan' matches several devices: 'scanner', 'scanner2'"
    run -0 dscdemod --device scanner --duration 0.1
    run -0 dscmod --device NER2 --tone b --duration 0.1
    run -3 dscmod --device nonesuch --tone b
    assert_output --partial "dscmod: no output device has 'nonesuch' in its name; see --list-devices"
    run -3 dscdemod --device null.monitor
    assert_output --regexp "busy is not listed, .* use --device pulse and set PULSE_SOURCE$"
    PULSE_SOURCE=null.monitor run -0 dscdemod -v --device pulse --iq --duration 0.1
    assert_line 'dscdemod: pulse: 48000 Hz, IQ'
}

@test "a call goes through the server to its last bit, stamped, with nothing on standard error" {
    start_recording
    run -0 dscmod --device pulse --lead 1 --gap 0 <<<"$TEST_CALL"
    refute_output
    eventually has_heard "$TEST_CALL"
    kill -TERM "$PID"
    wait "$PID"
    assert_equal "$(symbols_only <log)" "$TEST_CALL"
    assert_near "$(date -d "$(attribute time <log)" +%s)" "$EPOCHSECONDS" 10
    assert_equal "$(cat messages)" ''
}

@test "distress, urgency and the alarm are played only with --allow-distress" {
    start_recording
    run -1 dscmod --device pulse --lead 1 < <(printf '%s\n' "$ALERT" "${ALL_SHIPS/108/110}" \
        "${ALL_SHIPS/108/?}" "? ${ALERT#112 }" alarm "$TEST_CALL")
    assert_equal "$(grep -c 'need --allow-distress' <<<"$output")" 5
    run -2 dscmod --device pulse --alarm
    assert_output --partial 'needs --allow-distress'
    dscmod --device pulse --lead 1 --allow-distress <<<"$ALERT"
    eventually has_heard "$ALERT"
    assert_equal "$(symbols_only <log)" "$TEST_CALL"$'\n'"$ALERT"
}

@test "a line from a live source is played when it comes" {
    start_recording
    mkfifo lines
    in_background dscmod --device pulse lines 2>>messages
    exec {writer}>lines
    eventually something_plays
    sleep 1
    echo "$TEST_CALL" >&"$writer"
    eventually has_heard "$TEST_CALL"
    kill -TERM "$PID"
    wait "$PID"
    assert_equal "$(cat messages)" ''
}

# pause_player SECONDS: it gets no processor for that long, as on a busy computer.
pause_player() {
    kill -STOP "$PID"
    sleep "$1"
    kill -CONT "$PID"
    sleep 1
}

@test "playback outlasts a short pause, and the gap from a long one is reported" {
    in_background dscmod --device pulse --tone b --duration 100 2>messages
    eventually something_plays
    sleep 1
    pause_player 0.2
    assert_equal "$(cat messages)" ''
    pause_player 1.5 # longer than the queue and the card's buffer together
    eventually test -s messages
    assert_equal "$(uniq messages)" 'dscmod: pulse: underrun: the audio had a gap'
}

# assert_both_give_up SIGNAL: sent to the server while one program plays and the other records.
assert_both_give_up() {
    start_recording
    local recorder=$PID
    in_background dscmod --device pulse --tone b --duration 100 2>>messages
    eventually something_plays
    sleep 0.5
    kill "-$1" "$SOUND_SERVER_PID"
    assert_exits 3 "$recorder"
    assert_exits 3 "$PID"
    assert_equal "$(sed -E 's/: pulse: the device has (gone|stalled)$//' messages | sort | xargs)" \
        'dscdemod dscmod'
}

@test "when the server dies, each program gives one message and status 3" {
    assert_both_give_up KILL
}

@test "when the server hangs, each program gives one message and status 3" {
    assert_both_give_up STOP
}

@test "recording outlasts a stall of a second, with the call that came during it" {
    start_recording
    local recorder=$PID
    in_background dscmod --device pulse --lead 1 <<<"$TEST_CALL band=hf"
    eventually something_plays
    sleep 3
    kill -STOP "$recorder"
    sleep 1
    kill -CONT "$recorder"
    eventually has_heard "$TEST_CALL"
    refute grep repaired log
    assert_equal "$(cat messages)" ''
}

@test "an overrun is reported, and listening goes on" {
    start_recording --band vhf --rate 192000 --channels 6 # the server holds 4 MiB: 1.8 s of this
    sleep 0.5
    kill -STOP "$PID"
    sleep 3
    kill -CONT "$PID"
    dscmod --device pulse --lead 1 <<<"$TEST_CALL"
    eventually has_heard "$TEST_CALL"
    eventually test -s messages
    assert_equal "$(uniq messages)" 'dscdemod: pulse: overrun: some audio was lost'
}
