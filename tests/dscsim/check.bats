#!/usr/bin/env bats
# --check, on logs that dscenc writes.

load ../support/common

SHIP=232012345
COAST=002320001
ALERT="distress from=$SHIP nature=fire lat=50 lon=-1 utc=14:05"
ACK="distress-ack from=$COAST casualty=$SHIP nature=fire lat=50 lon=-1 utc=14:05"
RELAY="distress-relay from=235067890 casualty=$SHIP nature=fire lat=50 lon=-1 utc=14:05"
CALL="individual from=$SHIP to=$COAST channel=26"
ANSWER="individual-ack from=$COAST to=$SHIP channel=26"
PHONE="phone from=$SHIP to=$COAST number=123"
PHONE_ACK="phone-ack from=$COAST to=$SHIP number=123 channel=26"

# finds EXPECTED DESCRIPTION...: the line, the breach and the clause of each finding.
finds() {
    printf '%s\n' "${@:2}" | dscenc --force >log.sym
    run dscsim --check --json log.sym
    assert_equal "$(jq -rs 'map("\(.line) \(.breach) \(.clause)") | join(", ")' <<<"$output")" "$1"
    assert_equal "$status" "$((${#1} > 0))"
}

@test "an alert with no acknowledgement is 'not heard', once for all its repeats" {
    dscsim --symbols distress delay=never >log.sym
    run -1 dscsim --check log.sym
    assert_output "log.sym:1: distress alert from $SHIP at 0 s: acknowledgement not heard (M.541 A1 3.3)"
    finds "" "$ALERT at=0" "$ACK at=2"
    finds "" "$ACK at=2"
    finds "1 not-heard M.541 A1 3.3" "$ALERT at=0" "${ACK/$SHIP/235067890} at=2"
    finds "1 not-heard M.541 A1 3.3" "$ALERT at=0" "$ACK at=4000"
}

@test "the window for acknowledging an alert on MF/HF, at each end" {
    run -1 sh -c 'dscsim --symbols distress band=hf delay=59 | dscsim --check'
    assert_output --partial ":6: distress acknowledgement from $COAST at 66.2 s: too early, 59 s after the \
distress alert heard on line 1; the least is 60 s (M.541 A1 3.3.2)"
    dscsim --symbols distress band=hf delay=60 | dscsim --check
    dscsim --symbols distress band=hf delay=195 | dscsim --check
    run -1 sh -c 'dscsim --symbols distress band=hf delay=197 | dscsim --check'
    assert_output --partial "too late"
    finds "2 too-early M.541 A1 3.3.2" "$ALERT band=hf at=0" "$ACK band=hf at=20"
    finds "3 too-late M.541 A1 3.3.2" "$ALERT band=hf at=0" "$ALERT band=hf at=240" "$ACK band=hf at=250"
}

@test "an acknowledgement must repeat the alert, on its frequency" {
    finds "2 mismatch M.541 A4 1.2" "$ALERT at=0" "${ACK/fire/piracy} at=2"
    finds "2 mismatch M.541 A4 1.2" "$ALERT at=0" "${ACK/lon=-1/lon=1} at=2"
    finds "3 mismatch M.541 A1 3.3" "$ALERT band=hf freq_khz=8414.5 at="{0,7.2} "$ACK band=hf freq_khz=6312 at=90"
    finds "" "$ALERT band=hf freq_khz=8414.48 at="{0,7.2} "$ACK band=hf freq_khz=8414.53 at=90"
}

@test "an attempt is not repeated within 3.5 min, except on another frequency" {
    finds "2 too-soon M.541 A1 3.1.3.1" "$ALERT at="{0,200} "$ACK at=205"
    finds "" "$ALERT at="{0,210} "$ACK at=215"
    finds "6 too-soon M.541 A1 3.1.3.1" "$ALERT at="{0,0.45,0.9,1.35,1.8,2.25} "$ACK at=5"
    finds "" "$ALERT band=hf freq_khz=6312 at=0" "$ALERT band=hf freq_khz=12577 at=70" "$ACK band=hf at=140"
}

