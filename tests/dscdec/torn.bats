#!/usr/bin/env bats
# Logs that a crash or a power cut has torn, in every program that reads or appends to one.
# shellcheck disable=SC2154

load ../support/common
load ../support/dscdec

FIRST='band=hf at=7.25 time=2026-07-12T14:01:00.250Z snr=19.5 freq_khz=8414.5'
SECOND='band=vhf at=90 time=2026-07-13T09:00:00.000Z'
RELAY=$(call 116 112 "$COAST" 112 "$FRENCH_SHIP" 105 "$OFF_WIGHT" 14 05 100 127)

write_logs() {
    printf '%s\n' "$TEST $FIRST source=\"No. #1, {roof}\"" "$ALERT + $EXPANSION $FIRST source=north" \
        "$RELAY $FIRST" "$DAMAGED" >first.sym
    printf '%s\n' "$ALERT $SECOND" "$RELAY $SECOND source=\"a b\"" "$ALERT $SECOND" \
        "$IRREGULAR $SECOND" >second.sym
}

tear() {
    run -0 python3 "$DSC_ROOT/tests/support/torn.py" "$@"
}

# tear_as COMMAND: the logs as that command rewrites them.
tear_as() {
    write_logs
    tear <(sh -c "$1" <first.sym | head -3) <(sh -c "$1" <second.sym | head -3) dscdec --json
}

@test "a symbol line is read whole after any part of another" {
    write_logs
    printf '%s\n' "$ALERT $FIRST source=north" 'alarm at=5 source=north' "heartbeat $FIRST level_db=-40" \
        "$TEST $FIRST" "$TEST $FIRST" >>first.sym
    printf '%s\n' "alarm $SECOND" "$ALERT" "$ALERT $SECOND" "${ALERT/20 12/? ?} $SECOND" "${ALERT/112/?}" >>second.sym
    tear first.sym second.sym dscdec --json
}

@test "so is JSON" {
    tear_as 'dscdec --json'
}

@test "so is CSV, and also after any part of its header" {
    tear_as 'dscdec --csv | tail -n +2'
    tear <(dscdec --csv </dev/null) <(dscdec --csv <<<"$ALERT $SECOND" | tail -1) dscdec --json
    run --separate-stderr -0 json .type < <(dscdec --csv <<<"$TEST" | head -c -150 && dscdec --csv <<<"$ALERT")
    assert_output distress
}

@test "so is YaDD's line, with or without a time" {
    tear_as 'dscdec --yadd'
    tear_as 'dscdec --yadd | sed "s/^/2026-07-12 14:05:00;/"'
}

@test "so is an NMEA sentence, with its own time" {
    tear_as 'dscdec --nmea | grep DSC'
    stamped() { echo "$1$(dscdec --nmea <<<"$2")"; }
    tear <(stamped '2026-07-12T14:05:00Z ' "$TEST" && stamped "\\s:north,c:1700000000\\" "$TEST") \
        <(stamped '2026-07-13T09:00:00Z ' "$ALERT" && stamped "\\s:south,c:1800000000\\" "$ALERT") dscdec --json
}

@test "so are bits" {
    tear <(dscmod --bits <<<"$TEST band=vhf") <(dscmod --bits <<<"$ALERT band=vhf") dscdec --json
    run --separate-stderr -0 json '[.type, .source]' <<<"$(dscmod --bits <<<"$TEST") source=nor$(dscmod --bits <<<"$ALERT")"
    assert_output '["test",null] ["distress",null]'
}

@test "a call that was whole but for its newline is read too" {
    run --separate-stderr -0 json '[.type, .time[:10]]' <<<"$ALERT $SECOND$TEST $FIRST$ALERT"
    assert_output '["distress","2026-07-13"] ["test","2026-07-12"] ["distress",null]'
    assert_equal "${stderr_lines[0]}" 'dscdec: stdin:1: the line is torn: a record begins in the middle of it, and is read from there'
}

@test "a record that is only quoted is no tear" {
    printf '%s\n' "$TEST note=\"$ALERT band=hf\"" "$TEST # $ALERT" "# $ALERT" "$TEST source=fire-alarm at=5" \
        "$TEST note=\"[a];0.0;DIS;;DIS;232012345;--;--;--;--;EOS;OK\" more=\"{\\\"type\\\":1}\"" >quoted.sym
    for format in --json --csv; do
        run -0 json .type <(dscdec "$format" quoted.sym 2>&1)
        assert_output 'test test test test'
    done
    run -0 json .type <(dscdec --csv quoted.sym | sed 's/^/note,/')
    assert_output 'test test test test'
}

