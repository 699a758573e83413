#!/usr/bin/env bats
# Files, pipes, encodings and limits, which every reader of text shares.
# shellcheck disable=SC2154

load ../support/common
load ../support/dscdec

@test "a bad line is named, and the others are still read" {
    printf '%s\n' "$TEST" '120 120 999' '' "$TEST at=soon" "$ALERT" >calls.sym
    run --separate-stderr -1 dscdec calls.sym
    assert_equal "${#lines[@]}" 2
    assert_equal "$stderr" "dscdec: calls.sym:2: '999' is not a symbol (0 to 127, or ? for a lost one)
dscdec: calls.sym:4: at=soon: expected seconds from -60 to 1000000000"
}

@test "files are read in turn, and one that cannot be does not stop the rest" {
    echo "$TEST" >calls.sym
    printf 'RIFF\0\0\0\0WAVE' >sound.wav
    run --separate-stderr -2 dscdec missing.sym calls.sym . sound.wav - <<<"$ALERT"
    assert_line -n 0 --partial 'test call'
    assert_line -n 1 --partial 'DISTRESS ALERT'
    assert_equal "$stderr" "dscdec: missing.sym: No such file or directory
dscdec: .: Is a directory
dscdec: sound.wav: audio, not text; dscdemod reads audio"
}

@test "an empty input is no failure" {
    run -0 dscdec </dev/null
    assert_output ''
    run -0 dscdec <<<"$TEST"
    assert_output --partial 'test call'
}

@test "a description in place of symbols points to dscenc" {
    run -1 dscdec <<<'test from=232012345 to=002320001'
    assert_output --partial 'dscenc turns a description'
}

@test "any encoding and line ending gives the same calls" {
    printf '%s\n' "$ALERT source=Åland" "$TEST" >calls.sym
    dscdec --json calls.sym >expected
    assert grep -q Åland expected
    for encoding in UTF-16 UTF-16LE UTF-16BE WINDOWS-1252; do
        sed 's/$/\r/' calls.sym | iconv -f UTF-8 -t "$encoding" | dscdec --json | cmp - expected
    done
    { printf '\357\273\277' && tr '\n ' '\r\t' <calls.sym | head -c -1; } | dscdec --json | cmp - expected
    dd if=calls.sym bs=1 status=none | dscdec --json | cmp - expected
}

@test "a call is printed while the input stays open, and SIGTERM ends it cleanly" {
    start_dscdec
    converse "$TEST"
    assert_regex "$REPLY" '^test call'
    printf '%s\r120 120' "$ALERT" >&4
    read -r -t 20 <&5
    assert_regex "$REPLY" '^DISTRESS ALERT'
    kill -TERM "$DSCDEC_PID"
    wait "$DSCDEC_PID"
    assert_equal "$(cat errors - <&5)" ''
}

@test "a full disk or a closed pipe is never a silent success" {
    yes "$TEST" | head -20000 >calls.sym
    for command in 'dscdec calls.sym' 'dscdec --help' 'dscdec --csv /dev/null'; do
        run -3 bash -c "$command >/dev/full"
        assert_output 'dscdec: cannot write to standard output: No space left on device'
    done
    run -141 bash -o pipefail -c 'env --default-signal=PIPE dscdec calls.sym | true'
    run -3 bash -o pipefail -c 'env --ignore-signal=PIPE dscdec calls.sym | true'
    assert_output --partial 'Broken pipe'
}

@test "writers that share a log or a pipe never interleave" {
    yes "$ALERT" | head -5000 >calls.sym
    writers() {
        for _ in 1 2 3 4; do
            dscdec --json calls.sym &
        done
        wait
    }
    (writers >>log)
    writers | cat >>log
    assert_equal "$(uniq -c log | xargs -d '\n')" "  40000 $(dscdec --json <<<"$ALERT")"
}

limit_memory() {
    [ -z "${DSC_SANITIZED:-}" ] || skip "the sanitizer needs its address space"
}

@test "a huge line is refused in little memory, and the next is read" {
    limit_memory
    huge() { head -c 60M /dev/zero | tr '\0' 1 && printf '\n%s\n' "$TEST"; }
    decode() { huge | (ulimit -v 40000 && timeout 60 dscdec); }
    run -1 decode
    assert_line -n 0 'dscdec: stdin:1: the line is too long: the limit is 1048576 bytes'
    assert_line -n 1 --partial 'test call'
}

@test "endless or binary input is given up" {
    run -2 timeout 60 dscdec /dev/zero
    assert_line 'dscdec: /dev/zero: not text: a line never ends'
    run -2 dscdec "$(command -v dscdec)"
    assert_line --partial 'not text: the rest is skipped'
}

@test "memory does not grow with the number of different calls" {
    limit_memory
    many() { awk 'BEGIN { for (i = 0; i < 1000000; i++) print 121, 121, 92, 44, i % 100, int(i / 100) % 100, int(i / 10000), 127, 0, "at=" i }'; }
    count() { many | (ulimit -v 24000 && dscdec --dedupe 9999999 --json) | wc -l; }
    run -0 count
    assert_output 1000000
}
