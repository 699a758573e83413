#!/usr/bin/env bats
# Reading YaDD, stored JSON and CSV, bits and on-air order.
# shellcheck disable=SC2016,SC2154

load ../support/common
load ../support/dscdec

@test "YaDD's feed and log lines are read" {
    cat >yadd.log <<'EOF'
[NORTHPOINT];2187.5;SEL;002329998;SAF;232012345;TEST;NOINF;--;--;REQ;OK
2026-03-02 07:00:32;[NORTHPOINT];2187.5;SEL;SHIP,232012345;RTN;COAST,002329998,G,Northpoint Coastguard;J3E TP;NOINF;01743.0/01743.0KHz;--;ACK;ECC 68 OK
[N];8414.5;AREA;AREA 20°S =>06° 147°E=>07°;SAF;005030001;J3E TP;NOINF;08291.0/08291.0KHz; -- ;EOS;ECC 122 OK
[N];156525.0;SEL;232012345;RTN;002329998;UNABLE TO COMPLY;CONGESTION AT MARITIME CENTRE;CH06;--;ACK;OK
EOF
    run -0 json '[.type, .status, .from, .to, .rx_khz // .channel, .band, .symbols]' --strict yadd.log
    assert_output '["test","ok","232012345","002329998",null,"hf",null]'\
' ["individual-ack","ok","002329998","232012345",1743,"hf",null]'\
' ["area","ok","005030001",null,8291,"hf",null] ["individual-ack","ok","002329998","232012345",6,"vhf",null]'
    run -0 dscdec yadd.log
    assert_line -n 1 --regexp '^2026-03-02T07:00:32Z .* 002329998 Northpoint Coastguard .*\[2187.5 kHz, NORTHPOINT]$'
    assert_line -n 2 --partial 'to ships in 20°S 147°E to 26°S 154°E'
    assert_line -n 3 --partial congestion
}

@test "what YaDD's line leaves out of a distress call is neither invented nor damage" {
    printf '%s\n' "$ALERT" "$(call 116 112 "$COAST" 112 "$SHIP" 105 "$OFF_WIGHT" 14 05 100 127)" |
        dscdec --yadd >feed
    run -0 dscdec --strict feed
    assert_output "DISTRESS ALERT from 232012345 (United Kingdom): 50°12'N 001°30'W  [dscdec]
DISTRESS RELAY from 002320001 (coast station, United Kingdom) to all ships: 50°12'N 001°30'W  [dscdec]"
    dscdec --yadd feed | cmp - feed
    dscdec --csv feed | dscdec | cmp - <(dscdec feed)
}

@test "YaDD's damage stays damage, and a field that cannot be read costs only itself" {
    cat >yadd.log <<'EOF'
[N];2187.5;SEL;0023~~~~1;SAF;232012345;TEST;NOINF;--;--;REQ;ECC ~~~ ERR
[N];2187.5;DIS;;DIS;232012345;--;--;--;50.12°N 001.30°W;EOS;ECC 18 ERR
[N];2187.5;DIS;;DIS;232012345;--;--;--;off Wight;EOS;OK
[N];2187.5;DIS;;DIS;2320
EOF
    run --separate-stderr -1 dscdec --json yadd.log
    assert_equal "$(json '[.status, .to_digits, .lat]' <<<"$output")" \
        '["damaged","0023????1",null] ["damaged",null,50.2] ["ok",null,null]'
    assert_equal "$stderr" "dscdec: yadd.log:3: YaDD field 10: 'off Wight' is not a position, and is left out
dscdec: yadd.log:4: YaDD's line is cut short: it has 6 of its 12 fields"
}

@test "YaDD's fields are read whole, or not at all" {
    while IFS='|' read -r from khz check expected complaint; do
        run --separate-stderr dscdec --json <<<"[N];8414.5;SEL;232012345;RTN;$from;J3E TP;NOINF;$khz;--;REQ;$check"
        assert_equal "$(jq -c '[.status, .from, .rx_khz // .hf_channel]' <<<"$output")" "$expected"
        assert_regex "$status $stderr" "^$complaint"
    done <<'EOF'
2320123|8414.50 kHz|ok|["ok","002320123",8414.5]|0 $
SHIP,2320123|8414.5|OK|["ok",null,8414.5]|1 .*field 6
002320123|8414.5|NOT OK|["damaged","002320123",8414.5]|1 .*field 12
002320123|8414.5|ECC 12 BROKEN|["damaged","002320123",8414.5]|1 .*field 12
002320123|8414.55/8414.55KHz|OK|["ok","002320123",null]|1 .*field 9
002320123|8.4MHz|OK|["ok","002320123",null]|1 .*field 9
002320123|2182|OK|["ok","002320123",null]|1 .*field 9
EOF
}

