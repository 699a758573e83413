#!/usr/bin/env bats
# Filters, repeats, names, the own position and the alarm.
# shellcheck disable=SC2154

load ../support/common
load ../support/dscdec
load ../support/gpsd

teardown() {
    stop_gpsd
}

# relay POSITION [FORMAT ADDRESS]: from the coast station, about the French ship.
relay() {
    call "${2:-116}" "${3:+$3 }112 $COAST 112 $FRENCH_SHIP 105 $1 14 05 109 127"
}

alert_at() {
    call 112 "$FRENCH_SHIP" 105 "$1" 14 05 109 127
}

@test "filters choose by type, category, status, station and position, or against them" {
    printf '%s\n' "$TEST n=1" "$ALERT n=2" "$(relay '99 99 99 99 99') n=3" "$DAMAGED n=4" \
        "$IRREGULAR n=5" 'alarm n=6' >calls.sym
    while IFS='|' read -r options expected; do
        read -ra arguments <<<"$options"
        assert_equal "$options: $(json .n "${arguments[@]}" <calls.sym)" "$options: $expected"
    done <<'EOF'
--type distress,Distress_Relay|2 3
--type alarm --type distress|2 6
--not-type test|2 3 6
--category distress|2 3 6
--not-category distress,routine|1 4 5
--status damaged,irregular|4 5
--not-status ok|4 5
--station 227006760|3
--not-station 2320001|2 4 5 6
--from 00*|3
--not-from 232012345|3 6
--to 002320001,232*|1 5
--not-to 002320001 --type test|4 5
--with-position|2
EOF
}

@test "--dedupe prints the first of a run, which lasts while the repeats keep coming" {
    for at in 0 50 100 161; do
        echo "$TEST at=$at"
        echo "$ALERT at=$((at * 2))"
    done >calls.sym
    run json '"\(.type)@\(.at)"' --dedupe 60 <calls.sym
    assert_output 'test@0 distress@0 distress@100 distress@200 test@161 distress@322'
}

@test "--dedupe prints at once, and times untimed lines by the clock" {
    start_dscdec --dedupe 3600
    converse "$TEST"
    converse "$TEST"$'\n'"$ALERT"
    assert_regex "$REPLY" '^DISTRESS ALERT'
    exec 4>&-
    { echo "$TEST" && sleep 1 && echo "$TEST"; } | dscdec --dedupe 0.01 | wc -l | grep -qx 2
}

@test "--dedupe does not lose the exact position of an attempt" {
    printf '%s\n' "$ALERT" "$ALERT" "$ALERT + 100 ? 00 50 00 127 55" "$ALERT + $EXPANSION" \
        "$ALERT" "$ALERT + $EXPANSION" >calls.sym
    run json .lat --dedupe 600 <calls.sym
    assert_output '50.2 50.205'
}

@test "--dedupe joins receivers by UTC in any order, and keeps recordings apart" {
    run json .source --dedupe 10 <<EOF
$TEST time=2026-07-12T14:05:02Z at=900 source=a
$TEST time=2026-07-12T14:05:00Z at=5 source=b
$TEST time=2026-07-11T14:05:00Z source=c
$TEST at=1 source=d.wav
$TEST at=1 source=e.wav
EOF
    assert_output 'a c d.wav e.wav'
}

@test "--dedupe never compares the offsets of different recordings" {
    while IFS='|' read -r expected heard; do
        IFS=, read -ra attributes <<<"$heard"
        printf '%s\n' "${attributes[@]/#/$ALERT band=vhf }" >calls.sym
        assert_equal "$heard: $(json .at --dedupe 10m calls.sym)" "$heard: $expected"
    done <<'EOF'
0.448|at=0.448,at=0.898,at=30
0.448 0.512|at=0.448,at=0.512
30 5|at=30,at=5,at=20
1 30|at=1 source=home recording=a.mp3,at=30 source=home recording=b.mp3
1 2|at=1 source=a,at=2 source=b,at=3 source=a,at=4 source=b
EOF
    printf '%s\n' "$ALERT at=1" "$TEST at=100" "$IRREGULAR at=2" "$ALERT at=50" >joined.sym
    assert_equal "$(json .at --dedupe 600 joined.sym)" '1 100 2 50'
    echo "$ALERT at=1 source=home" >monday.sym
    echo "$ALERT at=9 source=home" >friday.sym
    assert_equal "$(json .at --dedupe 600 monday.sym friday.sym)" '1 9'
}

