#!/usr/bin/env bats
# --html in real browsers. A test is skipped when its browser is not installed.
# shellcheck disable=SC2016 # $ is the browser's

load ../support/common
load ../support/dscdec

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    "$DSC_ROOT/tests/support/invented-day.sh" >day.sym
    dscdec --html --position 50.22,-3.65 day.sym >day.html
}

need_browser() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
    [ -z "${DSC_SANITIZED:-}" ] || skip "the browser has nothing new to show"
    cp "$BATS_FILE_TMPDIR/day.html" .
}

# Takes the steps of browser.py on standard input. After each `print` comes an indented line with
# what it must print.
browse() {
    need_browser "${CHROMIUM:-chromium}"
    cat >steps
    run -0 "$DSC_ROOT/tests/support/browser.py" < <(grep -v '^ ' steps) 3>&-
    assert_output "$(sed -n 's/^  *//p' steps)"
}

# This step notes the map's view. After it, moved() is in pixels, and zoomed() is a factor.
NOTE_VIEW='run window.view = () => $("#chart").viewBox.baseVal; window.was = DOMRect.fromRect(view());'
NOTE_VIEW+=' window.moved = () => [was.x - view().x, was.y - view().y].map(units =>'
NOTE_VIEW+=' Math.round(units / was.width * $("#chart").clientWidth)).join();'
NOTE_VIEW+=' window.zoomed = () => Math.round(was.width / view().width)'
OUTAGE='Outage of mf, 2026-07-12 14:50 to 17:00, 2 h 10 min: no heartbeat'
TIMES='$$("#call-table tbody .time").map(cell => cell.textContent.slice(11, 16)).join()'

@test "the tables sort and filter, and a case, a mark or a station leads to its calls" {
    browse <<END
open day.html 1280
run \$("#stations .scroll").style.height = "200px"; \$("#stations .scroll").scrollTop = 100
click #station-table th:nth-child(4) button
print \$("#station-table tbody tr").cells[3].innerText + " " + \$("#stations .scroll").scrollTop
    105 0
click #station-table th:nth-child(4) button
print \$("#station-table tbody tr").cells[3].innerText
    1
click #calls input
type Sinking relay
print $TIMES
    14:13
click #case-3 [data-find]
print location.hash + " " + $TIMES
    #calls 19:42,19:41
click #station-table [data-find="244900104"]
print $TIMES
    09:40,07:40,05:40,03:40
click .badge[href="#case-1"] rect
click .told a
print $TIMES + " " + \$("#case-1").checkVisibility()
    06:14,06:12 false
click #call-table tbody a
print \$("#case-1").checkVisibility()
    True
click .station[data-find="227900103"] .dot
click .told a
print $TIMES
    19:42,19:41,18:20,15:20,12:20,10:20
click .area
click .told a
print $TIMES
    11:00
click #calls .filters button
print \$\$("#call-table tbody tr").length
    270
END
}

@test "the map and the chart follow the mouse and the keyboard" {
    browse <<END
open day.html 1280
$NOTE_VIEW
drag #chart 100 0
print moved()
    100,0
click .zoom button
wheel #chart -300
print zoomed()
    4
click .zoom button:last-child
run \$("#chart").focus()
key ArrowUp
print moved()
    0,60
key +
key +
key +
print zoomed()
    8
run \$(".badge").focus()
key Tab
run window.box = \$(":focus rect").getBoundingClientRect()
print document.elementFromPoint(box.x + 11, box.y + 11).closest("a").getAttribute("href")
    #case-3
key Enter
key Enter
print $TIMES
    19:42,19:41
run \$("#activity .bars > :last-child").focus()
key ArrowLeft
print \$("#activity output").value
    2026-07-12 23:30 to 23:45: 1 call, 1 distress
key Tab
print \$("#activity output").value
    $OUTAGE
END
}

@test "on a phone the first screen tells the state of the watch, and the map follows fingers" {
    browse <<END
open day.html 360 phone dark
print document.documentElement.scrollWidth + " " + \$\$(".scroll").every(box => box.scrollWidth <= 360)
    360 true
print getComputedStyle(document.body).backgroundColor
    rgb(16, 21, 28)
print \$\$(".verdict, #case-4 .who").map(e => e.getBoundingClientRect().bottom < innerHeight).join()
    true,true,true
tap .lane [title]
print \$("#activity output").value
    $OUTAGE
tap #case-3 [data-at]
print \$(".told").innerText.split(".")[0]
    Case 3, relayed
$NOTE_VIEW
swipe #chart 0 80
print moved()
    0,80
pinch #chart 2
print zoomed()
    2
tap #map h2
$NOTE_VIEW
swipe #chart 0 80
print moved()
    0,0
END
}

