# A real gpsd, fed by gpsfake, on a loopback port of the test's own. After `load gpsd`:
#
#     start_gpsd 5012.3456,N,00130.5678,W
#     dscdec --gpsd="$GPSD"
#
# A test that starts it needs `stop_gpsd` in its teardown.

# Sets GPSD to an address where nothing listens yet.
choose_gpsd_address() {
    GPSD=127.0.0.1:$(free_port)
}

# nmea_sentence BODY: adds the frame and the checksum.
nmea_sentence() {
    local sum=0 byte
    for byte in $(printf %s "$1" | od -An -v -tu1); do
        sum=$((sum ^ byte))
    done
    printf '$%s*%02X\r\n' "$1" "$sum"
}

# start_gpsd POSITION|nofix [WHEN]: a ship at 12.5 knots on course 270, with a fix taken at WHEN
# (as date -d reads it; now by default). A second start reuses the address.
start_gpsd() {
    local position=$1 valid=A quality=1 log=$BATS_TEST_TMPDIR/gps.nmea clock day
    command -v gpsfake >/dev/null || skip "gpsfake is not installed"
    [ "$position" != nofix ] || position=,,, valid=V quality=0
    read -r clock day < <(date -u -d "${2:-now}" '+%H%M%S %d%m%y')
    {
        nmea_sentence "GPRMC,$clock.00,$valid,$position,12.5,270.0,$day,,"
        nmea_sentence "GPGGA,$clock.00,$position,$quality,08,0.9,5.0,M,47.0,M,,"
    } >"$log"

    [ -n "${GPSD:-}" ] || choose_gpsd_address
    PATH=$PATH:/usr/sbin setsid gpsfake --quiet --nowait --cycle 0.05 --port "${GPSD##*:}" "$log" \
        >"$BATS_TEST_TMPDIR/gpsfake.log" 2>&1 3>&- 4>&- 5>&- </dev/null &
    GPSFAKE_PID=$!
    for _ in {1..200}; do
        ! gpsd_listens || return 0
        sleep 0.05
    done
    fail "gpsd did not start: $(cat "$BATS_TEST_TMPDIR/gpsfake.log")"
}

gpsd_listens() {
    (: <>"/dev/tcp/${GPSD/://}") 2>/dev/null
}

# Ends gpsfake and its gpsd, which are a process group of their own.
stop_gpsd() {
    [ -n "${GPSFAKE_PID:-}" ] || return 0
    kill -TERM -- "-$GPSFAKE_PID" 2>/dev/null || true
    for _ in {1..100}; do
        gpsd_listens || break
        sleep 0.05
    done
    kill -KILL -- "-$GPSFAKE_PID" 2>/dev/null || true
    wait "$GPSFAKE_PID" 2>/dev/null || true
    rm -f "${TMPDIR:-/tmp}/gpsfake-$GPSFAKE_PID.sock"
    GPSFAKE_PID=
}
