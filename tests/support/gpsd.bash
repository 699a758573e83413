# A real gpsd on a loopback port of the test's own. After `load gpsd`:
#
#     start_gpsd 5012.3456,N,00130.5678,W
#     dscdec --gpsd="$GPSD"
#
# A test that starts it needs `stop_gpsd` in its teardown.

# Sets GPSD to an address where nothing listens yet.
choose_gpsd_address() {
    GPSD=127.0.0.1:$(free_port)
}

# nmea_cycle POSITION [QUALITY [STATUS [MODE]]]: a script for receivers.py, of a ship at 12.5 knots
# on course 270. QUALITY is GGA's; STATUS and MODE are RMC's.
nmea_cycle() {
    echo "GPRMC,{time},${3:-A},$1,12.5,270.0,{date},,,${4:-A}"
    echo "GPGGA,{time},$1,${2:-1},08,0.9,5.0,M,47.0,M,,"
}

# start_gpsd POSITION|nofix [WHEN]: one receiver, whose time runs from the minute of WHEN (as
# date -d reads it; now by default). A second start reuses the address.
start_gpsd() {
    local script=$BATS_TEST_TMPDIR/receiver.nmea
    if [ "$1" = nofix ]; then nmea_cycle ,,, 0 V N; else nmea_cycle "$1"; fi >"$script"
    GPS_TIME=${2:-now} start_gpsd_on "$script"
}

# start_gpsd_on SCRIPT...: a receiver for each.
start_gpsd_on() {
    local PATH=$PATH:/usr/sbin start log=$BATS_TEST_TMPDIR/gpsd.log
    command -v gpsd >/dev/null || skip "gpsd is not installed"
    [ -n "${GPSD:-}" ] || choose_gpsd_address
    start=$(date -d "${GPS_TIME:-now}" +%s)
    "$DSC_ROOT/tests/support/receivers.py" "${GPSD##*:}" $((start - start % 60)) "$@" \
        >"$log" 2>&1 3>&- 4>&- 5>&- </dev/null &
    RECEIVERS_PID=$!
    for _ in {1..200}; do
        ! (: <>"/dev/tcp/${GPSD/://}") 2>/dev/null || return 0
        sleep 0.05
    done
    fail "gpsd did not start: $(cat "$log")"
}

stop_gpsd() {
    [ -n "${RECEIVERS_PID:-}" ] || return 0
    kill "$RECEIVERS_PID" 2>/dev/null || true
    wait "$RECEIVERS_PID" 2>/dev/null || true
    RECEIVERS_PID=
}
