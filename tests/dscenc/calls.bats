#!/usr/bin/env bats
# Symbols worked out from the standard for every type and field, and the rules that refuse a call.

load ../support/common
load ../support/dscenc

SHIP='23 20 12 34 50'
OTHER='23 50 99 99 90'
COAST='00 23 20 00 10'
NOTHING='126 126 126 126 126 126'
NOWHERE='99 99 99 99 99 88 88'

@test "distress alerts, acknowledgements and cancellations (Tables 4.1, 4.2)" {
    encodes_and_decodes <<EOF
distress from=232012345 | vhf | 112 $SHIP 107 $NOWHERE 100 127
distress from=232012345 band=hf nature=fire | hf | 112 $SHIP 100 $NOWHERE 109 127
distress from=232012345 comm=fec nature=piracy | hf | 112 $SHIP 109 $NOWHERE 113 127
distress from=232012345 nature=epirb | vhf | 112 $SHIP 112 $NOWHERE 126 127
distress from=972011234 | vhf | 112 97 20 11 23 40 110 $NOWHERE 126 127
distress from=232012345 nature=man-overboard | vhf | 112 $SHIP 110 $NOWHERE 100 127
distress-ack from=002320001 casualty=232012345 nature=flooding | vhf | 116 112 $COAST 110 $SHIP 101 $NOWHERE 100 127
distress-cancel from=232012345 nature=collision band=hf | hf | 116 112 $SHIP 110 $SHIP 102 $NOWHERE 109 127
EOF
}

@test "relays and their acknowledgements (Tables 4.3, 4.4)" {
    encodes_and_decodes <<EOF
distress-relay from=002320001 nature=grounding | vhf | 116 112 $COAST 112 126 126 126 126 126 103 $NOWHERE 100 127
distress-relay from=235099999 to=002320001 casualty=232012345 nature=listing band=hf | hf | 120 $COAST 112 $OTHER 112 $SHIP 104 $NOWHERE 109 117
distress-relay from=002320001 casualty=232012345 nature=adrift area_lat=51 area_lon=-5 area_height=2 area_width=6 band=hf | hf | 102 15 10 05 02 06 112 $COAST 112 $SHIP 106 $NOWHERE 109 127
distress-relay from=972011234 casualty=972011234 to=232012345 | vhf | 120 $SHIP 112 97 20 11 23 40 112 97 20 11 23 40 110 $NOWHERE 126 117
distress-relay from=972011234 casualty=972011234 to=023212345 | vhf | 114 02 32 12 34 50 112 97 20 11 23 40 112 97 20 11 23 40 110 $NOWHERE 126 127
distress-relay-ack from=002320001 casualty=232012345 nature=abandoning | vhf | 116 112 $COAST 112 $SHIP 108 $NOWHERE 100 122
distress-relay-ack from=002320001 to=235099999 casualty=232012345 position=50-12.3N,1-30.5W | vhf | 120 $OTHER 112 $COAST 112 $SHIP 107 15 01 20 01 30 88 88 100 122 + 100 30 00 50 00 122
EOF
}

@test "calls to all ships, an area and a group (Tables 4.5, 4.6, 4.8), and the areas of Figure 6" {
    encodes_and_decodes <<EOF
all-ships from=002320001 channel=16 | vhf | 116 108 $COAST 100 126 90 00 16 126 126 126 127
all-ships from=232012345 tc2=medical channel=16 | vhf | 116 110 $SHIP 100 111 90 00 16 126 126 126 127
all-ships from=002320001 category=urgency rx_khz=2182 | hf | 116 110 $COAST 109 126 02 18 20 126 126 126 127
area from=002320001 area_lat=-11 area_lon=12 area_height=3 area_width=5 | hf | 102 21 10 12 03 05 108 $COAST 109 126 $NOTHING 127
area from=002320001 area_lat=-10 area_lon=10 area_height=10 area_width=10 tc1=fec | hf | 102 21 00 10 10 10 108 $COAST 113 126 $NOTHING 127
area from=232012345 area_lat=10 area_lon=-20 area_height=20 area_width=30 tc2=neutral | hf | 102 11 00 20 20 30 110 $SHIP 109 110 $NOTHING 127
area from=002320001 area_lat=-1 area_lon=-180 area_height=89 area_width=99 | hf | 102 30 11 80 89 99 108 $COAST 109 126 $NOTHING 127
group from=232012345 to=023212345 channel=72 | vhf | 114 02 32 12 34 50 100 $SHIP 100 126 90 00 72 126 126 126 127
EOF
}