@test "two receivers keep their whole names in YaDD's line" {
    printf '%s\n' "$TEST source=NORTHPOINT-HARBOUR-RX"{1,2} | dscdec --yadd >feed
    run -0 json .source feed
    assert_output 'NORTHPOINT-HARBOUR-RX1 NORTHPOINT-HARBOUR-RX2'
}

make_log() {
    {
        dscenc --random 150 --seed 5 --band vhf
        dscenc --random 150 --seed 6 --band hf
        printf '%s\n' "$DAMAGED" "$IRREGULAR" 'alarm at=75.5' \
            "$TEST time=2026-07-12T14:05:00.250Z snr=-7.5 source=\"=a;+b, \\\"c\\\"\" from=me n=\"x y\""
    } >calls.sym
    echo '232012345,-Sea Breeze' >names.csv
    dscdec --json --names names.csv calls.sym >calls.jsonl
    assert_equal "$(wc -l <calls.jsonl)" 304
}

@test "stored JSON gives the same JSON, however it is laid out" {
    make_log
    dscdec --json calls.jsonl | cmp - calls.jsonl
    jq -s . calls.jsonl | dscdec --json | cmp - calls.jsonl
    run --separate-stderr -1 dscdec <<<'{"type":"test","sta'$'\n'"$ALERT"$'\n{"ship":1}'
    assert_output --partial 'DISTRESS ALERT'
    assert_regex "$stderr" 'stdin:1: bad JSON.*stdin:3: it has neither symbols nor a type'
}

@test "stored CSV gives the same calls, with its header or without" {
    make_log
    dscdec --csv --names names.csv calls.sym >calls.csv
    dscdec --json calls.csv | cmp - calls.jsonl
    tail -n +2 calls.csv | dscdec --json | cmp - calls.jsonl
    cat calls.csv calls.jsonl calls.csv | dscdec --json | cmp - <(cat calls.jsonl{,,})
    head -301 calls.csv | dscenc | cmp - <(head -300 calls.sym)
}

# As a spreadsheet in Germany saves it, with a column of notes and some columns removed.
write_saved_sheet() {
    sed 's/$/\r/' <<EOF | iconv -f UTF-8 -t WINDOWS-1252 >saved.csv
Funkwache;;;;;;;;;;;;;
;;;;;;;;;;;;;
Notiz;Time;Type;Status;From;To;Lat;Lon;UTC;Number;Band;Freq_kHz;Source;Symbols
"zwei
Zeilen";12.07.2026 14:05:07;distress;ok;232012345;;50,205;-1,508333;2:05:00 PM;;vhf;156.525;Föhr;$ALERT + $EXPANSION
;2026-07-12 14:06;phone;ok;232012345;2320001;;;;12345;vhf;;;$PHONE
EOF
}

PHONE=$(call 123 "$COAST" 100 "$SHIP" 101 126 90 00 26 105 00 01 23 45 117)

@test "CSV is read after a spreadsheet has saved it" {
    write_saved_sheet
    run -0 json '[.time, .lat, .to, .number, .freq_khz, .source]' saved.csv
    assert_output '["2026-07-12T14:05:07.000Z",50.205,null,null,156525,"Föhr"]'\
' ["2026-07-12T14:06:00.000Z",null,"002320001","0012345",null,null]'
}

@test "dscenc reads that CSV too, and an edited cell takes effect" {
    write_saved_sheet
    run -0 dscenc --file saved.csv
    assert_line -n 0 "$ALERT + $EXPANSION band=vhf time=2026-07-12T14:05:07.000Z freq_khz=156525 source=Föhr"
    assert_line -n 1 --partial "$PHONE"
    LC_ALL=C sed 's/;50,205;/;49,5;/; s/;12345;/;999;/' saved.csv | dscenc >edited.sym
    run -0 json '.lat // .number' edited.sym
    assert_output '49.5 999'
    run -1 dscenc < <(LC_ALL=C sed 's/-1,508333/1,508333-/' saved.csv)
    assert_output --partial 'expected a longitude'
}