@test "a ship relays only after 5 min on HF, and never to all ships on VHF" {
    local acknowledged="${RELAY/relay from=235067890/relay-ack from=$COAST} to=235067890 band=hf"
    finds "" "$ALERT band=hf at=0" "$RELAY to=$COAST band=hf at=310" "$acknowledged at=400"
    finds "2 too-early M.541 A1 3.4.2" "$ALERT band=hf at=0" "$RELAY to=$COAST band=hf at=100" "$acknowledged at=200"
    finds "1 not-heard M.541 A1 3.4.3" "$RELAY to=$COAST band=hf at=310"
    finds "2 not-allowed M.541 A3 1.4" "$ALERT at=0" "$RELAY at=5" "$ACK at=9"
    finds "" "$ALERT band=hf at=0" "$RELAY band=hf at=310" "$ACK band=hf at=400"
}

@test "a ship does not acknowledge an alert on HF" {
    local ack="${ACK/$COAST/235067890} band=hf at=90"
    finds "2 not-allowed M.541 A3 6.1.4" {"$ALERT band=hf at=0","$ack"}" freq_khz=8414.5"
    finds "" {"$ALERT band=hf at=0","$ack"}" freq_khz=2187.5"
    finds "" "$ALERT band=hf at=0" "$ack"
}

@test "a routine answer that is missing, early, late or different" {
    finds "" "$CALL at=0" "$ANSWER at=6"
    finds "1 not-heard M.541 A2 2.3.5" "$CALL at=0"
    finds "2 too-early M.541 A2 2.3.5" "$CALL at=0" "$ANSWER at=2"
    finds "2 too-late M.541 A2 2.3.5" "$CALL at=0" "$ANSWER at=272"
    finds "2 mismatch M.541 A2 2.3.5" "$CALL at=0" "$ANSWER category=safety at=10"
    finds "2 mismatch M.541 A2 2.3.5" "$CALL at=0" "${ANSWER% *} at=10"
    finds "2 mismatch M.541 A2 2.3.5" "$CALL at=0" "test-ack from=$COAST to=$SHIP at=10"
    finds "1 not-heard M.541 A1 5" "test from=$SHIP to=$COAST at=0"
}

@test "a ship answers within 3 s by itself, or after 5 s by hand" {
    local call="individual from=$COAST to=$SHIP channel=26 at=0" answer="individual-ack from=$SHIP to=$COAST channel=26"
    finds "" "$call" "$answer at=3"
    finds "2 too-early M.541 A2 2.2.3" "$call" "$answer at=4.5"
    finds "" "$call" "$answer at=6"
}

@test "a late answer is doubtful once a repeat could have been missed" {
    printf '%s\n' "$CALL at=0" "$ANSWER at=310" | dscenc >log.sym
    run -1 dscsim --check log.sym
    assert_output --partial "the most is 270 s, unless it follows a call that was not heard"
}

@test "an early repeat is doubtful when an answer could have come before it" {
    printf '%s\n' "$CALL at="{0,3,80} | dscenc >log.sym
    run -1 dscsim --check --json log.sym
    assert_equal "$(jq 'select(.breach == "too-soon").doubtful' <<<"$output" | xargs)" "false true"
}

@test "the repeat limits of routine calls" {
    local call="individual from=$COAST to=$SHIP channel=26" answer="individual-ack from=$SHIP to=$COAST channel=26"
    finds "2 too-soon M.541 A2 2.3.4" "$CALL at="{0,290} "$ANSWER at=300"
    finds "3 too-soon M.541 A2 2.3.4" "$CALL at="{0,300,600} "$ANSWER at=610"
    finds "2 too-soon M.541 A2 2.1.3.1" "$call at="{0,40} "$answer at=50"
    finds "3 too-soon M.541 A2 2.1.5" "$call at="{0,45,90} "$answer at=100"
    printf '%s\n' "$call at="{0..6000..1000} "$answer at=6010" | dscenc >log.sym
    run -1 dscsim --check log.sym
    assert_line --regexp '^log.sym:7: .*more than five repeats of an attempt in 24 h'
    assert_equal "$(grep -c 'five repeats' <<<"$output")" 1
}

