#!/usr/bin/env bats
# Audio as people really have it, in files and down pipes.

load ../support/common
load ../support/audio

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    dscmod --rate 16000 -o call.wav <<<"$TEST_CALL"
}

# Named, redirected and piped, FILE gives the same line: the test call.
assert_holds_call() {
    assert_equal "$1: $(heard "$1")" "$1: $TEST_CALL"
    assert_equal "$(dscdemod <"$1" 2>&1)" "$(dscdemod "$1")"
    assert_equal "$(dscdemod - < <(cat "$1") 2>&1)" "$(dscdemod "$1")"
}

@test "every sample format and container" {
    local form
    for form in '-b 8 u8.wav' '-b 24 s24.wav' '-b 32 s32.wav' '-e float -b 32 f32.wav' \
        '-e float -b 64 f64.wav' '-e u-law ulaw.wav' '-e ima-adpcm adpcm.wav' '-B big.wav' \
        '-b 24 s24.flac' vorbis.ogg sound.aiff sound.au sound.w64 sound.caf; do
        # shellcheck disable=SC2086
        sox call.wav $form
        assert_holds_call "${form##* }"
    done
    for form in rf64 opus mp3; do
        dscmod -o "call.$form" <<<"$TEST_CALL"
        assert_holds_call "call.$form"
    done
}

@test "any rate from 6 to 192 kHz, on both bands" {
    local rate
    printf '%s\n' "$TEST_CALL" "$ALL_SHIPS band=hf" | dscmod -o both.wav
    for rate in 6000 6400 8000 11025 12000 22050 37123 44100 96000 192000; do
        assert_equal "$(sox both.wav -t s16 -r "$rate" - | heard --rate "$rate")" \
            "$TEST_CALL"$'\n'"$ALL_SHIPS"
    done
}

@test "a VBR MP3 with no length header is read to its end" {
    # The loud start makes the first frames large, and any estimate of the length short.
    sox -R -n -r 16000 noise.wav synth 1 whitenoise vol 0.5 pad 0 20
    sox noise.wav call.wav -b 16 late.wav
    lame --quiet -t -V 2 late.wav bare.mp3
    lame --quiet -t -V 2 --add-id3v2 --tt title late.wav tagged.mp3
    tail -c +100 bare.mp3 >joined.mp3
    assert_holds_call bare.mp3
    assert_holds_call tagged.mp3
    assert_holds_call joined.mp3
}

@test "DC offset, a very faint signal and hard clipping" {
    sox call.wav offset.wav vol 0.1 dcshift 0.7
    sox call.wav -e float -b 32 faint.wav gain -90
    sox -V1 call.wav clipped.wav gain 40
    assert_holds_call offset.wav
    assert_holds_call faint.wav
    assert_holds_call clipped.wav
}

@test "NaN, infinity and huge values spoil nothing" {
    local file
    for file in wild.wav wild.caf; do
        sox call.wav -e float -b 32 "$file"
        local end=$(($(stat -c %s "$file") - 4 * 20000)) # before the call
        patch_bytes "$file" "$end" '\x7f\xc0\xc0\x7f\x00\x00\x80\x7f\xff\x80\x00\x00\x7e\xff\xff\x7e'
        patch_bytes "$file" $((end + 4 * 8000)) '\xff\xff\xff\xff' # inside it
        assert_holds_call "$file"
    done
}

@test "a WAV is read until it ends, whatever length its header gives" {
    local length
    for length in '\0\0\0\0' '\x10\0\0\0' '\x11\0\0\0' '\xff\xff\xff\xff' '\xff\xff\xff\x7f'; do
        patch_bytes call.wav 4 "$length"
        patch_bytes call.wav 40 "$length"
        assert_holds_call call.wav
    done
}

@test "a stream goes on past 4 GiB" {
    dscmod --rate 192000 <<<"$TEST_CALL" | sox -t wav - -e float -b 64 wide.wav
    local frames=$((2816 * 192000)) header=$(($(stat -c %s wide.wav) - 8 * $(soxi -s wide.wav)))
    run -0 dscdemod --start 2816 < <(
        head -c "$header" wide.wav
        head -c $((8 * frames)) /dev/zero
        tail -c +$((header + 1)) wide.wav
    )
    assert_near "$(attribute at <<<"$output")" 2816.25 0.002
}

@test "metadata after the samples is not sound, and files joined by cat are one stream" {
    sox call.wav -b 24 -c 2 one.wav
    { cat one.wav; printf 'LIST\5\0\0\0INFOx\0'; } >tagged.wav
    run -0 dscdemod < <(cat tagged.wav one.wav)
    assert_near "$(attribute at <<<"${lines[1]}")" 1.533 0.002
    assert_equal "${#lines[@]}" 2
}