@test "a row that is in doubt is named, and the others are read" {
    printf '%s\n' 'My log' time,type,symbols "01/02/2026 14:05,test,$TEST" ',test,"stray' \
        "7/13/2026 2:05 PM,distress,$ALERT" >calls.csv
    run --separate-stderr -1 dscdec --json calls.csv
    assert_equal "$(json .time <<<"$output")" 'null 2026-07-13T14:05:00.000Z'
    assert_regex "${stderr_lines[0]}" '^dscdec: calls.csv:3: time=01/02/2026 14:05: .*left out$'
    assert_regex "${stderr_lines[1]}" 'calls.csv:5: a quotation mark is never closed'
    run -1 dscdec < <(dscdec --csv <<<"$ALERT" | cut -d , -f 1-17 | sed '1s/$/,eos/')
    assert_output --partial 'stdin:2: the row is cut short'
}

@test "dscenc sends a log only to a program that reads it" {
    echo "$TEST" >calls.sym
    for form in 'dscdec --nmea' 'dscdec --yadd' 'dscmod --bits' cat; do
        $form calls.sym >log
        run -1 dscenc --file log
        assert_output --regexp "; 'dscdec --json' describes [a-z ]*\$"
        assert_equal "$(json .type log)" test
    done
}

@test "a row with an inferred ECC is not acknowledged" {
    echo "$TEST band=vhf" | dscdec --csv | dscenc --reply | dscdec | grep -q 'test acknowledgement'
    run -1 dscenc --reply < <(echo "$TEST band=vhf inferred=23" | dscdec --csv)
    assert_output --partial 10.3
}

@test "bits give back every call, at any offset, run together, and with the tones swapped" {
    make_log
    head -302 calls.sym | dscmod --bits >calls.bits
    head -302 calls.jsonl | jq -r .symbols >expected
    dscdec --json calls.bits | jq -r .symbols | cmp - expected
    { printf 110 && tr -d '\n' <calls.bits; } | tr 01 10 | dscdec --json >joined.jsonl
    jq -r 'select(.inverted == 1) | .symbols' joined.jsonl | cmp - expected
    run -1 dscdec <<<01010101010101010101010101010101
    assert_output --partial 'these bits hold no call'
}

@test "a symbol is taken from either copy, and is lost with both" {
    for corrupt in dx:1-23 rx:1-23 22 5; do
        dscmod --bits --corrupt $corrupt <<<"$TEST"
    done >calls.bits
    run -0 json '[.status, .to, .repaired]' calls.bits
    assert_output '["ok","002320001",23] ["ok","002320001",23] ["ok","002320001",1] ["damaged",null,1]'
}

PHASING='125 111 125 110 125 109 125 108 125 107 125 106'
ON_AIR='000 120 023 120 029 000 099 023 080 029 108 099 023 080 020 108 012 023 034 020 050 012 118 034'
ON_AIR+=' 126 050 126 118 126 126 126 126 126 126 126 126 126 126 117 126 079 126 117 117 117 079'

@test "symbols in on-air order are read with the phasing, part of it, or none" {
    for opening in "$PHASING 120 105 120 104" "? ? ${PHASING:24} 120 105 120 104" '120 105 120 104' \
        '120 ? 120 ?' '120 120'; do
        run -0 json '[.status, .symbols, .source]' <<<"$opening $ON_AIR source=a"
        assert_output "[\"ok\",\"120 120 00 23 29 99 80 108 $SHIP 118 126 $NOTHING 117 79\",\"a\"]"
    done
}

@test "the ECC chooses between two copies that differ, but only for one symbol" {
    local once=${ON_AIR/029 000/028 000}
    run -0 json '[.status, .to_digits // .to]' <<EOF
$PHASING 120 105 120 104 $once
$PHASING 120 105 120 104 ${once/080 029/081 029}
EOF
    assert_output '["ok","002329998"] ["damaged","0023??99?"]'
}

@test "a lost tail is the EOS and the ECC, not extra symbols" {
    run -0 json '.problems[]' <<<'120 120 023 020 012 034 050 108 000 023 029 099 080 118 126 ~~~ 126 ~~~ 126 126 126 ~~~ ~~~ 040 ~~~'
    assert_output 'frequency: 2 symbols lost eos: 1 symbol lost ecc: 1 symbol lost'
}
