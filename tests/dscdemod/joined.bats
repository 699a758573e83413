#!/usr/bin/env bats
# Sound files as recorders leave them: joined, unfinished and damaged. All of each is read, or the
# user is told what was not.

load ../support/common
load ../support/audio

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    dscmod --rate 16000 --snr 30 --duration 2 -o a.wav <<<"$TEST_CALL"
    dscmod --rate 8000 --snr 30 --duration 2 -o b.wav <<<"$ALERT"
    sox a.wav a.wav a.wav long.wav
}

# assert_calls_at FILE TOLERANCE SECONDS...: by name and piped, intact calls there and no message.
assert_calls_at() {
    local expected=("${@:3}") i
    run -0 dscdemod "$1"
    assert_equal "$1: $(grep -cE "^($TEST_CALL|$ALERT) band" <<<"$output") of ${#lines[@]}" \
        "$1: ${#expected[@]} of ${#expected[@]}"
    for i in "${!expected[@]}"; do
        assert_near "$(attribute at <<<"${lines[i]}")" "${expected[i]}" "$2"
    done
    assert_equal "$(dscdemod --no-live < <(cat "$1") 2>&1)" "$output"
}

# with_junk FILE OFFSET COUNT
with_junk() {
    head -c "$2" "$1"
    yes junk | head -c "$3"
    tail -c +$(($2 + 1)) "$1"
}

@test "files of one format are joined, whatever their rates, and at keeps counting" {
    local type
    for type in wav flac ogg opus; do
        dscmod --rate 16000 --duration 2 -o "one.$type" <<<"$TEST_CALL"
        dscmod --rate 8000 --duration 2 -o "two.$type" <<<"$ALERT"
        cat "one.$type" "one.$type" "two.$type" "one.$type" >"joined.$type"
        assert_calls_at "joined.$type" 0.005 0.25 2.25 4.25 6.25
    done
    lame --quiet -b 64 --add-id3v2 --tt title a.wav one.mp3
    lame --quiet -b 64 --tt title b.wav two.mp3
    cat one.mp3 one.mp3 two.mp3 one.mp3 >joined.mp3
    assert_calls_at joined.mp3 0.005 0.25 2.25 4.25 6.25
}

@test "so are files of different formats, and streams that never gave their length" {
    sox a.wav a.flac
    sox b.wav -c 2 b.ogg
    sox a.wav a.aiff
    cat a.flac b.ogg b.wav a.aiff a.flac >mixed
    assert_calls_at mixed 0.005 0.25 2.25 4.25 6.25 8.25
    { dscmod --duration 2 <<<"$TEST_CALL" && dscmod --rate 8000 <<<"$ALERT"; } | cat >streams.wav
    assert_calls_at streams.wav 0.005 0.25 2.25
}

@test "a call that lies across a join is heard" {
    sox a.wav head.flac trim 0 0.5
    sox a.wav tail.flac trim 0.5
    cat head.flac tail.flac >joined.flac
    assert_calls_at joined.flac 0.005 0.25
}

@test "a file that was cut short does not take the next one with it" {
    lame --quiet -b 64 a.wav a.mp3
    sox a.wav a.flac
    sox long.wav a.ogg
    local type
    for type in wav mp3 flac ogg; do
        { head -c -1001 "a.$type" && cat "a.$type"; } >"joined.$type"
        run -0 dscdemod "joined.$type"
        (($(grep -c "^$TEST_CALL" <<<"$output") > $(dscdemod "a.$type" | wc -l)))
    done
}

@test "an MP3 is read to its last frame, even if its Info frame is there" {
    sox a.wav cut.wav trim 0 0.8
    lame --quiet -b 64 cut.wav a.mp3
    { tail -c +289 a.mp3 && head -c 288 a.mp3; } >late.mp3
    cat late.mp3 late.mp3 late.mp3 >joined.mp3
    assert_calls_at joined.mp3 0.01 0.319 1.255 2.191
}

@test "padding or a piece of a frame after an MP3's tag is passed over" {
    lame --quiet -t -b 64 a.wav a.mp3
    { printf 'ID3\3\0\0\0\0\0\2..' && head -c 9000 /dev/zero && cat a.mp3; } >padded.mp3
    { printf 'ID3\3\0\0\0\0\0\2..' && tail -c +100 a.mp3; } >cut.mp3
    assert_calls_at padded.mp3 0.05 0.3
    assert_calls_at cut.mp3 0.05 0.3
}

@test "junk in mid-stream costs no more than the sound that it spoils, and is reported" {
    lame --quiet -b 64 long.wav long.mp3
    sox long.wav long.flac
    local size
    for size in 7 2000 100000; do
        with_junk long.mp3 12000 "$size" >junk.mp3
        run -0 dscdemod junk.mp3
        assert_line --regexp "^dscdemod: junk.mp3: passed over $size bytes that are not sound, near 1\.[45] s$"
        assert_equal "$(grep -c "^$TEST_CALL" <<<"$output")" 3
        with_junk long.flac $(($(stat -c %s long.flac) / 4)) "$size" >junk.flac
        run -1 dscdemod <junk.flac
        assert_line --regexp '^dscdemod: stdin: 0.26 s of sound are missing or damaged at 1\.[2-6] s$'
        assert_equal "$(attribute at <<<"$output" | xargs)" "$(dscdemod long.flac | attribute at | xargs)"
    done
}

