#!/usr/bin/env bats
# Descriptions as people write them, and what a bad one does to the rest.
# shellcheck disable=SC2154,SC1111,SC1112 # run sets stderr; the curly quotes are the point

load ../support/common
load ../support/dscenc

TEST='test from=232012345 to=002320001'
JSON='{"type":"test","from":"232012345","to":"002320001"}'
LINE='120 120 00 23 20 00 10 108 23 20 12 34 50 118 126 126 126 126 126 126 126 117 127 band=vhf'

limited() {
    [ -n "${DSC_SANITIZED:-}" ] || ulimit -v 100000
    timeout 20 dscenc
}

@test "operands, words and JSON give the same line, and nothing on standard error" {
    run --separate-stderr dscenc test from=232012345 to=002320001
    assert_output "$LINE"
    assert_equal "$stderr" ''
    assert_equal "$(dscenc "$TEST")" "$LINE"
    assert_equal "$(dscenc "$JSON")" "$LINE"
    assert_equal "$(dscenc - <<<"$JSON")" "$LINE"
}

@test "names, identities and quotes in their everyday spellings" {
    all_mean 'distress-relay from=002320001 casualty=232012345 nature=man-overboard' <<'EOF'
DISTRESS_RELAY FROM=002320001 Casualty=232012345 nature=Man_Overboard
distress relay from=002 320 001 casualty=232 012 345 nature=man overboard # a comment
distress-relay	from = 002320001,	casualty=232-012-345; nature="man overboard"
type=distress-relay from=“002320001” casualty='232012345' nature=‘MOB’
distress-relay from=2320001 casualty=232012345 nature=110 position=unknown utc=unknown
{"type":"Distress Relay","from":2320001,"casualty":232012345.0,"nature":110,"lat":null}
{ “type”: “distress-relay”, “from”: “002320001”, "casualty": "232012345", "nature": "m\u006fb" }
EOF
}

@test "positions and times as sailors type them" {
    sed 's/^/distress from=232012345 /' <<'EOF' |
position=50°12.3'N 1°30.5'W utc=1405
position=50° 12,3′ N, 001° 30,5′ W utc=14:05Z
position=50º12’18”N 1º30’30”W utc=14:05:59 UTC
position=50°12'18''n 1°30'30''w utc=14.05
position=N50 12.3 W001 30.5 utc=14h05
position=001-30.5W 50-12.3N utc=1405z
position=5012.3N 00130.5W utc=2026-07-12T15:05:00+01:00
position=50.205,-1.50833 utc=14:05
position=50,205 −1,50833 utc=14:05
position=50,205,-1,50833 utc=14:05
position="50.205; -1.508333" utc=14:05
lat=50,205 lon=1°30.5'W utc=14:05
EOF
        all_mean 'distress from=232012345 position=50-12.3N,001-30.5W utc=14:05'
}

