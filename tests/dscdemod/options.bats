#!/usr/bin/env bats
# What comes out: calls, attributes, channels and pieces.

load ../support/common
load ../support/audio

@test "a thousand random calls come back on each band" {
    local count=1000
    [ -z "${DSC_SANITIZED:-}" ] || count=100 # some ten times slower
    local band
    for band in vhf hf; do
        dscenc --random $count --seed 1 --band "$band" >sent.sym
        assert_equal "$(wc -l <sent.sym)" $count
        dscmod --rate 8000 sent.sym | heard --band "$band" | diff - <(symbols_only <sent.sym)
    done
}

@test "with no option it finds both bands, any centre and either sideband" {
    printf '%s\n' "$ALERT + $EXPANSION band=vhf at=1" "$TEST_CALL band=hf at=3 centre=800 inverted=1" |
        dscmod --snr 10 | dscdemod >lines
    run -0 symbols_only <lines
    assert_output "$ALERT + $EXPANSION"$'\n'"$TEST_CALL"
    assert_equal "$(attribute band <lines | xargs)" 'vhf hf'
    assert_near "$(head -1 lines | attribute at)" 1 0.002
    assert_near "$(tail -1 lines | attribute at)" 3 0.01
    assert_near "$(tail -1 lines | attribute centre)" 800 2
    assert_near "$(tail -1 lines | attribute snr)" 10 1
    assert_equal "$(attribute inverted <lines)" 1
    refute grep -E 'time=|source=|freq_khz=' lines
}

@test "--band and --centre narrow the search" {
    printf '%s\n' "$ALERT" "$TEST_CALL band=hf" "$ALL_SHIPS band=hf centre=900" | dscmod -o all.wav
    assert_equal "$(heard --band vhf all.wav)" "$ALERT"
    assert_equal "$(heard --band hf all.wav)" "$TEST_CALL"$'\n'"$ALL_SHIPS"
    assert_equal "$(heard --band hf --centre 900 all.wav)" "$ALL_SHIPS"
}

@test "each alert of an attempt gets its line" {
    local band
    for band in vhf hf; do
        yes "$ALERT band=$band" | head -5 | dscmod --rate 8000 | heard | uniq -c >counted
        assert_equal "$(xargs <counted)" "5 $ALERT"
    done
}

@test "corrupted copies are repaired and counted, and what is lost is marked" {
    run -0 dscdemod < <(dscmod --corrupt dx:4-5,rx:10 <<<"$TEST_CALL")
    assert_output --regexp "^$TEST_CALL .*repaired=3"
    run -0 heard < <(dscmod <<<"${ALERT/15 01 20/? ? ?}")
    assert_output "${ALERT/15 01 20/? ? ?}"
}

@test "a symbol that came from the ECC is marked as inferred, and --measure describes the signal" {
    dscmod --snr 30 --clock-error 500 --dots 30 --lead 1 <<<"${ALERT/ 34 / ? }" >call.wav
    run -0 dscdemod --measure --source mast call.wav
    assert_output --regexp "^$ALERT .* inferred=6 baud=.* source=mast$"
    assert_near "$(attribute baud <<<"$output")" 1200.6 0.1
    assert_near "$(attribute shift_hz <<<"$output")" 800 5
    assert_near "$(attribute dots <<<"$output")" 30 1
    run -0 dscdemod call.wav
    refute_output --regexp 'baud|shift_hz|dots'
}

@test "a call that lost its dots and early phasing is still heard" {
    dscmod --lead 0 -o whole.wav <<<"$TEST_CALL"
    sox whole.wav late.wav trim 0.06
    run -0 dscdemod late.wav
    assert_output --partial "$TEST_CALL "
    assert_near "$(attribute at <<<"$output")" -0.06 0.002
}

@test "a call on one channel is heard, and the same call on both is one line" {
    dscmod --snr 20 --seed 1 -o good.wav <<<"$TEST_CALL"
    dscmod --snr 20 --seed 2 -o damaged.wav <<<"${TEST_CALL/12 34 50/? ? ?}"
    sox good.wav right.wav remix 0 1
    sox good.wav opposed.wav remix 1 1v-1
    sox -M damaged.wav good.wav damaged.wav three.wav
    local file
    for file in right.wav opposed.wav three.wav; do
        assert_equal "$(heard "$file")" "$TEST_CALL"
    done
}

