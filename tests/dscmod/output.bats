#!/usr/bin/env bats
# Files, pipes, failures and limits.

load ../support/common
load ../support/audio

teardown() {
    end_background
}

@test "a pipe gets a WAV that sox reads to its end without complaint" {
    dscmod -o file.wav <<<"$TEST_CALL"
    dscmod <<<"$TEST_CALL" | cat | sox -t wav - -t s16 piped.raw 2>complaints
    assert [ ! -s complaints ]
    sox file.wav -t s16 - | cmp - piped.raw
    dscmod --raw <<<"$TEST_CALL" | cmp - piped.raw
}

@test "standard output gets a true length when it is a file" {
    dscmod -o named.wav <<<"$TEST_CALL"
    dscmod >redirected.wav <<<"$TEST_CALL"
    cmp named.wav redirected.wav
    assert_equal "$(soxi -s named.wav)" $((($(stat -c %s named.wav) - 44) / 2))
}

@test "-o writes the format that the name says" {
    local pair
    for pair in wav:RIFF FLAC:fLaC ogg:OggS opus:OggS aiff:FORM au:.snd caf:caff w64:riff rf64:RF64; do
        dscmod -o "call.${pair%:*}" <<<"$TEST_CALL"
        assert_equal "$(head -c4 "call.${pair%:*}")" "${pair#*:}"
    done
    dscmod -o call.raw <<<"$TEST_CALL"
    sox -t flac call.FLAC -t s16 - | cmp - call.raw
    run -2 dscmod -o call.txt <<<"$TEST_CALL"
    assert_output --partial 'must end in one of .wav .raw .flac'
}

@test "audio is not written to a terminal" {
    run -2 script -qec 'dscmod --tone b' /dev/null
    assert_output --partial 'will not write audio to a terminal'
}

@test "a bad line is named, and the others are sent" {
    printf '%s\n' "$TEST_CALL" '120 999' "$ALERT at=2000000" "$ALERT centre=3900" "$ALERT" >calls.sym
    run -1 dscmod --rate 8000 -o some.wav calls.sym
    assert_line --index 0 --partial 'dscmod: calls.sym:2: '
    assert_line --index 1 'dscmod: calls.sym:3: at= is beyond the limit of 1000000 seconds'
    assert_line --index 2 --partial 'dscmod: calls.sym:4: a tone of 4300 Hz is not between'
    printf '%s\n' "$TEST_CALL" "$ALERT" | dscmod --rate 8000 -o good.wav
    cmp some.wav good.wav
}

@test "a failed -o leaves the existing file as it was, and no litter" {
    local name
    mkdir out
    for name in out/old.wav out/old.flac out/old.ogg; do
        echo precious >"$name"
        run -3 bash -c "ulimit -f 2; dscmod --snr 0 -o $name" <<<"$TEST_CALL"
        assert_output "dscmod: $name: File too large"
        run -2 dscmod -o "$name" missing.sym
        run -1 dscmod -o "$name" <<<nonsense
        assert_equal "$(cat "$name")" precious
    done
    echo precious >out/old.mp3
    # libsndfile leaks the encoder that it could not set up.
    ASAN_OPTIONS=detect_leaks=0 run -3 dscmod --rate 192000 -o out/old.mp3 <<<"$TEST_CALL"
    assert_equal "$(echo out/*)" 'out/old.flac out/old.mp3 out/old.ogg out/old.wav'
}

@test "-o keeps a file's permissions and a link's target" {
    touch real.wav
    chmod 640 real.wav
    ln -s real.wav link.wav
    dscmod -o link.wav <<<"$TEST_CALL"
    assert [ -L link.wav ]
    assert_equal "$(stat -c %a real.wav) $(soxi -r real.wav)" '640 48000'
}

@test "a full disk or a closed pipe is no success" {
    run -3 bash -c 'dscmod --tone b >/dev/full'
    assert_output 'dscmod: standard output: No space left on device'
    run -3 dscmod --tone b -o nowhere/tone.wav
    run bash -c 'set -o pipefail; dscmod --tone b | true'
    assert_failure
}

@test "a call is written while the input stays open, and a late at= is sent next" {
    mkfifo lines
    in_background dscmod --raw --rate 8000 --lead 0 --gap 0.55 lines >live.raw 2>messages
    exec {writer}>lines
    echo "$ALERT" >&"$writer"
    has_bytes() { (($(stat -c %s live.raw) == $1)); }
    eventually has_bytes 16000
    echo "$ALERT at=0.5" >&"$writer"
    exec {writer}>&-
    wait "$PID"
    has_bytes 32000
    assert_equal "$(cat messages)" \
        'dscmod: lines:2: the audio is already past at=0.500, so the call is sent at 1.000'
}

@test "a slow writer gets the same audio as a fast one" {
    local options=(--rate 11025 --snr 10 --fading poor --gap 0.50005)
    { echo "$TEST_CALL" && sleep 0.3 && echo "$TEST_CALL" && sleep 0.3 && echo "$ALERT"; } |
        dscmod "${options[@]}" -o slow.wav
    printf '%s\n' "$TEST_CALL" "$TEST_CALL" "$ALERT" | dscmod "${options[@]}" -o fast.wav
    cmp slow.wav fast.wav
}

@test "SIGTERM ends with a whole call and a true header" {
    in_background dscmod --gap 0 --lead 0 >out.wav < <(yes "$TEST_CALL")
    begun() { (($(stat -c %s out.wav) > 44)); }
    eventually begun
    kill -TERM "$PID"
    wait "$PID"
    assert_equal "$(soxi -s out.wav)" $((($(stat -c %s out.wav) - 44) / 2))
    assert_equal $(($(soxi -s out.wav) % 25600)) 10 # calls of 640 bits, and a quarter bit to fade
}

@test "values past the limits, and options that conflict, are refused at once" {
    local options
    for options in '--rate 7999' '--rate 192001' '--gap 1e9' '--duration nan' '--dots 10001' \
        '--level 1' '--snr x' '--fading awful' '--fading 2:0' '--fading 51:1' '--fading 2:' \
        '--tone 5000 --rate 8000' '--tone b --alarm' \
        '--carrier 4000 --rate 8000' '--bits --raw' '--device x --raw' '--alarm 40'; do
        # shellcheck disable=SC2086
        run -2 --separate-stderr timeout 5 dscmod $options </dev/null
        refute_output
    done
}

@test "memory stays flat however many calls there are" {
    [ -z "${DSC_SANITIZED:-}" ] || skip "sanitizers reserve terabytes"
    run -0 bash -c "ulimit -v 50000
        yes '$ALL_SHIPS band=vhf' | head -50000 | dscmod --rate 8000 --raw --gap 0.05 --dots 20 | wc -c"
    assert_output $((2 * (2000 + 50000 * 4000)))
}