@test "--dedupe keeps the recordings of one named receiver apart" {
    dscmod --band vhf --rate 8000 -o a.wav <<<"$ALERT at=0.5"
    dscmod --band vhf --rate 8000 -o b.wav <<<"$ALERT at=3"$'\n'"$ALERT at=4"
    dscdemod --source home a.wav b.wav >heard.sym
    assert_equal "$(wc -l <heard.sym): $(json .recording --dedupe 600 heard.sym)" '3: a.wav b.wav'
}

@test "--dedupe keeps relays whose casualties the input does not carry" {
    printf '[N];2187.5;ALL;;DIS;002320001;DISTRESS RELAY;--;--;%s;EOS;OK\n' -- -- \
        '50.12N 001.30W' '50.12N 001.30W' >feed
    assert_equal "$(json .lat --dedupe 600 feed)" 'null null 50.2'
}

@test "--since and --until take times, dates and lengths of time" {
    printf '%s\n' "$TEST n=1 time=2020-07-11T23:59:59Z" "$TEST n=2 time=2020-07-12T00:00Z" \
        "$TEST n=3 time=2020-07-12T14:05Z" "$TEST n=4 time=$(date -u -d '2 hours ago' +%FT%TZ)" >calls.sym
    assert_equal "$(json .n --since 2020-07-12 --until 20200713 calls.sym)" '2 3'
    assert_equal "$(json .n --until 2020-07-12T16:05+02:00 calls.sym)" '1 2'
    assert_equal "$(json .n --since 24h calls.sym)" 4
    assert_equal "$(json .n --until 1h --since 2020-07-12T14:05Z calls.sym)" '3 4'
    run -0 dscdec --since 24h <<<"$TEST"$'\n'"$TEST"
    assert_output --regexp '^dscdec: stdin:1: this call has no time[^'$'\n'']*$'
    run -2 dscdec --since 2020-07-12 --until 2020-07-12 calls.sym
    run -2 dscdec --since yesterday calls.sym
}

@test "--dedupe remembers as many calls as the manual says" {
    awk 'BEGIN { for (i = 0; i < 30000; i++) print 121, 121, 92, 44, i % 100, int(i / 100) % 100, int(i / 10000), 127, 0 }' >calls.sym
    assert_equal "$(dscdec --dedupe 3600 calls.sym calls.sym | wc -l)" 30000
}

@test "a name list is read as spreadsheets save it" {
    while read -r list; do
        printf '%b' "$list" >names.csv
        run -0 dscdec --names names.csv <<<"$TEST"
        assert_output --partial 'from 232012345 Sjø, II (United Kingdom) to 002320001 Shetland (coast'
    done <<'EOF'
232012345,"Sjø, II"\n002320001,Shetland
\xEF\xBB\xBFsep=;\r\nMy boats, 2026\r\n;;\r\nMMSI;Name\r\n232 012 345; Sjø, II \r\n2320001;Shetland\r\n
Name\tFlag\tmmsi\nSj\xF8, II\tUK\t232012345.0\n\nShetland\tUK\t="002320001"\n
IMO,Ship MMSI,Notes,Ship name\n9074729,232012345,"two\nlines","Sjø, II"\n,'002320001,,Shetland\n
# mine\n"Sjø, II",232012345\rOld name,2320001\rShetland,2320001
MMSI,Name,Notes\n232012345,"Sjø, II"\nMMSI,Name\n2320001,Shetland\n
EOF
}