@test "a file that was cut short gives what it has" {
    local type
    for type in wav flac ogg mp3; do
        printf '%s\n' "$TEST_CALL" "$ALERT at=9" | dscmod --snr 30 -o "whole.$type"
        head -c $(($(stat -c %s "whole.$type") / 2 | 1)) "whole.$type" >"short.$type"
        assert_holds_call "short.$type"
    done
}

@test "the result does not depend on how a pipe splits the bytes" {
    printf '%s\n' "$TEST_CALL" "$ALERT" | dscmod --rate 8000 --snr 5 --gap 0.2 -o noisy.wav
    sox noisy.wav -b 24 stereo.wav remix 1 1
    sox noisy.wav noisy.flac
    local file size
    for file in noisy.wav stereo.wav noisy.flac; do
        for size in 1 777 1M; do
            # On a busy machine one byte at a time can be slow enough to pass for live.
            dd if="$file" bs="$size" status=none | dscdemod | sed 's/ time=[^ ]*//' |
                diff - <(dscdemod "$file")
        done
    done
}

@test "raw input needs --rate, and a header overrules it" {
    sox call.wav -t s16 call.raw
    run -2 dscdemod call.raw
    assert_output --partial 'for raw 16-bit samples, add --rate HZ'
    assert_equal "$(heard --rate 16000 call.raw)" "$TEST_CALL"
    assert_equal "$(heard --rate 8000 <call.wav)" "$TEST_CALL"
}

@test "raw samples of each --format, or of the one that their name gives" {
    local format
    for format in u8 s16 s32 f32; do
        sox call.wav -t "$format" "call_16k.$format"
        assert_equal "$(heard --format "$format" --rate 16k <"call_16k.$format")" "$TEST_CALL"
        assert_equal "$(heard "call_16k.$format")" "$TEST_CALL"
    done
    run -2 dscdemod --format f32 <call_16k.f32
    assert_output 'dscdemod: stdin: samples with no header need their rate: add --rate HZ'
}

@test "raw samples that begin like an MP3 frame are still raw" {
    sox call.wav -t s16 call.raw
    patch_bytes call.raw 0 '\xff\xfb\x90\x00'
    assert_equal "$(heard --rate 16000 call.raw)" "$TEST_CALL"
    run -2 dscdemod call.raw
    assert_output --partial 'add --rate HZ'
}

@test "no samples is no failure" {
    assert_equal "$(dscmod </dev/null | heard)" ''
    assert_equal "$(heard --rate 8000 </dev/null)" ''
    assert_equal "$(dscmod <<<"$TEST_CALL" | heard)" "$TEST_CALL"
}

@test "each bad file is named with its cause, and the rest are read" {
    : >empty.wav
    mkdir folder
    head -c 30 call.wav >stub.wav
    sox call.wav -r 4000 slow.wav
    cp call.wav wide.wav
    patch_bytes wide.wav 22 '\xff\xff'
    run -2 --separate-stderr dscdemod missing.wav empty.wav folder stub.wav slow.wav wide.wav call.wav
    assert_output --regexp "^$TEST_CALL .* source=call.wav$"
    # shellcheck disable=SC2154
    assert_equal "$stderr" "dscdemod: missing.wav: No such file or directory
dscdemod: empty.wav: it is empty
dscdemod: folder: it is a folder with no recording that can be read
dscdemod: stub.wav: it ends inside its WAV header
dscdemod: slow.wav: its sample rate is 4000 Hz; the limits are 6000 and 130000000
dscdemod: wide.wav: it has 65535 channels; the limits are 1 and 64"
}

@test "an endless header is refused quickly, in little memory" {
    [ -z "${DSC_SANITIZED:-}" ] || skip "sanitizers reserve terabytes"
    run -2 bash -c "ulimit -v 100000; { printf 'RIFF....WAVE'; cat /dev/zero; } | timeout 10 dscdemod"
    assert_output --partial 'the WAV header is longer than 8 MiB'
    run -2 bash -c 'ulimit -v 100000; yes | timeout 10 dscdemod'
    assert_output --partial 'not a sound format'
}

@test "a mono stream stays under 16 MB" {
    [ -z "${DSC_SANITIZED:-}" ] || skip "sanitizers add their own"
    dscmod --snr 0 --duration 300 <<<"$TEST_CALL band=hf" | command time -f %M -o peak_kb dscdemod >lines
    assert_equal "$(symbols_only <lines)" "$TEST_CALL"
    (($(cat peak_kb) < 16000))
}
