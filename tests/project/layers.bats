#!/usr/bin/env bats
# The rules of lib/README.md.
# bats file_tags=no-program

load ../support/common

# Prints each include of the tree in this folder that points up or sideways.
wrong_includes() {
    grep -r --include='*.[ch]' '^ *# *include *"' lib src | awk -F '"' '
        BEGIN {
            layers = split("base link call traffic dsp decode text host samples", names, " ")
            for (i = 1; i <= layers; i++)
                rank[names[i]] = i
        }
        {
            split($1, from, "/"); split($2, to, "/")
            own = from[1] == "src" ? layers + 1 : rank[from[2]]
            if (to[1] != from[2] && !(rank[to[1]] > 0 && rank[to[1]] < own) || $2 ~ /\.\./)
                print
        }'
}

# Prints each include of one of the receiver's folders from below it, or from outside the receiver.
upward_in_receiver() {
    grep -r --include='*.[ch]' '^ *# *include *"dscdemod/receiver/.*/' src | awk -F '"' '
        BEGIN {
            folders = split("baseband search estimate detect control", names, " ")
            for (i = 1; i <= folders; i++)
                rank[names[i]] = i
        }
        {
            split($1, from, "/"); split($2, to, "/")
            if (from[3] != "receiver" || (from[4] in rank && rank[to[3]] > rank[from[4]]))
                print
        }'
}

# Prints the modules of any circle, where a module is a .c file with its header.
circles_of_includes() {
    grep -r --include='*.[ch]' '^ *# *include *"' lib src |
        sed -E 's/^[a-z]+\/([^:]*)\.[ch]:[^"]*"(.*)\.h".*/\1 \2/' | { tsort >/dev/null; } 2>&1
}

# The same for what each object calls, which a shared header would hide.
circles_of_calls() {
    xargs -d '\n' nm --print-file-name --extern-only | awk '
        { split($1, file, ":") }
        $(NF - 1) == "U" { needs[file[1] " " $NF] }
        $(NF - 1) == "T" && $NF != "main" { home[$NF] = file[1] }
        END {
            for (need in needs)
                if (split(need, pair, " ") && pair[2] in home)
                    print pair[1], home[pair[2]]
        }' | { tsort >/dev/null; } 2>&1
}

objects_of() {
    (cd "$DSC_ROOT" && find "$@" -name '*.c') | sed "s|^|${DSC_BUILD:-$DSC_ROOT/build}/|; s/c\$/o/"
}

# The parts that only compute. FFTW's planner is global, so dsp/fft.c has a lock.
pure_objects() {
    objects_of lib/{base,link,call,traffic,dsp,decode,text} src/dscdemod/{tuner,fm,receiver} src/dscsim/procedures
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

@test "the receiver's folders include only those below them, and others only its public headers" {
    cd "$DSC_ROOT"
    run -0 upward_in_receiver
    assert_output ''
    mkdir -p "$BATS_TEST_TMPDIR"/src/dscdemod/{fm,receiver/search} && cd "$BATS_TEST_TMPDIR"
    printf '#include "dscdemod/receiver/%s.h"\n' receiver baseband/track detect/gains |
        tee src/dscdemod/fm/a.c >src/dscdemod/receiver/search/a.c
    assert_equal "$(upward_in_receiver | wc -l)" 3
}

@test "no modules include or call each other in a circle" {
    cd "$DSC_ROOT"
    run -0 circles_of_includes
    run -0 circles_of_calls < <(objects_of lib src)
}

@test "a circle is noticed" {
    mkdir -p lib/call src
    printf '#include "call/%s.h"\n' a b | tee lib/call/a.c >lib/call/b.c
    run ! circles_of_includes
    assert_output --partial call/b
    echo 'void b(void); void a(void) { b(); }' | "${CC:-cc}" -c -x c -o a.o -
    echo 'void a(void); void b(void) { a(); }' | "${CC:-cc}" -c -x c -o b.o -
    run ! circles_of_calls <<<$'a.o\nb.o'
    assert_output --partial b.o
}

@test "the parts that only compute do no I/O and never exit" {
    pure_objects | xargs -d '\n' nm --print-file-name --undefined-only >used
    assert grep -qw dsc_ecc used
    local banned='v?f?printf|f?puts|f?putc|putchar|f?open(64)?|f?read|f?write|std(in|out|err)|_?exit'
    banned+='|getenv|time|clock_gettime|s?rand(om)?|dsc_(die|fail|warn|refuse|need_memory|[a-z]*_ms)'
    run -1 grep -E " U (__)?($banned)(_chk)?\$" used
}

@test "nor do they keep global state" {
    [ -z "${DSC_SANITIZED:-}" ] || skip "the sanitizers add their own"
    pure_objects | grep -v dsp/fft.o | xargs -d '\n' objdump --syms >symbols
    assert grep -q ' O \.rodata' symbols
    run -1 grep -P ' O (\.t?bss|\.t?data(?!\.rel\.ro)|\*COM\*)' symbols
}

@test "each outside library is used by few files, and linked only where it is used" {
    cd "$DSC_ROOT"
    local header program
    for header in sndfile portaudio gps fftw3; do
        run -0 grep -rl "<$header.h>" lib src
        ((${#lines[@]} <= 2)) || fail "$header.h is included by: $output"
    done
    for program in dscenc dscdec dscsim; do
        run -0 objdump --private-headers "$(command -v $program)"
        refute_line --regexp 'NEEDED.*(sndfile|portaudio|fftw)'
    done
}
