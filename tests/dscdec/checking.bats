#!/usr/bin/env bats
# Inferred symbols, measured transmitters and editions.
# shellcheck disable=SC2154

load ../support/common
load ../support/dscdec

@test "inferred symbols are shown by their fields" {
    run -0 dscdec --strict -v <<<"$ALERT + $EXPANSION inferred=8,18,20"
    assert_line -n 0 --partial '[inferred=8,18,20 (nature of distress, error-check character, expansion)]'
    assert_line --regexp '^    19 +error-check character +matches \(inferred\)$'
    assert_line --regexp '^    127 +end of sequence +end of sequence$'
}

@test "an inferred format specifier was not detected (4.2)" {
    printf '%s\n' "$ALERT inferred="{2,1\,2,3} "$TEST inferred="{1,1\,2} >calls.sym
    run -0 json .status calls.sym
    assert_output 'damaged damaged ok ok damaged'
    run -1 dscdec --strict calls.sym
    assert_line --partial 'calls.sym:2: format: both copies are inferred, and this format specifier must be received twice (4.2)'
    assert_equal "$(dscdec --nmea calls.sym | wc -l)" 2
}

@test "swapped tones are shown on VHF, where no sideband explains them" {
    run -0 dscdec --strict <<<"$TEST band=vhf inverted=1"$'\n'"$TEST band=hf inverted=1"
    assert_line -n 0 --partial '[VHF, tones swapped]'
    assert_line -n 1 --partial '[MF/HF]'
}

@test "--strict holds a measured transmitter to each limit, and no tighter" {
    local vhf="$TEST band=vhf baud=1200 shift_hz=800 dots=20"
    local hf="$ALERT_HF band=hf baud=100 shift_hz=170 dots=200 freq_khz=8414.5"
    while IFS='|' read -r line within beyond fault; do
        run -0 dscdec --strict <<<"$line $within"
        run --separate-stderr -1 dscdec --strict <<<"$line $beyond"
        assert_regex "$stderr" "^dscdec: stdin:1: $fault"
        refute_output --partial irregular
    done <<EOF
$vhf|baud=1200.2|baud=1200.21|baud: \+175 ppm from 1200; .*30 ppm \(1.3.2\), and 140 more
$vhf|baud=1200.3 snr=10|baud=1206 snr=10|baud: \+5000 ppm
$hf|baud=99.985|baud=99.98|baud: -200 ppm .*1.3.1
$vhf|shift_hz=823|shift_hz=830|shift_hz: .*1.3.2
$vhf|centre=1711|centre=1710 shift_hz=810|centre: the tones are at 1305 and 2115 Hz.*1.3.2
$hf|shift_hz=173 centre=1000|shift_hz=180|shift_hz: .*1.3.1
$vhf|dots=18|dots=0|dots: 0, where this call takes 20 \(3.4.2\)
$hf|dots=20 at=-1.8|dots=20|dots: 20, where this call takes 200 \(3.4.1\)
$hf|inverted=1|dots=300|dots: 300
$vhf|inverted=0|inverted=1|inverted: .*1.4
$vhf|index=2.2|index=1.7|index: 1.70.*1.3.2
$hf|offset_hz=-20|offset_hz=25|offset_hz: .*1.3.3
$vhf|offset_hz=1500|offset_hz=2000|offset_hz: .*Appendix 2
EOF
}

@test "a transmitter that is measured passes, unless its clock or its tones are wrong" {
    measure() { dscmod --band vhf --snr 25 "$@" <<<"$TEST" | dscdemod --measure >heard.sym; }
    measure
    run -0 dscdec --strict heard.sym
    assert_output --regexp '^\+.*test call .*baud=1(199|200)'
    measure --clock-error 5000 --invert
    run -1 dscdec --strict heard.sym
    assert_line --regexp 'baud: \+[45][0-9]{3} ppm .*; inverted: '
}

ALERT_HF=$(call 112 "$SHIP" 105 "$OFF_WIGHT" 14 05 109 127)

@test "a user's own attributes of those names pass through, and break no rule" {
    run -0 dscdec --strict --json <<<"$ALERT band=vhf baud=4800 index=7 dots=many offset_hz=9e9 inferred=yes"
    assert_output --partial '"baud":"4800","index":"7","dots":"many","offset_hz":"9e9","inferred":"yes"'
    run -0 json '[.baud, .dots]' <<<"$ALERT baud=1200.01 shift_hz=800 dots=20"
    assert_output '[1200.01,20]'
}

@test "--edition holds calls to one edition, and to the rules on working channels" {
    # A request for automatic connection, then calls that propose channels 70 and 72.
    {
        call 120 "$SHIP" 106 "$COAST" 109 120 04 14 60 126 126 126 117
        call 120 "$FRENCH_SHIP" 100 "$SHIP" 100 126 90 00 70 126 126 126 117
        call 120 "$FRENCH_SHIP" 100 "$SHIP" 100 126 90 00 72 126 126 126 117
    } >calls.sym
    assert_equal "$(json .status calls.sym)" 'ok ok ok'
    assert_equal "$(json .status --edition 11 calls.sym)" 'irregular irregular ok'
    assert_equal "$(json .status --edition 16 calls.sym)" 'ok irregular ok'
    run -1 dscdec --strict --edition 16 --class B <<<"$TEST"
    assert_output --partial 'class B'
    run -0 dscdec --strict --edition 11 --class B <<<"$TEST"
}
