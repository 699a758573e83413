#!/usr/bin/env bats
# For a trainer: the relays and the spoken traffic, the script, and views that fit.
# shellcheck disable=SC2016 # the dollars are jq's

load ../support/common
load ../support/dscsim

FIVE="ship:distress ship:distress ship:distress ship:distress ship:distress"

# spoken ARGUMENT...: who says what.
spoken() {
    dscsim --json "$@" | jq -rs 'map(select(.event == "speak") | "\(.station):\(.speech)") | join(" ")'
}

# words ARGUMENT...: the lines of the script that are spoken, with a bar between.
words() {
    dscsim --script "$@" | sed -n 's/^    //p' | paste -sd '|'
}

@test "relay-coast: to all ships on VHF, to an area on MF/HF, and a ship answers by voice" {
    assert_equal "$(sent relay-coast)" "$FIVE coast:distress-ack coast:distress-relay"
    assert_equal "$(spoken relay-coast)" \
        "ship:mayday coast:received coast:mayday-relay other:received coast:silence coast:silence-ends"
    holds 'sends[-1] | .format == "all-ships" and .casualty == "232012345"' relay-coast
    holds 'sends[-1] | .format == "area" and .freq_khz == 6312' relay-coast freq_khz=6312
    holds '.[-1].outcome == "failed"' relay-coast --drop 7
}

@test "relay-behalf: to a coast station, repeated until it is acknowledged" {
    assert_equal "$(sent relay-behalf)" "other:distress-relay coast:distress-relay-ack"
    holds 'sends[0] | .to == "002320001" and .casualty == "232012345" and .nature == "fire"' relay-behalf nature=fire
    holds 'sends[0].symbols | contains("112 126 126 126 126 126")' relay-behalf casualty=unknown
    holds 'sends | gaps[0] | . >= 210 and . <= 270' relay-behalf --drop 1
}

@test "relay-vhf: first by voice, then to one coast station and never to all ships" {
    assert_equal "$(sent relay-vhf)" "$FIVE other:distress-relay coast:distress-relay-ack"
    holds 'sends[5].to == "002320001" and first("speak").t < sends[5].t' relay-vhf
}

@test "voice-ack: a ship sends no call, and leaves the coast station time to answer first" {
    assert_equal "$(sent voice-ack)" "$FIVE coast:distress-ack"
    assert_equal "$(spoken voice-ack)" "ship:mayday coast:received other:received coast:silence coast:silence-ends"
    assert_equal "$(sent voice-ack delay=never)" "$FIVE"
    holds 'first("speak") | .station == "other" and .t > 180 and .freq_khz == 2182' voice-ack band=hf delay=never
}

@test "the script gives the MAYDAY from the run's names, position and nature" {
    run words distress 'ship_name=Sea Breeze' ship_call_sign=MABC1 ship=235000111 coast_name=Dover nature=fire \
        position=33-52.4S,151-12E persons=4 silence=30m
    assert_output "MAYDAY, MAYDAY, MAYDAY|THIS IS Sea Breeze, Sea Breeze, Sea Breeze|CALL SIGN MABC1, MMSI 235000111|\
MAYDAY|Sea Breeze|CALL SIGN MABC1, MMSI 235000111|\
POSITION 33 DEGREES 52.4 MINUTES SOUTH, 151 DEGREES 12 MINUTES EAST|ON FIRE|REQUIRE IMMEDIATE ASSISTANCE|\
4 PERSONS ON BOARD|OVER|\
MAYDAY|Sea Breeze, Sea Breeze, Sea Breeze|THIS IS Dover, Dover, Dover|MMSI 002320001|RECEIVED MAYDAY|\
ALL STATIONS|SEELONCE MAYDAY|\
MAYDAY|ALL STATIONS, ALL STATIONS, ALL STATIONS|THIS IS Dover, Dover, Dover|1436 UTC|Sea Breeze|\
CALL SIGN MABC1, MMSI 235000111|SEELONCE FEENEE"
    run words distress ship_name=none position=unknown nature=piracy
    assert_output --partial "THIS IS 232012345, 232012345, 232012345|MAYDAY|232012345|POSITION UNKNOWN|UNDER ATTACK BY"
}

