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
    run -0 dscsim --check -v log.sym log.sym
    assert_output "dscsim: calls: 24, damaged: 0, requests answered: 2, breaches: 0"
}

@test "time= is one clock, and each source's at= is another" {
    finds "" "$ALERT time=2026-01-01T23:59:59Z at=900 source=a" "$ACK time=2026-01-02T00:00:05Z at=3 source=b"
    finds "1 not-heard M.541 A1 3.3" "$ALERT at=0 source=a" "$ACK at=5 source=b"
}

@test "an acknowledgement that is sent twice is not taken for that of another call" {
    local test="test from=$SHIP to=$COAST band=hf" answer="test-ack from=$COAST to=$SHIP band=hf"
    finds "1 not-heard M.541 A2 2.3.5" "individual from=$SHIP to=$COAST category=safety rx_khz=4125 at=0" \
        "$test at=94" "$answer at="{102,109}
}

@test "alerts that go on after their acknowledgement" {
    finds "3 not-allowed M.541 A1 3.3.5" "$ALERT at=0" "$ACK at=10" "$ALERT at="{240,480}
    finds "2 not-allowed M.541 A1 3.3.5" "$ACK at=10" "$ALERT at=240"
    finds "" "$ALERT at=0" "$ACK at=0.5" "$ALERT at=1.35"
    finds "3 not-heard M.541 A1 3.3" "$ALERT at=0" "$ACK at=10" "${ALERT/fire/sinking} at=240"
    finds "3 not-heard M.541 A1 3.3" "$ALERT at=0" "$ACK at=10" "$ALERT at=2000"
    finds "4 not-heard M.541 A1 3.3" "$ALERT at=0" "${ALERT/distress/distress-cancel} at=8" "$ACK at=10" "$ALERT at=240"
    dscsim --symbols distress --drop 6 >log.sym
    dscsim --check log.sym
    run -1 dscsim --check <(sed 's/ lost=1//' log.sym)
    assert_output --regexp ':7: .*the alerts go on, after the distress acknowledgement heard on line 6, unless'
}

@test "a cancellation on only some of the frequencies used" {
    dscsim --symbols distress attempt=multi cancel=20 >log.sym
    dscsim --check log.sym
    run -1 dscsim --check <(sed '5d' log.sym)
    assert_output --regexp '^[^ ]*:5: .*: no cancellation was heard of the alert on 4207.5 kHz .M.541 A3 1.7.1.$'
    run -0 dscsim --check <(sed '4s/ freq_khz=[^ ]*//; 5,6d' log.sym)
}

@test "a routine call on a distress frequency" {
    local group="group from=$SHIP to=023200001 rx_khz=2048 at=0"
    finds "1 not-allowed M.541 A3 4.1.2" "$group freq_khz=2187.52"
    finds "" "$group freq_khz=8415"
    finds "" "$CALL freq_khz=156525 at=0" "$ANSWER freq_khz=156525 at=6"
    finds "" "test from=$SHIP to=$COAST band=hf freq_khz=8414.5 at=0" "test-ack from=$COAST to=$SHIP band=hf at=9"
    finds "1 not-heard M.541 A2 2.3.5, 1 not-allowed M.541 A3 4.1.2" "${CALL% *} band=hf freq_khz=8414.5 at=0"
}

# as_logged SEED: the lines with at=, as four receivers that miss some would stamp them.
as_logged() {
    awk -v seed="$1" 'BEGIN { srand(seed); split("0 3 9 13", late) } {
        match($0, / at=[^ ]*/)
        at = substr($0, RSTART + 4, RLENGTH - 4); sub(/ at=[^ ]*/, "")
        surely = 1 + int(rand() * 4)
        for (i = 1; i <= 4; i++) {
            t = int(at + late[i])
            if (i == surely || rand() < 0.4)
                printf "%s source=r%d time=2026-01-%02dT%02d:%02d:%02dZ\n", $0, i, seed, t / 3600, t / 60 % 60, t % 60
        }
    }'
}

@test "receivers that stamp a call at different moments accuse nobody" {
    local scenario day
    for scenario in "test band=hf" test "routine answer=auto" "routine band=hf caller=coast --drop 1" distress \
        "distress band=hf" "distress attempt=multi" relay mob phone-vhf phone-hf; do
        read -ra words <<<"$scenario"
        dscsim --symbols "${words[@]}" >sent.sym
        for day in {1..12}; do as_logged "$day" <sent.sym; done >log.sym
        run dscsim --check -v log.sym
        assert_output --regexp '^dscsim: calls: [0-9]+, damaged: 0, requests answered: [1-9][0-9]+, breaches: 0$'
    done
    run -1 dscsim --check --skew 0 log.sym
}

@test "a receiver that heard both calls times them exactly, and two that did not, within --skew" {
    local day=time=2026-01-01T00
    finds "3 too-early M.541 A2 2.3.5" "$CALL source=a $day:00:00Z" "$CALL source=b $day:00:09Z" \
        "$ANSWER source=a $day:00:02Z"
    finds "" "$CALL source=b $day:00:09Z" "$ANSWER source=a $day:00:02Z"
    finds "" "$CALL source=a $day:00:00Z" "$ANSWER source=b $day:04:44Z"
    run -1 dscsim --check --skew 5s log.sym
    finds "2 too-late M.541 A2 2.3.5" "$CALL source=a $day:00:00Z" "$ANSWER source=b $day:04:47Z"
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

@test "the offsets of different recordings are not compared" {
    printf '%s\n' "$ALERT band=hf at=0" "$ACK band=hf at=20" | dscenc >pair.sym
    local source
    for source in source=home ""; do
        run -1 dscsim --check < <(sed "s/\$/ $source recording=a.wav/" pair.sym)
        assert_output --partial "too early"
        run -1 dscsim --check < <(sed "1s/\$/ $source recording=a.wav/; 2s/\$/ $source recording=b.wav/" pair.sym)
        assert_output --partial "acknowledgement not heard"
        refute_output --partial "too early"
    done
}

@test "a call whose format specifier was inferred counts as damaged" {
    printf '%s\n' "$ALERT at=0" "$ACK at=2" | dscenc | sed '2s/$/ inferred=1,2/' >log.sym
    run -1 dscsim --check -v log.sym
    assert_output --partial "acknowledgement not heard"
    assert_output --partial "calls: 2, damaged: 1,"
}
