# Tables of cases for the dscenc tests. Each reads rows from standard input, with | between the
# columns, and passes over blank lines and comments.

rows() {
    sed -E -e '/^ *(#|$)/d' -e 's/^ +//' -e 's/ *\| */|/g'
}

# with_ecc SYMBOL...: the symbols and their XOR, worked out apart from the programs.
with_ecc() {
    local symbol sum=0
    for symbol; do
        sum=$((sum ^ 10#$symbol))
    done
    printf '%s %02d' "$*" "$sum"
}

# symbol_line BAND 'FORMAT FIELD... EOS [+ EXPANSION... EOS]'
symbol_line() {
    local call expansion
    read -ra call <<<"${2%%+*}"
    printf '%s %s' "${call[0]}" "$(with_ecc "${call[@]}")"
    if [[ $2 == *+* ]]; then
        read -ra expansion <<<"${2#*+}"
        printf ' + %s' "$(with_ecc "${expansion[@]}")"
    fi
    printf ' band=%s\n' "$1"
}

# encodes [OPTION...]: rows of DESCRIPTION | BAND | SYMBOLS. Leaves the lines in ./expected.
encodes() {
    local description band symbols
    : >descriptions
    while IFS='|' read -r description band symbols; do
        echo "$description" >>descriptions
        symbol_line "$band" "$symbols"
    done < <(rows) >expected
    assert [ -s expected ]
    dscenc -f descriptions "$@" >actual
    diff expected actual
}

# The same, and each decodes as valid, as its own type, and back to the same symbols.
encodes_and_decodes() {
    encodes --
    dscdec --json expected >decoded
    jq -r '"\(.type) \(.status)"' decoded | diff <(sed 's/ .*/ ok/' descriptions) -
    jq -c 'del(.symbols)' decoded | dscenc | diff expected -
}

# refuses [OPTION...]: rows of DESCRIPTION | a part of the message.
refuses() {
    local description message status
    while IFS='|' read -r description message; do
        status=0
        dscenc "$@" <<<"$description" >out 2>err || status=$?
        if [ "$status" -ne 1 ] || [ -s out ] || ! grep -qF -- "$message" err; then
            fail "$description: status $status, wanted '$message', got: $(cat out err)"
        fi
    done < <(rows)
}

# all_mean DESCRIPTION: rows of other ways to write it.
all_mean() {
    local wanted form
    wanted=$(dscenc <<<"$1" | grep band=)
    while IFS= read -r form; do
        [ "$(dscenc <<<"$form" 2>&1)" = "$wanted" ] || fail "$form: $(dscenc <<<"$form" 2>&1)"
    done < <(rows)
}
