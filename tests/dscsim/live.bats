#!/usr/bin/env bats
# --live, on the wall clock.
# shellcheck disable=SC2034 # await looks at STATION_PID

load ../support/common
load ../support/dscsim

SHIP=232012345
COAST=002320001

@test "test, poll, position and routine calls are answered" {
    printf '%s\n' {test,poll,position-request,"individual channel=25"}" from=$COAST to=$SHIP" | dscenc |
        dscsim --live --mmsi $SHIP position=50.5,-1.25 >out.sym
    assert_equal "$(fields .type <out.sym)" "test-ack poll-ack position-ack individual-ack"
    assert_equal "$(fields '[.status, .from, .to] | join(",")' <out.sym | xargs -n1 | sort -u)" "ok,$SHIP,$COAST"
    assert_equal "$(fields '.lat // .channel' <out.sym)" "null null 50.5 25"
}

@test "with no position to give, it says so" {
    dscenc position-request from=$COAST to=$SHIP | dscsim --live --mmsi $SHIP >out.sym
    assert_equal "$(fields '[.type, .status, .lat]' <out.sym)" '["position-ack","ok",null]'
}

@test "an answer keeps the category of its call, and never agrees to work on a calling channel" {
    dscenc --force >in.sym <<END
position-request from=$COAST to=$SHIP category=routine
individual from=$COAST to=$SHIP channel=70
END
    dscsim --live --mmsi $SHIP <in.sym >out.sym
    assert_equal "$(fields '[.category, .channel]' <out.sym)" '["routine",null] ["routine",26]'
}

@test "an answer goes out on the band of the call, on the paired frequency" {
    dscenc individual from=$SHIP to=$COAST band=hf freq_khz=12577.52 |
        dscsim --live --mmsi $COAST delay=0 >out.sym
    assert_equal "$(fields '[.band, .freq_khz, .rx_khz]' <out.sym)" '["hf",12657,8195]'
}

@test "it works between dscdemod and dscmod" {
    dscenc test from=$SHIP to=$COAST | dscmod | dscdemod | dscsim --live --mmsi $COAST | dscmod | dscdemod >out.sym
    assert_equal "$(fields '[.type, .to]' <out.sym)" "[\"test-ack\",\"$SHIP\"]"
}

@test "it never answers a damaged call, another station's, a group's, its own, or distress" {
    {
        dscenc test from=$SHIP to=$COAST | sed 's/ 126 / ? /'
        dscenc test from=$SHIP to=$COAST | sed 's/ 34 / 35 /'
        dscenc --force <<END
test from=$SHIP to=002320002
test from=$COAST to=$COAST
test from=023200001 to=$COAST
test-ack from=$SHIP to=$COAST
test from=$SHIP to=$COAST category=distress
individual from=$SHIP to=$COAST category=distress channel=16
individual from=$SHIP to=023200001 channel=6
distress from=$SHIP
distress-relay from=$SHIP to=$COAST casualty=235067890
END
    } >in.sym
    run -0 --separate-stderr dscsim --live --mmsi $COAST,023200001 -v <in.sym
    assert_output ""
    # shellcheck disable=SC2154
    assert_equal "$(grep -c ' ignores ' <<<"$stderr") $(grep -c 'M.493 10.3' <<<"$stderr")" "11 2"
}

@test "no distress scenario runs live without an operator" {
    for scenario in distress relay relay-{vhf,coast,behalf} voice-ack mob; do
        run -2 dscsim --live --station ship "$scenario"
        assert_output --partial "only by hand"
    done
}

@test "it needs to be told which station it is" {
    run -2 dscsim --live
    assert_output --partial "--mmsi"
    run -2 dscsim --live phone-vhf
    assert_output --partial "--station ship or --station coast"
    run -2 dscsim --live --station boat phone-vhf
    assert_output --partial "ship, coast"
    run -2 dscsim --live --mmsi 023200001
    assert_output --partial "a group does not answer"
}

# joined CALLER CALLED SCENARIO...: two stations, each hearing the other. On a busy machine a call
# may be repeated, and its second answer come after the caller has gone.
joined() {
    mkfifo loop
    # shellcheck disable=SC2094
    timeout 120 dscsim --live --station "$1" "${@:3}" <loop | tee caller.sym |
        timeout 120 dscsim --live --station "$2" "${@:3}" | tee called.sym 1<>loop
    assert_equal "${PIPESTATUS[*]}" "0 0 0 0"
}

@test "two stations joined by pipes make a telephone call" {
    joined ship coast phone-vhf ring=0 talk=1.5
    assert_equal "$(fields .type <caller.sym | xargs -n1 | uniq | xargs)" "phone phone-start phone-end"
    assert_equal "$(fields .type <called.sym | xargs -n1 | uniq | xargs)" "phone-ack phone-end-ack"
    run dscsim --check --json caller.sym called.sym
    jq -es 'all(.breach == "too-late" or .breach == "too-soon")' <<<"$output"
}

