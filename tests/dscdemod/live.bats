#!/usr/bin/env bats
# Pipes from radios: stalls, the clock, slow readers and signals.

load ../support/common
load ../support/audio

teardown() {
    end_background
}

# Starts dscdemod on a pipe that stays open, as from a radio with a squelch. Write to $radio.
start_listening() {
    mkfifo audio
    in_background dscdemod --rate 8000 "$@" audio
    exec {radio}>audio
}

send() {
    dscmod --raw --rate 8000 --lead 0 --gap 0 <<<"$1" >&"$radio"
}

has_lines() {
    (($(wc -l <log) == $1))
}

stamp_s() {
    date -d "$(sed -n "$1p" log | attribute time)" +%s.%N
}

@test "a call comes out when its last bit is in and the input stalls" {
    start_listening >log
    send "$TEST_CALL"
    eventually has_lines 1
    send "$ALL_SHIPS band=hf"
    eventually has_lines 2
    assert_equal "$(symbols_only <log)" "$TEST_CALL"$'\n'"$ALL_SHIPS"
}

@test "a source that writes in large blocks keeps the expansion that begins a block" {
    dscmod --raw --rate 8000 --lead 0 <<<"$ALERT + $EXPANSION band=hf" >call.raw
    run -0 heard --rate 8000 < <(
        head -c 99200 call.raw
        sleep 0.7
        tail -c +99201 call.raw | head -c 16000 # to the alert's last bit, at 7.2 s
        sleep 0.35
        tail -c +115201 call.raw
    )
    assert_output "$ALERT + $EXPANSION"
}

@test "a stall in the middle of a call loses nothing" {
    dscmod --raw --rate 8000 <<<"$ALERT + $EXPANSION" >call.raw
    local bytes
    for bytes in 8001 12000; do # inside the call; inside its expansion
        run -0 heard --rate 8000 < <(
            head -c "$bytes" call.raw
            sleep 0.5
            tail -c +$((bytes + 1)) call.raw
        )
        assert_output "$ALERT + $EXPANSION"
    done
}

@test "live time stamps follow the clock, not the count of samples" {
    start_listening >log
    local line before after
    for line in 1 2; do
        sleep 2
        before=$EPOCHREALTIME
        send "$TEST_CALL"
        eventually has_lines "$line"
        after=$EPOCHREALTIME
        # The call took 0.53 s to be sent, and arrived all at once.
        awk -v t="$(stamp_s "$line")" -v low="$before" -v high="$after" \
            'BEGIN { exit !(t > low - 0.6 && t < high - 0.5) }' || fail "$before $after: $(cat log)"
    done
    assert_near "$(tail -1 log | attribute at)" 0.533 0.002
}

@test "a recording that is slow to start is not taken for live" {
    dscmod --raw --rate 8000 --lead 30 <<<"$TEST_CALL" >call.raw
    run dscdemod --rate 8000 < <(sleep 0.8 && cat call.raw)
    assert_output "$(dscdemod --rate 8000 call.raw)"
    assert_output --partial "$TEST_CALL"
}

@test "--no-live leaves a pipe that comes at a radio's pace unstamped" {
    start_listening --no-live >log
    sleep 1
    send "$TEST_CALL"
    eventually has_lines 1
    assert_equal "$(symbols_only <log)" "$TEST_CALL"
    refute grep time= log
}

@test "live IQ is stamped by the clock, and its call comes out when the input stalls" {
    start_listening --format cu8 --rate 240k --dial 156.525M >log
    sleep 1
    dscmod --format cu8 --rate 240k --snr 30 --gap 0.1 <<<"$TEST_CALL" >&"$radio"
    eventually has_lines 1
    assert_equal "$(symbols_only <log)" "$TEST_CALL"
    assert_near "$(stamp_s 1)" "$EPOCHREALTIME" 10
}

@test "--live stamps input that comes at any speed" {
    dscmod <<<"$TEST_CALL" | dscdemod --live >log
    assert_near "$(stamp_s 1)" "$EPOCHREALTIME" 10
}

@test "--duration ends a live input whose squelch stays closed" {
    start_listening --duration 1 >log
    wait "$PID"
    rm audio
    start_listening --duration 2 >log
    send "$TEST_CALL"
    wait "$PID"
    has_lines 1
}

@test "SIGINT and SIGTERM finish cleanly, with what has been heard" {
    local signal
    set -m # or the shell would start it with SIGINT ignored
    for signal in INT TERM; do
        rm -f audio
        start_listening >log 2>messages
        send "$TEST_CALL"
        eventually has_lines 1
        kill -"$signal" "$PID"
        wait "$PID"
        has_lines 1
        assert [ ! -s messages ]
    done
}

@test "a reader that takes nothing does not hold up live audio" {
    mkfifo lines
    exec {hold}<>lines
    start_listening --live --band vhf --source "$(printf %0200d 0)" >lines
    # More text than a pipe holds, and more audio: this ends only if the audio is still being read.
    yes "$TEST_CALL" | head -240 | timeout 100 dscmod --raw --rate 8000 --gap 0.1 >&"$radio"
    exec {radio}>&-
    head -240 <&"$hold" | symbols_only | uniq -c >counted
    wait "$PID"
    assert_equal "$(xargs <counted)" "240 $TEST_CALL"
}

@test "calls that come in a rush are dated in their order" {
    yes "$ALERT band=vhf" | head -12 | dscmod --rate 8000 -o rush.wav
    dscdemod --live rush.wav | attribute time >dates
    assert_equal "$(wc -l <dates)" 12
    sort --check --unique dates
}
