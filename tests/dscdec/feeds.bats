#!/usr/bin/env bats
# --csv, --nmea and --yadd.
# shellcheck disable=SC2016

load ../support/common
load ../support/dscdec

# cells COLUMN...: those cells of each row, as Python's CSV reader sees them.
cells() {
    python3 -c '
import csv, sys
for row in csv.DictReader(sys.stdin, strict=True):
    assert None not in row and None not in row.values()
    print(*(row[name] for name in sys.argv[1:]), sep="|")' "$@"
}

@test "CSV has the same columns for every call" {
    printf '%s\n' "$ALERT + $EXPANSION snr=-7.5" "$DAMAGED a=1 b=\"x y\"" alarm | dscdec --csv >calls.csv
    run -0 cells type status from lon snr attributes problems <calls.csv
    assert_output 'distress|ok|232012345|-1.508333|-7.5||
test|damaged|232012345|||a=1 b="x y"|to: 2 symbols lost
alarm|ok|||||'
}

@test "the CSV header is the manual's, and is not repeated in an appended log" {
    dscdec --csv <<<"$TEST" >>log.csv
    dscdec --csv <<<"$TEST" >>log.csv
    assert_equal "$(grep -c . log.csv)" 3
    assert_equal "$(head -1 log.csv)" "$(sed -n '/^time,at,/,/symbols$/p' "$DSC_ROOT/man/dscdec.1" | tr -d '\n')"
}

@test "a user's text cannot become a formula" {
    echo '232012345,"=HYPERLINK(""x"",1)"' >names.csv
    for source in '+1' '-1' '@A1' '" =1"' 'a;=1' '"\t=1"'; do
        echo "$TEST source=$source"
    done | dscdec --csv --names names.csv >calls.csv
    run -0 cells source <calls.csv
    assert_output "$(printf '%s\n' "'+1" "'-1" "'@A1" "' =1" "a;'=1" "'?=1")"
    run -0 cells from_name <calls.csv
    assert_line "'=HYPERLINK(\"x\",1)"
}

radio_alert() {
    echo "$(call 112 33 80 40 07 90 106 14 23 10 83 12 20 19 100 127) + $(with_ecc '100 45 89 44 94 127')"
}

@test "NMEA is byte for byte what a radio sends for an alert" {
    radio_alert | dscdec --nmea | cmp - <(printf '%s\r\n' \
        '$CDDSC,12,3380400790,12,06,00,1423108312,2019,,,S,E*6A' \
        '$CDDSE,1,1,A,3380400790,00,45894494*1B')
}

@test "NMEA for a relay and a position reply is as published" {
    local vessel='50 31 10 52 00' position='23 80 81 44 28'
    run -0 dscdec --nmea <<EOF
$(call 116 112 23 50 76 39 30 112 "$vessel" 105 "$position" 18 00 100 127) + $EXPANSION
$(call 120 "$COAST" 108 "$vessel" 121 126 "$position" 126 18 00 122) + $(with_ecc '100 30 00 50 00 122')
EOF
    assert_line -n 0 $'$CDDSC,16,2350763930,12,12,00,2380814428,1800,5031105200,05,S,E*65\r'
    assert_line -n 2 $'$CDDSC,20,5031105200,08,21,26,2380814428,1800,,,B,E*77\r'
}

@test "NMEA carries areas, frequencies, channels and numbers" {
    run -0 dscdec --nmea <<EOF
$(call 102 04 40 03 05 08 108 "$COAST" 109 126 02 18 20 02 18 20 127)
$(call 123 "$COAST" 100 "$SHIP" 101 126 90 00 26 105 00 01 23 45 117)
$(call 112 "$SHIP" 107 09 99 99 99 99 88 88 100 127)
EOF
    assert_line -n 0 --partial '$CDDSC,02,0440030508,08,09,26,021820021820,,,,S,*'
    assert_line -n 1 --partial '$CDDSC,23,2320123450,00,01,26,900026,0012345,,,R,*'
    assert_line -n 2 --partial '$CDDSC,12,2320123450,12,07,00,9999999999,8888,,,S,*'
}

@test "a long expansion is shared out among sentences of at most 82 characters" {
    local items='100 30 00 50 00 101 02 12 00 102 01 25 103 27 00 104 11 12 13 14 15 16 17 18 19 20 106 00 04'
    run -0 dscdec --nmea <<<"$ALERT + $(with_ecc "$items 127")"
    assert_line -n 1 --partial '$CDDSE,2,1,A,2320123450,00,30005000,01,021200,02,0125,03,2700*'
    assert_line -n 2 --partial '$CDDSE,2,2,A,2320123450,04,11121314151617181920,06,0004*'
}

@test "nothing damaged reaches a plotter" {
    run -0 dscdec --nmea <<EOF
$DAMAGED
${ALERT% *} 18
alarm
$ALERT + 100 30 00 50 00 127 54
EOF
    assert_output $'$CDDSC,12,2320123450,12,05,00,1501200130,1405,,,S,*2E\r'
}

@test "Signal K's parser finds the ship in distress" {
    node -e 'require("@signalk/nmea0183-signalk")' 2>/dev/null ||
        skip "@signalk/nmea0183-signalk is not on NODE_PATH"
    radio_alert | dscdec --nmea >sentences
    run -0 node -e '
        const parser = new (require("@signalk/nmea0183-signalk"))({ validateChecksum: true })
        const delta = parser.parse(require("fs").readFileSync("sentences", "ascii").split("\r\n")[0])
        const [{ value: position }, notification] = delta.updates[0].values
        console.log(delta.context, position.latitude.toFixed(3), position.longitude.toFixed(3), notification.path)'
    assert_output 'vessels.urn:mrn:imo:mmsi:338040079 42.517 -83.200 notifications.adrift'
}

@test "YaDD's line has its twelve fields, in Windows-1252" {
    dscdec --yadd >feed <<EOF
$TEST source=name freq_khz=8414.5
$ALERT band=vhf source="Åland; a name that goes on"
$(call 102 04 40 03 05 08 110 "$COAST" 109 111 04 10 10 04 39 30 127)
$(call 120 "$SHIP" 100 "$COAST" 104 102 08 41 45 126 126 126 122)
120 120 00 23 ? ? 10 108 $SHIP ? 126 $NOTHING 117 ?
112 112 $SHIP 107 ? ? 99 99 99 88 88 100 127 ? source=/tapes/a.wav
alarm
EOF
    run -0 iconv -f WINDOWS-1252 -t UTF-8 feed
    assert_output "[name];8414.5;SEL;002320001;SAF;232012345;TEST;NOINF;--;--;REQ;ECC 127 OK
[Åland_ a name that goes on];156525.0;DIS;;DIS;232012345;--;--;--;50.12°N 001.30°W;EOS;ECC 19 OK
[dscdec];0.0;AREA;AREA 44°N=>05° 003°E=>08°;URG;002320001;J3E TP;MEDICAL TRANSPORTS;04101.0/04393.0KHz;--;EOS;ECC 103 OK
[dscdec];0.0;SEL;232012345;RTN;002320001;UNABLE TO COMPLY;BUSY;08414.5KHz;--;ACK;ECC 12 OK
[dscdec];0.0;SEL;0023~~~~1;SAF;232012345;UNK/ERR;NOINF;--;--;REQ;ECC ~~~ ERR
[a.wav];0.0;DIS;;DIS;232012345;--;--;--;--;EOS;ECC ~~~ ERR"
}
