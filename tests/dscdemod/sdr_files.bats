#!/usr/bin/env bats
# Radio input: raw IQ, and the recordings of SDR programs, which describe themselves.

load ../support/common
load ../support/audio

SDR_FILE=$BATS_TEST_DIRNAME/../support/sdr_file
START=1783865100 # 2026-07-12T14:05:00Z

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export TZ=EST5
    iq cs16 >call.cs16
}

# iq FORMAT [OPTION...]: a call on 156525 kHz, at 0.25 s, in 96 kHz around 156500 kHz.
iq() {
    dscmod --format "$1" --rate 96k --dial 156500 --snr 30 --duration 1 "${@:2}" \
        <<<"$TEST_CALL freq_khz=156525"
}

# summary ARGUMENT...: each call's frequency and time of day to a tenth of a second; and messages.
summary() {
    { dscdemod "$@" 2>&1 || echo "status $?"; } |
        sed -E "/^$TEST_CALL /{ s/ (band|at|snr|centre|repaired|source)=[^ ]*//g; s/^$TEST_CALL/call/
                s/time=2026-07-12T(.{10})..Z/\\1/; s/freq_khz=//; }"
}

# meta GLOBAL CAPTURES
meta() {
    echo "{\"global\": {\"core:version\": \"1.2.0\", $1}, \"captures\": [$2], \"annotations\": []}"
}

GLOBAL='"core:datatype": "ci16_le", "core:sample_rate": 96000.0'
CAPTURE='{"core:sample_start": 0, "core:frequency": 156.5e6, "core:datetime": "2026-07-12T14:05:00Z"}'

@test "raw IQ of each format, however a pipe splits it" {
    local format
    for format in cu8 cs8 cs16 cf32; do
        iq "$format" >call.raw
        run -0 dscdemod --format "$format" --rate 96k --dial 156.5M call.raw
        assert_output --regexp "^$TEST_CALL .* freq_khz=156525( |$)"
        assert_equal "$(dd if=call.raw bs=777 status=none |
            dscdemod --no-live --format "$format" --rate 96k --dial 156.5M)" "$output"
    done
}

@test "--iq takes a sound file for I and Q, and --swap-iq for Q and I" {
    iq cs16 -o iq.wav
    sox iq.wav crossed.flac remix 2 1
    assert_equal "$(summary --iq --dial 156500 iq.wav)" 'call 156525'
    assert_equal "$(summary --iq --dial 156500 crossed.flac)" ''
    assert_equal "$(summary --swap-iq --dial 156500 crossed.flac)" 'call 156525'
    sox iq.wav mono.wav remix 1
    run -2 dscdemod --iq mono.wav
    assert_output 'dscdemod: mono.wav: it has 1 channel, and --iq needs two'
}

@test "--listen takes frequencies and channels, and names one that is outside the span" {
    local options=(--rate 96k --dial 156500 call.cs16)
    assert_equal "$(summary --listen ch70 "${options[@]}")" 'call 156525'
    assert_equal "$(summary --listen ch10,156.525M --listen 156525 "${options[@]}")" 'call 156525'
    assert_equal "$(summary --listen all "${options[@]}")" 'call 156525'
    assert_equal "$(summary --listen ch10 "${options[@]}")" ''
    run -2 dscdemod --listen ch16 "${options[@]}"
    assert_output --regexp '^dscdemod: call.cs16: .*156800'
}

@test "a name as an SDR program writes it needs no option" {
    iq cs16 -o iq.wav
    iq cf32 >gqrx_20260712_140500_156500000_96000_fc.raw
    iq cu8 >g001_156.5M_96k.cu8
    assert_equal "$(summary gqrx_*)" 'call 14:05:00.2 156525'
    assert_equal "$(summary g001_*)" 'call 156525'
    iq cu8 --dial 156525 >20m_0.096M.cu8
    assert_equal "$(summary --rate 96k 20m_*)" call
    local name
    for name in mine-SDRSharp_20260712_140500Z_156500000Hz_IQ HDSDR_20260712_140500Z_156500kHz_RF \
        SDRuno_20260712_140500Z_156500kHz 20260712T140500Z_156500000_station_iq; do
        ln iq.wav "$name.wav"
        assert_equal "$name $(summary "$name.wav")" "$name call 14:05:00.2 156525"
    done
    # These have local time, which is anybody's until --start-time says that it is this computer's.
    for name in baseband_156500000Hz_09-05-00_12-07-2026 SDRconnect_IQ_20260712_090500_156500000HZ \
        HackRF_20260712_090500Z_156500kHz_IQ; do
        ln iq.wav "$name.wav"
        assert_equal "$name $(summary "$name.wav")" "$name call 156525"
        assert_equal "$(summary --start-time name "$name.wav")" 'call 14:05:00.2 156525'
    done
}

