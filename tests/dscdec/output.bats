#!/usr/bin/env bats
# The readable line, -v, --json, --strict and --class.
# shellcheck disable=SC2154

load ../support/common
load ../support/dscdec

@test "a distress alert reads as a sailor would say it" {
    run --separate-stderr -0 dscdec <<<"$ALERT + $EXPANSION band=vhf time=2026-07-12T16:05:07.9+02:00 snr=11.6"
    assert_output "2026-07-12T14:05:07Z  DISTRESS ALERT from 232012345 (United Kingdom): sinking,\
 50°12.3000'N 001°30.5000'W at 14:05 UTC, follow-up by FM telephony  [VHF, 12 dB]"
    assert_equal "$stderr" ''
}

@test "a recording has offsets, and unknown attributes pass through" {
    run -0 dscdec <<<"$TEST at=3723.46 freq_khz=8414.5 source=/tapes/a.wav mast=north"
    assert_output "+01:02:03.5  test call from 232012345 (United Kingdom) to 002320001\
 (coast station, United Kingdom)  [8414.5 kHz, a.wav, mast=north]"
}

@test "a relay keeps its sender and its casualty apart" {
    run -0 dscdec <<<"$(call 116 112 "$COAST" 112 "$FRENCH_SHIP" 110 99 99 99 99 99 88 88 100 127)"
    assert_output "DISTRESS RELAY from 002320001 (coast station, United Kingdom) to all ships: casualty\
 227006760 (France), man overboard, position unknown, follow-up by FM telephony"
    run -0 dscdec <<<"$(call 116 112 "$COAST" 112 126 126 126 126 126 110 "$OFF_WIGHT" 88 88 100 127)"
    assert_output --partial "casualty unknown, man overboard, 50°12'N 001°30'W, follow-up"
}

