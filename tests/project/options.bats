#!/usr/bin/env bats
# What the command lines of all five programs share.
load ../support/common

@test "every abbreviation that worked in version 1 still means the same option" {
    run -0 python3 - "$BATS_TEST_DIRNAME/version-1/options.txt" <<'END'
import subprocess, sys
checked = 0
for program, *names in map(str.split, open(sys.argv[1])):
    for name in names:
        for short in (name[:length] for length in range(1, len(name) + 1)):
            if short != name and sum(other.startswith(short) for other in names) > 1:
                continue
            # Either a value or the lack of one is wrong, and the message names the option.
            # --gpsd alone allows both, so the program is stopped before it can connect.
            last = "version" if name == "gpsd" else name
            words = [f"--{short}=?", "--version=?" if name == "gpsd" else f"--{short}"]
            said = subprocess.run([program, *words], capture_output=True, text=True, input="").stderr
            assert any(f"--{last}{after}" in said for after in " :'"), (program, short, said)
            checked += 1
print(checked)
END
    assert [ "$output" -gt 400 ]
}

@test "an abbreviation that version 1 settles keeps its value and the files around it" {
    dscenc test from=232012345 to=002320001 band=hf >call.sym
    dscmod call.sym --cent 1500 -o centre.wav
    dscmod --center=1.5k call.sym -o center.wav
    cmp centre.wav center.wav
    dscdec call.sym --stri call.sym >out
    assert_equal "$(wc -l <out)" 2
    run -2 dscdec --st
    assert_output --partial "option '--st' is ambiguous: "
    assert_output --partial "--strict"
}

@test "a mistyped option gets the nearest name" {
    run -2 dscdec --jsno
    assert_line "dscdec: unrecognized option '--jsno'; did you mean --json?"
    run -2 dscdemod file.wav --start_time=x
    assert_line "dscdemod: unrecognized option '--start_time'; did you mean --start-time?"
    run -2 dscmod file.sym -rate 48k
    assert_line "dscmod: unrecognized option '-rate'; did you mean --rate?"
    run -2 dscsim -x
    assert_line "dscsim: unrecognized option '-x'"
    run -2 dscmod -o
    assert_line "dscmod: option '--output' requires an argument"
}

@test "a mistyped option is echoed without its control characters" {
    run -2 dscenc $'--\e[2Jxyzzy'
    assert_line "dscenc: unrecognized option '--?[2Jxyzzy'"
    run -2 dscenc $'-\e'
    assert_line "dscenc: unrecognized option '-?'"
}

@test "rates, frequencies and lengths of time take units" {
    dscenc --band mf test from=232012345 to=002320001 >call.sym
    dscmod --raw --rate 8000 --lead 3 --gap 60 call.sym >bare.raw
    dscmod --raw --rate 8k --lead 0:03 --gap 1m call.sym >units.raw
    cmp bare.raw units.raw
    run -0 dscdemod --rate 8kHz --dial 8.4128M --center 1.7k --duration 0.1m units.raw
    assert_output --partial "freq_khz=8414.5"
    printf "$(<call.sym) time=2026-07-12T%sZ\n" 10:00 10:59 12:00 >log.sym
    run -0 dscdec --dedupe 1h log.sym
    assert_equal "${#lines[@]}" 2
    run -2 dscmod --rate 8.0005k
    assert_output --partial "expected a whole number from"
    run -2 dscenc --gpsd-wait 2h
    assert_output --partial "expected a number from 0 to 3600 seconds"
}

@test "a repeatable number takes commas" {
    run -0 dscsim distress --drop 1,2
    assert_output "$(dscsim distress --drop 1 --drop 2)"
    refute_output "$(dscsim distress --drop 1)"
    run -2 dscsim distress --drop 1,,2
    assert_output --partial "--drop '': expected a whole number"
}
