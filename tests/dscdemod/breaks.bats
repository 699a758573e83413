#!/usr/bin/env bats
# Audio that breaks the receiver's model: slips, splices, echoes, and signals that resemble DSC.

load ../support/common
load ../support/audio
load ../support/hearing

# At 12 kHz, with 20 dots and no lead, so that a place in the frame is a place in the file.
RAW=(--format s16 --rate 12000)
declare -gA CHARACTER_BYTES=([vhf]=200 [hf]=2400)

# modulate BAND FILE LINE [DSCMOD-OPTION...]
modulate() {
    dscmod --raw --rate 12000 --dots 20 --lead 0 --gap 0.3 "${@:4}" >"$2" <<<"$3 band=$1"
}

# join_at BAND HEAD-FILE PLACE TAIL-FILE PLACE [SILENT-PLACES]: places are in hundredths of a
# character, from the first of the phasing.
join_at() {
    local bytes=${CHARACTER_BYTES[$1]}
    head -c $((($3 + 200) * bytes / 100)) "$2"
    head -c $((${6:-0} * bytes / 100)) /dev/zero
    tail -c +$((($5 + 200) * bytes / 100 + 1)) "$4"
}

intact_lines() {
    heard "${RAW[@]}" "$@" | grep -v '?' | sort | uniq -c | sed 's/^ *//'
}

# fsk SYMBOL...: MF/HF characters after 200 dots, as raw audio.
fsk() {
    python3 - "$@" <<'END'
import math, struct, sys
bits = [0, 1] * 100
for symbol in map(int, sys.argv[1:]):
    word = [symbol >> i & 1 for i in range(7)]
    bits += word + [word.count(0) >> i & 1 for i in (2, 1, 0)]
phase = 0.0
for bit in bits:
    for _ in range(120):
        phase += math.tau * (1615 if bit else 1785) / 12000
        sys.stdout.buffer.write(struct.pack("<h", int(8000 * math.sin(phase))))
sys.stdout.buffer.write(bytes(48000))
END
}

@test "calls that have each lost some samples are read, at an Eb/N0 of 12 dB" {
    send vhf 40 --snr 8.8 --slip 0.013
    assert_hears 35
    send hf 12 --snr -2 --slip 0.155 --centre 1000 --invert
    assert_hears 10 --centre 1000
}

@test "a call is read across lost, repeated and inserted samples, wherever they are" {
    local place slip
    modulate vhf call.raw "$ALERT"
    for place in 1730 2250 2800 3370 3900; do
        for slip in 37 100 200 245 -63 -200 -400 -850; do
            join_at vhf call.raw "$place" call.raw $((place + slip))
        done
        join_at vhf call.raw "$place" call.raw "$place" 430
        join_at vhf call.raw "$place" call.raw "$place" 600
    done >air.raw
    assert_equal "$(intact_lines air.raw)" "50 $ALERT"
}

@test "a slip that the ECC cannot see does not change the call" {
    # A pair of 126 more or less, and the 00 of a coast station lost.
    local places
    modulate vhf call.raw "$TEST_CALL"
    for places in '4750 4350' '4800 4400' '4350 4750' '4400 4800' '1550 1750' '1600 1800'; do
        join_at vhf call.raw "${places% *}" call.raw "${places#* }"
    done >air.raw
    run -0 intact_lines air.raw
    assert_output --regexp "^[2-6] $TEST_CALL\$"
}

@test "two calls run together give the start of the first, and no call that was not sent" {
    local first second place=1800 skip
    dscenc --random 30 --band vhf --seed 12 | symbols_only | sed 's/ +.*//' >sent
    while read -r first && read -r second; do
        modulate vhf first.raw "$first"
        modulate vhf second.raw "$second"
        place=$((place + 140))
        for skip in 0 200 -400 135; do
            join_at vhf first.raw "$place" second.raw $((place + skip))
        done
    done <sent >air.raw
    heard "${RAW[@]}" air.raw >lines
    assert_equal "$(grep -v '?' lines | grep -vxFf sent)" ""
    (($(grep -c '?' lines) >= 20))
}

