#!/usr/bin/env bats
# --html. The tests that need Chromium are skipped without it.
# shellcheck disable=SC2016 # $ is the browser's

load ../support/common
load ../support/dscdec

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    "$DSC_ROOT/tests/support/invented-day.sh" | dscdec --html --position 50.22,-3.65 >day.html
}

# Takes the steps of browser.py on standard input.
browse() {
    command -v "${CHROMIUM:-chromium}" >/dev/null || skip "Chromium is not installed"
    [ -z "${DSC_SANITIZED:-}" ] || skip "the browser has nothing new to show"
    cp "$BATS_FILE_TMPDIR/day.html" .
    run -0 "$DSC_ROOT/tests/support/browser.py" 3>&-
}

# The west and east edges of the map, in degrees.
map_edges() {
    dscdec --html | sed -n 's/.*<svg id=chart.* viewBox="\([^"]*\)".*/\1/p' |
        awk '{ printf "%.0f %.0f\n", $1 / 100, ($1 + $3) / 100 }'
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
    assert grep -q 'the latest 1000 of 1200 distress calls, the latest 2000 of 2502 routine' page.html
    assert grep -q '2026-07-13 01:02:03' page.html
    refute grep -q '2026-07-10 01:02:03' page.html
}

@test "in a browser the tables sort and filter, and the map pans and zooms" {
    browse <<'END'
open day.html 1280
click #station-table th:nth-child(4) button
print $("#station-table tbody tr").cells[3].innerText
click #station-table th:nth-child(4) button
print $("#station-table tbody tr").cells[3].innerText
click #calls input
type Sinking relay
print $$("#call-table tbody tr").filter(row => row.offsetHeight).map(row => row.cells[0].innerText).join()
print window.box = () => $("#chart").viewBox.baseVal, window.fitted = {x: box().x, width: box().width}, "noted"
drag #chart 100 0
print Math.round((fitted.x - box().x) / fitted.width * $("#chart").clientWidth)
click .zoom button
print Math.round(fitted.width / box().width)
click #chart
wheel #chart -300
print Math.round(fitted.width / box().width)
click .zoom button:last-child
print Math.round(fitted.x - box().x) + 0
click #case-3 a
print $(".told").innerText.split(":")[0]
END
    assert_output - <<'END'
105
1
2026-07-12 14:13:00
noted
100
2
4
0
Man overboard, casualty unknown
END
}

@test "it fits a phone, follows dark mode, and shows everything without JavaScript" {
    browse <<'END'
open day.html 360 dark
print document.documentElement.scrollWidth + " " + $$(".scroll").every(box => box.scrollWidth <= 360)
print getComputedStyle(document.body).backgroundColor
open day.html 1280 no-script
print getComputedStyle(document.body).backgroundColor
print ["button", "#cases article", "#call-table tbody tr"].map(s => $$(s).filter(e => e.offsetHeight).length).join()
print $$(".casualty circle").map(e => e.getBoundingClientRect()).every(r => r.x > 600 && r.right < 1280 && r.width > 4)
print [[-390, -5890], [-390, -5750]].map(([x, y]) => $("#land").isPointInFill(new DOMPoint(x, y))).join()
END
    assert_output - <<'END'
360 true
rgb(16, 21, 28)
rgb(245, 246, 248)
0,3,269
True
true,false
END
}

@test "names and attributes stay text" {
    local name='</title></script><img src=x onerror=document.title=1>&lt;@'
    printf 'mmsi,name\n232012345,%s\n' "$name" >names.csv
    {
        echo "$ALERT source=\"<b id=x>\" note=\"<img src=y>\""
        dscenc position-ack from=232012345 to=002320001 position=50.5,-1
        dscenc all-ships category=urgency from=232012345
    } | dscdec --html --names names.csv --position 50,-1 >names.html
    browse <<END
open names.html 1280
print \$\$("img, #x").length + " " + \$\$("script").length + " " + document.title
print ["#cases", "#chart", "#notices", "#activity", "#stations", "#calls"].every(s => \$(s).textContent.includes("$name"))
print \$("#calls").textContent.includes("<b id=x>, note=<img src=y>")
END
    assert_output $'0 2 DSC watch\nTrue\nTrue'
}