@test "individual calls and their acknowledgements (Tables 4.7, 4.9)" {
    local out='from=232012345 to=002320001' back='from=002320001 to=232012345'
    encodes_and_decodes <<EOF
individual $out | vhf | 120 $COAST 100 $SHIP 100 126 $NOTHING 117
individual $out category=urgency tc1=duplex channel=2026 | vhf | 120 $COAST 110 $SHIP 101 126 90 20 26 126 126 126 117
individual $out band=hf position=50-12.9N,1-30.9W | hf | 120 $COAST 100 $SHIP 109 126 55 15 01 20 01 30 117
individual $out category=acs tc2=acs-2 rx_khz=8291 | hf | 120 $COAST 106 $SHIP 109 122 08 29 10 126 126 126 117
individual-ack $back channel=67 tx_channel=67 | vhf | 120 $SHIP 100 $COAST 100 126 90 00 67 90 00 67 122
individual-ack $back tc2=busy | vhf | 120 $SHIP 100 $COAST 104 102 $NOTHING 122
individual-ack $back category=acs tc1=unable | hf | 120 $SHIP 106 $COAST 104 100 $NOTHING 122
test $out | vhf | 120 $COAST 108 $SHIP 118 126 $NOTHING 117
test-ack $back band=hf | hf | 120 $SHIP 108 $COAST 118 126 $NOTHING 122
position-request $back | vhf | 120 $SHIP 108 $COAST 121 126 $NOTHING 117
position-ack $out position=38-08S,144-28E utc=18:00 | vhf | 120 $COAST 108 $SHIP 121 126 23 80 81 44 28 126 18 00 122
position-ack $out refused=true | vhf | 120 $COAST 108 $SHIP 121 126 $NOTHING 126 126 122
poll $back | vhf | 120 $SHIP 100 $COAST 103 126 $NOTHING 117
poll-ack $out | vhf | 120 $COAST 100 $SHIP 103 126 $NOTHING 122
atis atis=9244038075 | vhf | 121 92 44 03 80 75 127
EOF
}

@test "telephone calls (Tables 4.10), the numbers of 8.3.3.1 and the duration of M.689" {
    local out='from=232012345 to=002320001' back='from=002320001 to=232012345'
    encodes_and_decodes <<EOF
phone $out number=0012345 | vhf | 123 $COAST 100 $SHIP 100 126 126 126 126 105 00 01 23 45 117
phone $out number=00123456 band=hf | hf | 123 $COAST 100 $SHIP 109 126 $NOTHING 106 00 12 34 56 117
phone $out number=1 band=hf lat=1 lon=2 | hf | 123 $COAST 100 $SHIP 109 126 55 00 10 00 02 00 105 01 117
phone $back channel=26 | vhf | 123 $SHIP 100 $COAST 100 126 90 00 26 117
phone-ack $back tc1=duplex channel=26 number=1234567890123456 | vhf | 123 $SHIP 100 $COAST 101 126 90 00 26 106 12 34 56 78 90 12 34 56 122
phone-ack $back tc2=queue number=12 | vhf | 123 $SHIP 100 $COAST 104 103 126 126 126 106 12 122
phone-ack $back rx_khz=8414.55 number=12 | hf | 123 $SHIP 100 $COAST 113 126 40 84 14 55 126 126 126 126 106 12 122
phone-start $out channel=26 number=12 | vhf | 123 $COAST 100 $SHIP 100 126 90 00 26 106 12 127
phone-end $out number=12 | vhf | 123 $COAST 100 $SHIP 105 126 126 126 126 106 12 117
phone-end-ack $back duration=410 number=12 | vhf | 123 $SHIP 100 $COAST 105 126 00 06 50 106 12 122
phone-end-ack $back duration=0:06:50 number=12 band=hf | hf | 123 $SHIP 100 $COAST 105 126 00 06 50 126 126 126 106 12 122
phone-end-ack $back duration=359999 eos=end | vhf | 123 $SHIP 100 $COAST 105 126 99 59 59 127
EOF
}

@test "frequencies and channels (Table 5)" {
    local call='individual from=232012345 to=002320001' head="120 $COAST 100 $SHIP"
    encodes_and_decodes <<EOF
$call rx_khz=4101 tx_khz=4393 | hf | $head 109 126 04 10 10 04 39 30 117
$call rx_khz=0.1 tx_khz=29999.9 | hf | $head 109 126 00 00 01 29 99 99 117
$call rx_khz=8414.55 | hf | $head 113 126 40 84 14 55 126 126 126 126 117
$call tc1=arq rx_khz=8414 tx_khz=29999.99 | hf | $head 115 126 40 84 14 00 42 99 99 99 117
$call tc1=fec tx_khz=8414.55 | hf | $head 113 126 126 126 126 126 40 84 14 55 117
$call hf_channel=1206 tx_hf_channel=266 | hf | $head 109 126 30 12 06 30 02 66 117
$call channel=1 tx_channel=2999 | vhf | $head 100 126 90 00 01 90 29 99 117
EOF
}

