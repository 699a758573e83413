#!/usr/bin/env bats
# Reading what a radio sends.
# shellcheck disable=SC2016,SC2154

load ../support/common
load ../support/dscdec

# checksummed TEXT: the text, a star and its checksum.
checksummed() {
    local sum=0 code
    for code in $(printf %s "$1" | od -An -v -tu1); do
        sum=$((sum ^ code))
    done
    printf '%s*%02X' "$1" "$sum"
}

sentence() {
    printf '$%s\r\n' "$(checksummed "$1")"
}

DSC='$CDDSC,12,2320123450,12,05,00,1501200130,1405,,,S,E*6B'
DSE='$CDDSE,1,1,A,2320123450,00,30005000*10'
FIX='$GPRMC,140500,A,5012.300,N,00130.500,W,5.0,90.0,020326,,*34'

@test "a radio's log gives its calls, from any talker and among other sentences" {
    printf '%s\r\n' "$FIX" "$DSC" '!AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0*24' "$DSE" \
        '$CVDSC,20,2350999990,00,21,26,1501000125,1410,,,B,*20' \
        '$CDDSC,16,0023299980,12,12,00,1501200130,1405,2320123450,05,S,*2B' >radio.nmea
    run -0 json '[.type, .status, .from, .to, .casualty, .nature, .lat, .utc, .symbols]' radio.nmea
    assert_output '["distress","ok","232012345",null,null,"sinking",50.205,"14:05",null]'\
' ["position-ack","irregular","235099999",null,null,null,50.16667,"14:10",null]'\
' ["distress-relay","ok","002329998",null,"232012345","sinking",50.2,"14:05",null]'
    run -0 dscdec -v --type position-ack radio.nmea
    assert_line '    not in the input: address, error-check character'
}

@test "the habits of real radios are understood" {
    while IFS='|' read -r fields filter expected; do
        assert_equal "$(sentence "$fields" | json "[.status, $filter]")" "$expected"
    done <<'EOF'
CDDSC,12,3381581370,12,06,00,1423108312,0236,3381581370,,S,|.type, .nature|["ok","distress-cancel","adrift"]
CTDSC,12,5031105200,,05,09,9999999999,8888,,,S,|.category, .lat, .comm|["ok","distress",null,"ssb"]
CDDSC,16,0031600010,12,112,00,1423108312,2019,3162009110,05,,|.type, .eos|["ok","distress-relay",null]
CVDSC,20,2320123450,08,18,,,,,,R,|.type, .to, .tc2|["ok","test",null,null]
CVDSC, 20, 232012345, 00, 00, 26, 900072, , , , R,|.from, .channel|["ok","232012345",72]
CTDSC,02,0440030508,08,09,26,021820021820,,,,S,|.from, .area_lat, .tx_khz|["ok",null,44,2182]
CDDSC,23,2320123450,00,01,26,900026,0012345,,,R,|.type, .number|["ok","phone","0012345"]
EOF
    run -0 dscdec <<<"${DSC%6B}6b"$'\n'"${DSC%\*6B}"
    assert_equal "$(grep -c ALERT <<<"$output")" 2
}

@test "a tag block or a logger's stamp gives the time and the source" {
    run -0 json '[.time, .source]' <<EOF
\\$(checksummed s:dsc1,c:1700000000)\\$DSC
\\$(checksummed c:1700000000250)\\$DSC
2026-07-12T16:05:00+02:00 $DSC
1700000000500;N;$DSC
14:05:00 $DSC
EOF
    assert_output '["2023-11-14T22:13:20.000Z","dsc1"] ["2023-11-14T22:13:20.250Z",null]'\
' ["2026-07-12T14:05:00.000Z",null] ["2023-11-14T22:13:20.500Z",null] [null,null]'
}

@test "a bad checksum is reported, and its DSE does not refine an earlier alert" {
    printf '%s\r\n' "$DSC" "${DSC/150120/150220}" "$DSE" "\\c:1700000000*00\\$DSC" "${DSC:0:30}" >radio.nmea
    run --separate-stderr -1 dscdec radio.nmea
    assert_equal "$(grep -c "50°12'N 001°30'W" <<<"$output") of ${#lines[@]}" '2 of 2'
    assert_regex "${stderr_lines[0]}" "^dscdec: radio.nmea:2: bad checksum in 'CDDSC,12.*gives 68"
    assert_regex "${stderr_lines[1]}" ':3: CDDSE follows no DSC sentence'
    assert_regex "${stderr_lines[2]}" ':4: tag block: bad checksum'
    assert_regex "${stderr_lines[3]}" ':5: CDDSC is cut short'
}

@test "each DSE finds its own call, and calls keep their order among other formats" {
    {
        echo "$DSC"
        sentence CTDSC,12,2270067600,12,00,09,0451000130,1405,,,S,E
        echo "$DSE"
        sentence CTDSE,2,1,A,2270067600,02,0125
        sentence CTDSE,2,2,A,2270067600,06,0004
        echo "$DSC$FIX"
        echo "$TEST source=\$CDDSC,"
    } >radio.nmea
    run -0 json '[.lat, .speed_kn, .persons]' radio.nmea
    assert_output '[50.205,null,null] [45.16667,12.5,4] [50.2,null,null] [null,null,null]'
}

@test "an alert is printed though its DSE does not come, and again if it comes late" {
    start_dscdec
    converse "$DSC"
    assert_regex "$REPLY" "^DISTRESS ALERT .*50°12'N"
    converse "$DSE"
    assert_regex "$REPLY" "^DISTRESS ALERT .*50°12.3000'N"
    # Nor does it wait for a pause in the other sentences.
    (echo "$DSC" && exec yes "$FIX") >&4 3>&- &
    local chatter=$!
    read -r -t 20 <&5
    kill "$chatter"
    assert_regex "$REPLY" '^DISTRESS ALERT'
    exec 4>&-
}

@test "nothing is echoed to a radio on a serial port" {
    run -0 timeout 20 python3 -c '
import os, subprocess, sys, termios
radio, port = os.openpty()
with subprocess.Popen(["dscdec", os.ttyname(port)], stdout=subprocess.PIPE, text=True) as reader:
    while termios.tcgetattr(port)[3] & termios.ECHO and reader.poll() is None:
        os.sched_yield()
    os.write(radio, sys.argv[1].encode() + b"\r\n")
    print(reader.stdout.readline())
    reader.terminate()' "$DSC"
    assert_output --partial 'DISTRESS ALERT from 232012345'
}

@test "every kind of call comes back from its sentences" {
    for band in vhf hf; do
        dscenc --random 200 --seed 3 --band $band
    done | dscdec --nmea >first.nmea
    (($(wc -l <first.nmea) > 350))
    dscdec --strict --nmea first.nmea | cmp - first.nmea
    dscdec --json first.nmea | dscdec --strict --nmea | cmp - first.nmea
}