@test "a user's own word alarm or heartbeat invents no record, in a log or in a list of names" {
    printf '%s\n' "$TEST source=a note=\"false alarm source=b\"" "$TEST note=\"a at=1\" kind=alarm at=2" \
        "$TEST at=1 heartbeat=yes kind=heartbeat" >own.sym
    printf '%s\n' '232012345 My heartbeat' '002320001 Coast alarm' >names.txt
    run -0 json '[.from_name, .to_name]' --names names.txt own.sym
    assert_output "$(yes '["My heartbeat","Coast alarm"]' | head -3 | paste -sd ' ')"
    run --separate-stderr -0 json .type <<<"$TEST source=fire-alarm at=5$ALERT at=9 source=north"
    assert_output 'test distress'
    run -1 dscdec <<<"$TEST source=fire-alarm snr=loud"
    assert_output --regexp '^dscdec: stdin:1: snr=loud[^:]*:[^:]*$'
}

@test "a relay that has lost the end of its sender is not cut into an alert" {
    printf 'distress-relay from=00232%04d casualty=227006760 nature=sinking band=vhf\n' {0..199} |
        dscenc --file - | awk '{ $8 = "?"; print }' >relays.sym
    run -0 dscdec relays.sym
    assert_equal "$(grep -c '^DISTRESS RELAY' <<<"$output") of ${#lines[@]}" '200 of 200'
}

@test "nor is a call cut whose third symbol noise has made a format specifier" {
    run -0 json .status <<<"${RELAY/112/116}"$'\n'"${TEST/ 00 / 120 }"
    assert_output 'damaged damaged'
}

@test "half a heartbeat stands for no receiver" {
    local beat="heartbeat $SECOND level_db=-40 source=north"
    run --separate-stderr -0 json '[.receivers[].source]' --summary <<<"${beat%th}$beat"
    assert_output '["north"]'
}

@test "a sentence with no checksum that ends before its R, B or S is read, with a warning" {
    # shellcheck disable=SC2016
    run --separate-stderr -0 json '[.type, .from]' <<<'$CDDSC,12,2320123450,12,05,00,1501200130,1405,,,'
    assert_output '["distress","232012345"]'
    assert_regex "$stderr" '^dscdec: stdin:1: CDDSC may be cut short'
}

@test "NULs of any length and number cost no record, in UTF-16 too" {
    run --separate-stderr -0 json .type < <(head -c 3145700 /dev/zero && echo "$ALERT")
    assert_output distress
    assert_equal "$stderr" 'dscdec: stdin:1: the line is torn: it holds NULs, which are passed over'
    run --separate-stderr -0 dscdec < <(for _ in {1..20}; do printf '\0\0%s\n' "$ALERT"; done)
    assert_equal "${#lines[@]}" 20
    run --separate-stderr -0 json .type < <(printf '%s\n\0\0%s\n' "$TEST" "$ALERT" | iconv -t UTF-16)
    assert_output 'test distress'
}

@test "the other programs read torn logs too" {
    echo "$TEST band=vhf at=1" >whole.sym
    for command in 'dscmod --bits' 'dscsim --live --mmsi 002320001' 'dscenc --reply --file -'; do
        $command <whole.sym | cut -d = -f 1 >expected
        [ -s expected ]
        { printf '12\0\0%s' "$(<whole.sym)" && echo; } | $command 2>errors | cut -d = -f 1 | cmp - expected
        { printf 12 && cat whole.sym; } | $command 2>>errors | cut -d = -f 1 | cmp - expected
        assert_equal "$(grep -c 'stdin:1: the line is torn' errors)" 2
    done
    for format in --json --csv; do
        dscdec "$format" whole.sym | tail -1 >record
        { head -c 60 record && cat record; } | dscenc --file - | cmp - whole.sym
    done
}

@test "every program starts a new line when it appends to half of one" {
    echo "$TEST band=vhf" >call.sym
    dscmod -o call.wav call.sym
    for command in 'dscenc --random 1 --seed 1' 'dscmod --bits call.sym' 'dscdemod call.wav' \
        'dscdec --json call.sym' 'dscsim --symbols test'; do
        $command >expected
        printf half >log
        $command >>log
        $command >>log
        { echo half && cat expected expected; } | cmp - log
    done
}

@test "a script may begin a line of its own in a file that it has just made" {
    { printf 'north: ' && dscdec <<<"$TEST"; } >report
    assert_regex "$(<report)" '^north: test call'
}
