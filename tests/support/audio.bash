# Calls and measurements for the tests of dscmod and dscdemod.
# shellcheck disable=SC2034

TEST_CALL='120 120 00 23 20 00 10 108 23 20 12 34 50 118 126 126 126 126 126 126 126 117 127'
ALL_SHIPS='116 116 108 00 23 71 00 00 109 126 04 12 50 04 12 50 127 36'
ALERT='112 112 23 20 12 34 50 105 15 01 20 01 30 14 05 100 127 19'
EXPANSION='100 30 00 50 00 127 55'

# Symbol lines without their attributes.
symbols_only() {
    sed -E 's/ [a-z_]+=.*//'
}

# heard ARGUMENT...: the symbols that dscdemod finds. It must succeed, and say nothing else.
heard() {
    local lines
    lines=$(dscdemod "$@" 2>&1) || echo "exit status $?"
    [ -z "$lines" ] || symbols_only <<<"$lines"
}

# attribute KEY: its value in each symbol line.
attribute() {
    sed -En "s/.* $1=([^ ]+).*/\\1/p"
}

# assert_near VALUE EXPECTED TOLERANCE
assert_near() {
    awk -v value="$1" -v expected="$2" -v tolerance="$3" 'BEGIN {
        exit !(value ~ /^-?[0-9.]+$/ && (value - expected) ^ 2 <= tolerance ^ 2)
    }' || fail "'$1' is not within $3 of $2"
}

# sox_figure NAME FILE [EFFECT...]: the last word of that row of sox's statistics.
sox_figure() {
    sox "$2" -n "${@:3}" stats 2>&1 | awk -v name="$1" 'index($0, name) == 1 { print $NF }'
}

# level_db FILE [EFFECT...]: the mean power, against a full-scale sine.
level_db() {
    sox_figure 'RMS lev dB' "$@" | awk '{ print $1 == "-inf" ? -200 : $1 + 3.01 }'
}

# pitch_hz FILE [EFFECT...]: the strongest frequency, to 2 Hz.
pitch_hz() {
    sox "$1" -n "${@:2}" rate 8000 stat -freq 2>&1 |
        awk 'NF == 2 && $1 + 0 > 0 && $2 + 0 > most { most = $2; hz = $1 } END { print hz }'
}

# eventually COMMAND...: waits up to 30 s for it to succeed.
eventually() {
    local deadline=$((SECONDS + 30))
    while ((SECONDS < deadline)); do
        ! "$@" || return 0
        sleep 0.05
    done
    fail "never came true: $*"
}

# in_background COMMAND...: sets PID, and has teardown end it if the test does not.
in_background() {
    "$@" <&0 3>&- &
    PID=$!
    STARTED+=("$PID")
}

# assert_exits STATUS PID
assert_exits() {
    local actual=0
    wait "$2" || actual=$?
    assert_equal "$actual" "$1"
}

end_background() {
    local pid
    for pid in $(jobs -p); do
        [[ " ${STARTED[*]:-} " == *" $pid "* ]] || continue
        { kill -KILL "$pid" && wait "$pid"; } 2>/dev/null || true
    done
}

# patch_bytes FILE OFFSET BYTES
patch_bytes() {
    printf %b "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}