@test "their audio recordings stay audio, and a dial cut to whole kilohertz is mended" {
    dscmod -o call.wav <<<"$TEST_CALL band=hf"
    sox call.wav -c 2 SDRSharp_20260712_140500Z_2185800Hz_AF.wav
    mv call.wav 20260712T140500Z_2185800_usb.wav
    assert_equal "$(summary SDRSharp_*)" 'call 14:05:00.2'
    assert_equal "$(summary ./*_usb.wav)" 'call 14:05:00.2 2187.5'
    dscmod --format cf32 --rate 12k --snr 20 -o AirSpy_20260712_090500Z_2187kHz_IQ.wav <<<"$TEST_CALL band=hf"
    assert_equal "$(summary AirSpy_*)" 'call 2187.5'
}

@test "auxi and SDRangel's header need no name, and an option overrides them" {
    local kind
    for kind in auxi xml sdriq sdriq24; do
        "$SDR_FILE" "$kind" 96000 156500000 "$START" <call.cs16 >recording
        assert_equal "$kind $(summary recording)" "$kind call 14:05:00.2 156525"
        assert_equal "$(summary < <(cat recording))" 'call 14:05:00.2 156525'
    done
    "$SDR_FILE" auxi 48000 7000000 "$START" <call.cs16 >recording
    assert_equal "$(summary --rate 96k --dial 156500 --start-time 2026-07-12T01:00:00Z recording)" \
        'call 01:00:00.2 156525'
    "$SDR_FILE" auxi 96000 156500000 $((START - 5 * 3600)) <call.cs16 >x_2026-07-12T14_05_00_500.wav
    assert_equal "$(summary x_*)" 'call 14:05:00.7 156525'
}

@test "a KiwiSDR's chunks are not samples, and its GPS time refines the name's" {
    dscmod --format cs16 --rate 12001 --snr 20 <<<"$TEST_CALL band=hf" |
        "$SDR_FILE" kiwi 12001 0 $((START + 1)).5 >20260712T140500Z_8414500_iq.wav
    assert_equal "$(summary ./*_iq.wav)" 'call 14:05:01.7 8414.5'
    assert_equal "$(summary --no-live --dial 8414.5 < <(cat ./*_iq.wav))" 'call 8414.5'
}

@test "a header that lies is named" {
    "$SDR_FILE" auxi 96000 156500000 "$START" <call.cs16 >HDSDR_20260712_140500Z_8414kHz_RF.wav
    run -0 summary HDSDR_*
    assert_line --partial 'its header says 156500 kHz and its name 8414 kHz; the header is taken'
    assert_line 'call 14:05:00.2 156525'
    head -c -1000 HDSDR_* >short.wav
    run -0 summary short.wav
    assert_line 'dscdemod: short.wav: it is cut short: its header promises 1000 more bytes'
    patch_bytes short.wav 24 '\x80\xbb\0\0'
    run -0 summary short.wav
    assert_line --partial 'a rate of 48000 Hz, but bytes a second for 96000 Hz'
    "$SDR_FILE" sdriq 96000 156500000 "$START" <call.cs16 >bad.sdriq
    patch_bytes bad.sdriq 5 x
    run -2 dscdemod bad.sdriq
    assert_output --partial 'bad.sdriq: its SDRangel header fails its checksum'
    assert_equal "$(summary --format cs16 --rate 96k --dial 156500 bad.sdriq)" 'call 156525'
}

@test "SigMF is read once by either name, and from an archive" {
    mkdir set
    meta "$GLOBAL" "$CAPTURE" >set/a.sigmf-meta
    cp call.cs16 set/a.sigmf-data
    meta "${GLOBAL/_le/_be}"', "core:dataset": "b.dat", "core:trailing_bytes": 3' \
        "${CAPTURE/05:00Z\"/06:00Z\", \"core:header_bytes\": 5}" >set/b.sigmf-meta
    { printf 12345 && dd conv=swab status=none <call.cs16 && printf end; } >set/b.dat
    local both=$'call 14:05:00.2 156525\ncall 14:06:00.2 156525'
    assert_equal "$(summary set/a.sigmf-data set/b.sigmf-meta)" "$both"
    assert_equal "$(summary set/*.sigmf-*)" "$both"
    assert_equal "$(summary set)" "$both"
    tar --format=posix --sort=name -cf set.sigmf set
    assert_equal "$(summary set.sigmf)" "$both"
    assert_equal "$(tar -c set/a.sigmf-meta set/a.sigmf-data set/b.sigmf-meta set/b.dat | summary)" "$both"
    run -2 dscdemod < <(cat set.sigmf)
    assert_line --partial 'is not in the archive after its metadata, as a pipe needs it'
}

