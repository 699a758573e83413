#!/usr/bin/env bats
# How a distress case stands, in the summary and in --cases; and --within.

load ../support/common
load ../support/dscdec

WATCH=$BATS_TEST_DIRNAME/watch
FACTS='nature=sinking position=50-12N,1-30W utc=14:05'
CALL="distress from=232012345 $FACTS"
ACK="distress-ack from=002320001 casualty=232012345 $FACTS"
RELAY="distress-relay from=227006760 casualty=232012345 $FACTS"

teardown() {
    [ -z "${DSCDEC_PID:-}" ] || kill "$DSCDEC_PID" 2>/dev/null || true
}

# changes [OPTION...]
changes() {
    json '"\(.case):\(.change)/\(.outcome)"' --cases "$@"
}

outcomes() {
    json '.cases[].outcome' --summary "$@"
}

@test "an alert after an answer is unanswered again" {
    run -0 dscdec --summary "$WATCH/alert-again.sym"
    assert_line 'DISTRESS: 1 case, 1 with no answer heard'
    assert_line --regexp 'abandoning ship, 232012345 .*: no answer heard$'
    assert_equal "$(changes "$WATCH/alert-again.sym")" \
        '1:opened/unanswered 1:acknowledged/acknowledged 1:updated/unanswered 1:updated/unanswered'
    assert_equal "$({ day <<<"14:05 $CALL"$'\n'"14:06 $ACK"
        echo "${ALERT/34 50/? 50} time=2026-07-12T14:09Z"; } | outcomes)" unanswered
}

@test "a relay opens a case again after a cancellation, and after an answer if it brings news" {
    assert_equal "$(outcomes "$WATCH/relay-after-cancel.sym")" relayed
    assert_equal "$(changes "$WATCH/relay-after-cancel.sym")" \
        '1:opened/unanswered 1:cancelled/cancelled 1:relayed/relayed'
    after_answer() { printf '%s\n' "14:05 $CALL" "14:06 $ACK" "15:00 $1" | day | outcomes; }
    local moved=${RELAY/30W utc=14:05/40W utc=14:55}
    assert_equal "$(after_answer "$RELAY")" acknowledged
    assert_equal "$(after_answer "${RELAY/sinking/abandoning}")" relayed
    assert_equal "$(after_answer "$moved")" relayed
    assert_equal "$(after_answer "${moved% utc=*}")" relayed
    assert_equal "$(after_answer "${RELAY% utc=*}")" acknowledged
    assert_equal "$(after_answer "${moved/227006760/002320001}")" acknowledged
}

@test "the position is the newest fix, across midnight and with no times too" {
    assert_equal "$(json '.cases[] | [.utc, .lat, .lon]' --summary "$WATCH/older-fix.sym")" '["03:00",50,-2]'
    dscenc >log <<END
distress from=232012345 position=51,-1 utc=00:02 time=2026-07-13T00:03Z
distress-relay from=002320001 casualty=232012345 position=50,-1 utc=23:58 time=2026-07-13T00:09Z
END
    assert_equal "$(json .lat --cases log)" '51 51'
    assert_equal "$(sed 's/ time=.*//' log | json .lat --cases)" '51 51'
}

@test "the nature is that of the casualty's latest alert, and not that of an older one's relay" {
    local older=${FACTS/sinking position=50-12N,1-30W utc=14:05/fire position=50-10N,1-30W utc=13:00}
    nature_after() { printf '%s\n' "14:05 $CALL" "14:09 $1 $older" | day | json '.cases[].nature' --summary; }
    assert_equal "$(nature_after 'distress from=232012345')" fire
    assert_equal "$(nature_after 'distress-relay from=002320001 casualty=232012345')" sinking
}

@test "a device that relays itself is unanswered until that relay is acknowledged" {
    assert_equal "$(day <<END | changes
14:05 distress-relay from=972011234 to=232012345 casualty=972011234 nature=man-overboard
14:09 distress-relay-ack from=232012345 to=972011234 casualty=972011234 nature=man-overboard
END
    )" '1:opened/unanswered 1:acknowledged/acknowledged'
}

