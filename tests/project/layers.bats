#!/usr/bin/env bats
# The rules of lib/README.md.

load ../support/common

# Prints each include of the tree in this folder that points up or sideways.
wrong_includes() {
    grep -r --include='*.[ch]' '^ *# *include *"' lib src | awk -F '"' '
        BEGIN { rank["link"] = 1; rank["call"] = 2; rank["text"] = 3; rank["host"] = 4 }
        {
            split($1, from, "/"); split($2, to, "/")
            own = from[1] == "src" ? 5 : rank[from[2]]
            if (to[1] != from[2] && !(rank[to[1]] > 0 && rank[to[1]] < own) || $2 ~ /\.\./)
                print
        }'
}

# The objects of the parts that only compute.
pure_objects() {
    local source
    for source in "$DSC_ROOT"/{lib/{link,call},src/dscdemod/receiver,src/dscsim/procedures}/*.c; do
        source=${source#"$DSC_ROOT"/}
        echo "${DSC_BUILD:-$DSC_ROOT/build}/${source%.c}.o"
    done
}

@test "includes point down only" {
    cd "$DSC_ROOT"
    run -0 wrong_includes
    assert_output ''
}

@test "an include that points up, sideways or around is noticed" {
    mkdir -p lib/call src/dscenc
    printf '#include "%s"\n' link/code.h call/call.h text/lines.h link/../host/input.h >lib/call/a.c
    printf '#include "%s"\n' host/input.h dscenc/options.h dscdec/report.h >src/dscenc/a.h
    assert_equal "$(wrong_includes | cut -d '"' -f 2 | xargs)" \
        'text/lines.h link/../host/input.h dscdec/report.h'
}

@test "link, call, the receiver and the procedures do no I/O and never exit" {
    pure_objects | xargs -d '\n' nm --print-file-name --undefined-only >used
    assert grep -qw dsc_ecc used
    local banned='v?f?printf|f?puts|f?putc|putchar|f?open(64)?|f?read|f?write|std(in|out|err)|_?exit'
    banned+='|getenv|time|clock_gettime|s?rand(om)?|dsc_(die|fail|warn|refuse|need_memory|[a-z]*_ms)'
    run -1 grep -E " U (__)?($banned)(_chk)?\$" used
}

@test "nor do they keep global state" {
    [ -z "${DSC_SANITIZED:-}" ] || skip "the sanitizers add their own"
    pure_objects | xargs -d '\n' objdump --syms >symbols
    assert grep -q ' O \.rodata' symbols
    run -1 grep -P ' O (\.t?bss|\.t?data(?!\.rel\.ro)|\*COM\*)' symbols
}

@test "each outside library is used by few files, and linked only where it is used" {
    cd "$DSC_ROOT"
    assert_equal "$(grep -rlE '<(sndfile|portaudio|gps)\.h>' lib src | sort | xargs)" \
        'lib/host/gpsd.c lib/samples/sound_card.c lib/samples/sound_codec.c'
    local program
    for program in dscenc dscdec dscsim; do
        run -0 objdump --private-headers "$(command -v $program)"
        refute_line --regexp 'NEEDED.*(sndfile|portaudio|fftw)'
    done
}