@test "two stations joined by pipes agree on another channel" {
    joined coast ship routine caller=coast answer=auto reply=other
    assert_equal "$(cat caller.sym called.sym | fields .channel)" "26 27"
}

@test "a call from a pipe is heard at its end, so the 5 s before an answer are whole" {
    joined ship coast routine answer=auto
    assert_equal "$(cat caller.sym called.sym | fields .type)" "individual individual-ack"
    dscsim --check caller.sym called.sym
}

@test "a coast station refuses a second ship, and takes a new call from the first as the end of its last" {
    dscenc >in.sym <<END
phone from=$SHIP to=$COAST number=123
phone-start from=$SHIP to=$COAST number=123
phone from=235067890 to=$COAST number=456
END
    dscsim --live --station coast phone-vhf <in.sym >out.sym
    assert_equal "$(fields '"\(.to):\(.tc2)"' <out.sym | grep -o '235067890:[a-z]*')" "235067890:busy"
    dscenc phone from=$SHIP to=$COAST number=789 >>in.sym
    run -0 dscsim --live -v --station coast phone-vhf <in.sym
    assert_line --regexp 'ends its signal on ch 26 \(M.689 2.4.3\)'
}

@test "one station answers urgency, safety, ACS and telephone calls, for each of its identities" {
    dscenc >in.sym <<END
individual from=$SHIP to=$COAST category=safety channel=67
individual from=$SHIP to=002320002 category=urgency channel=16
phone from=$SHIP to=$COAST number=123
test from=$SHIP to=009990000
END
    dscsim --live --mmsi $COAST --mmsi 002320002 delay=0 <in.sym >out.sym
    assert_equal "$(fields '"\(.status):\(.type):\(.category):\(.from):\(.channel)"' <out.sym | xargs -n1 | sort | xargs)" \
        "ok:individual-ack:safety:$COAST:67 ok:individual-ack:urgency:002320002:16 ok:phone-ack:routine:$COAST:26 \
ok:test-ack:safety:$COAST:null"
    dscenc individual from=$SHIP to=$COAST category=acs tc2=acs-0 position=50,-1 band=hf freq_khz=8415 >acs.sym
    assert_equal "$(dscsim --live --mmsi $COAST delay=0 <acs.sym | fields '[.status, .category, .rx_khz, .freq_khz]')" \
        '["ok","acs",8195,8436.5]'
    assert_equal "$(dscsim --live --mmsi $COAST delay=0 reply=unable position=51,2 <acs.sym | fields '[.status, .tc2, .lat]')" \
        '["ok","busy",51]'
    run -0 dscsim --live -v --edition 11 --mmsi $COAST delay=0 <acs.sym
    assert_output --regexp '^dscsim: [^ ]* ignores acs individual call .no action due'
}

@test "telephone calls at once each have a channel, until the lines run out" {
    seq -f "phone from=23201000%g to=$COAST number=1" 3 | dscenc | dscsim --live --mmsi $COAST delay=0 lines=2 >out.sym
    assert_equal "$(fields '.channel // .tc2' <out.sym)" "26 27 busy"
    dscenc phone from=$COAST to=$SHIP number=1 channel=25 | dscsim --live --mmsi $SHIP reply=unable >out.sym
    assert_equal "$(fields '[.tc1, .channel]' <out.sym)" '["unable",25]'
}

@test "calls to its groups, to all ships and to its area are received, and not answered" {
    dscenc >in.sym <<END
group from=$COAST to=023200001 channel=72
group from=$COAST to=023200002 channel=77
all-ships from=$COAST channel=67
area from=$COAST area_centre=50,-1 area_range_nm=60 rx_khz=2182
area from=$COAST area_centre=10,-1 area_range_nm=60 rx_khz=4125
END
    run -0 dscsim --live --json --mmsi 023200001,$SHIP position=50,-1 <in.sym
    assert_equal "$(jq -r 'select(.event != "receive") | .freq_khz // .event' <<<"$output" | xargs)" \
        "156625 ignore 156375 2182 ignore"
}

@test "nothing answers by itself on an inferred ECC" {
    dscenc test from=$SHIP to=$COAST >in.sym
    for station in "--mmsi $COAST" "--station coast test"; do
        read -ra words <<<"$station"
        run -0 dscsim --live -v "${words[@]}" delay=0 < <(sed 's/$/ inferred=23/' in.sym)
        assert_output --regexp '^dscsim: [^ ]* ignores test call .its ECC was inferred. .M.493 10.3.$'
    done
    assert_equal "$(sed 's/$/ inferred=5/' in.sym | dscsim --live --mmsi $COAST delay=0 | fields .type)" test-ack
}

