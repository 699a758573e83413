#!/usr/bin/env bats
# --help, the manual and the READMEs say the same, and their examples run.

load ../support/common
load ../support/manual

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    replace_radio
}

# The files that the examples take for granted.
lay_out_inputs() {
    on_air <<<$'distress from=232012345 position=50.2,-1.5\ntest from=232012345 to=002320001'
    sox "$RADIO" -c 2 stereo.wav && mv stereo.wav "$RADIO"
    cp "$RADIO" recording.wav
    mkdir -p scans && cp "$RADIO" scans/20260712_071521.wav
    dscdemod recording.wav >calls.sym
}

run_blocks() {
    local block
    for block in block.*; do
        run_printed "$block"
    done
}

options_in_help() {
    "$1" --help | grep -Eo '^  (-.,|   ) --[a-z-]+' | tr -s ' ,' '\n' | grep . | sort
}

# bats test_tags=no-program
@test "every program is tested here, and has a page that the README and dsc(7) list" {
    assert_equal "$(ls "$DSC_ROOT/src")" "$(printf '%s\n' "${PROGRAMS[@]}" | sort)"
    local name page
    for name in "${PROGRAMS[@]}"; do
        assert [ -f "$DSC_ROOT/man/$name.1" ]
    done
    for page in "$DSC_ROOT"/man/*; do
        name=${page##*/}
        assert grep -qF "(man/$name)" "$DSC_ROOT/README.md"
        [ "$name" = dsc.7 ] || assert grep -q "^.Xr ${name/./ }" "$DSC_ROOT/man/dsc.7"
    done
}

@test "--help and the manual have the same options" {
    local program
    for program in "${PROGRAMS[@]}"; do
        options_in_help "$program" >in-help
        assert grep -qx -- --version in-help
        diff --label "$program --help" --label "$program.1" -u in-help <(options_in_manual "$program")
    done
}

@test "a letter stands for the same option in every program" {
    local program
    for program in "${PROGRAMS[@]}"; do
        "$program" --help | grep -Eo '^  -., --[a-z-]+'
    done | sort -u >letters
    assert [ -s letters ]
    assert_equal "$(cut -d, -f1 letters | uniq -d)" ''
}

@test "--help fits 80 columns, and a wrong option points to it with status 2" {
    local program
    for program in "${PROGRAMS[@]}"; do
        (($("$program" --help | LC_ALL=C.UTF-8 wc -L) <= 80)) || fail "$program's help is too wide"
        run -2 "$program" --no-such-option
        assert_output --partial "$program --help"
    done
}

@test "the programs and the Debian package have one version" {
    local program version
    version=$(sed -En '1s/.*\((.*)\).*/\1/p' "$DSC_ROOT/debian/changelog")
    for program in "${PROGRAMS[@]}"; do
        run -0 "$program" --version
        assert_line -n 0 --regexp "^$program .*$version\$"
    done
}

@test "the manual names every type of call and every scenario" {
    local name
    for name in $(dscenc --help | sed -En '/^Types/,/^$/s/^  ([a-z-]+) .*/\1/p'); do
        assert grep -qwF -- "$name" "$DSC_ROOT/man/dsc-calls.5"
    done
    assert_equal "$name" atis
    for name in $(dscsim --list | grep -Eo '^[a-z][a-z0-9-]+'); do
        assert grep -qwF -- "$name" "$DSC_ROOT/man/dscsim.1"
    done
    assert_equal "$name" voice-2182
}

@test "the examples in --help run" {
    local program
    lay_out_inputs
    for program in "${PROGRAMS[@]}"; do
        "$program" --help | sed -n '/^Examples:/,/^$/s/^  //p' >examples
        assert [ -s examples ]
        run_printed examples
    done
}

@test "the examples in the manual run" {
    local program
    lay_out_inputs
    for program in "${PROGRAMS[@]}"; do
        manual_blocks "$program.1" EXAMPLES
        run_blocks
    done
}

@test "the example lines of dsc-symbols(5) are what it says they are" {
    manual_blocks dsc-symbols.5 EXAMPLES
    assert_equal "$(dscdec --json block.01 | jq -r '.type + ":" + .status' | xargs)" \
        'test:ok distress:ok test:damaged alarm:ok'
}

@test "the README's examples run, and print what it shows" {
    lay_out_inputs
    awk '/^```/ { inside = $0 == "```sh"; next } inside && !/^make /' "$DSC_ROOT/README.md" >examples
    run_printed examples
    assert_output --partial '"type":"distress"'
    cmp phone-vhf.svg "$DSC_ROOT/docs/phone-vhf.svg"

    awk '/^```/ { inside = $0 == "```console"; next } inside' "$DSC_ROOT/README.md" >session
    sed -n 's/^\$ //p' session >commands
    run_printed commands
    assert_output "$(grep -v '^\$ ' session)"
}

# bats test_tags=no-program
@test "the READMEs and the manual refer only to what is there" {
    local target
    cd "$DSC_ROOT"
    # shellcheck disable=SC2016
    for target in $(grep -Eo '(\]\(|src=")[^)"]+' README.md | sed -E 's/^(\]\(|src=")//') \
        $(grep -Eo '`(lib|src|man|tests|tools)/[a-z0-9_./-]*`' lib/README.md | tr -d '`') \
        $(grep -Eho 'Xr dsc[a-z-]* [0-9]' man/* | sed -E 's/Xr (.*) /man\/\1./'); do
        assert [ -e "$target" ]
    done
    while read -r target; do
        assert grep -rqw --include='*.h' "$target" lib src
    done < <(grep -Eo '(dsc|receiver)_[a-z_]+' lib/README.md)
}