@test "each kind of detail is put into words" {
    while IFS='|' read -r symbols words; do
        run -0 dscdec <<<"$(call "${symbols%% *}" "${symbols#* }")"
        assert_output --partial "$words"
    done <<EOF
102 04 40 03 05 08 110 $COAST 109 126 02 18 20 02 18 20 127|to ships in 44°N 003°E to 39°N 011°E: SSB telephony, 2182 kHz
120 $SHIP 100 $COAST 109 126 04 10 10 04 39 30 122|receive 4101 kHz, transmit 4393 kHz
120 $SHIP 100 $COAST 104 102 90 00 06 126 126 126 122|unable to comply, busy, channel 06
120 $COAST 100 $SHIP 109 126 55 $OFF_WIGHT 117|SSB telephony, 50°12'N 001°30'W
120 $COAST 108 $SHIP 121 126 $NOTHING 88 88 122|position withheld
123 $SHIP 100 $COAST 105 126 01 02 03 105 00 01 23 45 122|number 0012345, chargeable time 1:02:03
121 92 44 03 80 75 127|9244038075 (Netherlands, perhaps PC8075)
EOF
}

@test "every item of an expansion is put into words" {
    run -0 dscdec <<<"$ALERT + $(with_ecc '101 02 12 00 102 01 25 103 27 00 104 11 12 41 07 106 110 127')"
    assert_output --partial 'fix: GPS, HDOP 1.2, WGS-84, speed 12.5 kn, course 270°, name AB 7, persons aboard requested'
}

@test "whatever is left of a damaged alert is shown" {
    local line='112 112 23 20 ? 34 50 105 15 01 20 ? 30 14 05 100 127 19'
    run -0 dscdec <<<"$line"
    assert_output --partial "DISTRESS ALERT (damaged) from 2320??345: sinking, 50°12'N 0??°30'W at 14:05 UTC"
    assert_output --partial '! symbols lost in: self-identification, position'
    run json '[.status, .from, .from_digits, .lat, .position_digits, .nature]' <<<"$line"
    assert_output '["damaged",null,"2320??345",null,"150120??30","sinking"]'
}

@test "distress is known by its shape when the symbols that name it are lost" {
    run -0 dscdec <<EOF
? ? $SHIP ? $OFF_WIGHT 14 05 100 127 ?
116 116 ? $COAST ? $SHIP 105 $OFF_WIGHT 14 05 ? 127 ?
120 120 $SHIP ? $COAST ? $FRENCH_SHIP ? $OFF_WIGHT 14 05 100 117 ?
116 116 ? $COAST ? 126 90 00 16 126 126 126 127 ? ? ? ? ? ? ? ?
112 112 $SHIP 105 15 01 20
EOF
    assert_line -n 0 --partial "DISTRESS ALERT (damaged) from 232012345 (United Kingdom): 50°12'N 001°30'W"
    assert_line -n 1 --regexp "^DISTRESS RELAY .*casualty 232012345 .*sinking, 50°12'N"
    assert_line -n 2 --regexp "^DISTRESS RELAY .*casualty 227006760 .*50°12'N"
    assert_line -n 3 --regexp '^all ships call .*channel 16'
    assert_line -n 4 --partial "sinking, 50°12'N 0??°??'W"
}

@test "a closed standard stream is an error, not a wait or a silent success" {
    run -2 timeout 10 sh -c 'exec dscdec <&-'
    assert_output 'dscdec: stdin: Bad file descriptor'
    echo "$TEST" >calls.sym
    run -3 timeout 10 sh -c 'exec dscdec calls.sym <&- >&-'
}

@test "an MP3 with no tag is known for audio" {
    run -2 dscdec < <(printf '\xff\xe3\x18\xc4\n\0\n')
    assert_output 'dscdec: stdin: audio, not text; dscdemod reads audio'
}

@test "a broken expansion is reported and does not spoil its call" {
    run json '[.status, .problems, .lat, .expansion_status]' <<<"$ALERT + 100 30 ? 50 00 127 55"
    assert_output '["ok",[],50.2,"damaged"]'
}

@test "an expansion is not at fault when its call has no position, or has lost it" {
    run json .expansion_status <<EOF
${ALERT/ 15 / ? } + $EXPANSION
$(call 112 "$SHIP" 107 99 99 99 99 99 88 88 100 127) + $(with_ecc '100 00 00 00 00 127')
EOF
    assert_output 'null null'
}

@test "a category is named only where the type leaves a choice" {
    run -0 dscdec <<EOF
$(call 120 "$SHIP" 100 "$COAST" 103 126 "$NOTHING" 117)
$(call 120 "$SHIP" 108 "$COAST" 103 126 "$NOTHING" 117)
$(call 120 "$SHIP" 100 "$COAST" 100 126 "$NOTHING" 117)
EOF
    assert_line -n 0 --regexp '^polling call from'
    assert_line -n 1 --regexp '^safety polling call \(irregular\)'
    assert_line -n 2 --regexp '^routine individual call from'
}

@test "the radiotelephone alarm has a line of its own" {
    run -0 dscdec <<<'alarm at=75.5 snr=-3'
    assert_output '+00:01:15.5  RADIOTELEPHONE ALARM SIGNAL  [-3 dB]'
    run -0 dscdec --json <<<'alarm at=75.5'
    assert_output '{"type":"alarm","status":"ok","problems":[],"at":75.5}'
}

@test "-v accounts for every symbol, in order" {
    for line in "$ALERT + $EXPANSION" "$DAMAGED" '99 98 97'; do
        run -0 dscdec -v <<<"$line"
        assert_equal "$(tail -n +2 <<<"$output" | cut -c1-30 | xargs)" "$line"
    done
    run -0 dscdec -v <<<"${ALERT% *} 18 centre=1700"
    assert_line --regexp '^    105 +nature of distress +sinking$'
    assert_line --regexp '^    18 +error-check character +does not match: the symbols give 19$'
    assert_line '    centre=1700'
}

@test "JSON has the call, its attributes with their types, and its symbols" {
    run json '[.type, .status, .from, .nature, .lat, .lon, .utc, .problems, .symbols]' <<<"$ALERT + $EXPANSION"
    assert_output "[\"distress\",\"ok\",\"232012345\",\"sinking\",50.205,-1.508333,\"14:05\",[],\"$ALERT + $EXPANSION\"]"
    run json '[.band, .at, .time, .snr, .centre, .inverted, .repaired, .freq_khz, .source, .mine]' \
        <<<"$TEST band=hf at=1.5 time=2026-07-12T14:05Z snr=-7.5 centre=1700 inverted=1 repaired=0 freq_khz=6312 source=\"a b\" mine=7"
    assert_output '["hf",1.5,"2026-07-12T14:05:00.000Z",-7.5,1700,1,0,6312,"a b","7"]'
}

@test "an attribute cannot pass for a fact about the call" {
    run json '[.status, .from, .lat, .attribute_status, .attribute_from, .attribute_LAT]' \
        <<<"$DAMAGED status=ok from=111 LAT=5"
    assert_output '["damaged","232012345",null,"ok","111","5"]'
}

@test "dscenc gives back the symbols from the JSON, whatever else the line held" {
    local line="$ALERT + $EXPANSION band=vhf at=5"
    dscdec --json --mmsi 227006760 --position 50,0 <<<"$line mine=1 area_range_nm=9 lat=0 position=x" >call.json
    run -0 dscenc <call.json
    assert_output "$line"
}

@test "control characters in an attribute or a name never come out" {
    printf '232012345,"A\033[2J\302\233B"\n' >names.csv
    for format in --band=hf -v --json --csv --yadd; do
        dscdec --names names.csv "$format" >out <<<"$TEST"' source="x\u001b[2J\u009b\r" k="\u0007\u007f"'
        assert [ -s out ]
        run -1 env LC_ALL=C grep -P '[\x00-\x1f\x7f\x9b]' out
    done
    run -1 dscdec <<<$'120 \033[2J'
    assert_output --partial "'?[2J' is not a symbol"
}

@test "colour is for a terminal, and gives way to NO_COLOR" {
    echo "$ALERT" >calls.sym
    run -0 env -u NO_COLOR TERM=xterm script -qec 'dscdec calls.sym' /dev/null
    assert_output --partial $'\033[1;31mDISTRESS ALERT\033[0m from'
    run -0 env NO_COLOR=1 TERM=xterm script -qec 'dscdec calls.sym' /dev/null
    assert_output --partial 'DISTRESS ALERT from'
}

@test "faulty calls are printed and are no failure, unless --strict" {
    printf '%s\n' "$TEST" "$IRREGULAR" "$DAMAGED" >calls.sym
    run --separate-stderr -0 dscdec calls.sym
    assert_line -n 1 --partial 'test call (irregular) from 232012345 (United Kingdom) to itself: channel 16  ! frequency: '
    assert_equal "$stderr" ''
    run --separate-stderr -1 dscdec --strict calls.sym
    assert_equal "${#lines[@]}" 3
    assert_regex "${stderr_lines[0]}" '^dscdec: calls.sym:2: frequency: '
    assert_equal "${stderr_lines[1]}" 'dscdec: calls.sym:3: to: 2 symbols lost'
    run -0 dscdec --strict <<<"$TEST"
}

@test "--class makes irregular what that equipment may not send" {
    local relay
    relay="$(call 116 112 "$SHIP" 112 "$FRENCH_SHIP" 105 "$OFF_WIGHT" 14 05 100 127) band=vhf"
    run -0 dscdec --strict --class a <<<"$relay"
    run json '.status, .problems[]' --class D <<<"$relay"
    assert_output --regexp '^irregular .*class D'
}

@test "--band is for lines that do not say" {
    run json .band --band hf <<<"$TEST"$'\n'"$TEST band=vhf"
    assert_output 'hf vhf'
}

@test "wrong usage says what is allowed" {
    while IFS='|' read -r options message; do
        read -ra arguments <<<"$options"
        run -2 dscdec "${arguments[@]}" </dev/null
        assert_line -n 0 --partial "$message"
        assert_line "Try 'dscdec --help'."
    done <<'EOF'
--frobnicate|dscdec: unrecognized option
--json --csv|choose one of
--class Z|expected A, B, D, E, H, M or coast
--band uhf|expected hf or vhf
--dedupe -1|expected a number from 0 to
--type distres|did you mean distress?
--not-status fine|ok, irregular, damaged
--from 12345|--from '12345'
--position 91,0|--position '91,0'
--alarming|needs --mmsi
EOF
}

@test "--help opens with examples, and --version names the program" {
    run -0 dscdec --help
    assert_line -n 0 'Examples:'
    run -0 dscdec --version
    assert_output --regexp '^dscdec [0-9]+\.[0-9]+'
}

@test "off-air MF/HF calls decode as they were published" {
    need_corpus
    local vectors=$DSC_CORPUS/vectors/offair.jsonl
    jq -r .line "$vectors" | dscdec --json >got.jsonl
    # From 1.7, jq keeps the spelling of a number that it has not computed.
    diff <(jq -cS '.want | (.[] | numbers) += 0' "$vectors") <(jq -cSn --slurpfile got got.jsonl \
        '[inputs.want] | to_entries[] | $got[.key] as $call | .value | with_entries(.value = $call[.key])' "$vectors")
}
