#!/usr/bin/env bats
# The timing tables of M.689 Appendix 1 and Report 1161 Appendix I, row by row.

load ../support/common
load ../support/dscsim

# rows LAST ARGUMENT...: the steps that the tables list, up to a time.
rows() {
    dscsim --json --timing worst "${@:2}" | jq -rs --argjson last "$1" '
        map(select(.t <= $last and (.event | test("^(send|receive|engage|release|dial|queue|ring|connect|measure|busy-tone)$")))
            | "\(.t) \(.station) \(.event)") | join(", ")'
}

@test "M.689, from the ship: the coast station can comply" {
    run rows 17 phone-vhf
    assert_output "0 ship send, 1 coast receive, 1 coast engage, 4 coast send, 5 ship receive, \
10 ship send, 11 coast receive, 11 coast dial"
}

@test "M.689, from the ship: the bracketed repeats, with the call lost" {
    run rows 17 phone-vhf --drop 1
    assert_output "0 ship send, 5 ship send, 6 coast receive, 6 coast engage, 9 coast send, \
10 ship receive, 15 ship send, 16 coast receive, 16 coast dial"
}

@test "M.689, from the ship: the bracketed repeats, with the acknowledgement lost" {
    run rows 17 phone-vhf --drop 2
    assert_output "0 ship send, 1 coast receive, 1 coast engage, 4 coast send, 5 ship send, \
6 coast receive, 9 coast send, 10 ship receive, 15 ship send, 16 coast receive, 16 coast dial"
}

@test "M.689, from the ship: the engaged signal goes at 17 s" {
    assert_equal "$(when '.event == "release"' --timing worst phone-vhf --drop 3)" 17
    assert_equal "$(when '.event == "release"' --timing worst phone-vhf --drop 2 --drop 5)" 17
}

@test "M.689, from the ship: the coast station is busy" {
    run rows 17 phone-vhf busy=604
    assert_output "0 ship send, 1 coast receive, 4 coast send, 4 coast queue, 5 ship receive"
    run rows 17 phone-vhf busy=604 --drop 2
    assert_output "0 ship send, 1 coast receive, 4 coast send, 4 coast queue, 5 ship send, \
6 coast receive, 9 coast send, 10 ship receive"
}

# The table numbers these rows from 4, so the channel comes free at 604 s.
@test "M.689: the ring-back" {
    run rows 618 phone-vhf busy=604
    assert_output --partial "5 ship receive, 604 coast engage, 604 coast send, 605 ship receive, \
607 ship send, 608 coast receive, 612 ship send, 613 coast receive, 613 coast dial"
}

@test "M.689: the second ring-back" {
    run rows 618 phone-vhf busy=604 --drop 4
    assert_output --partial "604 coast send, 605 ship receive, 607 ship send, 609 coast send, \
610 ship receive, 612 ship send, 613 coast receive, 617 ship send, 618 coast receive, 618 coast dial"
    run rows 618 phone-vhf busy=604 --drop 3 --drop 4
    assert_output --partial "604 coast send, 609 coast send, 618 coast release"
}

@test "M.689, from the coast: the ship can comply" {
    run rows 11 phone-vhf-inbound
    assert_output "0 coast engage, 0 coast send, 1 ship receive, 4 ship send, 5 coast receive, 5 coast ring"
}

@test "M.689, from the coast: the ship cannot comply" {
    run rows 76 phone-vhf-inbound reply=unable
    assert_output "0 coast engage, 0 coast send, 1 ship receive, 4 ship send, 5 coast receive, \
5 coast release, 5 coast busy-tone"
}

@test "M.689, from the coast: the bracketed repeats, and the handset lifted at 71 s" {
    run rows 76 phone-vhf-inbound --drop 1
    assert_output "0 coast engage, 0 coast send, 6 coast send, 7 ship receive, 10 ship send, \
11 coast receive, 11 coast ring, 75 ship send, 76 coast receive, 76 coast connect"
    assert_equal "$(when '.text == "the user lifts the handset"' --timing worst phone-vhf-inbound --drop 1)" 71
}

@test "M.689, from the coast: the bracketed repeats, with the acknowledgement lost" {
    run rows 76 phone-vhf-inbound --drop 2
    assert_output "0 coast engage, 0 coast send, 1 ship receive, 4 ship send, 6 coast send, \
7 ship receive, 10 ship send, 11 coast receive, 11 coast ring, 75 ship send, 76 coast receive, \
76 coast connect"
}

@test "M.689, from the coast: no acknowledgement by 11 s, and no call by 76 s" {
    run rows 76 phone-vhf-inbound --drop 1 --drop 2
    assert_output "0 coast engage, 0 coast send, 6 coast send, 11 coast release, 11 coast busy-tone"
    run rows 76 phone-vhf-inbound ring=never
    assert_output --partial "5 coast ring, 76 coast release, 76 coast busy-tone"
}

@test "Report 1161: the call is set up" {
    run rows 43 phone-hf
    assert_output "0 ship send, 10 coast receive, 13 coast send, 20 coast engage, 23 ship receive, \
28 ship send, 38 coast receive, 38 coast measure, 43 coast send, 43 coast dial"
}

@test "Report 1161: a new call at 25 s, the signal removed at 38 s, a refusal at 43 s" {
    run rows 25 phone-hf --drop 1
    assert_output "0 ship send, 25 ship send"
    run rows 43 phone-hf --drop 3
    assert_output --partial "28 ship send, 38 coast release"
    assert_equal "$(when '.event == "send" and .tc2 == "unable-channel"' \
        --timing worst phone-hf snr=20 alternative=no)" 43
}

@test "Report 1161: a new call at 28 s when the coast station is unable" {
    run rows 28 phone-hf busy=20 tries=2
    assert_output "0 ship send, 10 coast receive, 13 coast send, 23 ship receive, 28 ship send"
}

@test "Report 1161: a call from the coast adds 10 s to each time" {
    run rows 53 phone-hf-inbound
    assert_output "0 coast send, 10 ship receive, 10 ship send, 20 coast receive, 23 coast send, \
30 coast engage, 33 ship receive, 38 ship send, 48 coast receive, 48 coast measure, 53 coast send, \
53 coast connect"
}
