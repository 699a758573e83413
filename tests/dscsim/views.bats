#!/usr/bin/env bats
# The command line, the views and the statistics.

load ../support/common
load ../support/dscsim

scenarios() {
    dscsim --list | awk '/^[a-z]/ { print $1; found = 1 } END { if (!found) print "none" }'
}

refuses() {
    run -2 --separate-stderr dscsim "${@:2}"
    assert_output ""
    # shellcheck disable=SC2154
    [[ $stderr == *"$1"* ]] || fail "expected '$1' in: $stderr"
}

@test "--list shows every scenario, and each key takes the value that it shows" {
    assert_equal "$(scenarios | xargs)" "distress relay relay-vhf relay-coast relay-behalf voice-ack \
mob urgency safety test position poll routine phone-vhf phone-vhf-inbound phone-hf phone-hf-inbound voice-2182"
    for scenario in $(scenarios); do
        mapfile -t keys < <(dscsim --list "$scenario" | grep -oP '(?<=^  )[a-z_]+(?<!_khz)=\S+')
        assert_equal "$(dscsim "$scenario" "${keys[@]:?}")" "$(dscsim "$scenario")"
    done
}

@test "the manual has every scenario and every key" {
    for word in $(dscsim --list | grep -oE '^( {2}[a-z_]+=|[a-z][a-z0-9-]*)' | tr -d ' =' | sort -u); do
        grep -qE "Cm $word( |$)" "$DSC_ROOT/man/dscsim.1" || fail "$word is not in the manual"
    done
    assert_equal "$word" voice-ack
}

@test "what is unknown is refused, with what is allowed" {
    refuses "did you mean distress?" distres
    refuses "phone-hf-inbound, voice-2182" nonsense
    refuses "did you mean nature?" distress natur=fire
    refuses "fire, flooding" distress nature=boredom
    refuses "duplex, simplex" phone-vhf mode=triplex
    refuses "seconds from 30 to 60" voice-2182 alarm=29
    refuses "seconds from 0 to 604800, or never" distress delay=1e30
    refuses "1 to 28 or 60 to 88" routine channel=70
    refuses "8414.5, 12577" distress freq_khz=8414
    refuses "1 to 16 digits" phone-vhf number=12345678901234567
    refuses "MMSI of a coast station" test coast=232012345
    refuses "expected band=VALUE" test band
    refuses "steps of 0.1 kHz" phone-hf rx_khz=8294.05
    refuses "too near a pole" safety band=hf position=-90,0
    refuses "name a scenario"
    refuses "--loss" test --loss 1.5
    refuses "--drop" test --drop 0
    refuses "--runs" test --runs 100000001
}

@test "contradictions are refused" {
    refuses "has only band=vhf" phone-vhf band=hf
    refuses "only for band=hf" distress band=vhf attempt=multi
    refuses "only for band=vhf" routine band=hf channel=26
    refuses "needs 2187.5 and 8414.5" distress attempt=multi freq_khz=6312,8414.5
    refuses "a coast station calls a ship" routine caller=coast called=coast
    refuses "different MMSIs" routine other=232012345
    refuses "choose one of" test --json --svg
    refuses "--svg does not go with --runs" test --svg --runs 5
    refuses "--drop does not go with --check" --check --drop 1
}

@test "keys are taken as people type them" {
    assert_equal "$(when '.event == "send"' distress freq_khz=8.4145M delay=1:30 | cut -d ' ' -f 6)" 97.2
    assert_equal "$(when '.event == "end"' distress delay=never until=1h30m)" 5400
    assert_equal "$(dscsim Phone_VHF 'SHIP=232 012 345' coast=2320001 talk=30,0 'number=(012) 345-6789' fade-for=forever)" \
        "$(dscsim phone-vhf)"
    assert_equal "$(dscsim distress freq_khz=2187,5,6312 delay=never)" \
        "$(dscsim --band hf distress 'freq_khz=2187.5 6312' delay=never)"
}

@test "the timeline has a column for each station and a clause for each step" {
    run dscsim test
    assert_output - <<'END'
     time  ship 232012345                            coast 002320001                           clause
   0:00.0  sends test call on ch 70                                                            M.541 A1 5
   0:00.5                                            receives test call                        M.541 A2 2.3.5
   0:01.1                                            sends test acknowledgement on ch 70       M.541 A1 5
   0:01.7  receives test acknowledgement                                                       M.541 A2 2.3.7
   0:01.7  has its answer                                                                      M.541 A2 2.3.7
   0:01.7  the procedure has succeeded                                                         M.541 A2 2
END
}

@test "every scenario succeeds without loss, in order, and passes --check" {
    for scenario in $(scenarios); do
        for timing in typical worst; do
            holds '.[-1].outcome == "succeeded" and map(.t) == (map(.t) | sort)
                   and all(.station and .event and .clause)' "$scenario" --timing $timing
            dscsim --symbols "$scenario" --timing $timing >log.sym
            run -0 dscsim --check log.sym
            assert_output ""
        done
    done
}

