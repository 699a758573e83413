#!/usr/bin/env bats
# The signal: its bits, tones, timing and level.

load ../support/common
load ../support/audio

# minimodem_bits FILE BAUD Y_HZ B_HZ
minimodem_bits() {
    minimodem --rx --quiet --file "$1" --mark "$3" --space "$4" --startbits 0 --stopbits 0 \
        --binary-raw 10 "$2" | tr -d '\n'
}

# The bits after the first ten dots and before the last, which minimodem may take to settle.
inner_bits() {
    dscmod --bits "$@" | sed -E 's/^.{10}(.*).{10}$/\1/' | grep . || echo 'no bits'
}

@test "--bits gives dots, then phasing in the code of Table 1" {
    run -0 dscmod --bits <<<"$TEST_CALL"
    #                        dots      125       111       125       110
    assert_output --regexp '^(01){10}1011111001111101100110111110010111011010[01]{580}$'
}

@test "minimodem reads the same bits, with Y the lower tone, on both bands" {
    dscmod -o hf.wav <<<"$TEST_CALL band=hf"
    run -0 minimodem_bits hf.wav 100 1615 1785
    assert_output --partial "$(inner_bits <<<"$TEST_CALL band=hf")"

    dscmod -o vhf.wav <<<"$ALERT + $EXPANSION"
    run -0 minimodem_bits vhf.wav 1200 1300 2100
    assert_output --partial "$(inner_bits <<<"$ALERT + $EXPANSION")"
}

@test "centre= and inverted= move and swap the tones, and the options overrule them" {
    local bits
    bits=$(inner_bits --band hf <<<"$TEST_CALL")
    dscmod -o a.wav <<<"$TEST_CALL band=hf centre=900 inverted=1"
    run -0 minimodem_bits a.wav 100 985 815
    assert_output --partial "$bits"

    dscmod --band hf --centre 2400 --invert --mistune -100 -o b.wav <<<"$TEST_CALL band=vhf centre=900"
    run -0 minimodem_bits b.wav 100 2385 2215
    assert_output --partial "$bits"
}

@test "the dot pattern is that of 3.4, or --dots" {
    dots() { dscmod --bits "${@:2}" <<<"$1" | awk '{ print index($0, "1011111001") - 1 }'; }
    assert_equal "$(dots "$ALERT band=hf")" 200
    assert_equal "$(dots "$TEST_CALL band=hf")" 20
    assert_equal "$(dots "$ALERT band=vhf")" 20
    assert_equal "$(dots "$ALERT band=hf" --dots 0)" 0
    assert_equal "$(dots "$ALERT" --dots 37)" 37
}

@test "timing is exact over a long run at any rate" {
    local rate
    for rate in 8000 11025 44100 192000; do
        yes "$TEST_CALL" | head -90 | dscmod --rate "$rate" --lead 1 --gap 0 -o run.wav
        assert_equal "$(soxi -r run.wav)" "$rate"
        assert_near "$(soxi -D run.wav)" 49 0.0004 # 1 + 90 x 640 / 1200
    done
    dscmod --lead 0 --gap 0 --clock-error 10000 -o fast.wav <<<"$TEST_CALL band=hf"
    assert_near "$(soxi -D fast.wav)" 6.339 0.001
}

@test "nothing clicks: not the start, the keying, the joins of an attempt or the end" {
    yes "$ALERT band=hf" | head -5 | dscmod --level 0 -o attempt.wav
    # A change of frequency by itself leaves -35 dB above 4 kHz; a step leaves up to -3.
    (($(sox_figure 'Pk lev dB' attempt.wav sinc 4000 | cut -d. -f1) < -32))
}

@test "an attempt has no gaps, unless --gap asks for them" {
    yes "$ALERT" | head -6 | dscmod --lead 0 -o attempt.wav
    assert_near "$(soxi -D attempt.wav)" 3.7 0.001 # 6 x 0.45, and a gap after the fifth and sixth
    yes "$ALERT" | head -5 | dscmod --lead 0 --gap 1 -o apart.wav
    assert_near "$(soxi -D apart.wav)" 7.25 0.001
}

@test "at= places calls in any order, and overlapping ones are mixed" {
    local first="$TEST_CALL band=hf at=2 centre=1000" second="$ALL_SHIPS band=hf at=4 centre=2000"
    printf '%s\n' "$first" "$second" | dscmod -o forward.wav
    printf '%s\n' "$second" "$first" | dscmod -o backward.wav
    cmp forward.wav backward.wav
    assert_equal "$(level_db forward.wav trim 0 1.999)" -200
    assert_near "$(level_db forward.wav trim 2.01 0.1)" -12 0.1
    assert_near "$(level_db forward.wav trim 4.1 3)" -9 0.1
}

