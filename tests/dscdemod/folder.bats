#!/usr/bin/env bats
# A listener's folder, and the times of its recordings.

load ../support/common
load ../support/audio

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    dscmod --rate 8000 --duration 10 -o call.wav <<<"$TEST_CALL at=2"
    export TZ=CET-1CEST,M3.5.0,M10.5.0/3
}

# To the nearest tenth of a second, for times that do not fall near a whole one.
stamps() {
    attribute time | while read -r time; do
        date -u -d "$time + 0.05 seconds" +%FT%T.%1N
    done | xargs
}

@test "a folder stands for its recordings, in order of name" {
    mkdir -p scans/b scans/.trash
    cp call.wav scans/c.wav
    cp call.wav scans/b/no-extension
    cp call.wav scans/.trash/old.wav
    sox call.wav scans/a.flac
    dscmod --format cs16 --snr 30 -o scans/d.sigmf-meta <<<"$TEST_CALL"
    echo notes >scans/notes.txt
    : >scans/lock
    mkfifo scans/pipe.wav
    ln -s .. scans/b/up
    local options
    for options in '' '--rate 48k'; do
        # shellcheck disable=SC2086
        run -0 dscdemod $options scans/
        assert_equal "$(attribute source <<<"$output" | xargs)" \
            'scans/a.flac scans/b/no-extension scans/c.wav scans/d.sigmf-meta'
        assert_equal "${#lines[@]}" 4
    done
}

@test "files that may hold samples, and are passed over, are counted in one line" {
    mkdir -p scans/old
    cp call.wav scans
    dscmod --format cu8 --snr 20 <<<"$TEST_CALL" | tee scans/a.iq scans/old/b.bin scans/c.capture |
        gzip >scans/d.cu8.gz
    echo notes >scans/notes.txt
    run -0 dscdemod scans
    assert_line --index 0 --regexp "^$TEST_CALL "
    assert_line --index 1 --partial 'scans: 4 files were passed over'
    assert_equal "${#lines[@]}" 2
}

@test "a recording in a folder that cannot be read is not passed over in silence" {
    mkdir scans
    cp call.wav scans
    printf '\0\0\0\x1cftypM4A ....' >scans/memo
    echo spoiled >scans/spoiled.mp3
    run -2 dscdemod scans
    assert_line --regexp "^$TEST_CALL .* source=scans/call.wav$"
    assert_line --partial 'scans/memo: it is M4A'
    assert_line --partial 'scans/spoiled.mp3: not a sound format'
}

@test "--start-time name reads the usual spellings, as local time unless they are marked" {
    local row
    mkdir 2026-07-12
    for row in '05:15:23.0|20260712_071521' '05:15:23.0|2026-07-12 07-15-21' \
        '07:15:23.0|20260712T071521Z' '05:15:23.0|1783840644401_DSC_20260712_071521_156525000' \
        '05:15:23.0|ch70 20260712071521' '05:15:23.5|2026.07.12-07.15.21.500' \
        '07:15:23.0|rx2_2026_07_12_07h15m21s_UTC' '04:15:23.0|2026-07-12T07:15:21+03:00' \
        '05:15:23.0|Memo 2026-07-12 at 07.15.21' '05:15:02.0|12577_20260712-0715' \
        '05:15:23.0|audio_2187500Hz_07-15-21_12-07-2026' '05:15:23.0|12-Jul-2026 071521.000 2.187MHz' \
        '17:15:23.0|2026-07-12 07.15.21 PM' '17:15:23.0|2026-07-12 at 7.15.21 pm' \
        '00:15:23.0|2026-07-12_12-15-21_AM_UTC' '10:15:23.0|2026-07-12 12.15.21 PM' \
        '07:15:23.3|8413k2026-07-12T07:15:21.3Z' '06:15:23.5|2026-07-12T07:15:21.499999+01:00' \
        '07:15:23.0|REC-260712-071521-8413' '05:15:23.0|20260712_071521.8414' \
        '05:15:23.0|2026-07-12/07-15-21'; do
        ln -f call.wav "${row#*|}.wav"
        assert_equal "$row $(dscdemod --start-time name "${row#*|}.wav" | stamps)" "$row 2026-07-12T${row%|*}"
    done
    ln call.wav 20400112_071521.wav
    assert_equal "$(dscdemod --start-time name 20400112_071521.wav | stamps)" 2040-01-12T06:15:23.0
}

@test "a name with no time in it is reported, and its calls are still heard" {
    local name
    for name in 156525000_1783840644401.wav 20260231_071521.wav 20260712_251521.wav; do
        ln call.wav "$name"
        run -1 dscdemod --start-time name "$name"
        assert_line --partial "$name: its name has no date and time"
        assert_line --regexp "^$TEST_CALL "
        refute_output --partial time=
    done
}

@test "--start-time mtime takes a file to have been written when its sound ended" {
    sox call.wav call.ogg
    touch -d 2026-07-12T07:15:30Z call.wav call.ogg
    assert_equal "$(dscdemod --start-time mtime call.wav call.ogg | stamps)" \
        '2026-07-12T07:15:22.0 2026-07-12T07:15:22.0'
    assert_equal "$(dscdemod --start-time mtime <call.wav | stamps)" 2026-07-12T07:15:22.0
    run -1 dscdemod --start-time mtime < <(cat call.wav)
    assert_line --partial 'so its calls get no time'
}

@test "one start time cannot serve a folder" {
    run -2 dscdemod --start-time 2026-07-12T07:15:21Z .
    assert_output --partial 'need --start-time name or mtime'
}