@test "positions in each quadrant and at the ends of their ranges" {
    local call='distress from=232012345' head="112 $SHIP 107"
    encodes_and_decodes <<EOF
$call lat=45.43333 lon=13.11667 utc=00:00 | vhf | $head 04 52 60 13 07 00 00 100 127
$call lat=90 lon=-180 utc=23:59 | vhf | $head 19 00 01 80 00 23 59 100 127
$call lat=-90 lon=180 | vhf | $head 29 00 01 80 00 88 88 100 127
$call lat=-12.5 lon=-123.25 | vhf | $head 31 23 01 23 15 88 88 100 127
$call lat=0 lon=0 | vhf | $head 00 00 00 00 00 88 88 100 127
$call position=50-12N,000-00W | vhf | $head 15 01 20 00 00 88 88 100 127
$call position=00-00.5N,000-00.25W | vhf | $head 10 00 00 00 00 88 88 100 127 + 100 50 00 25 00 127
$call position=89-59.9999S,179-59.9999W | vhf | $head 38 95 91 79 59 88 88 100 127 + 100 99 99 99 99 127
$call position=49-59.99996N,001-00E | vhf | $head 05 00 00 01 00 88 88 100 127
$call lat=50.205 lon=-1.50833 utc=14:05 | vhf | $head 15 01 20 01 30 14 05 100 127 + 100 30 00 50 00 127
$call lat=50.205 lon=-1.50833 fine_position=false | vhf | $head 15 01 20 01 30 88 88 100 127
$call lat=50 lon=1 fine_position=true | vhf | $head 05 00 00 01 00 88 88 100 127 + 100 00 00 00 00 127
EOF
}

@test "every specifier of an expansion (M.821)" {
    local call='distress from=232012345' head="112 $SHIP 107 $NOWHERE 100 127"
    encodes_and_decodes <<EOF
$call fix_source=gps hdop=1.2 datum=wgs-72 | vhf | $head + 101 02 12 01 127
$call speed_kn=12.5 course_deg=270.3 | vhf | $head + 102 01 25 103 27 03 127
$call station_name="az 09.,-/" | vhf | $head + 104 11 36 41 00 09 37 38 39 40 127
$call persons=112 | vhf | $head + 106 01 12 127
$call requested=speed,name unavailable=position | vhf | $head + 100 126 102 110 104 110 127
area from=002320001 area_lat=1 area_lon=2 area_height=3 area_width=4 area_lat_min=10.5 area_lon_min=20 area_height_min=30.25 area_width_min=0 area_speed_kn=5 | hf | 102 00 10 02 03 04 108 $COAST 109 126 $NOTHING 127 + 105 10 50 20 00 30 25 00 00 00 50 126 126 127
EOF
}

@test "an area from a centre and a range is the smallest box that holds the circle (12.8)" {
    local call='area from=002320001' tail="108 $COAST 109 126 $NOTHING 127"
    encodes <<EOF
$call area_centre=0,0 area_range_nm=60 | hf | 102 10 10 01 02 02 $tail
$call area_centre=60N,10E area_range_nm=60 | hf | 102 06 10 07 02 06 $tail
$call position=50.5,-1.5 | hf | 102 15 90 15 17 27 $tail
$call area_centre=-17,-179.5 area_range_nm=120 | hf | 102 21 51 78 04 05 $tail
$call area_centre=85,0 area_range_nm=120 | hf | 102 18 70 24 04 48 $tail
distress-relay from=002320001 lat=0 lon=0 area_range_nm=60 band=hf | hf | 102 10 10 01 02 02 112 $COAST 112 126 126 126 126 126 107 00 00 00 00 00 88 88 109 127
EOF
}

