#!/usr/bin/env bats
# --edition and --receiver. The classes here are read from the tables of M.493-11 and -16.

load ../support/common
load ../support/dscenc

# The letters of the classes that may send a description, or n/a if the edition has no such call.
senders() {
    local edition=$1 class description letters=
    shift
    dscenc --edition "$edition" "$@" 2>/dev/null | grep -q band= || { echo n/a && return; }
    for class in A B D E H coast M; do
        description=$*
        [ $class != M ] || description=${description/#test from=232/test from=972}
        if dscenc --edition "$edition" --class $class "$description" &>/dev/null; then
            letters+=${class/coast/K}
        fi
    done
    echo "$letters"
}

@test "each edition has its own calls, and its own classes for them" {
    local description in_11 in_16
    while IFS='|' read -r in_11 in_16 description; do
        assert_equal "$description: $(senders 11 "$description") $(senders 16 "$description")" \
            "$description: ${in_11% *} ${in_16% *}"
    done <<'EOF'
ABD |ADH |distress from=232012345
n/a |M |distress from=972123456
AB |n/a |distress from=232012345 comm=fec
n/a |ADH |distress-cancel from=232012345
ABK |AK |distress-ack from=235099999 casualty=232012345 comm=ssb freq_khz=2187.5
K |K |distress-ack from=235099999 casualty=232012345 comm=ssb freq_khz=8414.5
ABK |AK |distress-ack from=235099999 casualty=232012345 nature=epirb comm=none
n/a |AK |distress-ack from=235099999 casualty=972123456
n/a |M |distress-relay from=972123456 to=232012345 casualty=972123456
ABDK |AK |distress-relay from=235099999 to=002320001
ABK |n/a |distress-relay from=235099999 nature=epirb comm=none
ABK |K |area from=232012345 position=50,0 tc1=fec rx_khz=8376.5
ABK |n/a |individual from=232012345 to=002320001 category=urgency tc1=arq rx_khz=8400
n/a |AK |group from=232012345 to=023212345 tc1=fec rx_khz=8400.55
n/a |AEK |individual from=232012345 to=002320001 category=acs rx_khz=8195
ABK |ADHK |position-request from=232012345 to=235099999
n/a |ADH |position-ack from=232012345 to=235099999 refused=true
AEK |AEK |test from=232012345 to=235099999 band=hf freq_khz=8414.5
EOF
}

# Its routine calls all propose 8291 kHz, which is for distress traffic.
@test "the classes agree with the independent vectors" {
    need_corpus
    local description in_11 in_16 count=0
    while IFS='|' read -r description in_11 in_16; do
        description=${description//=8291/=8294}
        assert_equal "$description: $(senders 11 "$description") $(senders 16 "$description")" \
            "$description: $in_11 $in_16"
        count=$((count + 1))
    done < <(tail -n +2 "$DSC_CORPUS/vectors/tables.tsv" | cut -f 3,5,6 | tr '\t' '|')
    assert [ $count -gt 60 ]
}

@test "a working channel is named where M.541 asks for one, and is not for calling or distress" {
    local description why
    while IFS='|' read -r description why; do
        run -0 dscenc "$description"
        assert_output --partial band=
        run -1 dscenc --edition 16 "$description"
        assert_output --partial "$why"
    done <<'EOF'
individual from=002320001 to=232012345|a coast station always proposes one
individual from=235099999 to=232012345|a ship that calls a ship always proposes one
individual-ack from=002320001 to=232012345|able to comply names one
all-ships from=002320001|says where to listen
individual from=235099999 to=232012345 channel=16|not for routine traffic
individual from=235099999 to=232012345 channel=70 category=urgency|for DSC calling
individual from=235099999 to=232012345 channel=45|no such VHF channel
individual from=235099999 to=002320001 rx_khz=2048 tx_khz=2182|not for routine traffic
individual from=235099999 to=002320001 rx_khz=8415.5|for DSC calling
EOF
    run -0 dscenc --edition 16 <<'EOF'
individual from=232012345 to=002320001
individual from=232012345 to=235099999 channel=1019
all-ships from=002320001 channel=16
individual-ack from=002320001 to=232012345 tc1=unable channel=16
EOF
    assert_equal "${#lines[@]}" 4
}

@test "random calls of an edition are valid in it" {
    local edition
    for edition in 11 16; do
        dscenc --random 2000 --edition $edition >calls
        dscdec --json calls | dscenc --edition $edition | cmp - calls
        assert_equal "$(wc -l <calls)" 2000
    done
    run -2 dscenc --random 1 --edition 11 distress-cancel
    run -2 dscenc --random 1 --edition 16 --class B
    assert_output --partial 'there is no valid call'
}

received_by() {
    dscenc --random 1000 --edition 16 --receiver "$@" | dscdec --json
}

@test "--receiver gives the calls that a class must receive, and no others" {
    assert_equal "$(received_by H | jq -r .type | sort -u | xargs)" "all-ships distress \
distress-ack distress-cancel distress-relay-ack group individual individual-ack position-ack \
position-request test test-ack"
    assert_equal "$(received_by E | jq -r .band | sort -u)" hf
    assert_equal "$(received_by M | jq -r '[.type, .nature // empty] | join(":")' | sort -u | xargs)" \
        'distress-ack:man-overboard distress-relay-ack:man-overboard test-ack'
    assert_equal "$(received_by coast | jq -r '.to_kind // empty' | sort -u | xargs)" 'coast group'
    assert_equal "$(received_by D phone | jq -r .from_kind | sort -u)" coast
}

@test "to= addresses those calls to the radio under test" {
    assert_equal "$(received_by D to=232012345 to=023212345 | jq -r '.to // empty' | sort -u | xargs)" \
        '023212345 232012345'
    run -2 dscenc --random 1 to=232012345
    assert_output --partial 'to= needs --receiver'
    run -2 dscenc --receiver D
    assert_output --partial '--receiver needs --random'
}
