#!/usr/bin/env bats
# The tuner: which frequencies are heard in radio input, and that each call comes out once.

load ../support/common
load ../support/audio

ATIS='121 121 93 10 62 24 35 127 84'

# tuned ARGUMENT...: each line's frequency and symbols, in order of frequency.
tuned() {
    local lines
    lines=$(dscdemod "$@" 2>&1) || echo "exit status $?"
    paste -d ' ' <(attribute freq_khz <<<"$lines") <(symbols_only <<<"$lines") | sort -n
}

# mismatch FILE: the cs16 samples, with Q 1% weaker than I, which leaves an image 46 dB down.
mismatch() {
    sox -D -t s16 -r 48k -c 2 "$1" -t s16 - remix -m 1 2v0.99
}

@test "every DSC frequency in the span is heard at once, beside a carrier 65 dB stronger" {
    dscmod --rate 96k --dial 8420 --snr -8 --carrier -7654.3 --carrier-level 65 -o air.cf32 <<END
$TEST_CALL at=0.3 freq_khz=8376.5
$ALERT at=0.3 freq_khz=8414.5
$TEST_CALL at=0.5 freq_khz=8415
$ALL_SHIPS at=0.4 freq_khz=8437.5
END
    run -0 tuned --rate 96k --dial 8420 air.cf32
    assert_output "8414.5 $ALERT
8415 $TEST_CALL
8437.5 $ALL_SHIPS"
}

@test "a strong carrier within a channel's own passband does no harm" {
    local hz
    for hz in -1000.7 -601.3 213.3 2000.4; do
        dscmod --rate 12k --dial 8414.5 --snr -6 --carrier "$hz" --carrier-level 65 -o air.cf32 <<<"$ALERT"
        assert_equal "$hz: $(tuned --rate 12k --dial 8414.5 air.cf32)" "$hz: 8414.5 $ALERT"
    done
}

@test "real samples are heard from 0 Hz, with no alias" {
    dscmod --format s16 --rate 921.6k --dots 20 --gap 0 -o air.raw <<END
$ATIS at=0.1 band=hf freq_khz=455.5
$ALERT at=0.1 freq_khz=458.5
END
    run -0 tuned --format s16 --rate 921.6k air.raw
    assert_output "455.5 $ATIS
458.5 $ALERT"
}

@test "--listen hears what it names, DSC frequency or not, and nothing else" {
    dscmod --dial 8420 --snr 10 -o air.cf32 <<END
$ALERT at=0.3 freq_khz=8414.5
$TEST_CALL at=0.3 freq_khz=8415
$ALL_SHIPS at=0.3 freq_khz=8430
END
    run -0 tuned --rate 48k --dial 8420 --listen 8430,8414.5 air.cf32
    assert_output "8414.5 $ALERT
8430 $ALL_SHIPS"
    run -2 dscdemod --rate 48k --dial 8420 --listen 8414.5,6312 air.cf32
    assert_output --partial '6312 kHz is outside the span, which is 8396 to 8444 kHz'
}

@test "--listen all hears each marine channel, and a strong call on no other" {
    dscmod --format cs16 --rate 480k --dial 156.6M --snr 70 -o air.cs16 <<END
$ALERT at=0.1 freq_khz=156525
$ATIS at=0.1 freq_khz=156550
$ATIS at=0.5 freq_khz=156800
$TEST_CALL at=0.2 freq_khz=156400
END
    run -0 tuned --rate 480k --dial 156.6M --listen all <(mismatch air.cs16) --format cs16
    assert_output "156400 $TEST_CALL
156525 $ALERT
156550 $ATIS
156800 $ATIS"
    assert_equal "$(tuned --rate 480k --dial 156.6M air.cs16)" "156525 $ALERT"
}

@test "the image of a strong MF/HF call is not a second call, but a twin that was sent is" {
    dscmod --dial 8426 --snr 60 -o one.cs16 <<<"$ALERT freq_khz=8415"
    mismatch one.cs16 >air.cs16
    assert_equal "$(tuned --rate 48k --dial 8426 air.cs16)" "8415 $ALERT"
    run -0 dscdemod --rate 48k --dial 8426 --listen 8437 air.cs16
    assert_line --regexp "^$ALERT .* inverted=1 .*freq_khz=8437$"

    printf '%s\n' "$ALERT at=0.3 freq_khz="{8415,8437} | dscmod --dial 8426 --snr 20 -o two.cs16
    run -0 dscdemod --rate 48k --dial 8426 two.cs16
    assert_line --regexp "^$ALERT .* freq_khz=8415$"
    assert_line --regexp "^$ALERT .* freq_khz=8437$"
}

@test "with no DSC frequency in the span, a call near the middle is heard once" {
    local khz
    for khz in 4996.5 4998.85 5000 5001.15 5001.7; do
        dscmod --rate 12k --dial 5000 --snr 5 -o air.cs16 <<<"$ATIS band=hf freq_khz=$khz"
        assert_near "$(dscdemod --rate 12k --dial 5000 air.cs16 | attribute freq_khz | xargs)" "$khz" 0.06
        assert_equal "$(heard --rate 12k air.cs16)" "$ATIS"
    done
}

@test "at= is exact at an awkward rate, whichever way the pipe splits the bytes" {
    printf '%s\n' "$ALERT at=0.3" "$TEST_CALL at=1.234" |
        dscmod --rate 1234567 --dial 156.525M --snr 8 --gap 0 -o air.cu8
    dscdemod --rate 1234567 --dial 156.525M air.cu8 >whole
    assert_equal "$(attribute at <whole | xargs)" '0.3 1.234'
    dd if=air.cu8 bs=4093 status=none |
        dscdemod --no-live --format cu8 --rate 1234567 --dial 156.525M | cmp - whole
}