@test "different calls at once on different channels are all heard" {
    dscmod -o a.wav <<<"$TEST_CALL"
    dscmod -o b.wav <<<"$ALERT"
    sox -M a.wav b.wav a.wav b.wav four.wav
    assert_equal "$(heard four.wav)" "$ALERT"$'\n'"$TEST_CALL"
    assert_equal "$(sox four.wav -t s16 - | heard --rate 48000 --channels 4)" "$(heard four.wav)"
}

@test "--dial gives the frequency for each channel, sideband and band" {
    dscmod --mistune 7 -o usb.wav <<<"$TEST_CALL band=hf"
    sox usb.wav stereo.wav remix 1 1
    assert_equal "$(dscdemod --dial 2185.8 stereo.wav | attribute freq_khz)" 2187.5
    assert_equal "$(dscdemod --dial 2185.8,8412.8 stereo.wav | attribute freq_khz | xargs)" \
        '2187.5 8414.5'
    assert_equal "$(dscmod --invert <<<"$TEST_CALL band=hf" | dscdemod --dial 2189.2 |
        attribute freq_khz)" 2187.5
    assert_equal "$(dscmod <<<"$TEST_CALL" | dscdemod --dial 156525 | attribute freq_khz)" 156525

    run -2 dscdemod --dial 2185.8 --dial 8412.8 usb.wav
    assert_output 'dscdemod: usb.wav: it has 1 channel, but --dial has 2 values'
    run -2 dscdemod --dial 2185,8 stereo.wav
}

@test "a dial that looks like megahertz gets a message" {
    dscmod -o call.wav <<<"$TEST_CALL"
    run -0 dscdemod --dial 156.525 call.wav
    assert_line 'dscdemod: --dial 156.525 is taken as 156.525 kHz; for the VHF band, write 156.525M'
    run -0 dscdemod --dial 156.525M call.wav
    assert_output --regexp "^$TEST_CALL .* freq_khz=156525$"
}

@test "source is the file when there are several, or the name given" {
    dscmod -o 'a b.wav' <<<"$TEST_CALL"
    sox 'a b.wav' stereo.wav remix 1 1
    run -0 dscdemod 'a b.wav' stereo.wav
    assert_line --index 0 --partial ' source="a b.wav"'
    assert_line --index 1 --partial ' source=stereo.wav'
    assert_equal "$(dscdemod --source mast stereo.wav | sed 's/.* source=//')" mast
    run -0 dscdemod --source mast 'a b.wav' stereo.wav
    assert_line --index 0 --regexp ' recording="a b.wav" source=mast$'
    assert_line --index 1 --regexp ' recording=stereo.wav source=mast$'
    assert_equal "$(dscdemod --source port --source star stereo.wav | attribute source | xargs)" \
        'port star'
}

@test "--start-time stamps a recording in UTC" {
    dscmod -o call.wav <<<"$TEST_CALL at=2.5"
    run -0 dscdemod --start-time 2026-07-13T01:59:59+02:00 call.wav
    assert_output --regexp ' time=2026-07-13T00:00:01\.(499|500|501)Z'
    run -2 dscdemod --start-time 2026-07-13T01:59:59 call.wav
    run -2 dscdemod --start-time 2026-07-13T01:59:59Z call.wav call.wav
}

@test "pieces run by GNU parallel give exactly the lines of one pass" {
    {
        dscenc --random 30 --seed 2 --band hf | symbols_only | awk '{ print $0, "band=hf at=" NR * 12.5 }'
        dscenc --random 30 --seed 3 --band vhf | symbols_only | awk '{ print $0, "band=vhf at=" NR * 12.5 - 0.6 }'
        echo 'alarm at=398'
    } | dscmod --rate 11025 --snr 3 -o archive.wav
    sox archive.wav archive.flac
    dscdemod --alarm archive.wav | sort >whole
    (($(wc -l <whole) > 50))
    local file
    for file in archive.wav archive.flac; do
        seq 0 100 400 | HOME=$PWD parallel -j2 dscdemod --alarm --start {} --duration 100 "$file" |
            sort | diff - whole
    done
    diff <(dscdemod --start 200 --duration 50 archive.wav) \
        <(dscdemod --start 200 --duration 50 < <(cat archive.wav))
    assert_equal "$(heard --start 5000 archive.wav archive.flac)" ''
}

