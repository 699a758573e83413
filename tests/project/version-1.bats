#!/usr/bin/env bats
# What version 1.0.0 (commit 32d7d81) wrote, kept in version-1/. Users have such logs, and scripts
# that rely on what a seed gives, so these files are never made again.

load ../support/common

KEPT=$BATS_TEST_DIRNAME/version-1

@test "a symbol log gives the same JSON, CSV, NMEA and YaDD" {
    local format
    for format in json csv nmea yadd; do
        dscdec --$format "$KEPT/calls.sym" | diff "$KEPT/calls.$format" -
    done
}

@test "a JSON log encodes to the same symbols" {
    run --separate-stderr dscenc --force -f "$KEPT/calls.json"
    assert_output "$(<"$KEPT/encoded.sym")"
}

@test "JSON and CSV logs are read whole" {
    dscdec --json "$KEPT/calls.json" | diff "$KEPT/calls.json" -
    dscdec --csv "$KEPT/calls.csv" | diff "$KEPT/calls.csv" -
    dscdec --json "$KEPT/calls.csv" | diff "$KEPT/calls.json" -
}

@test "a seed gives the same calls, samples and runs" {
    local sum command
    while read -r sum command; do
        assert_equal "$(bash -c "$command" </dev/null | sha256sum | head -c 16) $command" \
            "$sum $command"
    done <"$KEPT/seeded.txt"
}
