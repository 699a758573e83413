#!/usr/bin/env bats
# Calls that are hard to find: with no phasing, under another call, among sparks. And --measure.
# --snr is Eb/N0 less 14 dB on MF/HF, and less 3.2 dB on VHF.

load ../support/common
load ../support/audio
load ../support/hearing

# late BAND PLACE LINE [DSCMOD-OPTION...]: raw audio at 12 kHz, silent until that character.
late() {
    local bytes=$(($2 * 200 + 400))
    [ "$1" = vhf ] || bytes=$((12 * bytes))
    head -c "$bytes" /dev/zero
    dscmod --raw --rate 12000 --dots 20 --lead 0 "${@:4}" <<<"$3 band=$1" | tail -c +$((bytes + 1))
}

# collide WEAK-OPTIONS STRONG-OPTIONS: the lines of weak and strong, on the air together.
collide() {
    # shellcheck disable=SC2086
    dscmod --rate 8000 --band hf --level -40 $1 -o weak.wav weak
    # shellcheck disable=SC2086
    dscmod --rate 8000 --band hf $2 -o strong.wav strong
    sox -R -m -v 1 weak.wav -v 1 strong.wav air.wav
    cat weak strong >sent
}

# Six pairs, in which the stronger call begins from 3 s before the weaker to 3 s after it.
make_pairs() {
    dscenc --random 6 --band hf --seed 1 | awk '{ print $0, "at=" NR * 20, "centre=1695" }' >weak
    dscenc --random 6 --band hf --seed 2 | awk '{ print $0, "at=" NR * 21.13 - 4 }' >strong
}

@test "a call is heard when a scanner stops after its phasing" {
    local band call place
    for band in vhf hf; do
        for call in "$TEST_CALL" "$ALERT + $EXPANSION"; do
            for place in 13 16 17; do
                late "$band" "$place" "$call" --snr 12 --seed "$place"
            done >air.raw
            assert_equal "$(heard --rate 12000 air.raw | uniq -c | xargs)" "3 $call"
        done
    done
    late hf 16 "$ALL_SHIPS" --snr 0 --invert --centre 950 >air.raw
    run -0 dscdemod --rate 12000 air.raw
    assert_output --regexp "^$ALL_SHIPS band=hf at=0(\\.00.)? .*inverted=1"
}

@test "digits that look like a format specifier on the other sideband do not hide a late call" {
    local call='120 120 00 25 25 59 00 108 23 20 12 34 50 118 126 126 126 126 126 126 126 117 77'
    assert_equal "$(late vhf 16 "$call" --snr 20 | heard --rate 12000)" "$call"
}

@test "the tail of a call, with no format specifier, gives no line" {
    local call place=20
    dscenc --random 12 --band vhf --seed 3 | symbols_only >calls
    while read -r call; do
        late vhf $((place++)) "$call" --snr 20
    done <calls >air.raw
    late vhf 16 "$ALERT" --snr 20 >>air.raw
    assert_equal "$(heard --rate 12000 air.raw)" "$ALERT"
}

@test "the tail of a distress relay is not taken for an alert" {
    # The sender's last two digits, 80, are two bits from the 112 that follows them.
    local relay='120 120 00 62 29 40 10 112 76 06 99 70 80 112 20 21 87 95 90 110 13 75 00 61 18'
    local place
    relay+=' 17 26 100 117 08'
    for place in 16 {30..41}; do
        late vhf "$place" "$relay" --snr 25
    done >air.raw
    assert_equal "$(heard --rate 12000 air.raw)" "$relay"
}

@test "three good phasing characters are enough (M.493 3.3)" {
    local band bytes place
    for band in vhf hf; do
        bytes=$([ "$band" = vhf ] && echo 200 || echo 2400)
        late "$band" 0 "$TEST_CALL" --snr 10 --dots 20 >air.raw
        late "$band" 0 "$ALL_SHIPS" --snr 10 --dots 25 >other.raw
        # The others become pieces of another call, half a character out of step.
        for place in 1 2 4 5 6 7 9 10 11 13 15; do
            dd if=other.raw of=air.raw bs="$bytes" count=1 skip=$((place + 20)) \
                seek=$((place + 2)) conv=notrunc status=none
        done
        assert_equal "$band: $(heard --rate 12000 air.raw)" "$band: $TEST_CALL"
    done
}