@test "--drop, --loss and delay= make the faults of a bench, and --json shows them" {
    seq -f "test from=23201000%g to=$COAST" 2 | dscenc >in.sym
    assert_equal "$(dscsim --live --mmsi $COAST delay=0 --drop 1 <in.sym | fields .to)" 232010002
    dscsim --live --json --mmsi $COAST delay=1.2 --drop 2 <in.sym >events.json
    jq -es 'map(select(.event == "send")) | .[0].t >= 1.2 and .[0].time and map(.lost) == [null, true]' events.json
    assert_equal "$(jq -r '.line // empty' events.json | fields .to)" 232010001
    run -0 --separate-stderr dscsim --live --json --symbols --mmsi $COAST delay=0 --loss 1 <in.sym
    assert_equal "$output$(jq -r '.lost // empty' <<<"$stderr" | xargs)" "true true"
    run -0 dscsim --live -v --mmsi $COAST delay=never <in.sym
    assert_equal "$(cut -d ' ' -f 3 <<<"$output" | xargs)" "receives receives"
}

@test "under an edition it never agrees to routine traffic on channel 16, and with 16 waits its turn" {
    dscenc individual from=$COAST to=$SHIP channel=16 >in.sym
    dscsim --live --json --edition 16 --mmsi $SHIP delay=0 <in.sym >events.json
    jq -es 'map(select(.event == "send"))[0] | .channel == 26 and .t > 0.2' events.json
    run -2 dscsim --live --edition 16 --mmsi $SHIP channel=16
}

@test "answers beyond what a station can hold are reported" {
    seq -f "test from=2320100%02g to=$COAST" 33 | dscenc >in.sym
    dscsim --live --timing worst --mmsi $COAST answer=manual <in.sym 2>errors &
    STATION_PID=$!
    await errors
    kill -TERM $!
    wait $!
    assert grep -q "too many answers waiting" errors
}

@test "a signal ends it cleanly, and a full disk does not" {
    mkfifo quiet
    dscsim --live --mmsi $COAST 0<>quiet >out.sym &
    STATION_PID=$!
    dscenc test from=$SHIP to=$COAST >quiet
    await out.sym
    kill -TERM $!
    wait $!
    run -3 sh -c "dscenc test from=$SHIP to=$COAST | dscsim --live --mmsi $COAST >/dev/full"
}

@test "a call whose format specifier was inferred is damaged, and is not answered" {
    dscenc test from=$SHIP to=$COAST >in.sym
    run -0 dscsim --live -v --mmsi $COAST delay=0 < <(sed 's/$/ inferred=1,2/' in.sym)
    assert_output --regexp '^dscsim: [^ ]* ignores test call .damaged. .M.493 10.3.$'
    run -0 dscsim --live -v --station coast test delay=0 < <(sed 's/$/ inferred=1,2/' in.sym)
    assert_output --regexp '^dscsim: [^ ]* ignores test call .damaged. .M.493 10.3.$'
    assert_equal "$(sed 's/$/ inferred=1/' in.sym | dscsim --live --mmsi $COAST delay=0 | fields .type)" test-ack
}

@test "every answer is one that the edition has" {
    dscenc position-request from=$COAST to=$SHIP >in.sym
    dscsim --live --edition 11 --mmsi $SHIP delay=0 <in.sym >out.sym
    assert_equal "$(dscdec --edition 11 --json out.sym | jq -r '"\(.type) \(.status)"')" "position-ack ok"
    assert_regex "$(<out.sym)" " 99 99 99 99 99 "
    run -0 dscsim --live --edition 11 --mmsi $SHIP delay=0 reply=unable <in.sym
    assert_output --regexp '^dscsim: [^ ]* withholds its position [^:]*: .*edition 11 has no way to refuse one.*A4 1.$'

    dscenc individual from=$SHIP to=$COAST category=urgency tc1=fec rx_khz=8376.5 |
        dscsim --live --edition 16 --mmsi $COAST delay=0 >out.sym
    assert_equal "$(dscdec --edition 16 --json out.sym | jq -r '"\(.tc1) \(.tc2) \(.rx_khz) \(.status)"')" \
        "unable unable-mode 8376.5 ok"
}

@test "a telex call with no frequency is given a telex channel" {
    dscenc individual from=$SHIP to=$COAST tc1=fec band=hf | dscsim --live --mmsi $COAST delay=0 >out.sym
    assert_equal "$(dscdec --json out.sym | jq -r '"\(.tc1) \(.rx_khz) \(.tx_khz)"')" "fec 8377 8417"
}