@test "the names are found by the header in any language, and by what the cells hold" {
    while IFS='|' read -r guess list; do
        printf '%b\n' "$list" >names.csv
        run --separate-stderr -0 dscdec --names names.csv <<<"$TEST"
        assert_output --partial 'from 232012345 Sea Breeze (United'
        assert_equal "$list: $(grep -o 'column [0-9]*,\|column [0-9]* ([^)]*)' <<<"$stderr")" "$list: $guess"
    done <<'EOF'
|# Timestamp,Type of mobile,MMSI,Latitude,Callsign,Name,Ship type\n01/01/2024 00:00:00,Class A,232012345,50.1,MABC,Sea Breeze,Cargo
|First name,Last name,Boat name,MMSI\nJohn,Smith,Sea Breeze,232012345
|MMSI,Vessel Type,Vessel\n232012345,Sailing,Sea Breeze
|MMSI;Indicatif;Nom du navire\n232012345;FA1234;Sea Breeze
|Nachname;Heimathafen;Schiffsname;MMSI-Nummer\nMeier;Kiel;Sea Breeze;232012345
|Nombre del armador;MMSI;Puerto;Nombre\nAna;232012345;Vigo;Sea Breeze
|MMSI;Eigenaar;Scheepsnaam\n232012345;Jan;Sea Breeze
|MMSI;ÄGARE;BÅT\n232012345;Åke;Sea Breeze
|MMSI;Порт;Название судна\n232012345;Сочи;Sea Breeze
|mmsi,shipType,shipName\n232012345,Dredger,Sea Breeze
|232012345 Sea Breeze\n002320001 Shetland Coastguard
|Club list 20260101\nSea Breeze   232012345
|232012345: Sea Breeze,
|9074729,232012345,50.1,Sea Breeze
column 2 (Boat)|Name,Boat,MMSI\nJohn Smith,Sea Breeze,232012345
column 3,|Version = V1.0\r\nDate= 20260101\r\n232012345,G,Sea Breeze,60.1,1.1\r\n002199998,DNK,Eastbay,55.7,12.5
column 4,|232012345 60\xB006'N 001\xB006'W Sea Breeze
column 4,|232012345,MABC7,Dredger,Sea Breeze\n235099999,2ABC3,Dredger,Wave
EOF
}

@test "bad rows of a name list are named, and the calls are still decoded" {
    printf '%s\n' MMSI,Name 23201234X,Typo 232012345,Good 2.32E+08,Rounded 227006760, >names.csv
    run --separate-stderr -1 dscdec --json --names names.csv <<<"$TEST"
    assert_output --partial '"from_name":"Good"'
    assert_regex "${stderr_lines[0]}" "^dscdec: names.csv:2: '23201234X"
    assert_regex "${stderr_lines[1]}" '^dscdec: names.csv:4: .*a spreadsheet has rounded it'
    assert_equal "${stderr_lines[2]}" 'dscdec: names.csv:5: no name for 227006760'

    printf '%s\n' '227006760,"Stray' 232012345,Kept '002320001,"Also"' >names.csv
    run --separate-stderr -1 dscdec --json --names names.csv <<<"$TEST"
    assert_output --partial '"from_name":"Kept","to_name":"Also"'
    assert_equal "$stderr" "dscdec: names.csv:2: a quotation mark is never closed in '227006760,\"Stray'"

    echo 'just some prose' >prose.txt
    run -2 dscdec --names prose.txt --names missing.csv <<<"$TEST"
    assert_line --partial 'prose.txt: no line has an MMSI and a name'
    assert_line --partial 'missing.csv: No such file'
    assert_line --partial 'test call'
}

@test "a name in another code page is refused, not garbled" {
    for name in CP1251:Надежда GBK:中远海运; do
        { iconv -f UTF-8 -t "${name%:*}" <<<"232012345,${name#*:}" &&
            iconv -f UTF-8 -t CP1252 <<<'002320001,Þórður'; } >names.csv
        run --separate-stderr -1 dscdec --names names.csv <<<"$TEST"
        assert_output --partial 'from 232012345 (United Kingdom) to 002320001 Þórður'
        assert_regex "$stderr" '^dscdec: names.csv:1: .*code page; save as UTF-8$'
    done
    run -0 dscdec --names <(echo '232012345,Надежда') <<<"$TEST"
    assert_output --partial '232012345 Надежда'
}

@test "--position adds range and bearing, across the date line too" {
    run -0 dscdec --position "49°12'N 1°30'W" <<<"$ALERT"
    assert_output --partial '60.0 NM bearing 000°'
    run json '[.range_nm, .bearing_deg] | map(numbers + 0)' --position 0,179 <<<"$(alert_at '10 00 01 79 00')"$'\n'"$TEST"
    assert_output '[120,90] []'
}

# alarms [OPTION...]: for a ship at 50°N 001°W.
alarms() {
    json .alarm --mmsi 232012345,023201234 --position 50,-1 "$@"
}