@test "a capture that retunes, or jumps in time, is followed" {
    dscmod --format cs16 --rate 96k --dial 8400 --snr 30 <<<"$TEST_CALL band=hf freq_khz=8414.5" >hf.cs16
    cat call.cs16 call.cs16 hf.cs16 >x.sigmf-data
    meta "$GLOBAL" "$CAPTURE,
        {\"core:sample_start\": 96000, \"core:frequency\": 156.5e6, \"core:global_index\": 1056000},
        {\"core:sample_start\": 192000, \"core:frequency\": 8.4e6}" >x.sigmf-meta
    run -0 summary x.sigmf-meta
    assert_line 'dscdemod: x.sigmf-meta: the recorder lost samples at 1.0 s'
    assert_equal "$(grep ^call <<<"$output" | xargs)" \
        'call 14:05:00.2 156525 call 14:05:11.2 156525 call 14:05:12.2 8414.5'
    assert_near "$(dscdemod --start 2 x.sigmf-meta 2>/dev/null | attribute at)" 2.25 0.01
}

# assert_sigmf_fault STATUS MESSAGE GLOBAL CAPTURES
assert_sigmf_fault() {
    meta "$3" "$4" >x.sigmf-meta
    run "-$1" dscdemod x.sigmf-meta
    assert_line --partial "dscdemod: x.sigmf-meta: $2"
}

@test "what is missing or unknown in SigMF is named" {
    assert_sigmf_fault 2 'its samples, x.sigmf-data: No such file' "$GLOBAL" "$CAPTURE"
    cp call.cs16 x.sigmf-data
    assert_sigmf_fault 2 "core:datatype 'ci12_le' is unknown" "${GLOBAL/16/12}" "$CAPTURE"
    assert_equal "$(summary --format cs16 x.sigmf-meta)" 'call 14:05:00.2 156525'
    assert_sigmf_fault 2 'it has no core:sample_rate; add --rate' "${GLOBAL%,*}" "$CAPTURE"
    assert_sigmf_fault 2 'line 1 is not JSON' "$GLOBAL," "$CAPTURE"
    assert_sigmf_fault 2 'core:dataset is not the name of a file in' "$GLOBAL"', "core:dataset": "../x"' ''
    assert_sigmf_fault 0 'the core:datetime at 0.0 s is not used' "$GLOBAL" "${CAPTURE/Z/}"
    assert_line --regexp "^$TEST_CALL .*freq_khz=156525"
    refute_output --partial ' time='
    assert_sigmf_fault 2 'capture 1: core:frequency is not a number' "$GLOBAL" '{"core:frequency": "VHF"}'
    assert_sigmf_fault 2 'capture 2: its core:sample_start is out of order' "$GLOBAL" \
        "{\"core:sample_start\": 9}, $CAPTURE"
    assert_sigmf_fault 1 'the data ends at sample 96000, but a capture begins at 200000' "$GLOBAL" \
        "$CAPTURE, {\"core:sample_start\": 200000}"
    rm x.sigmf-meta
    run -2 dscdemod x.sigmf-data
    assert_output 'dscdemod: x.sigmf-data: its metadata, x.sigmf-meta: No such file or directory'
    assert_equal "$(summary --format cs16 --rate 96k --dial 156500 x.sigmf-data)" 'call 156525'
}

@test "pieces of radio input give the lines of one pass" {
    printf "$TEST_CALL band=hf at=%s\n" 20 95 131 |
        dscmod --format cs16 --rate 8k --snr 10 >long_8414.5kHz_8k.cs16
    dscdemod long_* >whole
    assert_equal "$(wc -l <whole)" 3
    { dscdemod --duration 100 long_* && dscdemod --start 100 long_*; } | diff - whole
}

@test "-v gives the level, the channels and the receiver's error, and --measure the carrier's" {
    iq cs16 --mistune 3130 >call.cs16
    run -0 dscdemod -v --measure --rate 96k --dial 156500 call.cs16
    assert_line 'dscdemod: call.cs16: 96000 Hz, IQ, dial 156500 kHz'
    assert_line --regexp 'watching .*156525'
    assert_line --regexp '1.0 s, level -[0-9.]+ dBFS, .* 0.0% clipped; .* error of -(19.9|20.0|20.1) ppm; calls 1'
    assert_near "$(attribute offset_hz <<<"$output")" 3130 20
    refute_line --regexp 'heard with|usual'
}

@test "real recordings of other signals are read whole, and give no line" {
    need_corpus
    cd "$DSC_CORPUS/sdr/samples"
    assert_equal "$(heard . | grep -v 'no DSC frequency is in the span')" ''
    run -0 dscdemod -v .
    assert_line --partial '12001 Hz, IQ, dial 77.5 kHz, begun 2017-11-27T10:41:5'
    assert_line --partial '_iq.wav: 29.5 s, level'
    assert_line --partial '.sigmf-meta: 1.7 s, level'
}