@test "what is ambiguous or malformed is refused with its cause" {
    refuses <<'EOF'
distress from=232012345 position=50,205,1 | expected a latitude and a longitude
distress from=232012345 position=50 12.3 1 30.5 | expected a latitude and a longitude
distress from=232012345 position=50-12.3N 1-30.5 | give both hemispheres
distress from=232012345 position=50N 1N | a longitude is E or W
distress from=232012345 position=50-61N 1W | minutes and seconds are below 60
distress from=232012345 position=120,50 | a latitude is -90 to 90
distress from=232012345 lat=-50S lon=1 | lat: '-50S': expected a latitude
distress from=232012345 lat=nan lon=1 | lat: 'nan'
distress from=232012345 lat=1 lon=1 position=1,1 | not both
distress from=232012345 utc=2pm | expected a time in UTC
distress from=232012345 utc=14:05+01:00 | expected a time in UTC
distress from=12345 | from: '12345': an MMSI is nine digits
distress from=2320123450 | an MMSI is nine digits
distress from= nature=fire | from: '': the value is missing
distress from=232012345 from=232012346 | from: given twice
distress from="232012345 | needs a closing "
distress from="232012345" x | expected key=value
from=232012345 | type: missing
all-ships from=232012345 rx_khz=12,290 | no thousands separator
all-ships from=232012345 band=uhf | expected hf or vhf
area from=232012345 centre=50N,5W | centre=50N,5W: expected the audio frequency
120 120 00 23 | these are symbols already
{"type":"test","from":["232012345"]} | from: expected one value
{"type":"test" "from":1} | bad JSON: '}' expected near '"from"'
{"type":test} | bad JSON: invalid token near 'test'
{"type":"test",} | bad JSON: string or '}' expected near '}'
{"to":002320001} | bad JSON: expected double quotes around digits that begin with 0
{"type":"test","to":[1} | bad JSON: ']' expected near '}'
{"type":"test","to":1,"to":2} | bad JSON: duplicate object key near '"to"'
[1, 2] | bad JSON: expected an object
EOF
}

@test "a typo gets the nearest name" {
    refuses <<'EOF'
distres from=232012345 | did you mean distress?
distress form=232012345 | did you mean from?
distress from=232012345 nature=sinkng | did you mean sinking? (one of: fire, flooding,
area from=232012345 position=1,1 range=9 | did you mean area_range_nm?
distress from=232012345 position=1,1 time=14:05 | did you mean utc?
distress from=232012345 latitude=1 | did you mean lat?
{"type":"distress","from":"232012345","natur":"fire"} | did you mean nature?
distress from=232012345 nature=kraken | 'kraken' is not a nature of distress (one of:
EOF
}

@test "files in the encodings and line endings of Windows and old Macs" {
    local text=$'\n# two calls\ndistress from=232012345 position=50°12.3’N 1°30.5’W\n\n'$JSON
    dscenc <<<"$text" >expected
    assert_equal "$(wc -l <expected)" 2
    printf '\xef\xbb\xbf%s' "${text//$'\n'/$'\r\n'}" | dscenc | diff expected -
    printf %s "${text//$'\n'/$'\r'}" | dscenc | diff expected -
    iconv -f UTF-8 -t UTF-16 <<<"$text" | dscenc | diff expected -
    iconv -f UTF-8 -t WINDOWS-1252 <<<"$text" | dscenc | diff expected -
}

@test "JSON in each of jq's layouts" {
    dscenc --random 60 >expected
    assert_equal "$(wc -l <expected)" 60
    dscdec --json expected >calls.json
    jq . calls.json | dscenc | diff expected -
    jq -S --tab . calls.json | dscenc | diff expected -
    jq -s . calls.json | dscenc | diff expected -
    jq -sc . calls.json | dscenc | diff expected -
    jq -jc . calls.json | dscenc | diff expected -
    assert_equal "$(dscenc <<<'[]')" ''
}

@test "a whole log as one line of JSON is read in little memory, in any encoding" {
    dscenc --random 8000 | sed 's/$/ source="a},{\\"b é"/' >expected
    dscdec --json expected | jq -sc . >array
    assert [ "$(wc -c <array)" -gt 3000000 ]
    limited <array | cmp expected -
    jq -jc '.[]' array | limited | cmp expected -
    iconv -f UTF-8 -t UTF-16 array | limited | cmp expected -
    iconv -f UTF-8 -t UTF-16BE array | limited | cmp expected -
    run --separate-stderr -1 dscenc < <(jq -c '.[6999].type = "x"' array; echo 'test from=1')
    assert_equal "${#lines[@]}" 7999
    assert_regex "${stderr_lines[0]}" '^dscenc: stdin:1: object 7000: type: '
    assert_regex "${stderr_lines[1]}" '^dscenc: stdin:2: from: '
}

@test "a decoder's own keys are ignored, and the attributes that place a call are kept" {
    echo "$LINE at=12.5 snr=-3 centre=1500 antenna=loop source=\"a #b\" recording=a.wav" >heard
    run dscenc < <(dscdec --json --position 50,0 heard)
    assert_output "$LINE at=12.5 centre=1500 source=\"a #b\" recording=a.wav"
    run dscenc "$TEST" 'source=a #b'
    assert_output "$LINE source=\"a #b\""
    run dscenc < <(dscdec --json <<<'alarm at=3')
    assert_output 'alarm at=3'
}

@test "a bad line is named, and the others are still encoded" {
    printf '%s\n' "$TEST" 'test from=1' '{"type":"test",' "$JSON" '{"type":"te' "$TEST" >calls
    printf '{\n "type": "test"\n}\n[%s,\n' "$JSON" >>calls
    run --separate-stderr -1 dscenc -f calls
    assert_output "$(printf '%s\n' "$LINE" "$LINE" "$LINE" "$LINE")"
    assert_equal "$(cut -d ' ' -f 1-3 <<<"$stderr" | xargs)" "dscenc: calls:2: from: \
dscenc: calls:3: bad dscenc: calls:5: bad dscenc: calls:7: to: dscenc: calls:7: from: \
dscenc: calls:10: bad"
}

@test "a file that cannot be opened is status 2, and the next is still read" {
    echo "$TEST" >calls
    run --separate-stderr -2 dscenc -f absent -f calls
    assert_output "$LINE"
    assert_regex "$stderr" '^dscenc: absent: '
}

@test "input past the limits is refused quickly and in little memory" {
    run -1 limited < <(head -c 3000000 /dev/zero | tr '\0' x; printf '\n%s\n' "$TEST")
    assert_line --partial 'too long'
    assert_line "$LINE"
    run -1 limited < <(head -c 100000 /dev/zero | tr '\0' '[')
    assert_output --partial 'nested more than 2048 deep'
    run -1 limited < <(printf '{"a":'; head -c 100000 /dev/zero | tr '\0' '['; echo '}')
    assert_output --partial 'maximum parsing depth'
    run -1 limited < <(echo '{'; yes ' "a": 1,' | head -n 1000000; printf '%s\n' '}' "$JSON")
    assert_line --partial 'a JSON object longer than 1048576 bytes'
    assert_line "$LINE"
    run -1 limited < <(printf 'test'; printf ' k%d=1' {1..200})
    assert_output --partial 'more than 160 keys'
}

@test "each line comes out before the next goes in" {
    local reply
    coproc dscenc
    local pid=$COPROC_PID input=${COPROC[1]}
    echo "$JSON" >&"$input"
    read -r -t 10 reply <&"${COPROC[0]}"
    exec {input}>&-
    wait "$pid"
    assert_equal "$reply" "$LINE"
}

@test "a full disk is status 3" {
    run -3 sh -c 'dscenc --random 3 >/dev/full'
    assert_output --partial 'No space left'
}

@test "wrong usage is status 2" {
    local words
    while read -ra words; do
        run -2 dscenc "${words[@]}" </dev/null
        assert_output --partial 'dscenc --help'
    done <<'EOF'
--class Z
--band uhf
--random -1
--random 1 tset
--random 1 --band vhf area
--random 1 --attempt --class coast
--unable busy
--reply --unable medical
--reply test
--reply to=232012345
--attempt=multi --band vhf
-f calls test
/dev/null
EOF
}
