#!/usr/bin/env bats
# VHF from IQ: below the FM threshold, and with all that the receiver does for audio.

load ../support/common
load ../support/audio
load ../support/hearing

STICK=(--rate 48k --dial 156.525M)

# on_air COUNT DSCMOD-OPTION...: random calls on channel 70, into sent and air.cf32.
on_air() {
    dscenc --random "$1" --band vhf --seed 70 >sent
    dscmod "${STICK[@]}" --gap 0.2 "${@:2}" -o air.cf32 sent
}

# assert_claims AT-LEAST: so many of the calls sent, each once, and no other.
assert_claims() {
    dscdemod "${STICK[@]}" air.cf32 >lines
    grep -v '^[^+]*?' lines | calls_only >claimed
    assert_equal "$(calls_only <sent | comm -13 - claimed)" ""
    (($(wc -l <claimed) >= $1)) || fail "heard only $(wc -l <claimed), not $1"
    (($(wc -l <lines) <= $(wc -l <sent))) || fail "a call came twice"
}

@test "channel 70 is heard 8 dB under a discriminator's threshold, 60 ppm out" {
    on_air 12 --snr 1.5 --mistune -9400
    assert_claims 11
}

@test "a steady spur 15 dB over weak calls is notched, wherever it lies" {
    local hz
    for hz in -3333.3 1290 4751; do
        on_air 4 --snr 4 --mistune 400 --carrier "$hz" --carrier-level 15
        assert_claims 4
    done
}

@test "a call that follows a second of its own bare carrier keeps that carrier" {
    dscmod "${STICK[@]}" --band vhf --mistune 1000 --lead 0 -o call.cf32 <<<"$ALERT"
    sox -n -t f32 -r 48k -c 2 bare.cf32 synth 1 sine 1000 0 25 sine 1000 vol 0.25
    assert_equal "$(cat bare.cf32 call.cf32 | heard "${STICK[@]}" --format cf32)" "$ALERT"
}

@test "swapped tones, a flat modulator's index and a clock that is out are all heard weak" {
    on_air 6 --snr 4 --invert --index 2.6 --clock-error 2000 --mistune 700
    assert_claims 6
}

@test "a signal with no noise and no error is heard once, and measured" {
    dscmod "${STICK[@]}" --band vhf --index 2.2 --mistune 250 -o air.cf32 <<<"$ALERT"
    run -0 dscdemod "${STICK[@]}" --measure air.cf32
    assert_equal "$(symbols_only <<<"$output")" "$ALERT"
    assert_regex "$(attribute index <<<"$output")" '^2\.(1[89]|2[0-2]?)$'
    assert_regex "$(attribute offset_hz <<<"$output")" '^2(4[89]|5[01])(\.[0-9])?$'
}

@test "a recording of 12 kHz, whose noise ends where the signal does, is heard as weak" {
    on_air 8 --snr 3
    sox -t f32 -r 48k -c 2 air.cf32 -t f32 -r 12k narrow.cf32
    mv narrow.cf32 air.cf32
    STICK=(--rate 12k --dial 156.525M)
    assert_claims 8
    assert_equal "$(attribute snr <lines | awk '$1 < -0.5 || $1 > 5')" ""
}

@test "the five alerts of a distress attempt are five lines" {
    printf '%s\n' "$ALERT" "$ALERT" "$ALERT" "$ALERT" "$ALERT" |
        dscmod "${STICK[@]}" --band vhf --gap 0 --snr 15 -o air.cf32
    run -0 dscdemod "${STICK[@]}" air.cf32
    assert_equal "$(symbols_only <<<"$output" | uniq -c | xargs)" "5 $ALERT"
}

@test "samples lost in mid-call give no wrong call, and most are read all the same" {
    on_air 12 --snr 10 --slip 0.0071 --mistune 500
    assert_claims 8
}

@test "a call with no phasing is heard below the threshold" {
    on_air 6 --snr 6 --corrupt phasing:1-11 --mistune -300
    assert_claims 5
}

@test "recordings of other signals give no line" {
    [[ -d ${DSC_CORPUS-}/sdr/samples ]] || skip "needs DSC_CORPUS"
    on_air 1 --snr 10
    assert_claims 1
    run -0 dscdemod --dial 156.525M "$DSC_CORPUS/sdr/samples/dmr_call_48k.sigmf-meta"
    assert_output ""
}
