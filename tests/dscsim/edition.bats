#!/usr/bin/env bats
# --edition, and the automated procedures of M.493-16 Annex 4.
# shellcheck disable=SC2016 # the dollars are jq's

load ../support/common
load ../support/dscsim

@test "with edition 16 a call pauses for one to four units, by its priority, and a random part of one" {
    local pause='(map(select(.event == "wait"))[0].t) as $from | map(select(.event == "send" and .t >= $from))[0].t - $from'
    holds "$pause | . > 0.05 and . < 0.1001" --edition 16 distress
    holds "$pause | . > 0.1 and . < 0.1501" --edition 16 urgency
    holds "$pause | . > 0.15 and . < 0.2001" --edition 16 safety
    holds "$pause | . > 0.2 and . < 0.2501" --edition 16 routine
    holds "$pause | . > 0.4 and . < 0.5001" --edition 16 test band=hf
    holds 'first("wait") == null and sends[0].t == 0' --edition 11 routine
    assert_not_equal "$(when '.event == "send"' --edition 16 test)" "$(when '.event == "send"' --edition 16 test --seed 2)"
}

@test "with edition 16 an alert waits at most 1 s on VHF and 10 s on MF/HF, and any other call to the end" {
    holds '[sends[0:2][].t] == [1, 1.45]' --edition 16 distress occupied=5
    holds 'sends[0].t == 0.4' --edition 16 distress occupied=0.4
    holds 'sends[0].t == 10' --edition 16 distress occupied=30 band=hf
    holds 'sends[0].t == 0' --edition 16 distress
    holds 'sends[0].t | . > 30.1 and . < 30.1501' --edition 16 urgency occupied=30
    holds 'sends[0].t == 0' urgency occupied=30
}

@test "with edition 16 each attempt has a fresh position and time" {
    local attempts='[sends[] | select(.call % 5 == 0)][0:3]' ship=(distress delay=never position='50,-1' speed=10 course=180)
    holds "$attempts"' | .[0].utc == "14:05" and .[1].utc > "14:07" and .[2].utc > .[1].utc
           and (50 - .[1].lat - 10 * (.[1].t - 1.8) / 3600 / 60 | fabs < 0.0001)' --edition 16 "${ship[@]}"
    holds "$attempts"' | all(.utc == "14:05" and .lat == 50)' "${ship[@]}"
    holds 'sends[-1].utc > sends[1].utc' --edition 16 mob delay=never
    dscsim --edition 16 --symbols distress speed=20 --drop 6,12 | dscsim --check
}

@test "every call of every scenario is one that the edition has" {
    local scenario edition
    for edition in 11 16; do
        for scenario in $(dscsim --list | awk '/^[a-z]/ && !/^(mob|voice-2182)/ { print $1 }'); do
            dscsim --edition $edition --symbols "$scenario"
        done >sent.sym
        assert_equal "$(dscdec --edition $edition --json sent.sym | jq -r .status | sort -u)" ok
    done
}

@test "what an edition lacks is refused, and --check finds it in a log" {
    run -2 dscsim --edition 11 mob
    assert_output --partial "edition 11"
    run -2 dscsim --edition 16 routine channel=16
    assert_output --partial "not for routine traffic"
    dscsim --symbols mob >log.sym
    dscsim --check --edition 16 log.sym
    run -1 dscsim --check --edition 11 log.sym
    assert_line --index 0 --partial "the edition does not allow it"
}