@test "a box too large for one call, as near a pole, is shared out among several" {
    local call='area from=002320001'
    boxes() {
        dscenc "$call" "$@" | dscdec --json --strict |
            jq -r '"\(.area_lat),\(.area_lon)+\(.area_height)x\(.area_width)"' | xargs
    }
    assert_equal "$(boxes area_centre=89,10 area_range_nm=120)" '90,-180+3x90 90,-90+3x90 90,0+3x90 90,90+3x90'
    assert_equal "$(boxes area_centre=-90,0 area_range_nm=60)" '-89,-180+1x90 -89,-90+1x90 -89,0+1x90 -89,90+1x90'
    # 500 NM is 8.33 degrees, and asin(sin 8.33 / cos 80) is 56.6.
    assert_equal "$(boxes area_centre=80,170)" '89,113+18x57 89,170+18x57'
    assert_equal "$(boxes area_centre=80,-179.5)" '89,123+18x57 89,180+18x58'
    assert_equal "$(boxes area_centre=0,0 area_range_nm=3000)" '50,-50+50x50 50,0+50x50 0,-50+50x50 0,0+50x50'
    # 200 dots and 62 characters each.
    assert_equal "$(dscenc "$call" area_centre=80,170 at=1 | sed 's/.*at=//' | xargs)" '1 9.2'
}

@test "a call that breaks the standard is refused with the field and what is allowed" {
    local two='from=232012345 to=002320001'
    refuses <<EOF
test from=232012345 | to: missing
test to=232012345 | from: missing
test $two to_digit10=4 | to: the tenth digit is 4
test $two category=routine | category: this test call on VHF takes safety, not routine (Table 4.7)
test $two channel=16 | frequency: this test call on VHF takes no frequency or channel
test $two nature=fire | nature: this test call takes no nature of distress
test $two eos=end | eos: this test call on VHF takes rq, not end
test from=23201234 to=002320001 | from: 023201234 is a group
group $two to_digit10=1 | to: the tenth digit
group from=232012345 to=235099999 | to: a group's identity is 0 and a MID
individual $two tc1=119 | tc1: symbol 119 is unassigned
individual $two tc1=ssb band=vhf | takes fm, duplex or data, not ssb
individual $two channel=16 band=hf | a call on MF/HF names a frequency
individual $two rx_khz=2182 band=vhf | a call on VHF names a VHF channel
individual $two channel=0 | a VHF channel is 1 to 999
individual $two channel=3016 | a VHF channel is 1 to 999
individual $two rx_khz=30000 | rx_khz: '30000': expected a number from 0 to 29999.99
individual $two rx_khz=8414.55 tc1=ssb | telephony uses steps of 0.1 kHz
individual $two rx_khz=2182 channel=16 | a frequency or a channel, not both
individual $two rx_khz=2182 lat=1 lon=1 | a position or a frequency, not both
individual $two lat=1 lon=1 band=vhf | position: this individual call on VHF takes no position
all-ships from=232012345 category=safety tc2=medical | tc2: this all-ships call on VHF takes none
area from=002320001 | area: missing
area from=002320001 area_centre=1,1 band=vhf | area calls are sent only on MF/HF
area from=002320001 area_lat=1 area_lon=1 area_height=1 | area_width: missing
area from=002320001 area_lat=-80 area_lon=1 area_height=11 area_width=1 | past the south pole
area from=002320001 area_lat=1.5 area_lon=1 area_height=1 area_width=1 | expected whole degrees
distress from=232012345 to=002320001 | to: this distress call takes no address
distress from=232012345 nature=epirb band=hf | not epirb (Table 4.1)
distress from=232012345 lat=90.1 lon=0 | lat is -90 to 90
distress from=232012345 lat=0 lon=-181 | lon is -180 to 180
distress from=232012345 lat=1 | lon: missing
distress from=232012345 utc=24:00 | utc: a time is 0000 to 2359
distress from=232012345 station_name=ABCDEFGHIJK | station_name: 'ABCDEFGHIJK': expected up to 10
distress-ack from=002320001 | casualty: missing
distress-ack from=232012345 casualty=232012345 | is a distress-cancel
distress-cancel from=232012345 casualty=235099999 | only the casualty itself
phone $two | number: missing
phone $two number=12345678901234567 | expected 1 to 16 digits
phone $two number=+44123 | cannot carry '+'
atis atis=1244038075 | a code begins with 9
unknown format=103 | format: symbol 103 opens none of the calls
EOF
}

@test "--force encodes it anyway" {
    encodes --force <<EOF
test from=232012345 to=232012345 to_digit10=4 category=routine channel=16 | vhf | 120 23 20 12 34 54 100 $SHIP 118 126 90 00 16 126 126 126 117
distress from=232012345 nature=111 lat=95 lon=-200 utc=25:61 comm=0 | vhf | 112 $SHIP 111 19 50 02 00 00 25 61 00 127
distress from=232012345 raw_position=09,99,99,99,99 raw_extra=100 | vhf | 112 $SHIP 107 09 99 99 99 99 88 88 100 100 127
unknown format=103 raw_extra=01,02 | vhf | 103 01 02 127
EOF
}