@test "the script of a relay, a cancellation, PAN PAN and SECURITE" {
    run words relay
    assert_output --partial "MAYDAY RELAY|Northpoint, Northpoint, Northpoint|THIS IS Petrel, Petrel, Petrel|\
MMSI 235067890|MAYDAY|Albatross|MMSI 232012345|POSITION 50 DEGREES 12.3 MINUTES NORTH, 1 DEGREE 30.5 MINUTES WEST|SINKING"
    assert_output --partial "RECEIVED MAYDAY RELAY"
    run words distress cancel=5
    assert_output --regexp '^ALL STATIONS, .*\|PLEASE CANCEL MY DISTRESS ALERT OF 1405 UTC\|OUT$'
    run words urgency called=coast 'message=$S engine failure'
    assert_output --regexp '^PAN PAN, PAN PAN, PAN PAN\|Northpoint, .*THIS IS Albatross, .*WEST\|\$S engine failure\|OVER$'
    run words safety $'message=buoy\e[2J adrift'
    assert_output "SECURITE, SECURITE, SECURITE|ALL STATIONS, ALL STATIONS, ALL STATIONS|\
THIS IS Northpoint, Northpoint, Northpoint|MMSI 002320001|buoy?[2J adrift|OUT"
}

@test "the script on 2182 kHz has the words of Göteborg 29 to 33" {
    run words voice-2182 category=distress
    assert_output --partial "Albatross, Albatross, Albatross|THIS IS Northpoint, Northpoint, Northpoint|RECEIVED MAYDAY|MAYDAY|"
    assert_output --partial "ASSISTANCE|THIS IS Northpoint, Northpoint, Northpoint|ALL STATIONS|STOP TRANSMITTING, MAYDAY|"
    assert_output --partial "THIS IS Northpoint|1432 UTC|Albatross|DISTRESS TRAFFIC ENDED"
}

@test "the timeline fits COLUMNS, loses no word, and names the nature" {
    local scenario columns
    for scenario in relay "phone-hf snr=10" "routine caller=coast delay=never tries=20"; do
        read -ra words <<<"$scenario"
        for columns in 40 62 63 79 80 100; do
            COLUMNS=$columns dscsim "${words[@]}" >timeline
            (($(wc -L <timeline) <= columns)) || fail "$scenario is wider than $columns"
            assert_equal "$(grep -ow acknowledgement timeline | wc -l)" \
                "$(dscsim --json "${words[@]}" | jq -r .text | grep -cw acknowledgement)"
        done
    done
    run dscsim distress nature=piracy
    assert_output --partial "(piracy"
}

@test "the timeline fits the terminal" {
    command -v script >/dev/null || skip "script is not installed"
    script -qec 'stty cols 72; dscsim test' /dev/null </dev/null | tr -d '\r' >timeline
    assert_equal "$(<timeline)" "$(COLUMNS=72 dscsim test)"
    assert grep -q 'succeeded' timeline
}

@test "the diagram draws an attempt as one arrow" {
    run dscsim --svg distress nature=fire --drop 2,6
    assert_equal "$(grep -c '>distress alert (fire' <<<"$output")" 2
    assert_output --partial ">5 times on ch 70, 1 lost<"
    run dscsim --svg distress attempt=multi
    assert_output --partial ">once on each of 6 frequencies<"
}

@test "a cancellation ends the distress traffic, and lifts a silence that has been imposed" {
    assert_equal "$(spoken distress silence=10m cancel=15)" "ship:cancellation"
    assert_equal "$(spoken distress silence=10m cancel=30)" "ship:mayday ship:cancellation"
    assert_equal "$(spoken distress silence=10m cancel=30 --drop 7)" "ship:mayday ship:cancellation"
    assert_equal "$(spoken distress silence=10m cancel=70)" "ship:mayday coast:received ship:cancellation"
    assert_equal "$(spoken distress silence=10m cancel=200)" \
        "ship:mayday coast:received coast:silence ship:cancellation coast:silence-ends"
    holds '.[-1].t < 260' distress silence=10m cancel=200
}