@test "an answer that may be to either of two ships settles neither" {
    printf '%s\n' "14:05 $CALL" "14:05 ${CALL/2345/2399}" "14:06 $ACK" | day | dscdec --yadd >log
    assert_equal "$(outcomes log)" 'unanswered unanswered acknowledged'
}

@test "an answer that is dated in the future settles nothing, and such an alert is not lost" {
    printf '%s\n' "$ACK time=$(ago -1hour)" "$CALL time=$(ago 1min)" "${CALL/2345/2399} time=2146-01-01T00:00Z" |
        dscenc >log
    assert_equal "$(outcomes --since 24h log)" 'unanswered acknowledged unanswered'
    run -0 dscdec --cases log
    assert_line -n 1 --partial 'no answer heard'
    assert_line -n 2 --partial 'dated in the future'
}

@test "no filter makes the summary show an unanswered ship as answered" {
    printf '%s\n' "14:05 $CALL" "14:06 $ACK" "14:09 $CALL" | day >log
    assert_equal "$(outcomes --dedupe 10m log)" unanswered
    assert_equal "$(outcomes --from '00*' log)" unanswered
    assert_equal "$(outcomes --until 2026-07-12T14:08Z log)" acknowledged
}

@test "a call that the filters leave out neither stays unanswered for that, nor begins a later case" {
    printf '%s\n' "14:05 $CALL" "14:06 $ACK" "14:09 $CALL" "14:10 $ACK" | day >log
    assert_equal "$(outcomes --dedupe 10m log)" acknowledged
    day <<<"23:00 ${CALL/50-12N/20-00N}" >>log
    assert_equal "$(outcomes --position 50,-1.5 --within 60 log)" acknowledged
}

@test "in logs with no times, the answer to an earlier alert settles nothing by coming last" {
    local later=${CALL/30W utc=14:05/40W utc=16:00} answer
    for answer in "$ACK" "${CALL/distress/distress-cancel}"; do
        assert_equal "$(printf '%s\n' "$later" "$CALL" "$answer" | dscenc | outcomes)" unanswered
        assert_equal "$(printf '%s\n' "$later" "$answer" | dscenc | changes)" 1:opened/unanswered
    done
    assert_equal "$(printf '%s\n' "${CALL/14:05/16:00}" "$CALL" "$ACK" | dscenc | outcomes)" unanswered
    assert_equal "$(printf '%s\n' "$CALL" "${CALL/14:05/16:00}" "$ACK" | dscenc | outcomes)" acknowledged
    assert_equal "$(printf '%s\n' "$CALL" "$later" "$ACK" | dscenc | outcomes)" acknowledged
    assert_equal "$(printf '%s\n' "${later/16:00/14:09}" "$ACK" | dscenc | outcomes)" acknowledged
}

@test "the number aboard is the latest, in whatever order it is read" {
    printf '%s\n' "14:09 $CALL persons=5" "14:05 $CALL persons=4" | day >log
    assert_equal "$(day <<<"14:10 $ACK" | json .persons --cases log -)" '5 5'
}

@test "the summary has the unanswered cases first, then the newest; its JSON keeps their order" {
    day >log <<END
01:00 distress from=232000001
02:00 distress-relay from=002320001 casualty=232000002
03:00 distress from=232000003
04:00 distress-ack from=002320001 casualty=232000004
05:00 distress-cancel from=232000005
$(for minute in {10..19}; do echo "06:$minute distress from=232000001 position=50,-$minute utc=06:$minute"; done)
06:30 distress-ack from=002320001 casualty=232000004
END
    run -0 dscdec --summary log
    assert_line 'DISTRESS: 5 cases, 2 with no answer heard, 1 more still open'
    assert_equal "$(sed -En 's/^ ([0-9])\. .*/\1/p' <<<"$output" | xargs)" '1 3 2 4 5'
    assert_line "    50°00'N 019°00'W at 06:19 UTC"
    assert_line '    01:00  alert, 11 times, the last 06:19'
    assert_equal "$(json '.cases[].casualty[-1:]' --summary log)" '1 2 3 4 5'
}

