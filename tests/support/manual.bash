# Commands taken from the documents as they are printed, and a file in place of the radio.

# shellcheck disable=SC2034
PROGRAMS=(dscenc dscmod dscdemod dscdec dscsim)

# manual_blocks PAGE HEADING: writes the displays under that heading to block.01, block.02...
manual_blocks() {
    rm -f block.*
    awk -v heading="$2" '
        BEGIN { print ".Dd\n.Dt X 1\n.Os\n.Sh X" }
        /^\.S[hs] / { inside = substr($0, 5) == heading }
        !inside { next }
        /^\.(Bd|Dl) / { print ".Sh DISPLAY"; sub(/^\.Bd.*/, ".Bd -literal -offset indent") }
        /^\.Bd /, /^\.Ed/ { print }
        /^\.Dl / { print }' "$DSC_ROOT/man/$1" | mandoc -T ascii -O width=200 | sed '$d' | awk '
        /^D\b/ { file = sprintf("block.%02d", ++count) }
        count && sub(/^           /, "") { print > file }'
    [ -s block.01 ] || fail "$1 has no display under '$2'"
}

options_in_manual() {
    grep '^\.It Fl' "$DSC_ROOT/man/$1.1" | grep -Eo '(Fl|,) [a-z-]+' | sed 's/.* /-/' | sort -u
}

# stand_in NAME: makes a command of the script on standard input, ahead of any real one.
stand_in() {
    local folder=$BATS_TEST_TMPDIR/stand-ins
    mkdir -p "$folder"
    { echo '#!/usr/bin/env bash' && cat; } >"$folder/$1"
    chmod +x "$folder/$1"
    [[ $PATH == "$folder":* ]] || PATH=$folder:$PATH
}

# Whatever listens to the sound card or the RTL-SDR stick gets $RADIO, a sound file, instead.
replace_radio() {
    export HOME=$BATS_TEST_TMPDIR RADIO=$BATS_TEST_TMPDIR/radio.wav REAL_DSCDEMOD
    REAL_DSCDEMOD=$(command -v dscdemod)
    stand_in dscdemod <<'END'
arguments=()
while (($# > 0)); do
    if [[ $1 == --device && $2 == USB ]]; then
        arguments+=(--live "$RADIO") && shift
    else
        arguments+=("$1")
    fi
    shift
done
exec "$REAL_DSCDEMOD" "${arguments[@]}"
END
    stand_in rtl_fm <<'END'
[[ $* == '-f 156.525M -s 24k -F 9 -p 0' ]] && exec sox -V1 "$RADIO" -t s16 -L -r 24000 -c 1 -
END
    stand_in rtl_sdr <<'END'
[[ $* == '-f 156.525M -s 240k -' ]] &&
    "$REAL_DSCDEMOD" "$RADIO" | sed 's/ snr=.*//' | dscmod --format cu8 --rate 240k --snr 15
END
}

# on_air [DSCMOD-OPTION...]: the radio hears the calls described on standard input.
on_air() {
    dscenc | dscmod --rate 11025 --snr 15 -o "$RADIO" "$@"
}

# run_printed FILE: every command in it must succeed, and say nothing on standard error.
run_printed() {
    run --separate-stderr timeout 120 bash -euo pipefail "$1" </dev/null
    # shellcheck disable=SC2154
    [[ $status == 0 && (-z $stderr || $(<"$1") == *' -v'*) ]] ||
        fail "status $status from: $(cat "$1")"$'\n'"$stderr"
}
