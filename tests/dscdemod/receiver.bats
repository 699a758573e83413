#!/usr/bin/env bats
# Floors under the receiver's sensitivity and honesty. tests/bench has the whole curves.
# --snr is Eb/N0 less 14 dB on MF/HF, and less 3.2 dB on VHF.

load ../support/common
load ../support/audio
load ../support/hearing

@test "MF/HF in noise at an Eb/N0 of 4 dB, anywhere and on either sideband" {
    send hf 50 --snr -10 --centre 2611 --invert
    assert_hears 47
}

@test "VHF in noise at 4 dB" {
    send vhf 100 --snr 0.8
    assert_hears 95
}

@test "fading at 10 dB, and long echoes with flutter" {
    send hf 40 --snr -4 --fading poor
    assert_hears 36
    send hf 40 --snr 10 --fading disturbed
    assert_hears 10
}

@test "static at 6 dB" {
    send hf 40 --snr -8 --static 2
    assert_hears 36
}

@test "a carrier 10 dB up, on one of the tones, at 5 dB" {
    send hf 30 --snr -9 --carrier 1615
    assert_hears 27
}

@test "a bit clock that is 0.7% out, as when a bit is rounded to whole samples" {
    send vhf 30 --snr 5 --clock-error -7000
    assert_hears 29
    send hf 10 --snr -6 --clock-error 7000
    assert_hears 9
}

@test "three channels 500 Hz apart, all busy" {
    dscenc --random 24 --band hf --seed 493 |
        awk '{ print $0, "at=" NR * 4.1, "centre=" 1200 + NR % 3 * 500 }' >sent
    dscmod --rate 8000 --snr -8 -o air.wav sent
    assert_hears 23
}

@test "the alerts of an attempt are added up, at a level where none can be read alone" {
    dscenc --random 12 --band hf --seed 493 distress >sent
    dscmod --rate 8000 --snr -14.5 -o air.wav sent
    run -0 heard air.wav
    (($(grep -vc '^[^+]*?' <<<"$output") <= 3))
    dscenc --random 12 --band hf --seed 493 --attempt distress |
        dscmod --rate 8000 --snr -14.5 -o air.wav
    assert_hears 10
}

@test "an alert that noise has turned into another is put right by those before it" {
    # In this noise the third alert, taken alone, is a sure call from 002°30'W at 13:05.
    yes "$ALERT band=hf" | head -5 | dscmod --rate 8000 --snr -12.5 --seed 800 -o air.wav
    run -0 heard air.wav
    assert_line --index 2 "$ALERT"
}

@test "an alert that differs from the one before it is not overruled by it" {
    local moved='112 112 23 20 12 34 50 105 15 01 20 01 31 14 05 100 127 18'
    printf '%s band=hf\n' "$ALERT" "$ALERT" "$ALERT" "$moved" |
        dscmod --rate 8000 --gap 0 --snr -8 -o air.wav
    run -0 heard air.wav
    assert_line --index 3 "$moved"
}

@test "calls too weak to read are not invented" {
    send hf 150 --snr -14
    assert_hears 0
    assert [ "$(grep -c '?' lines)" -gt 75 ]
    send vhf 400 --snr -3
    assert_hears 1
    send hf 100 --snr -10 --fading poor
    assert_hears 10
}

@test "calls are heard through the worst sky waves, and no worse when they are strong" {
    local fading snr
    for fading in mid-nvis high-disturbed 5.9:4; do
        for snr in -1 16; do
            send hf 6 --fading "$fading" --snr "$snr"
            assert_hears $((snr < 0 ? 5 : 6)) --band hf
            # The late ray counts as signal, and not as noise.
            attribute snr <lines | awk -v snr="$snr" '{ sum += $1 }
                END { exit !(NR && sum / NR > (snr < 0 ? -3 : 4) && sum / NR < snr + 2) }'
        done
    done
}

@test "a call behind a bad path is not taken for the sidebands of stronger signals" {
    send hf 6 --fading mid-nvis --snr 10 --carrier 2200 --carrier-level 8
    assert_hears 6 --band hf
    dscenc --random 20 --band hf --seed 493 >sent
    awk '{ print $0, "at=" 1.2 * NR, "centre=" 400 + 300 * (NR % 10) }' sent |
        dscmod --rate 8000 --snr 10 --level -26 -o air.wav
    assert_hears 20 --band hf
}

@test "a strong call gives one line, and none where its sidebands fall" {
    local options centre
    for options in "" "--snr 15"; do
        # shellcheck disable=SC2086
        send hf 25 $options
        assert_equal "$(heard air.wav)" "$(symbols_only <sent)"
        assert [ -s sent ]
        for centre in 1100 1360 2040 2200; do
            assert_equal "$(heard --band hf --centre "$centre" air.wav)" ""
        done
    done
}

@test "noise, static and dots give no line" {
    dscmod --rate 8000 --snr 0 --static 2 --duration 900 -o noise.wav </dev/null
    dscmod --rate 8000 --snr 0 --tone dots --band hf --duration 120 -o hf.wav
    dscmod --rate 8000 --snr 20 --tone dots --band vhf --duration 120 -o vhf.wav
    dscmod --rate 8000 --snr 0 -o call.wav <<<"$ALERT band=hf"
    assert_equal "$(heard noise.wav hf.wav vhf.wav call.wav)" "$ALERT"
}

@test "snr= is within 1 dB and centre= within 2 Hz" {
    local band snr value
    for band in hf vhf; do
        for snr in 3 20 33; do
            send "$band" 8 --snr "$snr" --mistune 7
            assert_hears 8
            for value in $(attribute snr <lines); do assert_near "$value" "$snr" 1; done
            for value in $(attribute centre <lines); do assert_near "$value" 1707 2; done
        done
    done
}
