#!/usr/bin/env bats
# Radio signals and sample formats, judged by programs that are not ours wherever one can.

load ../support/common
load ../support/audio
load ../support/manual
load ../support/rtlsdr

# iq_figures FILE RATE: of cf32 samples, the mean power in dB, and the lowest and highest
# frequency that the phase turns at, where the signal is at full strength.
iq_figures() {
    python3 - "$@" <<'END'
import array, cmath, math, sys
parts = array.array("f", open(sys.argv[1], "rb").read())
iq = list(map(complex, parts[::2], parts[1::2]))
power = sum(abs(z) ** 2 for z in iq) / len(iq)
hz = [cmath.phase(b / a) * float(sys.argv[2]) / math.tau
      for a, b in zip(iq, iq[1:]) if min(abs(a), abs(b)) ** 2 > 0.99 * power]
print(f"{10 * math.log10(power):.2f} {min(hz):.1f} {max(hz):.1f}")
END
}

@test "the real rtl_fm demodulates VHF, and minimodem reads the bits" {
    dscmod --format cu8 --rate 1536k --dial 156.909M --level -6 --gap 0.3 -o air.cu8 \
        <<<"$ALERT freq_khz=156525"
    plug_in_stick air.cu8
    rtl_fm -f 156.525M -s 24k -F 9 audio.raw
    sox -t s16 -r 24000 -c 1 audio.raw audio.wav gain -6 lowpass -1 300 rate 48k norm -3
    minimodem --rx --quiet --file audio.wav --mark 1300 --space 2100 --startbits 0 \
        --stopbits 0 --binary-raw 10 1200 | tr -d '\n' >bits
    assert grep -q "$(dscmod --bits <<<"$ALERT" | sed -E 's/^.{20}(.*).{10}$/\1/')" bits
    assert_equal "$(stick_setting rate) $(stick_setting freq)" '1536000 156909000'
    assert_equal "$(heard audio.wav)" "$ALERT"
}

@test "VHF is phase modulation: the deviation is the index times the tone" {
    local db low high
    dscmod --format cf32 --rate 192k --tone b --duration 0.1 >b.cf32
    read -r db low high < <(iq_figures b.cf32 192000)
    assert_near "$db" -12.04 0.05
    assert_near "$low" -4200 5
    assert_near "$high" 4200 5
    dscmod --format cf32 --rate 192k --tone y --index 1.5 --mistune -9k --duration 0.1 >y.cf32
    read -r db low high < <(iq_figures y.cf32 192000)
    assert_near "$low" -10950 5
    assert_near "$high" -7050 5
}

@test "MF/HF is the bare keying, at freq_khz with a dial and else in the middle" {
    local db low high line="$TEST_CALL band=hf centre=900 freq_khz=8414.5"
    dscmod --rate 12k --dial 8417 --lead 0 --gap 0 -o placed.cf32 <<<"$line"
    read -r db low high < <(iq_figures placed.cf32 12000)
    assert_near "$low" -2585 0.5
    assert_near "$high" -2415 0.5
    dscmod --rate 12k --lead 0 --gap 0 -o middle.cf32 <<<"$line"
    read -r db low high < <(iq_figures middle.cf32 12000)
    assert_near "$low" -85 0.5
    assert_near "$high" 85 0.5
}

@test "with a dial, audio is what a sideband receiver would hear" {
    local line="$TEST_CALL freq_khz=8414.5"
    dscmod --dial 8413.25 -o upper.wav <<<"$line"
    dscmod <<<"$TEST_CALL band=hf centre=1250" | cmp -i 44 - upper.wav
    dscmod --dial 8416 -o lower.wav <<<"$line"
    dscmod <<<"$TEST_CALL band=hf centre=1500 inverted=1" | cmp -i 44 - lower.wav
    assert_near "$(soxi -D lower.wav)" 7.15 0.001
}

@test "--snr, --carrier and --static are calibrated in IQ too" {
    local db low high quiet=(--format cf32 --rate 25k --level -30)
    dscmod "${quiet[@]}" --snr 6 --duration 4 >noise.cf32 </dev/null
    read -r db low high < <(iq_figures noise.cf32 25000)
    assert_near "$db" -26 0.1 # ten times 2500 Hz of noise
    dscmod "${quiet[@]}" --carrier -3k --carrier-level 6 --duration 0.1 >carrier.cf32 </dev/null
    read -r db low high < <(iq_figures carrier.cf32 25000)
    assert_equal "$db $low $high" '-24.00 -3000.0 -3000.0'
    dscmod --format cs16 --rate 8k --level -40 --static 2 --duration 600 -o static.wav </dev/null
    assert_near "$(level_db static.wav remix 1)" -37.5 0.7
    assert_near "$(level_db static.wav remix 2)" -37.5 0.7
}

