#!/usr/bin/env bats
# tests/run itself.
# bats file_tags=no-program

load ../support/common

# suite COMMAND: a program that runs this as its one test.
suite() {
    printf '#!/bin/sh\necho 1..1\nif %s; then echo ok 1; else echo not ok 1; exit 1; fi\n' "$1" >one
    chmod +x one
}

@test "a test inherits where its tools are, and none of the caller's other settings" {
    suite 'env >inherited'
    run -0 env SHELL=/bin/false BINDIR=/usr/bin TZ=Asia/Tokyo LC_ALL=POSIX LANG=POSIX NO_COLOR=1 \
        DSC_CORPUS=/corpus NODE_PATH=/modules "$DSC_ROOT/tests/run" ./one
    run cat inherited
    refute_line --regexp '^(SHELL|BINDIR|TZ|LC_ALL|NO_COLOR)='
    assert_line LANG=C.UTF-8
    assert_line DSC_CORPUS=/corpus
    assert_line NODE_PATH=/modules
}

@test "a failed test, or none at all, fails the run" {
    suite false
    run -1 "$DSC_ROOT/tests/run" ./one
    assert_line '0 passed, 1 failed'
    run -1 "$DSC_ROOT/tests/run"
    assert_line '0 passed, 0 failed'
}

@test "a test that hangs fails, in a bats file and in a program" {
    printf '@%s "hangs" {\n sleep 100\n}\n' test >hangs.bats
    suite 'sleep 100'
    run -1 env DSC_LIMIT_S=1 "$DSC_ROOT/tests/run" hangs.bats ./one
    assert_line '0 passed, 2 failed'
}
