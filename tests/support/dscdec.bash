# Calls worked out from M.493's tables, so that dscdec's tests do not lean on dscenc.
# shellcheck disable=SC2034

# Prints the symbols with their error-check character (10.2).
with_ecc() {
    local ecc=0 symbol
    for symbol in $1; do
        ecc=$((ecc ^ 10#$symbol))
    done
    printf '%s %02d' "$1" "$ecc"
}

# call FORMAT FIELD... EOS
call() {
    echo "$1 $(with_ecc "$*")"
}

SHIP='23 20 12 34 50'
FRENCH_SHIP='22 70 06 76 00'
COAST='00 23 20 00 10'
GROUP='02 32 01 23 40'
NOTHING='126 126 126 126 126 126'
OFF_WIGHT='15 01 20 01 30' # 50°12'N 001°30'W

TEST="120 120 $COAST 108 $SHIP 118 126 $NOTHING 117 127"
ALERT="112 112 $SHIP 105 $OFF_WIGHT 14 05 100 127 19"
EXPANSION='100 30 00 50 00 127 55'
DAMAGED="120 120 00 23 ? ? 10 108 $SHIP 118 126 $NOTHING 117 127"
IRREGULAR=$(call 120 "$SHIP" 108 "$SHIP" 118 126 90 00 16 126 126 126 117)

# Lines of "HH:MM DESCRIPTION", on one day, as symbol lines.
day() {
    sed -E 's/^([0-9:]+) (.*)/\2 time=2026-07-12T\1Z/' | dscenc
}

# ago 20min: that time, for an attribute.
ago() {
    date -u -d "$1 ago" +%FT%TZ
}

# json FILTER [OPTION...]: what jq makes of dscdec's JSON, on one line.
json() {
    dscdec --json "${@:2}" | jq -rc "$1" | paste -sd ' '
}

# Starts dscdec with these options, to be fed on descriptor 4 and read on 5.
start_dscdec() {
    mkfifo feed printed
    dscdec "$@" <feed >printed 2>errors 3>&- &
    DSCDEC_PID=$!
    exec 4>feed 5<printed
}

# Feeds it a line, and leaves its answer in REPLY.
converse() {
    echo "$1" >&4
    read -r -t 20 <&5
}