@test "sox reads every format, bare and in WAV, as the same signal" {
    local row name type channels
    for row in u8:u8:1 s16:s16:1 s32:s32:1 f32:f32:1 cu8:u8:2 cs8:s8:2 cs16:s16:2 cf32:f32:2; do
        IFS=: read -r name type channels <<<"$row"
        make_tone() { dscmod --band hf --tone 1000 --duration 1 --level -6 "$@"; }
        make_tone --format "$name" | sox -t "$type" -L -r 48k -c "$channels" - bare.wav
        assert_near "$(level_db bare.wav remix 1)" -6 0.1
        assert_near "$(pitch_hz bare.wav remix "$channels")" 1000 2
        make_tone -o "tone.$name"
        make_tone --format "$name" | cmp - "tone.$name"
        [ "$name" != cs8 ] || continue
        make_tone --format "$name" -o tone.wav
        assert_equal "$(soxi -V1 -c tone.wav) $(soxi -V1 -s tone.wav)" "$channels 48000"
        assert_near "$(level_db tone.wav remix 1)" -6 0.1
    done
}

@test "SigMF describes the samples, with the calls in order of time" {
    dscmod --dial 8420 --rate 24k -o v.sigmf-meta <<END
$TEST_CALL freq_khz=8415 at=2
$ALERT + $EXPANSION freq_khz=8414.5 at=0.5
END
    run -0 jq -c '.global["core:datatype", "core:sample_rate", "core:version"], .captures,
        (.annotations[] | [.[]])' v.sigmf-meta
    assert_output "\"cf32_le\"
24000
\"1.2.0\"
[{\"core:sample_start\":0,\"core:frequency\":8420000}]
[12000,216000,8414365,8414635,\"distress\",\"$ALERT + $EXPANSION\"]
[48000,153600,8414865,8415135,\"test\",\"$TEST_CALL\"]"
    assert_equal "$(stat -c %s v.sigmf-data)" $((10 * 24000 * 8))

    dscmod --format cu8 --duration 1 -o empty.sigmf-data </dev/null
    assert_equal "$(jq -c '[.global["core:datatype"], .annotations]' empty.sigmf-meta)" '["cu8",[]]'
}

@test "a failed SigMF recording leaves both old files, and no litter" {
    mkdir out
    echo precious | tee out/v.sigmf-meta >out/v.sigmf-data
    run -3 bash -c 'ulimit -f 20; dscmod -o out/v.sigmf-meta' <<<"$TEST_CALL"
    assert_output 'dscmod: out/v.sigmf-data: File too large'
    run -1 dscmod -o out/v.sigmf-meta <<<nonsense
    assert_equal "$(cat out/* | xargs)" 'precious precious'
}

@test "a call outside the span is named, and the others are sent" {
    printf '%s\n' "$ALERT freq_khz=156525" "$ALERT freq_khz=156545" >calls.sym
    run -1 dscmod --dial 156.525M -o some.sigmf-meta calls.sym
    assert_output 'dscmod: calls.sym:2: the signal, from 156538.7 to 156551.3 kHz, is not within the span, which is 156501 to 156549 kHz'
    assert_equal "$(jq '.annotations | length' some.sigmf-meta)" 1
}

@test "options that do not fit the output are refused" {
    local row
    for row in '--format cs8 -o x.wav:no signed 8-bit' '--format cf32 -o x.flac:needs WAV, SigMF' \
        '--format cf32 -o x.cu8:another format' '-o x.sigmf:pair of files' '--index 2:radio signal' \
        '--format cu8 --pre-emphasis:for audio' '--format cu8 --device x:cannot be used' \
        '--rate 1M:at most 192000' '--format cu8 --rate 131M:--rate' '--mistune 3k:at most 2000' \
        '--carrier -100:at least 50' '--format cu8 --carrier -24k:half the sample rate' \
        '--format cu8 --rate 8k --tone b:not within the span' '--format c64:--format'; do
        # shellcheck disable=SC2086
        run -2 dscmod ${row%%:*} </dev/null
        assert_output --partial -- "${row#*:}"
    done
}
