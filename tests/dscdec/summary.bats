#!/usr/bin/env bats
# --summary, as text and as JSON.

load ../support/common
load ../support/dscdec

SINKING='nature=sinking position=50-12N,1-30W utc=14:05'

# summary FILTER [OPTION...]
summary() {
    json "$1" --summary "${@:2}"
}

cases() {
    summary '.cases[] | "\(.casualty // .casualty_digits // "-")/\(.outcome)/\(.calls)"' "$@"
}

@test "a distress case is one story, in whatever order its calls were logged" {
    echo '232012345,SEA THRIFT' >names.csv
    day >log <<END
14:00 distress from=232012345 nature=flooding position=50-10N,1-30W utc=14:00
14:05 distress from=232012345 $SINKING persons=4
14:06 distress-ack from=002320001 casualty=232012345 $SINKING
14:07 distress-relay from=227006760 casualty=232012345 nature=flooding position=50-10N,1-30W utc=14:00
END
    run -0 dscdec --summary --names names.csv --position 49.2,-1.5 log
    assert_output --partial "DISTRESS: 1 case

 1. Flooding, then sinking, 232012345 SEA THRIFT (United Kingdom): acknowledged
    50°12'N 001°30'W at 14:05 UTC, 60.0 NM bearing 000°
    First reported at 50°10'N 001°30'W; 4 aboard
    4 calls on VHF, 2026-07-12 14:00 to 14:07
    14:00  alert, twice, the last 14:05
    14:06  acknowledged by 002320001 (coast station, United Kingdom)
    14:07  relayed by 227006760 (France)
"
    assert_output "$(tac log | dscdec --summary --names names.csv --position 49.2,-1.5)"
    assert_output "$(dscdec --json --names names.csv log | dscdec --summary --position 49.2,-1.5)"
    assert_equal "$(summary '.cases[] | [.nature, .lat, .persons, .first, .events[2].from]' log)" \
        '["sinking",50.2,4,"2026-07-12T14:00:00.000Z","227006760"]'
}

@test "another ship, an alert after a cancellation, and one hours later are other cases" {
    assert_equal "$(day <<END | cases
01:00 distress from=232012345 $SINKING
01:00 distress from=232012346 $SINKING
01:02 distress-cancel from=232012345 $SINKING
01:05 distress from=232012345 $SINKING
09:00 distress from=232012346 $SINKING
END
    )" '232012345/cancelled/2 232012346/unanswered/1 232012345/unanswered/1 232012346/unanswered/1'
}

@test "unknown casualties are told apart by nature, place, sender and time" {
    assert_equal "$(day <<END | cases
10:00 distress-relay from=002320001 nature=man-overboard
10:01 distress-relay from=227006760 nature=man-overboard
10:02 distress-relay from=002320001 nature=fire position=50,-1 utc=10:00
10:03 distress-relay from=002320001 nature=fire position=52,-5 utc=10:00
11:00 distress-relay from=002320001 nature=man-overboard
12:00 distress-relay from=002275100 nature=man-overboard
END
    )" '-/relayed/3 -/relayed/1 -/relayed/1 -/relayed/1'
}

@test "a damaged call joins the case that it fits, and settles nothing" {
    local when=time=2026-07-12T14:05Z ack
    ack=$(dscenc distress-ack from=002320001 casualty=232012345 nature=sinking position=10,10 utc=14:05)
    printf "%s $when\n" "${ALERT/20 12/? 12}" "${ALERT/12 34/12 35}" "$ALERT" "${ack/ 14 05/ 14 06}" \
        "112 112 24 ? 11 11 10 100 05 ? ? 01 30 14 05 100 127 ?" >log
    assert_equal "$(cases log)" '232012345/unanswered/4 24??11111/damaged/1'
    assert_equal "$(summary '[.cases[0].lat, .stations]' log)" '[50.2,1]'
    run -0 dscdec --summary log
    assert_line --partial 'acknowledged by 002320001 (coast station, United Kingdom) (damaged)'
    assert_line --partial "5?°??'N ?01°30'E"
}

@test "a log whose form has no casualty still gives one story" {
    day <<END | dscdec --yadd >log
14:05 distress from=232012345 $SINKING
14:06 distress-ack from=002320001 casualty=232012345 $SINKING
15:00 distress from=227006760
15:01 distress-cancel from=227006760
END
    assert_equal "$(cases log)" '232012345/acknowledged/2 227006760/cancelled/2'
}

@test "however many stations relay, the acknowledgement is told" {
    {
        printf "distress-relay from=2270067%02d casualty=232012345 $SINKING\n" {1..20}
        echo "distress-ack from=002320001 casualty=232012345 $SINKING"
    } | dscenc >log
    run -0 dscdec --summary log
    assert_line --partial 'acknowledged by 002320001'
    assert_line '    and 11 more calls'
}

