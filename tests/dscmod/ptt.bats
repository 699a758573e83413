#!/usr/bin/env bats
# --ptt, with Hamlib's dummy rig and a real sound server.

load ../support/common
load ../support/audio
load ../support/sound_server

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    start_sound_server
    PORT=$(free_port)
}

teardown() {
    end_background
    stop_sound_server
}

start_rig() {
    in_background rigctld --model=1 --ptt-type=RIG --listen-addr=127.0.0.1 --port="$PORT" &>rig.log
    RIG_PID=$PID
    eventually ask_rig f >/dev/null
}

ask_rig() {
    local answer
    { echo "$1" >&3 && read -r answer <&3; } 2>/dev/null 3<>"/dev/tcp/127.0.0.1/$PORT" && echo "$answer"
}

keyed() {
    [ "$(ask_rig t)" = "$1" ]
}

start_tone() {
    in_background dscmod --device pulse --ptt "127.0.0.1:$PORT" --tone b --duration 100 2>messages
    eventually keyed 1
}

@test "the radio is keyed before each call, and released after it" {
    start_rig
    # The relay notes how much had been recorded when each command passed.
    local relay_port
    relay_port=$(free_port)
    cat >relay <<END
while read -r command; do echo "\$command \$(stat -c %s air.raw)" >>commands; echo "\$command"; done |
    socat - TCP:127.0.0.1:$PORT
END
    in_background socat "TCP-LISTEN:$relay_port,bind=127.0.0.1" 'EXEC:bash relay'
    in_background parec --device null.monitor --raw --format u8 --rate 8000 --channels 1 \
        --latency-msec 20 >air.raw
    eventually test -s air.raw
    printf '%s\n' "$TEST_CALL" "$ALL_SHIPS band=vhf" |
        dscmod --device pulse --ptt "127.0.0.1:$relay_port" --ptt-lead 0.3
    assert keyed 0
    assert_equal "$(cut -d ' ' -f 2 commands | xargs)" '1 0 1 0'

    local on off
    : >keyed.raw
    while read -r _ _ on && read -r _ _ off; do
        head -c "$off" air.raw | tail -c +$((on + 2400)) >>keyed.raw
    done <commands
    sox -t u8 -r 8000 -c 1 keyed.raw keyed.wav
    assert_equal "$(heard keyed.wav)" "$TEST_CALL"$'\n'"$ALL_SHIPS"
}

@test "the radio is released whatever signal ends the program" {
    start_rig
    start_tone
    kill -TERM "$PID"
    assert_exits 0 "$PID"
    assert keyed 0

    local signal
    for signal in HUP KILL; do
        start_tone
        kill "-$signal" "$PID"
        eventually keyed 0
    done
}

@test "the radio is released when the program is suspended" {
    start_rig
    start_tone
    kill -STOP "$PID"
    eventually keyed 0
}

@test "the radio is released when the sound card goes" {
    start_rig
    start_tone
    kill -KILL "$SOUND_SERVER_PID"
    assert_exits 3 "$PID"
    assert keyed 0
}

@test "a radio that cannot be reached, keyed or released is a failure that says so" {
    run -3 dscmod --device pulse --ptt "127.0.0.1:$PORT" <<<"$TEST_CALL"
    assert_output "dscmod: rigctld at 127.0.0.1:$PORT: Connection refused"

    start_rig
    start_tone
    kill -KILL "$RIG_PID"
    kill -TERM "$PID"
    assert_exits 3 "$PID"
    assert grep -q 'it may still be sending' messages

    PORT=$(free_port)
    echo "sed -u 's/T 1/RPRT -9/; s/T 0/RPRT 0/'" >refusing
    in_background socat "TCP-LISTEN:$PORT,bind=127.0.0.1,fork" 'EXEC:bash refusing'
    eventually ask_rig 'T 0' >/dev/null
    run -3 dscmod --device pulse --ptt "127.0.0.1:$PORT" <<<"$TEST_CALL"
    assert_output "dscmod: rigctld at 127.0.0.1:$PORT: cannot key the radio: the answer was 'RPRT -9'"
}

@test "--ptt needs a sound card and a whole address" {
    run -2 dscmod --ptt "127.0.0.1:$PORT" -o call.wav </dev/null
    assert_output --partial -- '--ptt needs --device'
    local address
    for address in 127.0.0.1 127.0.0.1: ":$PORT" 127.0.0.1:0 127.0.0.1:65536 127.0.0.1:x "[]:$PORT"; do
        run -2 dscmod --device pulse --ptt "$address" </dev/null
        assert_output --partial 'expected HOST:PORT'
    done
}
