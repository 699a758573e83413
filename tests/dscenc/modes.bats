#!/usr/bin/env bats
# --attempt, --reply, --random and --gpsd.
# shellcheck disable=SC2154 # run sets stderr

load ../support/common
load ../support/dscenc
load ../support/gpsd

teardown() {
    stop_gpsd
}

ALERT='distress from=232012345 nature=sinking position=50-12.3N,1-30.5W utc=14:05'
OUT='from=232012345 to=002320001'
BACK='from=002320001 to=232012345'

# Rows of CALL | what follows --reply | the acknowledgement. The call is given in both forms.
answers() {
    local call options answer words
    while IFS='|' read -r call options answer; do
        read -ra words <<<"$options"
        assert_regex "$(dscenc "$answer")" band=
        assert_equal "$call: $(dscenc "$call" | dscenc --reply "${words[@]}" 2>&1)" \
            "$call: $(dscenc "$answer")"
        assert_equal "$(dscenc --reply "${words[@]}" <<<"$call" 2>&1)" "$(dscenc "$answer")"
    done < <(rows)
}

@test "an attempt is five alerts, with the expansion after the last (11.4.1)" {
    local full bare
    full=$(dscenc "$ALERT")
    bare=$(dscenc "$ALERT" fine_position=false)
    run dscenc --attempt "$ALERT"
    assert_output "$(printf '%s\n' "$bare" "$bare" "$bare" "$bare" "$full")"
    refuses --attempt <<<"test $OUT | only a distress alert"
}

@test "the alerts of an attempt that is placed in time follow with no gap (11.1)" {
    assert_equal "$(dscenc --attempt "$ALERT" band=hf at=10 | sed 's/.*at=//' | xargs)" \
        '10 17.2 24.4 31.6 38.8'
}

@test "a multi-frequency attempt has the expansion after each alert (11.4.2)" {
    dscenc --attempt=multi "$ALERT" >attempt
    assert_equal "$(sed 's/ freq_khz.*//' attempt | uniq)" "$(dscenc "$ALERT" band=hf)"
    assert_equal "$(sed 's/.*=//' attempt | xargs)" '2187.5 4207.5 6312 8414.5 12577 16804.5'
}

@test "--reply complies, proposes another frequency, or refuses" {
    answers <<EOF
test $OUT band=hf | channel=9 --unable busy | test-ack $BACK band=hf
poll $BACK | | poll-ack $OUT
individual $OUT tc1=duplex category=safety channel=26 | | individual-ack $BACK tc1=fm category=safety channel=26
individual $OUT rx_khz=4101 tx_khz=4393 | | individual-ack $BACK rx_khz=4101 tx_khz=4393
individual $OUT rx_khz=4101 tx_khz=4393 | rx_khz=8291 | individual-ack $BACK rx_khz=8291
individual $OUT band=hf lat=1 lon=1 | rx_khz=8291 | individual-ack $BACK rx_khz=8291
individual $OUT channel=72 | --unable busy | individual-ack $BACK tc1=unable tc2=busy channel=72
individual $OUT category=acs tc2=acs-3 rx_khz=8291 | | individual-ack $BACK category=acs rx_khz=8291
individual $OUT category=acs rx_khz=8291 | tc2=busy | individual-ack $BACK category=acs tc2=busy
position-request $BACK | lat=1.001 lon=2 utc=0304 | position-ack $OUT lat=1.001 lon=2 utc=0304
position-request $BACK | lat=1 lon=2 --unable no-reason | position-ack $OUT refused=true
phone $OUT tc1=duplex number=012 | channel=26 | phone-ack $BACK tc1=duplex number=012 channel=26
phone $OUT number=012 | channel=26 --unable queue | phone-ack $BACK number=012 tc2=queue
phone-end $OUT number=012 | duration=410 | phone-end-ack $BACK number=012 duration=410
EOF
}

@test "--reply repeats the distress information, never the own position" {
    local about='casualty=232012345 nature=sinking position=50-12.3N,1-30.5W utc=14:05'
    local device='casualty=972011234'
    answers <<EOF
$ALERT | from=002320001 lat=1 lon=1 | distress-ack from=002320001 $about
distress from=972011234 | from=232012345 | distress-ack from=232012345 $device
distress-relay from=235099999 to=002320001 $about | | distress-relay-ack from=002320001 to=235099999 $about
distress-relay from=235099999 $about band=hf area_range_nm=100 | from=002320001 | distress-relay-ack from=002320001 $about band=hf
distress-relay from=972011234 to=023212345 $device | from=232012345 | distress-relay-ack from=232012345 to=023212345 $device
EOF
}

@test "--reply answers in the own name a call to all coast stations, and mends a tenth digit" {
    answers <<<"test from=232012345 to=009990000 | from=002320001 | test-ack $BACK"
    assert_equal "$(dscenc --force test "$OUT" to_digit10=4 from_digit10=1 | dscenc --reply)" \
        "$(dscenc test-ack "$BACK")"
}

@test "--reply says why it does not answer" {
    refuses --reply <<EOF
$ALERT | add from=MMSI
individual $OUT | add channel=
all-ships from=232012345 | all-ships calls are not acknowledged
test-ack $BACK | test-ack calls are not acknowledged
$(dscenc "test $OUT" | sed 's/ 127 / 126 /') | a damaged call is not acknowledged
$(dscenc "test $OUT" | sed 's/ 127 / ? /' | dscdec --json) | a damaged call is not acknowledged
EOF
}