@test "the alarm signal stands with the distress cases" {
    printf 'alarm time=2026-07-12T03:%s:00Z\n' 00 01 >log
    run -0 dscdec --summary log
    assert_output --partial $'DISTRESS: the alarm signal\n\n    Radiotelephone alarm signal, 2 times'
    run -0 dscdec --cases log
    assert_output 'DISTRESS: radiotelephone alarm signal; listen for a MAYDAY. Case 1, heard 2026-07-12 03:00.'
    assert_equal "$(json '.events[].type' --cases log)" alarm
}

@test "a message begins with what, who and how far, and its JSON has the keys of a case" {
    echo '232012345,SEA THRIFT' >names.csv
    printf '%s\n' "14:05 $CALL persons=4" "14:05 test from=232012345 to=002320001" "14:06 $ACK" | day >log
    run -0 dscdec --cases --names names.csv --position 49.2,-1.5 log
    assert_line -n 0 "DISTRESS: sinking, 232012345 SEA THRIFT (United Kingdom), 60.0 NM bearing 000°; \
no answer heard. 50°12'N 001°30'W at 14:05 UTC; 4 aboard. Case 1, heard 2026-07-12 14:05 on VHF."
    assert_line -n 1 --regexp '^ACKNOWLEDGED: sinking, .*; acknowledged by 002320001\. '
    assert_equal "${#lines[@]}" 2
    assert_output "$(dscdec --json --names names.csv log | dscdec --cases --position 49.2,-1.5)"
    assert_equal "$(json 'select(.change == "acknowledged") | del(.case, .change)' --cases log)" \
        "$(json '.cases[]' --summary log)"
}

@test "an attempt is one message, however its alerts are damaged" {
    run -0 dscdec --cases "$WATCH/weak-attempt.sym"
    assert_output --regexp $'^DISTRESS: sinking, 232012345 [^\n]*$'

    # In each attempt two alerts in three lose symbols, and the ship sends a second one unchanged.
    awk -v alert="$ALERT" 'BEGIN { srand(1)
        for (day = 1; day <= 28; day++) for (hour = 0; hour < 24; hour += 8) for (n = 0; n < 10; n++) {
            count = split(alert, symbol, " "); line = "112 112"; damaged = n < 9 && n != 4 && rand() < 0.8
            for (i = 3; i <= count; i++) line = line " " (damaged && rand() < 0.6 ? "?" : symbol[i])
            printf "%s time=2026-07-%02dT%02d:0%d:0%dZ\n", line, day, hour, n < 5 ? 0 : 4, n % 5
        } }' >log
    assert_equal "$(dscdec --cases --json log | jq -sc 'map([.change, .casualty]) | [length, unique]')" \
        '[84,[["opened","232012345"]]]'
    assert_equal "$(printf '%s\n' "${ALERT/12 34/? ?}" "${ALERT/105 15/? ?}" "${ALERT/105/106}" | changes)" \
        1:opened/damaged
}

@test "an attempt that opens a case again is one message too, though it begins damaged" {
    printf '%s\n' "14:05 ${CALL/sinking/fire}" "14:06 $ACK" | day >log
    echo "${ALERT/01 30/? ?} time=2026-07-12T16:00:00Z" >>log
    assert_equal "$(changes log)" '1:opened/unanswered 1:acknowledged/acknowledged 1:updated/unanswered'
    day <<<"16:00:01 ${CALL/30W utc=14:05/40W utc=16:00}" >>log
    run -0 dscdec --cases log
    assert_line -n 2 --regexp "^DISTRESS AGAIN: sinking, .*001°40'W"
    assert_equal "${#lines[@]}" 3
}