@test "the map opens on a coast, its badges stand apart, and long tables fit and go on" {
    {
        printf 'distress from=2329001%s position=45,-35\n' {10..49} | dscenc
        yes "$TEST time=2026-07-12T00:00Z" | head -n 400
    } | dscdec --html >sea.html
    printf 'mmsi,name\n232012345,THE VERY LONG NAME OF A SHIP THAT SOMEBODY HAS REGISTERED\n' >names.csv
    printf 'position-ack from=%s to=002320001 position=-45.1234,-170.1234 time=2026-07-12T00:00Z\n' \
        232012345 003759999 993751234 |
        dscenc | dscdec --html --names names.csv --position 50,0 >wide.html
    browse <<'END'
open sea.html 1280
run window.view = $("#chart").viewBox.baseVal
run window.spot = i => new DOMPoint(view.x + i % 10 * view.width / 9, view.y + i * view.height / 99)
print Array.from({ length: 100 }).some((_, i) => $("#land").isPointInFill(spot(i)))
    True
run window.boxes = $$(".badge:not(.crowded) rect").map(rect => rect.getBoundingClientRect())
print boxes.filter(a => boxes.every(b => a === b || Math.hypot(a.x - b.x, a.y - b.y) > 22)).length
    40
print $$("#cases > article").length + " and " + $("#more-open summary").innerText
    20 and 20 more open cases
run $("#calls .scroll").scrollTop = 1e6
print $$("#call-table tbody tr").length
    440
open wide.html 1280
print $("#station-table").offsetWidth <= $("#stations .scroll").clientWidth
    True
END
}

@test "the page takes up a whole new one in the reader's place, and warns when none comes" {
    # The new page has lost the day's first case, so the others have new numbers.
    dscenc distress from=232900199 position=50,-3 time=2026-07-12T23:50Z |
        cat "$BATS_FILE_TMPDIR/day.sym" - | grep -v 'T06:1[24]' | dscdec --html >new.html
    head -c 100000 new.html >half.html
    browse <<END
open day.html 1280 served
click #settled summary
click .zoom button
click #call-table th button
click #case-2 [data-find]
run scrollBy(0, \$("#case-2").getBoundingClientRect().top - 250); window.old = true
run sessionStorage.view = \$("#chart").getAttribute("viewBox")
print \$("#banner").innerText === ""
    True
rename half.html day.html
later 20
print window.old + " " + \$("#banner").innerText
    true This page is stale: it was made 20 min ago, and shows nothing since.
rename new.html day.html
later 1
reloaded
print \$("#banner").innerText
    There is news of a distress.
print Math.abs(\$("#case-1").getBoundingClientRect().top - 250) < 2
    True
print $TIMES
    13:48,14:09,14:10,14:13
print sessionStorage.view === \$("#chart").getAttribute("viewBox")
    True
open day.html 1280
click #calls input
type 244900104
later 1
reloaded
print document.activeElement.value + " " + $TIMES
    244900104 09:40,07:40,05:40,03:40
END
}

@test "everything is shown without JavaScript" {
    browse <<'END'
open day.html 1280 no-script
print getComputedStyle(document.body).backgroundColor
    rgb(245, 246, 248)
click #settled summary
print ["button", "#cases article", "#call-table tbody tr", ".overview"].map(s => $$(s).filter(e => e.checkVisibility()).length).join()
    0,4,270,1
print $$(".badge rect").map(e => e.getBoundingClientRect()).filter(r => r.x > 600 && r.right < 1280 && r.width > 15).length
    4
print [[-390, -5890], [-390, -5750]].map(([x, y]) => $("#land").isPointInFill(new DOMPoint(x, y))).join()
    true,false
END
}

@test "names and attributes stay text" {
    local name='</title></script><img src=x onerror=document.title=1>&lt;@'
    printf 'mmsi,name\n232012345,%s\n' "$name" >names.csv
    {
        echo "$ALERT source=\"<b id=x>\" note=\"<img src=y>\""
        printf 'heartbeat source="\\"><b id=x>" time=2026-07-12T%sZ\n' 01:{0,1,2}0 05:{0,1}0
        dscenc position-ack from=232012345 to=002320001 position=50.5,-1
        dscenc all-ships category=urgency from=232012345
    } | dscdec --html --names names.csv --position 50,-1 >names.html
    browse <<END
open names.html 1280
click .badge rect
print \$\$("img, #x").length + " " + \$\$("script").length
    0 1
print ["#cases", "#chart", ".told", "#notices", "#activity", "#stations", "#calls"].every(s => \$(s).textContent.includes("$name"))
    True
print \$("#calls").textContent.includes("<b id=x>, note=<img src=y>")
    True
print \$(".lane [title]").title.includes('"><b id=x>')
    True
END
}

@test "Firefox runs the page's script to its end, and draws the map" {
    need_browser "${FIREFOX:-firefox-esr}"
    run -0 "$DSC_ROOT/tests/support/firefox.py" day.html 3>&- <<'END'
document.querySelector("#banner").innerText + document.querySelector(".verdict b").innerText
[...document.querySelectorAll(".badge rect")].map(e => Math.round(e.getBoundingClientRect().width / 10)).join()
document.querySelector("#case-3 [data-at]").click(), document.querySelector(".told").innerText.split(".")[0]
document.querySelector(".told a").click(), document.querySelector("#calls output").value
END
    assert_output $'1 unanswered\n2,2,2,2\nCase 3, relayed\n2 of 270'
}
