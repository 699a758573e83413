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

@test "a DSE goes to the call that announced it, and invents no sender" {
    area=CDDSC,02,1501001010,08,09,26,021820,,,,S,
    ack=CDDSC,16,0023299980,12,10,00,1501200130,1405,2320123450,05,S,
    run -0 json '[.from, .lat]' <<<"$(echo "$DSC" && sentence $area && sentence $ack && echo "$DSE")"
    assert_output '["232012345",50.205] [null,null] ["002329998",50.2]'
    run -0 json '[.from, .lat]' <<<"$(sentence ${ack}E && echo "$DSE")"
    assert_output '["002329998",50.205]'
    run --separate-stderr -0 json '[.type, .from]' <<<"$(sentence $area && echo "$DSE")"
    assert_output '["area",null]'
    assert_regex "$stderr" 'follows no DSC'
}

@test "the times of the sentences tell a DSE that is too late" {
    for case in 1700000010:50.205 1700000011:50.2 1699990000:50.2; do
        run --separate-stderr -0 json .lat <<<"1700000000 $DSC"$'\n'"\\c:${case%:*}\\$DSE"
        assert_output "${case#*:}"
    done
}

@test "padding is no casualty and no nature" {
    for case in 0000000000:distress 9999999999:distress 9999999990:distress 0:distress \
        2320123450:distress-cancel 2350999990:distress-relay; do
        run -0 json '[.type, .nature]' <<<"$(sentence "CDDSC,12,2320123450,12,05,00,1501200130,1405,${case%:*},00,S,")"
        assert_output "[\"${case#*:}\",\"sinking\"]"
    done
}

@test "a bare number is a channel only if VHF has it" {
    run -0 json .channel <<<"$(sentence CDDSC,20,2320123450,00,00,26,72,,,,R,)"
    assert_output 72
    for fields in 09,26,2182 09,26,12 00,26,45; do
        run --separate-stderr -1 dscdec --json <<<"$(sentence "CDDSC,20,2320123450,00,$fields,,,,R,")"
        assert_equal "$(jq -c '[.status, .channel]' <<<"$output")" '["ok",null]'
        assert_regex "$stderr" "field 6: '${fields##*,}' is not a VHF channel"
    done
}

@test "a garbled alert is reported, wherever it was hit" {
    moved=${DSC/0130/0139}
    for line in "${DSC/DSC/DRC}" "${DSC/DSC/DC}" "${DSC/DSC,/DSCl}" "${DSC/DSC/D?C}" \
        "${moved/\*/+}" "${moved/\*/,}" "${FIX:0:22}${DSC:1}" "$FIX${DSC:1}" "${DSC:1}$FIX"; do
        run --separate-stderr -1 dscdec <<<"$DSC"$'\n'"$line"$'\n'"$DSE"
        assert_output --regexp "^DISTRESS ALERT[^"$'\n'"]*50°12'N 001°30'W[^"$'\n'"]*$"
        assert_regex "${stderr_lines[0]}" '^dscdec: stdin:2: '
    done
    run -1 dscdec <<<"$DSC"$'\n'"${DSE/\*/,}"
    assert_line --partial "CDDSE field 7: '10'"
    run -0 dscdec <<<"${FIX/5012/5013}"$'\n'"$DSC"
    assert_equal "${#lines[@]}" 1
}

@test "noise costs no sentence whose checksum is good" {
    printf '\0%s\r\n%s\r\n\0\201%s\0\r\n' '0.5,W*34' "$DSC" "$DSC" >radio.nmea
    run --separate-stderr -0 dscdec radio.nmea
    assert_equal "$(grep -c '^DISTRESS ALERT' <<<"$output")" 2
    assert_equal "$(cut -d : -f 3 <<<"$stderr" | uniq)" 1
}

@test "a serial port echoes nothing, and no noise on it ends the watch" {
    run -0 timeout 60 python3 -c '
import os, subprocess, sys, termios, time
for noise in b"\0" b"5,W*34", b"\xff\xfe", b"\xff\xfb", b"\4\4\3\x13", b"\0\n" * 20:
    for redirect in "", "<":
        radio, port = os.openpty()
        command = f"exec dscdec {redirect}{os.ttyname(port)}"
        with subprocess.Popen(["sh", "-c", command], stdout=subprocess.PIPE, text=True) as reader:
            while termios.tcgetattr(port)[3] & termios.ECHO and reader.poll() is None:
                time.sleep(0.005)
            os.write(radio, noise + b"\r\n" + sys.argv[1].encode() + b"\r\n")
            print(reader.stdout.readline())
            os.close(radio)' "${DSC%E\*6B}"
    assert_equal "$(grep -c 'DISTRESS ALERT from 232012345' <<<"$output")" 10
    assert_equal "$(grep -cE 'has hung up|Input/output error' <<<"$output")" 10
}

@test "the programs that take symbols say who reads a log" {
    printf '%s\n' "$DSC" "\\c:1700000000\\$DSC" "2026-07-12T14:05:00Z $FIX" \
        {,'2026-03-02 07:00:32;'}'[N];2187.5;SEL;002329998;SAF;232012345;TEST;NOINF;--;--;REQ;OK' >log
    for command in dscsim:--check dscmod:--bits; do
        run -1 "${command%:*}" "${command#*:}" <log
        assert_equal "$(grep -c 'not symbols; dscdec reads such logs$' <<<"$output")" 5
    done
    run -0 dscdec log
    assert_equal "${#lines[@]}" 4
}

@test "every kind of call comes back from its sentences" {
    for band in vhf hf; do
        dscenc --random 200 --seed 3 --band $band
    done | dscdec --nmea >first.nmea
    (($(wc -l <first.nmea) > 350))
    dscdec --strict --nmea first.nmea | cmp - first.nmea
    dscdec --json first.nmea | dscdec --strict --nmea | cmp - first.nmea
}
