#!/usr/bin/env bats
# The heartbeat record, in the programs that have no use for it.

load ../support/common
load ../support/dscdec

BEAT='heartbeat at=600 time=2026-07-12T14:05:00.000Z source="north mast" level_db=-41.5 clipped=0'

# The command says the same of a log with heartbeats as of one without, and says something.
passes_over() {
    echo "$TEST band=hf at=1" >log.sym
    "$@" <log.sym >without
    [ -s without ]
    printf '%s\n' "$BEAT" "$TEST band=hf at=1" HEARTBEAT >log.sym
    "$@" <log.sym >with 2>errors
    cmp without with
    [ ! -s errors ]
}

@test "programs that have no use for a heartbeat pass over it in silence" {
    for format in --strict --json --csv --nmea --yadd -v; do
        passes_over dscdec "$format"
    done
    passes_over dscenc --reply --file -
    passes_over dscmod --rate 8000
    passes_over dscmod --bits
    passes_over sh -c 'dscsim --live --mmsi 002320001 | dscdec --json | jq .type'
}

@test "a call's own level_db, clipped and ppm pass through, whatever they hold" {
    run -0 json '[.level_db, .clipped, .ppm]' <<<"$TEST level_db=loud clipped=yes ppm=1e99"
    assert_output '["loud","yes","1e99"]'
}

@test "--since and --until take a month or a year, and a length of time weeks or years" {
    printf "$TEST time=%sT00:00Z\n" 1999-12-31 2000-01-01 2000-06-30 2000-07-01 >log.sym
    run -0 json '.time[:10]' --since 2000 --until 2000-07 log.sym
    assert_output '2000-01-01 2000-06-30'
    printf "$TEST time=%s\n" "$(date -ud '-20 days' +%FT%TZ)" "$(date -ud '-10 days' +%FT%TZ)" >log.sym
    run -0 json .type --since 1y --until 2w log.sym
    assert_output test
    run -2 dscdec --since 2000-13 log.sym
    assert_output --partial 'a date, a month or a year'
}