@test "junk between the pages of Ogg loses nothing, and a damaged page is reported" {
    sox long.wav long.wav long.ogg
    local page
    page=$(grep -aob OggS long.ogg | sed -n '5s/:.*//p')
    with_junk long.ogg "$page" 5000 >junk.ogg
    run -0 dscdemod junk.ogg
    assert_line --partial 'junk.ogg: passed over 5000 bytes'
    assert_equal "$(grep "^$TEST_CALL" <<<"$output")" "$(dscdemod long.ogg)"
    patch_bytes long.ogg $((page + 500)) damage
    run -1 dscdemod long.ogg
    assert_line --partial 'long.ogg: some sound is missing or damaged near'
    (($(grep -c "^$TEST_CALL" <<<"$output") >= 5))
}

@test "what follows the sound and cannot be read is reported" {
    sox a.wav a.aiff
    { cat a.aiff && yes | head -c 300000; } >more.aiff
    run -1 dscdemod more.aiff
    assert_line --partial "$TEST_CALL"
    assert_line 'dscdemod: more.aiff: not read to its end: 300000 bytes follow the sound at 2.0 s'
    run -1 dscdemod < <(cat a.wav && printf '\0\0\0\x1cftypM4A ....')
    assert_line --partial 'what follows at 2.0 s is not read: it is M4A'
}

@test "compressed WAV is read to its end, whatever length its header gives" {
    local encoding length at
    for encoding in u-law a-law ima-adpcm ms-adpcm gsm-full-rate; do
        sox long.wav -r 8000 -e "$encoding" "$encoding.wav"
        at=$(grep -aob -m 1 data "$encoding.wav" | sed -n '1s/:.*//p')
        for length in '\0\0\0\0' '\0\x10\0\0' '\xff\xff\xff\xff'; do
            patch_bytes "$encoding.wav" $((at + 4)) "$length"
            assert_calls_at "$encoding.wav" 0.005 0.25 2.25 4.25
        done
    done
}

@test "a container that libsndfile cannot read is named, and never taken for raw samples" {
    local row
    for row in 'M4A|\0\0\0\x1cftypM4A ' 'MP4|\0\0\0\x20ftypisom' 'WebM|\x1a\x45\xdf\xa3' 'AMR|#!AMR\n' \
        'WMA|\x30\x26\xb2\x75\x8e\x66\xcf\x11' "AAC|$(printf '\\xff\\xf1\\x6c\\x40\\x01\\x1f\\xfc.%.0s' {1..5})"; do
        { printf %b "${row#*|}" && tail -c +45 a.wav; } >"it's sound"
        run -2 dscdemod "it's sound"
        assert_output --partial "it is ${row%|*}"
        assert_output --partial "ffmpeg -loglevel error -i 'it'\\''s sound' -f wav - | dscdemod"
        run -2 dscdemod --rate 16000 <"it's sound"
        assert_output --partial "stdin: it is ${row%|*}"
    done
    run -2 dscdemod --rate 16000 < <(gzip <a.wav)
    assert_output 'dscdemod: stdin: it is compressed with gzip; unpack it first'
}

@test "the ffmpeg line works as it is printed" {
    command -v ffmpeg >/dev/null || skip "ffmpeg is not installed"
    ffmpeg -loglevel error -i a.wav -b:a 64k 'a call.m4a'
    run -2 dscdemod 'a call.m4a'
    assert_equal "$(bash -c "${output#*convert it: }" </dev/null | symbols_only)" "$TEST_CALL"
}

@test "--start finds its place in joined files" {
    printf '%s\n' "$TEST_CALL at=10" "$TEST_CALL at=140" | dscmod --rate 8000 --duration 150 -o one.flac
    sox b.wav -r 6400 two.flac pad 4.75
    cat one.flac two.flac one.flac >joined.flac
    dscdemod joined.flac >whole
    assert_equal "$(wc -l <whole)" 5
    assert_equal "$(dscdemod --start 130 --duration 30 joined.flac)" "$(sed -n 2,3p whole)"
    assert_equal "$(dscdemod --start 280 --no-live < <(cat joined.flac))" "$(tail -1 whole)"
}

@test "each of the awkward recordings gives its three calls" {
    need_corpus
    local file
    for file in "$DSC_CORPUS"/cases/sound/*.{mp3,ogg,opus,wav}; do
        dscdemod "$file" 2>/dev/null >named
        dscdemod --no-live < <(cat "$file") 2>/dev/null | diff - named
        assert_equal "$file: $(grep -vc '?' named)" "$file: 3"
    done
    assert_equal "$(dscdemod "$DSC_CORPUS/cases/signals/kiwi-chunks.wav" | grep -vc '?')" 1
}