@test "after that only news is a message" {
    assert_equal "$(day <<END | changes
14:05 $CALL
14:09 ${CALL/14:05/14:09}
14:10 $RELAY
14:13 $CALL
14:14 $RELAY
14:17 ${CALL/30W utc=14:05/35W utc=14:17}
14:18 $ACK
14:19 ${ACK/002320001/002275100}
14:20 $RELAY
END
    )" '1:opened/unanswered 1:relayed/relayed 1:updated/unanswered 1:acknowledged/acknowledged'
}

@test "an alert after a relay is news if it is the first, or if it comes long after" {
    assert_equal "$(printf '%s\n' "14:06 $RELAY" "14:09 $CALL" "14:13 $CALL" | day | changes)" \
        '1:opened/relayed 1:updated/unanswered'
    assert_equal "$(printf '%s\n' "14:05 $CALL" "14:06 $RELAY" "17:00 $CALL" "17:01 $RELAY" "17:30 $CALL" | day | changes)" \
        '1:opened/unanswered 1:relayed/relayed 1:updated/unanswered'
}

@test "a message comes while the input is still open, for a damaged alert too" {
    start_dscdec --cases
    converse "$ALERT"
    assert_regex "$REPLY" '^DISTRESS: sinking, 232012345'
    converse "112 112 24 ? 11 11 10 100 05 ? ? 01 30 14 05 100 127 ? band=vhf"
    assert_regex "$REPLY" '^DISTRESS: fire.*24\?\?11111; heard only damaged'
}

@test "a station that reads its log again is told only what is new since" {
    printf '%s\n' "14:05 $CALL" "14:09 $CALL" "14:10 $ACK" "14:20 distress from=227006760" | day >log
    assert_equal "$(changes --since 2026-07-12T14:06Z log)" '1:acknowledged/acknowledged 2:opened/unanswered'
    assert_equal "$(changes --until 2026-07-12T14:10Z log)" '1:opened/unanswered'
    assert_equal "$(changes log log)" "$(changes log)"
}

@test "filters choose the cases, and hide nothing of one that is chosen" {
    printf '%s\n' "14:05 $CALL" "14:06 $ACK" "14:07 distress from=227006760" "14:09 $CALL" | day >log
    local story='1:opened/unanswered 1:acknowledged/acknowledged 1:updated/unanswered'
    assert_equal "$(changes --from 232012345 log)" "$story"
    assert_equal "$(changes --type distress --not-station '227*' --dedupe 1h log)" "$story"
}

@test "--within keeps what is near, and any distress that may be" {
    day >log <<END
14:05 $CALL
14:06 distress from=227006760 position=40,-10 utc=14:00
14:07 distress-ack from=002320001 casualty=227006760
14:08 distress from=244000001
14:09 position-ack from=235000001 to=002320001 position=50.1,-1.5
14:10 position-ack from=235000002 to=002320001 position=52,-1.5
14:11 test from=235000003 to=002320001
14:12 area category=safety from=002275100 area_lat=51 area_lon=-3 area_height=2 area_width=4 band=hf rx_khz=2182
14:30 ${CALL/50-12N,1-30W utc=14:05/50-40N,1-30W utc=14:30}
END
    assert_equal "$(json .from --position 50,-1.5 --within 20 log)" \
        '232012345 002320001 244000001 235000001 002275100'
    assert_equal "$(changes --position 50,-1.5 --within 20 log)" \
        '1:opened/unanswered 3:opened/unanswered 1:updated/unanswered'
    assert_equal "$(changes --position 10,10 --within 20 "$WATCH/weak-attempt.sym")" ''
    run -2 dscdec --within 20 log
    assert_output --partial '--position or --gpsd'
}

@test "more cases than memory holds are each told once" {
    seq -f 'distress from=%.0f' 201000001 201005000 | dscenc |
        sed '1~2s/127 [0-9]* /127 ? /; s/$/ time=2026-07-12T14:05Z/' >log
    assert_equal "$(dscdec --cases --not-status damaged log | grep -c ' 20100.*no answer heard')" 2500
}
