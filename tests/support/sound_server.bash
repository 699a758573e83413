# A real PulseAudio of the test's own. What is played on the device `pulse` can be recorded from it.
# A test that calls start_sound_server needs stop_sound_server in its teardown.

start_sound_server() {
    command -v pulseaudio >/dev/null || skip "pulseaudio is not installed"
    SOUND_HOME=$(mktemp -d) # a socket's path must be short
    export HOME=$SOUND_HOME XDG_RUNTIME_DIR=$SOUND_HOME XDG_CONFIG_HOME=$SOUND_HOME
    export PULSE_SERVER=unix:$SOUND_HOME/pulse/native
    export DBUS_SESSION_BUS_ADDRESS=unix:path=$SOUND_HOME/no-bus
    # A library that ALSA loads and unloads leaks 8 bytes, and is gone before it could be named.
    export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
    # Without rewinds the sink keeps a short buffer, and new streams start at once.
    pulseaudio -n --daemonize=no --exit-idle-time=-1 --disable-shm=yes \
        -L 'module-null-sink rate=48000 norewinds=1' -L module-native-protocol-unix \
        >"$SOUND_HOME/log" 2>&1 3>&- </dev/null &
    SOUND_SERVER_PID=$!
    for _ in {1..200}; do
        ! pactl info >/dev/null 2>&1 || break
        sleep 0.05
    done
    pactl info >/dev/null || fail "pulseaudio did not start: $(cat "$SOUND_HOME/log")"
    [[ $(dscmod --list-devices 2>&1) != *"without PortAudio"* ]] || skip "built without PortAudio"
}

stop_sound_server() {
    [ -n "${SOUND_SERVER_PID:-}" ] || return 0
    kill -KILL "$SOUND_SERVER_PID" 2>/dev/null || true
    wait "$SOUND_SERVER_PID" 2>/dev/null || true
    rm -rf "$SOUND_HOME"
    SOUND_SERVER_PID=
}

something_records() {
    [ -n "$(pactl list short source-outputs)" ]
}