@test "concurrent writers to one log never interleave" {
    dscenc --random 100 --seed 4 --band vhf >sent.sym
    dscmod --rate 8000 --gap 0.1 -o calls.wav sent.sym
    seq 4 | HOME=$PWD parallel -j4 'dscdemod --band vhf --source {} calls.wav >>log'
    assert_equal "$(wc -l <log)" 400
    symbols_only <log | sort | diff - <(cat sent.sym{,,,} | symbols_only | sort)
}

@test "-v explains silence, clipping and a wrong signal" {
    sox -D -n -r 8000 -b 16 silent.wav trim 0 2
    run -0 dscdemod -v silent.wav
    assert_line 'dscdemod: silent.wav: 8000 Hz, 1 channel'
    assert_line --partial '2.0 s of silence'

    dscmod --tone 1000 --level -20 --duration 2 -o tone.wav
    run -0 dscdemod -v tone.wav
    assert_line --partial 'level -20.0 dBFS, peak -20.0 dBFS, 0.0% clipped; tones at 1000 Hz (2.0 s); calls 0'

    dscmod <<<"$TEST_CALL" | sox -V1 -t wav - loud.wav gain 20 remix 0 1
    run -0 dscdemod -v loud.wav
    assert_line --regexp 'channel 2: .*too loud.*tones at (1299|130.) and (2099|210.) Hz.*calls 1'
}

@test "-v reports phasing that no call follows" {
    dscmod --lead 1 <<<"$TEST_CALL band=hf" | sox -t wav - stub.wav trim 0 2.5 pad 0 10
    run -0 dscdemod -v stub.wav
    assert_line --regexp 'near miss at 1.0 s: hf phasing at (1699|1700|1701) Hz'
    assert_equal "$(heard stub.wav)" ''
}

@test "a long file shows progress on a terminal, and only there" {
    truncate -s 100G long.raw
    run script -qec 'timeout 1.6 dscdemod --rate 8000 long.raw' /dev/null
    assert_output --regexp ' [0-9]+% [0-9]+:[0-9]{2}:[0-9]{2} long.raw'
    run timeout 1.3 dscdemod --rate 8000 long.raw
    refute_output
}

@test "a full disk is no success" {
    dscmod -o call.wav <<<"$TEST_CALL"
    run -3 bash -c 'dscdemod call.wav >/dev/full'
    assert_output --partial 'No space left on device'
}

@test "values past the limits, and options that conflict, are refused at once" {
    local options
    for options in '--rate 5999' '--rate 131M' '--channels 65' '--start -1' '--duration 1e10' \
        '--centre 100' '--band uhf' '--band vhf --centre 900' '--dial x' '--device x file.wav' \
        '--live --start-time 2026-01-01T00:00Z' '--live --no-live' '--format s12' '--dial 8.4145' \
        '--iq --channels 4' '--listen ch99' '--listen 70' '--start-time ctime'; do
        # shellcheck disable=SC2086
        run -2 timeout 5 dscdemod --rate 8000 $options </dev/null
    done
    run -2 script -qec dscdemod /dev/null
    assert_output --partial 'no audio: name a file'
}

@test "every call listed for the off-air recordings is heard" {
    need_corpus
    cd "$DSC_CORPUS/recordings/ch70"
    plain() { sed -E 's/\b0([0-9])\b/\1/g' | sort -u; }
    run -0 --separate-stderr dscdemod -- *.mp3
    # shellcheck disable=SC2154
    assert_equal "$stderr" ''
    sed -E 's/ band=.* source=/\t/; p; s/ \+ [^\t]*//' <<<"$output" | plain >"$BATS_TEST_TMPDIR/heard"
    awk -F'\t' 'NR > 1 && $4 != "" { print $4 "\t" $1 }' ../expected.tsv | plain >"$BATS_TEST_TMPDIR/listed"
    assert [ -s "$BATS_TEST_TMPDIR/listed" ]
    run -0 comm -13 "$BATS_TEST_TMPDIR/heard" "$BATS_TEST_TMPDIR/listed"
    refute_output
}