@test "urgency comes before safety, and tests are neither" {
    day >log <<END
08:00 all-ships category=urgency from=002320001 channel=16
09:00 all-ships category=safety from=002275100 channel=79
09:30 test from=232012345 to=002320001
END
    echo 'alarm time=2026-07-12T07:00Z' >>log
    assert_equal "$(summary '.urgency_and_safety[] | .category + (.from // "")' log)" \
        'alarm urgency002320001 safety002275100'
    run -0 dscdec --summary log
    assert_line 'DISTRESS: the alarm signal'
    assert_line --partial '1 call, 2026-07-12 09:00 to all ships for channel 79'
}

@test "the counts agree with those of jq" {
    dscenc --random 600 | awk '{ printf "%s time=2026-07-12T%02d:00Z\n", $0, NR * NR % 24 }' >log
    printf '%s\n' "$TEST time=2026-07-12T00:00Z"{,,,} >>log
    dscdec --json log >calls.json
    assert_equal "$(summary '.by_type | to_entries | sort_by(.key) | map(.value)' log)" \
        "$(jq -sc 'group_by(.type) | map(length)' calls.json)"
    assert_equal "$(summary '.by_hour | map(select(. > 0))' log)" \
        "$(jq -sc 'group_by(.time) | map(length)' calls.json)"
    assert_equal "$(summary '[.calls, .stations, .most_heard[0].calls]' log)" \
        "$(jq -sc 'group_by(.from // .atis) | map(length) | [add, length, max]' calls.json)"
    assert_equal "$(summary .calls log)" 604
}

@test "measured frequencies count for the channel that they are near" {
    assert_equal "$(printf "$TEST %s\n" freq_khz={8414.48,8414.61,8415.02,156525} band=hf |
        summary '.by_frequency | map([.freq_khz // .band, .calls]) | sort')" \
        '[[8414.5,2],[8415,1],[156525,1],["hf",1]]'
}

@test "the furthest heard are stations that gave their own position" {
    dscenc >log <<END
position-ack from=232012345 to=002320001 position=51,-1
position-ack from=227006760 to=002320001 position=48,-1
position-ack from=232012345 to=002320001 position=53,-1
distress-relay from=002320001 casualty=235099999 position=10,10 utc=10:00
END
    assert_equal "$(summary '.furthest[] | [.from, .range_nm]' --position 50,-1 log)" \
        '["232012345",180] ["227006760",120]'
    assert_equal "$(summary .furthest log)" '[]'
}

@test "the longest silence is found in a log of years that is out of order" {
    printf "$TEST time=%sT00:00Z\n" 2026-07-12 2020-01-01 2026-07-11 2024-01-01 2021-06-01 >log
    assert_equal "$(summary '.longest_silence | .start[:10], .end[:10]' log)" '2021-06-01 2024-01-01'
    printf "$TEST time=2026-07-12T10:00:%sZ\n" 01 05 25 30 >log
    assert_equal "$(summary .longest_silence.duration_s log)" 20
}

@test "with --since, a receiver that has died shows" {
    echo "$TEST time=$(date -u -d '-20 hours' +%FT%TZ)" >log
    run -0 dscdec --summary --since 24h log
    assert_line --regexp '^LONGEST SILENCE: 20 h'
    assert_line --partial 'and nothing since: is the receiver working?'
    run -0 dscdec --summary --since 1h log
    assert_line 'No calls were heard.'
    assert_line 'LONGEST SILENCE: 1 h'
}

@test "calls with no time are summed up too, and so is no input" {
    run -0 dscdec --summary <<<"$ALERT at=62.5"
    assert_line '    +00:01:02  alert'
    assert_line --partial 'have no times'
    assert_equal "$(summary '[.calls, .cases]' </dev/null)" '[0,[]]'
}

@test "a log with more than memory holds keeps every case, and two screens for the rest" {
    # More alerts than the sorter holds, and more stations than their table.
    {
        yes "$TEST" | head -n 9
        seq -f 'distress from=%.0f' 201000000 201049999 | dscenc
        seq -f 'all-ships category=safety from=%.0f' 202000000 202089999 | dscenc
        dscenc --random 500 | grep -v '^112\| 112 '
    } | dscdec --summary >summary
    assert_equal "$(grep -c '^ *[0-9]*\. Undesignated distress, 2010' summary)" 50000
    sed -n '/^URGENCY/,$p' summary >rest
    assert [ "$(wc -l <rest)" -le 64 ]
    assert grep -q 'from more than' summary
    assert grep -Eq '^ +9  232012345' rest
}

@test "the off-air recordings give their stories" {
    need_corpus
    TZ=UTC dscdemod --start-time name "$DSC_CORPUS"/recordings/ch70/*_20260705_{08,09,10}* >log
    assert_equal "$(summary '.cases[] | [.casualty, .outcome, [.events[].from]]' log)" \
        '["232010557","acknowledged",["002320011","002320014"]]'
}
