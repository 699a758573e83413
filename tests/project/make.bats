#!/usr/bin/env bats
# Installing the programs, and what they need.
# shellcheck disable=SC2016

load ../support/common
load ../support/manual

# make, on the programs under test as they are.
make_as_built() {
    MAKEFLAGS='' make -s -C "$DSC_ROOT" --assume-old=all BIN="${DSC_BIN:-bin}" "$@"
}

@test "installed programs work from any folder, and uninstall leaves nothing" {
    make_as_built install PREFIX="$PWD/my tools"
    mkdir elsewhere && cd elsewhere
    run -0 env PATH="$BATS_TEST_TMPDIR/my tools/bin:/usr/bin:/bin" "$DSC_ROOT/tools/demo"
    assert_output --partial DISTRESS
    run -0 "../my tools/bin/dscsim" test
    cd ..
    make_as_built uninstall PREFIX="$PWD/my tools"
    assert_equal "$(find 'my tools' ! -type d)" ''
}

# bats test_tags=no-program
@test "DESTDIR stages the programs, the manual, the examples and completion" {
    make_as_built install DESTDIR="$PWD/stage" PREFIX=/usr
    local program page
    for program in "${PROGRAMS[@]}"; do
        assert [ -x "stage/usr/bin/$program" ]
        cmp "stage/usr/share/bash-completion/completions/$program" "$DSC_ROOT"/completion/*
    done
    for page in "$DSC_ROOT"/man/*; do
        cmp "$page" "stage/usr/share/man/man${page##*.}/${page##*/}"
    done
    diff -r "$DSC_ROOT/examples" stage/usr/share/doc/dsc-tools/examples
    assert [ -x stage/usr/share/doc/dsc-tools/examples/dsc-station ]
    make_as_built uninstall DESTDIR="$PWD/stage" PREFIX=/usr
    assert_equal "$(find stage ! -type d)" ''
}

@test "the demo fails when a call is not heard" {
    stand_in dscdemod <<<"$(command -v dscdemod) | sed 2d"
    run -1 "$DSC_ROOT/tools/demo"
}

# has_installed PACKAGE...: a system with these, on which apt-get only writes ./asked.
has_installed() {
    stand_in dpkg-query <<<"printf 'installed %s\n' $*; echo 'config-files libfftw3-dev, '"
    stand_in apt-get <<<'echo "$*" >>asked; [[ $* != *simulate*pulseaudio ]]'
    stand_in sudo <<<'touch used-sudo; exec "$@"'
}

# bats test_tags=no-program
@test "deps installs only what is missing, with sudo unless it is root" {
    has_installed libc6-dev libsndfile1-dev "'pkgconf, pkg-config (= 1.8)'"
    run -0 "$DSC_ROOT/tools/deps" all libgps demo
    run cat asked
    assert_line -n 0 --regexp ' update$'
    assert_line -n 1 --regexp ' install .*--no-remove libfftw3-dev libgps-dev libjansson-dev$'
    if ((EUID == 0)); then assert [ ! -e used-sudo ]; else assert [ -e used-sudo ]; fi
}

# bats test_tags=no-program
@test "deps is silent, and asks for nothing, when all is there" {
    has_installed libgps-dev portaudio19-dev
    run -0 "$DSC_ROOT/tools/deps" libgps portaudio-2.0
    assert_output ''
    assert [ ! -e asked ]
}

# bats test_tags=no-program
@test "deps goes on without a sound server that would displace the desktop's" {
    has_installed libc6-dev
    run -0 "$DSC_ROOT/tools/deps" test
    assert_output --partial 'pulseaudio cannot be added'
    run tail -n 1 asked
    assert_output --partial ' bats '
    refute_output --partial ' pulseaudio '
}

# bats test_tags=no-program
@test "a build without its libraries says what to do" {
    run -2 make_as_built BUILD="$PWD/build" PKG_CONFIG=false "$PWD/build/lib/link/code.o"
    assert_output --partial "'make deps' installs them"
}

# bats test_tags=no-program
@test "a libsndfile that is too old is named" {
    mkdir old
    printf 'Name: sndfile\nDescription: old\nVersion: 1.0.31\n' >old/sndfile.pc
    PKG_CONFIG_PATH=$PWD/old run -2 make_as_built BUILD="$PWD/build" "$PWD/build/lib/link/code.o"
    assert_output --partial 'libsndfile 1.0.31 is too old'
}

# bats test_tags=no-program
@test "other settings rebuild what they affect, and nothing else" {
    compiled() {
        make_as_built BUILD="$PWD/build" CFLAGS=-O0 WITH_PORTAUDIO=0 WITH_GPSD=0 "$@" \
            "$PWD"/build/lib/{link/code,host/gpsd}.o | sed 's|.*/||' | xargs
    }
    assert_equal "$(compiled)" 'code.o gpsd.o'
    assert_equal "$(compiled)" ''
    assert_equal "$(compiled CFLAGS=-O1)" 'code.o gpsd.o'
    pkg-config --exists libgps || skip "libgps is not installed"
    assert_equal "$(compiled CFLAGS=-O1 WITH_GPSD=1)" gpsd.o
}
