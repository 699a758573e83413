#!/usr/bin/env bats
# --live, on the wall clock.

load ../support/common

SHIP=232012345
COAST=002320001

# fields FILTER: of each call on standard input.
fields() {
    dscdec --json | jq -rs "map($1 | tostring) | join(\" \")"
}

# await FILE: until something has been written to it, or for two minutes.
await() {
    for _ in {1..1200}; do
        [ ! -s "$1" ] || break
        sleep 0.1
    done
}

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
    dscenc individual from=$SHIP to=$COAST band=hf freq_khz=12577.52 | dscsim --live --mmsi $COAST >out.sym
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
individual from=$SHIP to=$COAST category=urgency channel=16
distress from=$SHIP
distress-relay from=$SHIP to=$COAST casualty=235067890
END
    } >in.sym
    run -0 --separate-stderr dscsim --live --mmsi $COAST -v <in.sym
    assert_output ""
    # shellcheck disable=SC2154
    assert_equal "$(grep -c ' ignores ' <<<"$stderr") $(grep -c 'M.493 10.3' <<<"$stderr")" "11 2"
}

@test "no distress scenario runs live" {
    for scenario in distress relay mob; do
        run -2 dscsim --live --station ship $scenario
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

@test "answers beyond what a station can hold are reported" {
    seq -f "test from=2320100%02g to=$COAST" 33 | dscenc >in.sym
    dscsim --live --timing worst --mmsi $COAST answer=manual <in.sym 2>errors &
    await errors
    kill -TERM $!
    wait $!
    assert grep -q "too many answers waiting" errors
}

@test "a signal ends it cleanly, and a full disk does not" {
    mkfifo quiet
    dscsim --live --mmsi $COAST 0<>quiet >out.sym &
    dscenc test from=$SHIP to=$COAST >quiet
    await out.sym
    kill -TERM $!
    wait $!
    run -3 sh -c "dscenc test from=$SHIP to=$COAST | dscsim --live --mmsi $COAST >/dev/full"
}