@test "calls are read through a speed that wanders, and none is wrong" {
    local band count period_s snr
    while read -r band count period_s snr; do
        send "$band" "$count" --snr "$snr"
        sox air.wav -t s16 -r 64000 fine.raw
        python3 - "$period_s" >wow.raw <<'END'
import array, math, sys
fine = array.array("h", open("fine.raw", "rb").read())
turn = math.tau / 8000 / float(sys.argv[1])
places = (round(8 * (n + 0.005 / turn * math.sin(turn * n))) for n in range(len(fine) // 8 - 40))
sys.stdout.buffer.write(array.array("h", (fine[place] for place in places)).tobytes())
END
        sox -t s16 -r 8000 wow.raw air.wav
        assert_hears $((count - 1)) --band "$band"
    done <<'END'
hf 8 5 -2
vhf 30 0.4 9
END
}

@test "a strong call is read through a room's echoes" {
    # Echoes of equal strength to the direct sound, which die away in 0.1 s.
    awk 'BEGIN {
        x = 493
        for (i = 0; i < 800; i++) print 0
        print 0.25
        for (i = 1; i <= 800; i++) {
            x = x * 16807 % 2147483647
            print i < 16 ? 0 : 0.06 * (x / 2147483647 - 0.5) * exp(-i / 350)
        }
    }' >room
    send vhf 30 --snr 25
    sox air.wav echoes.wav fir room
    mv echoes.wav air.wav
    assert_hears 29
    send hf 8 --snr 10
    sox air.wav echoes.wav fir room
    mv echoes.wav air.wav
    assert_hears 8 --centre 1700
}

@test "land-mobile selcall gives no line, even when its second EOS would pass for the ECC" {
    local address
    modulate hf air.raw "$ALERT"
    for address in 36 98 $((120 ^ 12 ^ 34 ^ 100 ^ 56)); do
        fsk 125 109 125 108 125 107 125 106 125 105 125 104 120 120 12 120 34 120 \
            100 12 56 34 "$address" 100 117 56 117 "$address" 117 117
    done >>air.raw
    assert_equal "$(heard "${RAW[@]}" air.raw)" "$ALERT"
}

@test "inferred names the symbols that no copy supported, and no others" {
    local corrupt expected
    while read -r corrupt expected; do
        modulate vhf air.raw "$ALERT + $EXPANSION" --corrupt "$corrupt" --snr 15
        dscdemod "${RAW[@]}" air.raw >lines
        assert_equal "$(symbols_only <lines)" "$ALERT + $EXPANSION"
        assert_equal "$corrupt: $(attribute inferred <lines)" "$corrupt: $expected"
    done <<'END'
dx:3-9,rx:12
5 5
1 1
1-2 1,2
18 18
21 21
END
}

@test "a call with a click in each copy of its ECC is intact, and real selcall gives no line" {
    need_corpus
    cd "$DSC_CORPUS/cases/signals"
    assert_equal "$(heard clicks.mp3 selcall.wav)" \
        '120 120 00 22 75 30 00 108 00 22 75 30 00 118 126 126 126 126 126 126 126 117 105'
}

@test "a call whose first 00 was lost, with a click later on, is read whole" {
    need_corpus
    assert_equal "$(heard "$DSC_CORPUS/cases/radio/lost-symbol_156.525M_48k.cu8" | grep -v '?')" \
        '120 120 00 36 62 76 80 108 26 48 38 99 80 121 126 126 126 126 126 126 126 117 95'
}

@test "neither silence inserted in a run of 126 nor a short loss there shortens the run" {
    local call place length
    call=$(dscenc position-ack from=677593603 to=005668952 refused=true | symbols_only)
    modulate vhf call.raw "$call"
    for place in 4730 4860 4950 5040 5170; do
        for length in 310 470 530 580; do
            join_at vhf call.raw $place call.raw $place $length
        done
        join_at vhf call.raw $((place - 60)) call.raw $((place + 74))
    done >air.raw
    heard "${RAW[@]}" --band vhf air.raw >lines
    assert_equal "$(grep -c "^${call%% 126*} " lines)" 25
    run -1 grep -vx -e '.*?.*' -e "$call" lines
}