@test "more calls than are read ahead all come out" {
    yes "$ALL_SHIPS band=vhf" | head -10100 | dscmod --rate 8000 --raw --lead 0 --gap 0.05 | wc -c >bytes
    assert_equal "$(cat bytes)" $((10100 * 8000))
}

@test "--duration pads the audio, and ends an endless input without cutting a call" {
    dscmod --duration 3 -o padded.wav <<<"$TEST_CALL"
    assert_equal "$(soxi -s padded.wav)" 144000
    yes "$TEST_CALL" | dscmod --lead 0 --gap 0 --duration 1 -o cut.wav
    assert_near "$(soxi -D cut.wav)" 1.067 0.001
}

@test "--tone sends B, Y, dots or any pitch at --level" {
    dscmod --tone b --duration 1 -o tone.wav
    assert_near "$(pitch_hz tone.wav)" 2100 2
    assert_equal "$(soxi -s tone.wav)" 48000
    dscmod --tone y --band hf --duration 1 --level -20 -o tone.wav
    assert_near "$(pitch_hz tone.wav)" 1615 2
    assert_near "$(level_db tone.wav)" -20 0.05
    dscmod --tone 1000 --duration 1 -o tone.wav
    assert_near "$(pitch_hz tone.wav)" 1000 2
    dscmod --tone dots --band hf --duration 2 -o dots.wav
    run -0 minimodem_bits dots.wav 100 1615 1785
    assert_output --regexp '(01){90}'
}

@test "--pre-emphasis tilts VHF by 6 dB an octave, and keeps the mean power" {
    dscmod --tone b --pre-emphasis --level -10 --duration 1 -o b.wav
    dscmod --tone y --pre-emphasis --level -10 --duration 1 -o y.wav
    dscmod --tone dots --pre-emphasis --level -10 --duration 1 -o dots.wav
    assert_near "$(level_db b.wav)" -8.40 0.05
    assert_near "$(level_db y.wav)" -12.57 0.05 # 20 log (2100 / 1300) = 4.17 dB less
    assert_near "$(level_db dots.wav)" -10 0.2
}

@test "the alarm is 2200 and 1300 Hz in turn, 250 ms each, for 30 to 60 s" {
    dscmod --alarm -o alarm.wav
    assert_equal "$(soxi -D alarm.wav)" 30.000000
    assert_near "$(pitch_hz alarm.wav trim 0 0.25)" 2200 3
    assert_near "$(pitch_hz alarm.wav trim 29.75 0.25)" 1300 3
    dscmod --lead 0 --gap 0 <<<alarm | cmp -i 44 - alarm.wav
    run -2 dscmod --alarm --duration 29 -o alarm.wav
    assert_output --partial 'from 30 to 60 seconds'
    run -2 dscmod --alarm --duration 61 -o alarm.wav
}

@test "--snr is calibrated in 2500 Hz at any rate" {
    local rate
    for rate in 8000 48000; do
        dscmod --rate "$rate" --level -30 --snr 6 --duration 20 -o noise.wav </dev/null
        assert_near "$(level_db noise.wav sinc -t 10 500-3000)" -36 0.1
    done
}

@test "the default level leaves room for the worst channel, and clipping is reported" {
    run -0 dscmod --snr -20 --static 5 --carrier 1000 --fading poor -o worst.wav <<<"$ALERT band=hf"
    refute_output
    run -0 dscmod --snr 0 --level 0 -o loud.wav <<<"$ALERT"
    assert_output --regexp '^dscmod: [0-9]+ samples were clipped'
}

@test "a seed names the audio" {
    noisy() { dscmod --snr 0 --static 3 --fading poor "$@" <<<"$TEST_CALL" | cksum; }
    assert_equal "$(noisy --seed 7)" "$(noisy --seed 7)"
    assert_not_equal "$(noisy --seed 7)" "$(noisy --seed 8)"
}

