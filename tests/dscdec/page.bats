#!/usr/bin/env bats
# --html, as text. page_in_browser.bats has what a reader sees and does.

load ../support/common
load ../support/dscdec

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    "$DSC_ROOT/tests/support/invented-day.sh" | dscdec --html --position 50.22,-3.65 >day.html
}

# The west and east edges of the map, in degrees.
map_edges() {
    dscdec --html | sed -n 's/.*<svg id=chart.* viewBox="\([^"]*\)".*/\1/p' |
        awk '{ printf "%.0f %.0f\n", $1 / 100, ($1 + $3) / 100 }'
}

# The colour and the headline of the two answers at the top of the page.
verdicts() {
    dscdec --html "$@" | sed -n 's|.*class="verdict \([^"]*\)">.*<b>\(.*\)</b>.*|\1: \2|p' | paste -sd '|'
}

# beats SOURCE MINUTES...: heartbeats from so many minutes ago.
beats() {
    local minutes
    for minutes in "${@:2}"; do
        echo "heartbeat source=$1 time=$(date -u -d "$minutes minutes ago" +%FT%TZ)"
    done
}

@test "the top of the page says who is unanswered, and calls nothing well that it cannot know" {
    beats north 30 20 10 0 >alive.sym
    beats south 330 320 310 300 >dead.sym
    # shellcheck disable=SC2054 # the comma is part of the position
    local about=(casualty=232012345 nature=sinking position=50.2,-1.5 utc=14:05)
    dscenc distress from=232012345 nature=sinking position=50.2,-1.5 utc=14:05 source=north >alert.sym
    dscenc distress-relay from=002320001 "${about[@]}" source=north >relay.sym
    dscenc distress-ack from=002320001 "${about[@]}" source=north >ack.sym
    assert_equal "$(verdicts alive.sym)" 'well: None heard|well: Working'
    assert_equal "$(verdicts alive.sym alert.sym)" 'grave distress: 1 unanswered|well: Working'
    assert_equal "$(verdicts alive.sym relay.sym)" 'grave urgency: 1 still open|well: Working'
    assert_equal "$(verdicts alive.sym alert.sym ack.sym)" 'well: All settled|well: Working'
    assert_equal "$(verdicts alive.sym dead.sym)" 'unsure: None heard|grave urgency: 1 of 2 silent'
    assert_equal "$(verdicts alive.sym missing.sym)" 'unsure: None heard|well: Working'
    assert_equal "$(verdicts --since 1h </dev/null)" 'unsure: None heard|grave urgency: Silent'
    assert_equal "$(verdicts --until 5m alive.sym)" 'well: None heard|unsure: Not known now'
    assert_equal "$(verdicts alert.sym)" 'grave distress: 1 unanswered|unsure: Not known now'
}

@test "unread input, a silent receiver and a line from the future are told at the top" {
    { beats north 30 20 10 0 && beats south 330 320 310 300 && echo "$TEST time=2999-01-01T00:00Z"; } >log.sym
    dscdec --html log.sym missing.sym >page.html || true
    run -0 sed -n '/<header>/,/<\/header>/p' page.html
    assert_output --partial 'This digest is incomplete.'
    assert_output --partial 'Silent: south has given no heartbeat for 5 h'
    assert_output --partial '1 line is dated in the future'
    run -0 sed -n '/<section id=receivers>/,/<\/section>/p' page.html
    assert_output --regexp 'urgency><h3>south</h3>.<p>silent; last alive .*well><h3>north</h3>.<p>last alive'
}

@test "the alarm signal stands with the distress cases" {
    echo 'alarm time=2026-07-12T03:00:00Z' >alarm.sym
    assert_regex "$(verdicts alarm.sym)" '^grave urgency: Alarm signal'
    run -0 sed -n '/<section id=cases>/,/<\/section>/p' <(dscdec --html alarm.sym)
    assert_output --regexp '<h3>Radiotelephone alarm signal.*2026-07-12 03:00</h3>'
    refute_output --partial 'No distress call'
}

@test "open cases come first, settled ones are folded, and marks have their case's colour" {
    run -0 grep -oE '<article id=case-[0-9]+ class=[a-z]+|<details id=[a-z]+|badge [a-z]+" href="[^"]*' \
        "$BATS_FILE_TMPDIR/day.html"
    assert_output - <<'END'
<article id=case-4 class=unanswered
<article id=case-3 class=relayed
<details id=settled
<article id=case-2 class=acknowledged
<article id=case-1 class=cancelled
badge unanswered" href="#case-4
badge relayed" href="#case-3
badge acknowledged" href="#case-2
badge cancelled" href="#case-1
END
}

@test "each distress call is marked with its own case, when cases overlap and name nobody" {
    for minute in 1 2 3; do
        dscenc distress from=232012345 position=50,-1 "time=2026-07-12T00:0$minute:00Z"
        dscenc distress-relay from=002320001 position=51,-5 "time=2026-07-12T00:0$minute:10Z"
        dscenc distress-relay from=002320002 position=55,2 "time=2026-07-12T00:0$minute:20Z"
    done | dscdec --html >page.html
    assert_equal "$(sed -n 's/^<tr class=distress data-case=\([0-9]*\).*/\1/p' page.html | xargs)" \
        '3 2 1 3 2 1 3 2 1'

    # The MMSI of the middle alert is wrong, and only its case knows that.
    printf '%s\n' "$ALERT" "${ALERT/12 34/12 35}" "$ALERT" | dscdec --html >page.html
    assert_equal "$(grep -c '^<tr class=distress data-case=1>' page.html)" 3
}

@test "the page refers to nothing outside itself" {
    run -0 grep -oE '(href|src|action)=("[^"]*|[^ >]*)|url\(|@import' "$BATS_FILE_TMPDIR/day.html"
    assert_line 'href="#case-2"'
    refute_line --regexp '^(src|action|url|@|href="?[^"#d])'
    assert grep -q 'Natural Earth' "$BATS_FILE_TMPDIR/day.html"
}

@test "the map is fitted to the positions and areas, across the date line too" {
    at() { printf 'position-ack from=232012345 to=002320001 position=%s\n' "$@" | dscenc; }
    assert_equal "$(at 0,-8 0,8 | map_edges)" '-10 10'
    assert_equal "$(at -17,172 -17,-172 | map_edges)" '170 190'
    assert_equal "$(dscenc area from=002320001 area_lat=2 area_lon=172 area_height=4 area_width=16 |
        map_edges)" '170 190'
    run -0 dscdec --html <<<"$TEST"
    assert_output --partial 'No call gave a position or an area'
}

@test "a long log loses test calls from the table, and says so, but no distress case" {
    {
        dscenc --random 1200 distress | sed 's/$/ time=2026-07-11T00:00Z/'
        yes "$TEST time=2026-07-12T00:00Z" | head -n 2500
        echo "$TEST time=2026-07-13T01:02:03Z"
        echo "$TEST time=2026-07-10T01:02:03Z"
    } | dscdec --html >page.html
    assert_equal "$(grep -c '^<article id=case-' page.html)" 1200
    assert_equal "$(grep -c '^<tr class=routine' page.html)" 2000
    run -0 grep 'cut short' page.html
    assert_output --partial 'the latest 1000 of 1200 distress calls, back to 2026-07-11 00:00;'
    assert_output --partial 'the latest 2000 of 2502 routine calls, back to 2026-07-12 00:00.'
    assert_output --partial 'dscdec --until 2026-07-12T00:00:01Z'
    assert grep -q '2026-07-13 01:02:03' page.html
    refute grep -q '2026-07-10 01:02:03' page.html
}
