#!/usr/bin/env bats

load ../support/common
load ../support/manual

# offered WORD...: the completions of the last word, or FILES. Bash splits words at =.
offered() {
    bash -c '
        source "$0"
        compopt() { [[ $* != *default ]] || echo FILES; }
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        $(complete -p "$1" | cut -d " " -f 3) "$1"
        ((${#COMPREPLY[@]} == 0)) || echo "${COMPREPLY[*]}"' "$DSC_ROOT/completion/dsc-tools.bash" "$@"
}

@test "every option of the manual is offered" {
    local program
    for program in "${PROGRAMS[@]}"; do
        diff <(offered "$program" -- | tr ' ' '\n' | sort) \
            <(options_in_manual "$program" | grep -e ^--)
    done
}

@test "values, types, scenarios and keys are offered in their places" {
    assert_equal "$(offered dscdemod --band '')" 'hf vhf'
    assert_equal "$(offered dscmod --fading = p)" poor
    assert_equal "$(offered dscenc --attempt =)" 'single multi'
    assert_equal "$(offered dscenc --attempt distress-c)" distress-cancel
    assert_equal "$(offered dscenc --force test '')" 'band= to= from='
    assert_equal "$(offered dscenc distress nature = f)" 'fire flooding'
    assert_equal "$(offered dscenc distress comm = f)" 'fm fec'
    assert_equal "$(offered dscdec --not-type poll,test)" 'poll,test poll,test-ack'
    assert_equal "$(offered dscsim phone-v)" 'phone-vhf phone-vhf-inbound'
    assert_equal "$(offered dscsim distress ca)" 'cancel='
    assert_equal "$(offered dscmod --rate '')" ''
}

@test "files are offered where files go" {
    assert_equal "$(offered dscdemod -v '')" FILES
    assert_equal "$(offered dscmod -o '')" FILES
    assert_equal "$(offered dscenc --file '')" FILES
    assert_equal "$(offered dscdec --names =)" FILES
    assert_equal "$(offered dscsim --check '')" FILES
}

@test "a device's name is quoted for the shell" {
    stand_in dscmod <<<"[[ \$1 != --list-devices ]] || echo 'USB Audio (hw:1,0)'; $(command -v dscmod) --help"
    eval "set -- $(offered dscmod --device US)"
    assert_equal "$1" 'USB Audio (hw:1,0)'
}

@test "every value that is offered is accepted" {
    local program option value count
    while read -r program option; do
        count=0
        for value in $(offered "$program" "$option" =); do
            run "$program" "$option=$value" --help
            assert_success
            ((++count))
        done
        ((count >= 2)) || fail "nothing is offered for $program $option"
    done <<'END'
dscenc --band
dscenc --class
dscenc --edition
dscenc --receiver
dscmod --format
dscdemod --format
dscdemod --listen
dscdemod --start-time
dscenc --attempt
dscenc --unable
dscmod --fading
dscmod --tone
dscdec --type
dscdec --category
dscdec --status
dscsim --timing
dscsim --station
END
}
