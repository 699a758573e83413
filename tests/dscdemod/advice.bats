#!/usr/bin/env bats
# What a user is told when the options do not fit the samples.

load ../support/common
load ../support/audio

# assert_advises FILE ADVICE OPTION...
assert_advises() {
    run -0 dscdemod -v "${@:3}" <"$1"
    assert_line "dscdemod: stdin: a call is heard with $2"
    # shellcheck disable=SC2086
    assert_equal "$(heard $2 <"$1")" "$TEST_CALL"
}

@test "-v names the rate, format and channels that fit raw audio" {
    dscmod --snr 25 -o call.wav <<<"$TEST_CALL"
    local row
    for row in 's16 24000' 'f32 44100' 'u8 8000' 's32 12000'; do
        sox call.wav -t "${row% *}" -r "${row#* }" call.raw
        assert_advises call.raw "--format ${row% *} --rate ${row#* }" --rate 32k
    done
    sox call.wav -t s16 -c 2 call.raw
    assert_advises call.raw '--format s16 --rate 48000 --channels 2' --rate 48k
    sox call.wav -t s16 call.raw
    assert_advises call.raw '--format s16 --rate 48000 --channels 1' --rate 48k --channels 2
}

@test "and those that fit raw IQ" {
    dscmod --format cu8 --rate 240k --snr 25 --mistune 900 <<<"$TEST_CALL" >call.raw
    assert_advises call.raw '--format cu8 --rate 240000' --rate 48k
    assert_advises call.raw '--format cu8 --rate 240000' --format cf32 --rate 250k
}

@test "it says so when none fits, and nothing when the options were right" {
    dscmod --raw --tone 1000 --duration 0.1 >tone.raw
    run -0 dscdemod -v --rate 48k tone.raw
    assert_line 'dscdemod: tone.raw: the usual formats and rates give no call either'
    run -0 dscdemod -v --rate 48k < <(dscmod --raw <<<"$TEST_CALL")
    assert_line --partial 'calls 1'
    refute_line --regexp 'heard with|usual'
}

@test "stereo that looks like IQ gets a hint, and ordinary stereo does not" {
    local hint='no call in it as audio, but its two channels look like IQ: try --iq, with --dial'
    dscmod --format cs16 --snr 20 --mistune 9000 -o iq.wav <<<"$TEST_CALL band=hf"
    run -0 dscdemod iq.wav
    assert_output "dscdemod: iq.wav: $hint"
    dscmod --format cs16 --snr 25 --mistune 60 --lead 1 --gap 1 -o iq.wav <<<"$TEST_CALL"
    run -0 dscdemod --band hf iq.wav
    assert_output "dscdemod: iq.wav: $hint"

    local sounds
    for sounds in 'whitenoise whitenoise' 'sine 1000 sine 1000' 'sine 700 pinknoise'; do
        # shellcheck disable=SC2086
        sox -R -n -r 48000 -b 16 -c 2 stereo.wav synth 3 $sounds vol 0.5
        assert_equal "$(heard stereo.wav)" ''
    done
    dscmod --format cs16 --rate 250k -o fast.wav <<<"$TEST_CALL"
    run -2 dscdemod fast.wav
    assert_output --partial 'too fast for audio, and look like IQ: add --iq'
}