@test "on MF/HF distress sounds the alarm within 500 NM, near a pole, or when it is not known where" {
    run alarms --band hf <<EOF
$(alert_at '15 81 90 01 00')
$(alert_at '15 82 10 01 00')
$(alert_at '15 82 10 01 00') band=vhf
$(alert_at '17 00 00 01 00')
$(alert_at '17 00 10 01 00')
$(alert_at '27 00 10 01 00')
$(alert_at '99 99 99 99 99')
112 112 ? 70 06 76 00 105 15 82 10 01 00 14 05 109 127 00
EOF
    assert_output 'true false true false true true true true'
    run json .alarm --mmsi 232012345 <<<"$(alert_at '15 82 10 01 00') band=hf"
    assert_output true
}

@test "only distress and urgency for this ship, its group or its area sound the alarm" {
    local working='109 126 02 18 20 02 18 20'
    run alarms <<EOF
$(call 116 110 "$COAST" "$working" 127)
$(call 116 108 "$COAST" "$working" 127)
$(call 120 "$SHIP" 110 "$COAST" "$working" 117)
$(call 120 "$FRENCH_SHIP" 110 "$COAST" "$working" 117)
$(relay "$OFF_WIGHT" 114 "$GROUP")
$(call 102 15 20 03 05 05 110 "$COAST" "$working" 127)
$(call 102 14 90 03 05 05 110 "$COAST" "$working" 127)
$(call 103 "$SHIP" 110 "$COAST" "$working" 127)
alarm
EOF
    assert_output 'true false true false true true false false true'
}

@test "a duplicate relay is silent for an hour" {
    run alarms <<EOF
$(relay "$OFF_WIGHT" 102 '14 00 03 05 05') at=0
$(relay "$OFF_WIGHT") at=10
$(relay "$OFF_WIGHT" 102 '15 20 03 05 05') at=3000
$(relay '15 01 30 01 30') at=3100
$(relay "$OFF_WIGHT" 114 "$GROUP") at=3200
$(relay "$OFF_WIGHT") at=3700
EOF
    assert_output 'false true false true true true'
}

@test "--alarming prints only what sounds the alarm, and no key is given without --mmsi" {
    run -0 dscdec --mmsi 227006760 --alarming <<<"$TEST"$'\n'"$ALERT"
    assert_output --regexp '^\*ALARM\* DISTRESS ALERT [^'$'\n'']*$'
    run json .alarm <<<"$ALERT"
    assert_output null
}

need_gpsd_support() {
    choose_gpsd_address
    ! dscdec --gpsd="$GPSD" 2>&1 </dev/null | grep -q 'without libgps' || skip "built without libgps"
}

# Asks until the range is this, since gpsd reports in its own time.
await_range() {
    for _ in {1..200}; do
        converse "$ALERT"
        [[ $REPLY != *" $1 NM"* ]] || return 0
        sleep 0.1
    done
    fail "the range never became $1: $REPLY"
}

await_warning() {
    for _ in {1..200}; do
        converse "$ALERT"
        ! grep -q "$1" errors || return 0
        sleep 0.1
    done
    fail "no warning that gpsd $1: $(cat errors)"
}

@test "--gpsd follows the ship, and survives a restart of gpsd" {
    need_gpsd_support
    start_gpsd 4912.0000,N,00130.0000,W
    start_dscdec --gpsd="$GPSD"
    await_range 60.0

    stop_gpsd
    await_warning 'has gone away; using its last fix'
    converse "$ALERT"
    assert_regex "$REPLY" ' 60.0 NM'
    assert_equal "$(grep -c 'has gone away' errors)" 1

    start_gpsd 4942.0000,N,00130.0000,W
    await_range 30.0
    exec 4>&-
    wait "$DSCDEC_PID"
}

@test "with no gpsd the calls are still printed, and the exit status tells" {
    need_gpsd_support
    run --separate-stderr -3 dscdec --gpsd="$GPSD" --position 49.2,-1.5 <<<"$ALERT"
    assert_output --partial '60.0 NM'
    assert_equal "$stderr" "dscdec: gpsd at $GPSD cannot be reached; using --position for now"
    run -2 dscdec --gpsd=127.0.0.1:port </dev/null
    assert_output --partial 'expected HOST or HOST:PORT'
}
