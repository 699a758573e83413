# The real rtl_sdr and rtl_fm, with a file in place of the stick. It needs manual.bash.

# plug_in_stick FILE: they get these cu8 samples, as fast as they can take them, and then end.
plug_in_stick() {
    local program library=$BATS_RUN_TMPDIR/fake_rtlsdr.so
    command -v rtl_sdr >/dev/null || skip "rtl-sdr is not installed"
    if [ ! -e "$library" ]; then
        cc -shared -fPIC -o "$library.$$" "$DSC_ROOT/tests/support/fake_rtlsdr.c"
        mv "$library.$$" "$library"
    fi
    export FAKE_RTLSDR_FILE=$PWD/$1 FAKE_RTLSDR_SPEED=0 FAKE_RTLSDR_LOG=1
    for program in rtl_sdr rtl_fm; do
        stand_in "$program" <<END
LD_PRELOAD='$library' exec '$(command -pv "$program")' "\$@" 2>'$PWD/stick.log'
END
    done
}

# stick_setting NAME: the last value that the program gave it, such as its freq or rate.
stick_setting() {
    sed -n "s/^fake_rtlsdr: $1 //p" stick.log | tail -1
}