@test "each channel of F.1487 has its delay and its spread, and four have short names" {
    faded() { dscmod --rate 8000 --raw --fading "$1" <<<"$ALERT band=hf" | cksum; }
    local channel name
    while read -ra channel; do
        for name in "${channel[@]:1}"; do
            assert_equal "$name $(faded "$name")" "$name $(faded "${channel[0]}")"
        done
        faded "${channel[0]}" >>sums
    done <<'END'
0.5:0.5 low-quiet
2:1.5 low-moderate
6:10 low-disturbed disturbed
0.5:0.1 mid-quiet good
1:0.5 mid-moderate high-quiet moderate
2:1 mid-disturbed poor
7:1 mid-nvis
3:10 high-moderate
7:30 high-disturbed
END
    assert_equal "$(sort -u sums | wc -l)" 9
}

@test "fading keeps the mean power, and fades deeply" {
    dscmod --tone 1700 --rate 8000 --duration 300 --level -20 --fading disturbed -o fast.wav
    assert_near "$(level_db fast.wav)" -20 0.3
    dscmod --tone 1700 --rate 8000 --duration 300 --level -20 --fading poor -o slow.wav
    (($(sox_figure 'RMS Tr dB' slow.wav trim 1 | cut -d. -f1) < -38))
}

@test "--carrier and --static have the strengths that are promised" {
    dscmod --carrier 1234 --carrier-level 6 --level -20 --duration 1 -o carrier.wav </dev/null
    assert_near "$(pitch_hz carrier.wav)" 1234 2
    assert_near "$(level_db carrier.wav)" -14 0.05
    # Noise at -58 dB; crashes fill 8% of the time and average 28.3 dB over it.
    dscmod --rate 8000 --level -40 --snr 20 --static 2 --duration 600 -o static.wav </dev/null
    assert_near "$(level_db static.wav)" -40.5 0.7
}

@test "--corrupt spoils one bit of each copy named" {
    changed() {
        cmp -l <(dscmod --bits --dots 0 <<<"$ALERT + $EXPANSION") \
            <(dscmod --bits --dots 0 --corrupt "$1" <<<"$ALERT + $EXPANSION") |
            awk '{ print ($1 - 1) / 10 }' | xargs
    }
    assert_equal "$(changed dx:1)" 12
    assert_equal "$(changed rx:1-2)" '17 19'
    assert_equal "$(changed 3,DX:19)" '16 21 52'
    assert_equal "$(changed phasing:1,12-14,dx:1,2)" '0 11 12 13 14 15 19'
    local list
    for list in '' 0 129 dx 5-3 '1,' 1x phasing:15 phasing:1,15 dx:phasing:1; do
        run -2 dscmod --bits --corrupt "$list" </dev/null
    done
}

@test "--slip drops that much from one place in each call, which the seed chooses" {
    local options=(--raw --lead 0 --gap 0) first
    dscmod "${options[@]}" -o whole.raw <<<"$TEST_CALL"
    place() {
        dscmod "${options[@]}" --slip 0.05 --seed "$1" -o slipped.raw <<<"$TEST_CALL"
        cmp whole.raw slipped.raw | grep -Po '(byte|char) \K[0-9]+'
    }
    first=$(place 1)
    assert_not_equal "$first" "$(place 2)"
    first=$((($(place 1) - 1) / 2 * 2))
    assert_equal $(($(stat -c %s whole.raw) - $(stat -c %s slipped.raw))) 4800
    tail -c +$((first + 4801)) whole.raw >rest.raw
    tail -c +$((first + 1)) slipped.raw |
        sox -m -t s16 -r 48k -v 1 rest.raw -t s16 -r 48k -v -1 - difference.wav
    (($(level_db difference.wav | cut -d. -f1) < -90))

    run -1 dscmod --slip 1 -o none.wav <<<"$TEST_CALL"
    assert_output --partial 'longer than the call, which lasts 0.517 s'
}

@test "calls of different recordings on top of each other get a warning, and --in-turn parts them" {
    printf '%s\n' "$TEST_CALL at=0.3 source=a" "$ALERT at=0.4 source=b" "$ALERT at=0.5 source=c" >log.sym
    run -0 dscmod -o piled.wav log.sym
    assert_output --regexp '^dscmod: log.sym:2: [^:]* another recording; --in-turn [a-z ]*$'
    run -0 dscmod --in-turn -o turns.wav log.sym
    refute_output
    symbols_only <log.sym | dscmod | cmp -i 44 - turns.wav

    head -1 log.sym | sed 's/ source.*//' | tee one.sym >other.sym
    run -0 dscmod -o files.wav one.sym other.sym
    assert_output --partial 'other.sym:1: at= puts'
    run -0 dscmod -o apart.wav < <(sed 's/at=0.[45]/at=5/; s/source=c/source=b/' log.sym)
    refute_output
}