@test "the timers of a telephone call" {
    finds "" "$PHONE at=0" "$PHONE_ACK at=4"
    finds "2 too-late M.689 2.2.1" "$PHONE at=0" "$PHONE_ACK at=4.5"
    finds "2 mismatch M.689 2.2.1" "$PHONE at=0" "${PHONE_ACK/=123/=124} at=2"
    finds "2 too-soon M.689 2.1.3" "$PHONE at="{0,4} "$PHONE_ACK at=6"
    finds "3 too-soon M.689 2.1.3" "$PHONE at="{0,5,10} "$PHONE_ACK at=12"
    finds "3 too-late M.689 2.2.5" "$PHONE at=0" "$PHONE_ACK at=1" "${PHONE/phone/phone-start} at=8"
    finds "2 too-late M.689 2.5.2" "${PHONE/phone/phone-end} at=0" "phone-end-ack from=$COAST to=$SHIP number=123 at=3"
    finds "1 not-heard Rep.1161 2.2.1.1, 2 too-soon Rep.1161 2.1.3" "$PHONE band=hf at="{0,20}
}

@test "lines may be in any order, in several files, or heard twice" {
    dscsim --symbols distress band=hf --drop 6 >log.sym
    tac log.sym | dscsim --check
    grep '^112' log.sym >alerts.sym
    grep -v '^112' log.sym >acks.sym
    dscsim --check acks.sym alerts.sym
    dscsim --check log.sym log.sym
}

@test "time= is one clock, and each source's at= is another" {
    finds "" "$ALERT time=2026-01-01T23:59:59Z at=900 source=a" "$ACK time=2026-01-02T00:00:05Z at=3 source=b"
    finds "1 not-heard M.541 A1 3.3" "$ALERT at=0 source=a" "$ACK at=5 source=b"
}

@test "breaches come in the order of time, and those of separate recordings in that of the log" {
    printf '%s\n' "$CALL at=1 source="{a..f} "$ALERT at=9" "$CALL at=5" "$CALL time=2026-01-02T03:04:05Z" |
        dscenc >log.sym
    run -1 dscsim --check log.sym
    assert_equal "$(cut -d: -f2 <<<"$output" | xargs)" "9 8 7 1 2 3 4 5 6"
    assert_line --index 0 --partial " at 2026-01-02T03:04:05Z: "
}

@test "off-air recordings, each on its own clock, show only answers that were not heard" {
    need_corpus
    dscdemod "$DSC_CORPUS"/recordings/ch70/*.mp3 >log.sym
    run -1 dscsim --check --json log.sym
    jq -es 'length > 30 and all(.breach == "not-heard")' <<<"$output"
}

@test "a damaged call proves nothing, and a bad line spoils no other" {
    printf '%s\n' "$CALL at=0" "$ANSWER at=1" "$CALL" | dscenc | sed '2s/ 126 / ? /' >log.sym
    printf 'alarm at=3\nrubbish\n' >>log.sym
    run -1 dscsim --check -v log.sym
    assert_line "dscsim: log.sym:3: the call has no time: it needs time= or at="
    assert_line --partial "dscsim: log.sym:5: "
    assert_line --partial "log.sym:1: individual call from $SHIP to $COAST at 0 s: acknowledgement not heard"
    assert_line "dscsim: calls: 2, damaged: 1, requests answered: 0, breaches: 1"
    run -2 dscsim --check missing.sym
    run -0 dscsim --check /dev/null
}

@test "a log too long for memory is sorted in a file, and one breach in it is found" {
    printf '%s\n' "$CALL" "$ANSWER" | dscenc | awk '{ line[NR] = $0 } END {
        for (i = 150000; i > 0; i--)
            printf "%s at=%d\n%s at=%d\n", line[2], i * 100 + (i == 777 ? 2 : 10), line[1], i * 100 }' >log.sym
    [ -n "${DSC_SANITIZED:-}" ] || ulimit -v 65536
    TMPDIR=$PWD run -1 dscsim --check log.sym
    assert_output --regexp '^log.sym:298447: [^:]*: too early, 1.5 s after [^:]*$'
    assert_equal "$(echo dscsim-*)" "dscsim-*"
    TMPDIR=$PWD/missing run -3 dscsim --check log.sym
    assert_output --partial "set TMPDIR"
}