@test "--class refuses what that equipment may not send, and only that" {
    local two='from=232012345 to=002320001' class description allowed
    while IFS='|' read -r description allowed; do
        for class in A B D E H M coast; do
            if dscenc --class "$class" <<<"$description" >/dev/null 2>&1; then echo "$class"; fi
        done | xargs >actual
        assert_equal "$description: $(<actual)" "$description: $allowed"
    done < <(rows <<EOF
distress from=232012345 | A B D H
distress from=232012345 band=hf | A B E
distress from=972011234 | M
distress-ack from=002320001 casualty=232012345 | A B coast
distress-relay from=972011234 casualty=972011234 to=023212345 | M
all-ships from=232012345 channel=16 | A B D coast
all-ships from=232012345 rx_khz=2182 |
individual $two category=urgency channel=16 | A B coast
individual $two category=acs | A E coast
individual $two hf_channel=401 |
test from=972011234 to=232012345 | A B D H M coast
poll $two | coast
poll-ack $two | A B coast
phone $two number=1 | A B D coast
EOF
    )
    refuses --class d <<<"poll $two | class D may not send this poll call on VHF (Table 4.9); allowed: coast"
}

@test "calls heard off the tables keep their symbols through JSON, and an edit still takes effect" {
    while IFS='|' read -r band symbols; do
        symbol_line "$band" "$symbols"
    done < <(rows <<EOF
vhf | 112 $SHIP 107 09 99 99 99 99 88 88 100 127 + 100 99 99 99 99 127
vhf | 112 $SHIP 107 10 00 00 00 00 88 88 100 127
vhf | 116 112 $COAST 112 126 126 126 126 126 110 $NOWHERE 100 100 127
vhf | 120 $OTHER 100 $SHIP 100 126 90 00 72 00 00 00 117
hf | 120 $OTHER 100 $COAST 126 126 $NOTHING 117
EOF
    ) >odd
    dscdec --json odd | jq -c 'del(.symbols)' >described
    assert_equal "$(jq -r .status described | sort -u)" irregular
    dscenc --force -f described | diff odd -
    run dscenc < <(head -n 1 described | jq '.lat = 1 | .lon = 2')
    assert_output "$(symbol_line vhf "112 $SHIP 107 00 10 00 02 00 88 88 100 127")"
}

@test "a ship may test one of its radios against another" {
    encodes_and_decodes <<EOF
test from=232012345 to=232012345 | vhf | 120 $SHIP 108 $SHIP 118 126 $NOTHING 117
test-ack from=232012345 to=232012345 | vhf | 120 $SHIP 108 $SHIP 118 126 $NOTHING 122
EOF
}

@test "a refused position may come with either form of no time" {
    symbol_line vhf "120 $COAST 108 $SHIP 121 126 $NOTHING 88 88 122" >refusal
    dscdec --json --strict refusal | dscenc | diff refusal -
}

@test "a self-cancel given another sender is still a self-cancel" {
    run -0 dscenc < <(dscenc distress-cancel from=232012345 | dscdec --json | jq '.from = "235099999"')
    assert_output "$(symbol_line vhf "116 112 $OTHER 110 $OTHER 107 $NOWHERE 100 127")"
}

@test "a broken expansion does not spoil its call" {
    symbol_line vhf "112 $SHIP 107 15 01 20 01 30 14 05 100 127 + 100 126 00 00 00 127" >odd
    dscdec --json odd | dscenc | diff odd -
    sed 's/+ 100 126/+ 100 ?/' odd | dscdec --json >damaged
    assert_equal "$(jq -c '[.status, .lat]' damaged)" '["ok",50.2]'
}

@test "corpus: the off-air MF/HF calls decode as their listeners logged them" {
    need_corpus
    local vectors=$DSC_CORPUS/vectors/offair.jsonl
    jq -r .line "$vectors" | dscdec --json >decoded
    assert_equal "$(wc -l <decoded)" "$(wc -l <"$vectors")"
    run jq -cn --slurpfile got decoded --slurpfile listed "$vectors" '
        range($listed | length) as $i | $listed[$i].want | to_entries[]
        | select($got[$i][.key] != .value) | {line: ($i + 1), key, value, got: $got[$i][.key]}'
    assert_success
    assert_output ''
}

@test "corpus: every call heard on channel 70 survives JSON without its symbols" {
    need_corpus
    tail -n +2 "$DSC_CORPUS/recordings/expected.tsv" | cut -f 4 >heard
    assert [ -s heard ]
    dscdec --json heard | jq -c 'del(.symbols)' >described
    dscenc --force -f described | sed -E 's/ band=vhf//; s/\b0([0-9])\b/\1/g' | diff heard -
    jq -c 'select(.status == "ok")' described | dscenc >/dev/null
}
