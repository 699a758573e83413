#!/usr/bin/env bats
# Radio input that could put a call on the wrong frequency, or give nothing without a word.

load ../support/common
load ../support/audio

SDR_FILE=$BATS_TEST_DIRNAME/../support/sdr_file

# frequencies: of the lines in $output.
frequencies() {
    attribute freq_khz <<<"$output" | sort -n | xargs
}

# overdrive GAIN [EFFECT...]: cs16 samples, through a converter that they overload.
overdrive() {
    sox -V1 -D -t s16 -r 48k -c 2 - -t s16 - vol "$@"
}

vhf() {
    dscmod --rate 96k --dial 156.5M --snr 30 --duration 1 "$@" <<<"$TEST_CALL freq_khz=156525"
}

@test "clipping gets one warning, and its copies of an MF/HF call give no line" {
    dscmod --format cs16 --dial 2180 --snr 60 <<<"$ALERT freq_khz=2187.5" >clean.cs16
    local level
    for level in 1 0.0625; do # the second is a converter of 12 bits
        overdrive 30 vol "$level" <clean.cs16 >air.cs16
        run -0 dscdemod --rate 48k --dial 2180 air.cs16
        assert_equal "$(frequencies)" 2187.5
        assert_equal "$(grep -c 'clipping at 0\.[0-9] s' <<<"$output")" 1
    done
}

@test "clipping puts a VHF call on no other channel" {
    dscmod --format cs16 --rate 960k --dial 156.55M --duration 1.2 --snr 60 <<<"$ALERT freq_khz=156525" |
        overdrive 30 >air.cs16
    run -0 dscdemod --rate 960k --dial 156.55M --listen all air.cs16
    assert_equal "$(frequencies)" 156525
    assert_line --partial 'clipping at'
}

@test "two different calls are both heard through clipping" {
    printf '%s\n' "$ALERT at=0.3 freq_khz=2187.5" "$TEST_CALL at=0.3 freq_khz=2177" |
        dscmod --format cs16 --dial 2180 --snr 40 | overdrive 30 >air.cs16
    run -0 dscdemod --rate 48k --dial 2180 air.cs16
    assert_equal "$(frequencies)" '2177 2187.5'
}

@test "a lost byte that crosses I and Q gets a warning that names the cure" {
    dscmod --format cu8 --rate 12k --dial 2188.5 --snr -3 <<<"$ALERT freq_khz=2187.5" |
        tail -c +2 >hf.cu8
    run -0 dscdemod --rate 12k --dial 2188.5 hf.cu8
    assert_line --partial 'try --swap-iq'
    run -0 dscdemod --rate 12k --dial 2188.5 --swap-iq hf.cu8
    assert_output --regexp "^$ALERT [^:]* freq_khz=2187.5$"
    vhf --format cu8 | tail -c +2 >vhf.cu8
    run -0 dscdemod --rate 96k --dial 156.5M vhf.cu8
    assert_line --regexp 'paired with the next I.* try --swap-iq$'
}

@test "samples that are out of step are reported, from the start or later" {
    local format
    for format in cs16 cf32; do
        vhf --format "$format" >whole
        run -1 dscdemod --format "$format" --rate 96k --dial 156.5M < <(tail -c +2 whole)
        assert_line --partial 'at 0.0 s the samples are out of step'
        run -1 dscdemod --format "$format" --rate 96k --dial 156.5M < <(cat whole && tail -c +4 whole)
        assert_line --regexp 'at 1\.[0-9] s the samples are out of step'
        assert_line --regexp "^$TEST_CALL "
    done
}

@test "a tiny retune does not cut a call in two" {
    vhf --format cs16 >x.sigmf-data
    cat >x.sigmf-meta <<END
{"global": {"core:version": "1.2.0", "core:datatype": "ci16_le", "core:sample_rate": 96000},
 "captures": [{"core:sample_start": 0, "core:frequency": 156500000},
              {"core:sample_start": 40000, "core:frequency": 156500001},
              {"core:sample_start": 50000, "core:frequency": 156499900}]}
END
    assert_equal "$(heard x.sigmf-meta)" "$TEST_CALL"
}

@test "a dial is found in a name however it is written, and a wrong one gets a warning" {
    vhf -o call.cu8
    local name
    for name in 156,5M_96k 156500k_96k 96k_156500k 156.5M_96k_2.4GHz ch70,156.5MHz,96k; do
        ln call.cu8 "a_$name.cu8"
        assert_equal "$name $(heard "a_$name.cu8")" "$name $TEST_CALL"
    done
    dscmod --rate 12k --dial 8414 --snr 20 -o 8414k_12k.cs16 <<<"$ALERT freq_khz=8414.5"
    run -0 dscdemod 8414k_12k.cs16
    assert_equal "$(frequencies)" 8414.5
    ln call.cu8 a_15.65M_96k.cu8
    run -0 dscdemod a_15.65M_96k.cu8
    assert_output --regexp 'no DSC frequency is in the span.* 15650 kHz$'
}

@test "floats on the scale of 32-bit integers are heard" {
    vhf --format cf32 | python3 -c 'import array, sys
samples = array.array("f", sys.stdin.buffer.read())
array.array("f", (x * 2 ** 31 for x in samples)).tofile(sys.stdout.buffer)' >loud.cf32
    assert_equal "$(heard --rate 96k --dial 156.5M loud.cf32)" "$TEST_CALL"
}

@test "audio with an auxi chunk is audio" {
    dscmod --raw --snr 20 <<<"$TEST_CALL" >mono.raw
    sox -t s16 -r 48k -c 1 mono.raw -t s16 -c 2 - | "$SDR_FILE" auxi 48000 0 0 >stereo.wav
    "$SDR_FILE" auxi 48000 156525000 0 <mono.raw >mono.wav
    patch_bytes mono.wav 22 '\1\0\x80\xbb\0\0\0\x77\1\0\2'
    assert_equal "$(heard stereo.wav mono.wav)" "$TEST_CALL"$'\n'"$TEST_CALL"
    run -0 dscdemod -v stereo.wav
    assert_line 'dscdemod: stereo.wav: 48000 Hz, 2 channels'
}

@test "a WAV header that was never filled in needs only the rate" {
    local name=AirSpy_20260712_140501Z_156500kHz_IQ.wav
    { printf 'RIFF\0\0\0\0WAVEfmt \x10\0\0\0' && head -c 16 /dev/zero && printf 'data\0\0\0\0' &&
        vhf --format cf32; } >"$name"
    assert_equal "$(heard --rate 96k "$name")" "$TEST_CALL"
    run -2 dscdemod "$name"
    assert_output --partial 'never filled in: add --rate'
}
