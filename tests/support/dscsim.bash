# Helpers for the tests of dscsim.

unset COLUMNS

# when FILTER ARGUMENT...: the times of the events that a jq condition selects, on one line.
when() {
    dscsim --json "${@:2}" | jq -rs "map(select($1) | .t | tostring) | join(\" \")"
}

# steps EVENTS ARGUMENT...: "time station event" for the events that a regular expression names.
steps() {
    dscsim --json "${@:2}" |
        jq -rs --arg events "^($1)\$" \
            'map(select(.event | test($events)) | "\(.t) \(.station) \(.event)") | join(", ")'
}

# sent ARGUMENT...: the sender and the type of each call sent.
sent() {
    dscsim --json "$@" | jq -rs 'map(select(.event == "send") | "\(.station):\(.type)") | join(" ")'
}

# holds CONDITION ARGUMENT...: a jq condition on all the events; sends and first(EVENT) pick from them.
holds() {
    dscsim --json "${@:2}" >events.json
    [ -s events.json ] || fail "no events from: ${*:2}"
    jq -es 'def sends: map(select(.event == "send"));
            def first(name): map(select(.event == name))[0];
            def gaps: [range(1; length) as $i | .[$i].t - .[$i - 1].t];
            def near(value): . - value | fabs < 0.01;
            '"$1" events.json || fail "not so: $1"$'\n'"$(dscsim "${@:2}")"
}

# fields FILTER: of each call on standard input.
fields() {
    dscdec --json | jq -rs "map($1 | tostring) | join(\" \")"
}

# await FILE [PATTERN]: until a line like that has been written to it, or for a minute.
await() {
    for _ in {1..1200}; do
        ! grep -qsE -- "${2:-.}" "$1" || return 0
        [ -z "${STATION_PID:-}" ] || kill -0 "$STATION_PID" 2>/dev/null || break
        sleep 0.05
    done
    grep -qsE -- "${2:-.}" "$1" || fail "no '${2:-.}' in $1: $(cat "$1")"
}
