# Sends random calls, and counts what the receiver makes of them.

calls_only() {
    symbols_only | sed 's/ +.*//' | sort -u
}

# send BAND COUNT DSCMOD-OPTION...: random calls, into sent and air.wav.
send() {
    dscenc --random "$2" --band "$1" --seed 493 >sent
    dscmod --rate 8000 "${@:3}" -o air.wav sent
}

# assert_hears AT-LEAST DSCDEMOD-OPTION...: so many of the calls sent, and it claims no other.
assert_hears() {
    dscdemod "${@:2}" air.wav >lines
    grep -v '^[^+]*?' lines | calls_only >claimed
    assert_equal "$(calls_only <sent | comm -13 - claimed)" ""
    (($(wc -l <claimed) >= $1)) || fail "heard only $(wc -l <claimed), not $1"
}