@test "--random gives valid calls of every type, the same for the same seed" {
    dscenc --random 5000 --seed 7 >calls
    dscenc --random 5000 --seed 7 | cmp calls -
    assert_not_equal "$(dscenc --random 1 --seed 8)" "$(head -n 1 calls)"
    dscdec --json --strict calls >decoded
    assert_equal "$(jq -r .type decoded | head -n 22 | sort -u | wc -l)" 22
    jq -c 'del(.symbols)' decoded | dscenc | cmp calls -
}

@test "--random keeps to a band, a class and the types given" {
    local class
    assert_equal "$(dscenc --random 200 --band hf | sed 's/.* //' | sort -u)" band=hf
    assert_equal "$(dscenc --random 9 poll test | dscdec --json | jq -r .type | sort -u | xargs)" \
        'poll test'
    assert_equal "$(dscenc --random 3 --attempt | grep -c '^112')" 15
    for class in A B D E H M coast; do
        dscenc --random 500 --class "$class" | dscdec --json | dscenc --class "$class" >calls
        assert_equal "$(wc -l <calls)" 500
    done
}

@test "--gpsd gives the position to 0.0001 minute and the time of the fix" {
    local when fix
    when=$(date -u -d '-2 hours' +%FT%TZ)
    fix="position=50-12.3456N,1-30.5678W utc=$when"
    start_gpsd 5012.3456,N,00130.5678,W "$when"
    with_gpsd() { dscenc --gpsd="$GPSD" --gpsd-wait 20 "$@" 2>&1; }

    assert_regex "$(with_gpsd distress from=232012345)" ' 15 01 20 01 30 .* \+ 100 34 56 56 78 '
    assert_equal "$(with_gpsd distress from=232012345)" "$(dscenc distress from=232012345 "$fix")"
    assert_equal "$(with_gpsd --reply <<<"position-request $BACK")" \
        "$(dscenc "position-ack $OUT $fix")"
    assert_equal "$(with_gpsd area from=232012345)" \
        "$(dscenc area from=232012345 area_centre=50-12.3456N,1-30.5678W)"
    assert_equal "$(with_gpsd "$ALERT")" "$(dscenc "$ALERT")"
    assert_equal "$(with_gpsd distress-relay from=232012345)" \
        "$(dscenc distress-relay from=232012345)"
}

# goes_without_position CAUSE WAIT
goes_without_position() {
    run --separate-stderr -0 dscenc --gpsd="$GPSD" --gpsd-wait "$2" distress from=232012345
    assert_output "$(dscenc distress from=232012345)"
    assert_regex "$stderr" "$1.*position unknown"
    run --separate-stderr -3 dscenc --gpsd="$GPSD" --gpsd-wait "$2" "position-ack $OUT"
    assert_output ''
    assert_regex "$stderr" 'needs a position'
}

@test "with no gpsd an alert still goes out, and a call that needs a position fails" {
    choose_gpsd_address
    goes_without_position gpsd 5
}

@test "the same when gpsd has no fix" {
    start_gpsd nofix
    goes_without_position 'no fix' 0.5
}

refusal_of() {
    dscenc "$1" | dscenc --reply --unable busy "${@:2}" | dscdec --json |
        jq -c '[.tc1, .channel, .rx_khz, .tx_khz, .lat] | map(values)'
}

@test "a refused telephone call keeps what was proposed, except from a VHF coast station" {
    assert_equal "$(refusal_of 'phone from=232012345 to=002320001 number=1 rx_khz=8195 tx_khz=8719')" \
        '["unable",8195,8719]'
    assert_equal "$(refusal_of 'phone from=002320001 to=232012345 channel=26')" '["unable",26]'
    assert_equal "$(refusal_of 'phone from=232012345 to=002320001 number=1 channel=26')" '["unable"]'
}

@test "a refused ACS call has a position in place of frequencies" {
    local call='individual from=232012345 to=002320001 category=acs'
    assert_equal "$(refusal_of "$call position=50,1")" '["unable",50]'
    assert_equal "$(refusal_of "$call rx_khz=8195" position=40,1)" '["unable",40]'
    assert_equal "$(refusal_of "$call rx_khz=8195")" '["unable"]'
}

@test "a call whose ECC or format specifier was inferred is not acknowledged" {
    local line
    line=$(dscenc test from=232012345 to=002320001)
    run -0 dscenc --reply <<<"$line inferred=1"
    assert_output --partial ' 122 '
    run -1 dscenc --reply <<<"$line inferred=1,2"
    assert_output --partial 'a damaged call'
    run -1 dscenc --reply <<<"$line inferred=23"
    assert_output --regexp '^dscenc: stdin:1: .*ECC was inferred.*\(10.3\)$'
    run -1 dscenc --reply < <(dscdec --json <<<"$line inferred=23")
    assert_output --partial 'ECC was inferred'
}

@test "freq and freq_khz point to rx_khz" {
    run -1 dscenc individual from=232012345 to=235099999 freq=2048
    assert_output --partial 'did you mean rx_khz'
    run -0 dscenc individual from=232012345 to=235099999 freq_khz=2048
    assert_output --partial 'did you mean rx_khz'
    run -0 dscenc individual from=232012345 to=235099999 freq_khz=2177 band=hf
    assert_output --regexp '^120 .* freq_khz=2177$'
}

@test "a call that was received damaged is not made intact in silence" {
    dscenc test from=232012345 to=002320001 | sed 's/117 127/117 12/' | dscdec --json >damaged.json
    run --separate-stderr -0 dscenc -f damaged.json
    assert_output --partial '117 127'
    assert_regex "$stderr" '^dscenc: damaged.json:1: this call was received damaged'
}