@test "a seed names a run" {
    holds 'sends[5].t | near(68.962)' distress band=hf --seed 7
    assert_equal "$(dscsim distress band=hf --loss 0.5 --seed 7)" "$(dscsim distress band=hf --loss 0.5 --seed 7)"
    assert_not_equal "$(dscsim distress band=hf --seed 7)" "$(dscsim distress band=hf --seed 8)"
}

@test "--symbols marks the calls that are lost" {
    run dscsim --symbols phone-vhf --drop 2
    assert_line --index 1 --regexp '^123 123 23 20 12 34 50 100 00 23 20 00 10 101 126 90 00 26 .* lost=1$'
    assert_equal "$(grep -c lost=1 <<<"$output")" 1
}

@test "the calls come back from their audio, at their times, and pass --check" {
    for scenario in phone-vhf phone-hf distress "distress band=hf delay=60"; do
        read -ra words <<<"$scenario"
        dscsim --symbols "${words[@]}" >sent.sym
        assert [ -s sent.sym ]
        dscmod --rate 12000 <sent.sym | dscdemod >heard.sym
        assert_equal "$(sed 's/ band=.*//' heard.sym)" "$(sed 's/ band=.*//' sent.sym)"
        paste <(grep -o 'at=[^ ]*' sent.sym) <(grep -o 'at=[^ ]*' heard.sym) | tr -d 'at=' |
            awk '($1 - $2) ^ 2 > 0.0004 { exit 1 }'
        dscsim --check heard.sym
    done
}

@test "the README's diagram is what --svg draws" {
    dscsim --svg phone-vhf --drop 1 | diff - "$DSC_ROOT/docs/phone-vhf.svg"
}

@test "every scenario's diagram can be rendered" {
    command -v rsvg-convert || skip "rsvg-convert is not installed"
    for scenario in $(scenarios); do
        dscsim --svg "$scenario" --drop 2 | rsvg-convert --width 100 >diagram.png
    done
}

# agrees FORMULA ARGUMENT...: the success rate at each reception probability $p of Report 1161, 2.1.2.
agrees() {
    for loss in 0.4 0.05 0; do
        dscsim --json --runs 5000 --loss $loss "${@:2}" >figures.json
        jq -en "input | (1 - $loss) as \$p | (1 - pow(1 - \$p * \$p; 2)) as \$agreed | ($1) as \$expected
               | .success_rate - \$expected | fabs <= 4 * (\$expected * (1 - \$expected) / 5000 | sqrt)" \
            figures.json || fail "${*:2} at loss $loss: $(cat figures.json)"
    done
}

# shellcheck disable=SC2016
@test "--runs agrees with the closed forms at 60%, 95% and 100% reception" {
    agrees '$p' urgency
    agrees '$agreed' routine
    agrees '$agreed' test band=hf
    agrees '1 - pow(1 - $p * $p; 4)' poll tries=2
    agrees '$agreed * $p' phone-vhf
    agrees '$agreed * $p * $p' phone-hf
    agrees '(1 - pow(1 - $p; 5)) * $p' distress until=200
    agrees '1 - pow(1 - $p * $p; 3)' voice-2182 tries=1
}

@test "--runs gives percentiles and occupancy" {
    # At 60%, 61% of successes need no repeat. A run sends 2.624 calls: 1.6 and, 64% of the time, 1.6 more.
    run dscsim --json --runs 20000 --loss 0.4 --timing worst phone-vhf
    jq -en 'input | .setup_min_s == 11 and .setup_p50_s == 11 and .setup_p90_s == 16 and .setup_max_s == 16
           and (.calling_s - 2.624 | fabs < 0.03)
           and .success_low < .success_rate and .success_rate < .success_high' <<<"$output"
    run dscsim --runs 100 --timing worst phone-vhf
    assert_output - <<'END'
runs             100
success          100.00% (95% confidence: 96.30% to 100.00%)
set-up time      least 11.0 s, median 11.0 s, 90% 11.0 s, 95% 11.0 s, 99% 11.0 s, most 11.0 s
mean run         5.00 calls in 106.0 s
calling channel  occupied for 2.00 s a run (1.9%)
working channel  engaged for 103.00 s a run (97.2%)
END
    run dscsim --json --runs 10 --loss 1 test
    jq -en 'input | .successes == 0 and .setup_p50_s == null' <<<"$output"
}

@test "a full disk is never a silent success" {
    for use in test '--json test' '--svg test' '--symbols test' '--runs 2 test' --list; do
        run -3 sh -c "dscsim $use >/dev/full"
        assert_output --partial "No space left"
    done
}