@test "a call is read from under a stronger one on its frequency, and each is printed once" {
    local strong
    make_pairs
    for strong in '--level -36' '--level -15 --clock-error 300' '--level -25 --invert --mistune 40'; do
        collide '--snr -6' "$strong"
        assert_equal "$(heard air.wav | sort)" "$(symbols_only <sent | sort)"
    done
}

@test "so it is when the stronger fades" {
    make_pairs
    collide '--snr 0' '--level -28 --fading moderate'
    assert_hears 11
}

@test "a call that ends under another is printed when the input ends with both" {
    echo "$ALERT at=2.5" >weak
    echo "$TEST_CALL at=1" >strong
    collide '--snr 0 --dots 20 --gap 0' '--level -25 --dots 200 --gap 0'
    assert_equal "$(heard air.wav)" "$TEST_CALL"$'\n'"$ALERT"
}

@test "calls are heard at 6 dB among ignition sparks 25 dB over the noise" {
    dscenc --random 20 --band vhf --seed 493 >sent
    dscmod --rate 24000 --level -36 --snr 2.8 --gap 0.1 -o calls.wav sent
    # 60 sparks a second, each 1 ms long. The noise has an RMS value of 0.018.
    awk 'BEGIN {
        print "; Sample Rate 24000"
        for (x = 493; i < 24000 * 3; i++) {
            x = x * 16807 % 2147483647
            left = x % 400 == 0 ? 24 : left - 1
            print i / 24000, (left > 0 ? 1.1 * (x / 2147483647 - 0.5) : 0)
        }
    }' | sox -R -t dat - -b 16 sparks.wav repeat 4
    sox -R -m -v 1 calls.wav -v 1 sparks.wav air.wav
    assert_hears 19
}

@test "--measure gives the bit rate to 30 ppm, the shift and the dots" {
    local band baud tolerance shift ppm dots
    while read -r band baud tolerance shift ppm dots; do
        dscmod --band "$band" --snr 30 --clock-error "$ppm" --dots "$dots" -o air.wav <<<"$TEST_CALL"
        dscdemod --measure air.wav >lines
        assert_near "$(attribute baud <lines)" "$baud" "$tolerance"
        assert_near "$(attribute shift_hz <lines)" "$shift" 3
        assert_equal "$(attribute dots <lines)" "$dots"
    done <<'END'
vhf 1200     0.036 800     0  20
vhf 1200.144 0.036 800   120   0
vhf 1194     0.036 800 -5000 200
hf   100     0.003 170     0 200
hf    99.992 0.003 170   -80  57
hf   100.5   0.003 170  5000   0
END
    run -0 dscdemod air.wav
    assert_output --regexp "^$TEST_CALL "
    refute_output --partial baud=
}

@test "from IQ too, a call is read from under another, and one with no phasing" {
    local iq=(--format cf32 --rate 48k) start=$((8 * 40 * 180))
    echo "$TEST_CALL band=hf freq_khz=8414.5 at=0" >strong
    echo "$ALERT band=hf freq_khz=8414.5 at=1.37" >weak
    dscmod "${iq[@]}" --dial 8420 --level -15 strong >strong.iq
    dscmod "${iq[@]}" --dial 8420 --level -35 --snr -4 weak >weak.iq
    sox -V1 -m -v 1 -t f32 -r 48k -c 2 strong.iq -v 1 -t f32 -r 48k -c 2 weak.iq -t f32 air.iq
    assert_equal "$(heard "${iq[@]}" --dial 8420 air.iq | sort)" "$ALERT"$'\n'"$TEST_CALL"

    # The first 180 bits, of 40 samples each, are the dots and the phasing.
    dscmod "${iq[@]}" --dial 156.525M --band vhf --lead 0 --snr 8 <<<"$TEST_CALL" |
        tail -c +$((start + 1)) >air.iq
    assert_equal "$(heard "${iq[@]}" --dial 156.525M air.iq)" "$TEST_CALL"
}
