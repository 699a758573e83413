#!/usr/bin/env bats
# --live --operator: from a file, from a FIFO, and in a terminal.

load ../support/common
load ../support/dscsim
load ../support/gpsd

SHIP=232012345
OTHER=235067890
COAST=002320001
ALERT="distress from=$SHIP nature=fire position=50.5,-1.25 utc=14:05"

teardown() {
    [ -z "${STATION_PID:-}" ] || kill "$STATION_PID" 2>/dev/null || true
    [ -z "${TERMINAL:-}" ] || tmux -S "$TERMINAL" kill-server 2>/dev/null || true
    [ -z "${TERMINAL:-}" ] || rm -f "$TERMINAL"
    stop_gpsd
}

# hears DESCRIPTION...: what the next station will receive.
hears() {
    printf '%s\n' "$@" | dscenc >in.sym
}

# operate COMMANDS ARGUMENT...: with semicolons between the commands. The screen is in $output.
operate() {
    tr ';' '\n' <<<"$1" >commands
    touch in.sym
    # shellcheck disable=SC2016
    run bash -c 'timeout 60 dscsim --live --operator commands "$@" <in.sym >out.sym' _ "${@:2}"
}

sends() {
    assert_equal "$(fields "$1" <out.sym)" "$2"
}

# on_watch ARGUMENT...: a station that hears what is written to `air`, and obeys `desk`.
on_watch() {
    mkfifo air desk
    dscsim --live --operator desk "$@" 0<>air >out.sym 2>screen 3>&- &
    STATION_PID=$!
}

# enter COMMAND: as a writer of its own, which gives up if the station has gone.
enter() {
    # shellcheck disable=SC2016
    timeout 10 bash -c 'echo "$1" >desk' _ "$1"
}

@test "each call is shown with its options, and answered as the operator says" {
    hears "individual from=$OTHER to=$SHIP channel=6" "individual from=$COAST to=$SHIP channel=25" \
        "individual from=$COAST to=$SHIP channel=16 category=urgency" "test from=$COAST to=$SHIP"
    operate "ack;unable now busy;ack 2 now channel=27" --mmsi $SHIP delay=0
    assert_success
    assert_line --regexp "^[0-9:]{8} .1. receives routine individual call .use ch 6. from $OTHER to $SHIP .M.541 A2 2.2.3.$"
    assert_line --regexp "^[0-9:]{8} .1. options: ack, unable REASON, end$"
    assert_equal "$(fields '"\(.to):\(.category):\(.tc2):\(.channel)"' <out.sym | xargs -n1 | sort | xargs)" \
        "$COAST:routine:null:27 $COAST:safety:null:null $COAST:urgency:null:16 $OTHER:routine:busy:6"
}

@test "with an inferred ECC even a test waits for the operator" {
    dscenc test from=$COAST to=$SHIP | sed 's/$/ inferred=23/' >in.sym
    operate "wait 0.2" --mmsi $SHIP delay=0
    assert_output --partial "its ECC was inferred"
    sends .type ""
    operate ack --mmsi $SHIP
    sends .type test-ack
}

@test "no distress call goes out without a command and, next to it, its confirmation" {
    hears "$ALERT"
    local commands
    for commands in list ack confirm relay "ack;list;confirm" "relay;nonsense;confirm" "call distress-ack casualty=$SHIP" \
        "call all-ships category=distress" "ack;confirm now"; do
        operate "$commands" --mmsi $COAST
        assert_output --partial "receives distress alert (fire or explosion) from $SHIP at 50°30'N 001°15'W (14:05 UTC)"
        sends .type ""
    done
    operate "distress;help" --mmsi $OTHER
    assert_output --partial "Type confirm"
    sends .type ""
    operate "ack;confirm;confirm" --mmsi $COAST
    sends '[.type, .from, .casualty, .nature, .utc]' "[\"distress-ack\",\"$COAST\",\"$SHIP\",\"fire\",\"14:05\"]"
}

@test "an alert is an attempt of five, whose cancellation comes with its words" {
    operate "position 50 30N 1 15W;distress sinking;confirm;wait 2.6;list;cancel;confirm" --mmsi $SHIP name=Tern
    assert_success
    sends .type "distress distress distress distress distress distress-cancel"
    assert_equal "$(fields '"\(.nature):\(.lat)"' <out.sym | xargs -n1 | sort -u)" sinking:50.5
    assert_output --regexp 'the next alert is in 2[0-6][0-9] s; options: resend, pause, cancel'
    assert_line "    THIS IS Tern, Tern, Tern"
    assert_line --regexp '^    PLEASE CANCEL MY DISTRESS ALERT OF [0-9]{4} UTC$'
}

@test "relays: by a coast station to many, by a ship to a coast station, and on another's behalf" {
    hears "$ALERT"
    operate "relay;confirm" --mmsi $COAST
    sends '[.status, .format, .casualty]' "[\"ok\",\"all-ships\",\"$SHIP\"]"
    operate "relay all;relay;relay $COAST;confirm" --mmsi $OTHER
    assert_line --partial "commands:1: relay: a ship may not relay a VHF or MF alert to all ships"
    assert_line --partial "commands:2: relay: to: a ship relays to a coast station"
    assert_line "    RECEIVED MAYDAY"
    sends '[.type, .to]' "[\"distress-relay\",\"$COAST\"]"
    operate "relay to=$COAST nature=grounding position=51,2;confirm" --mmsi $OTHER
    sends '[.status, .casualty, .nature, .lat]' '["ok",null,"grounding",51]'
    operate "relay;confirm" --station other relay-behalf nature=fire
    sends '[.to, .casualty, .nature]' "[\"$COAST\",\"$SHIP\",\"fire\"]"
    hears "distress-relay from=$OTHER to=$COAST casualty=$SHIP"
    operate "ack;confirm" --station coast relay-vhf
    sends '[.type, .to]' "[\"distress-relay-ack\",\"$OTHER\"]"
}

@test "on MF/HF an acknowledgement waits for its window, and a ship may only relay, after 5 min" {
    hears "$ALERT band=hf freq_khz=6312"
    operate "ack;confirm;wait 0.3;list;end" --mmsi $COAST
    assert_output --regexp 'It will wait (60|5[0-9]) s'
    sends .type ""
    operate "ack now;confirm" --mmsi $COAST
    sends '[.type, .freq_khz]' '["distress-ack",6312]'
    operate "ack;relay;confirm;wait 0.3;end 2;relay now;confirm" --station other relay
    assert_line --partial "commands:1: ack: no call has that option"
    assert_output --regexp 'It will wait (300|29[0-9]) s'
    sends '[.type, .to, .freq_khz]' "[\"distress-relay\",\"$COAST\",6312]"
}

@test "from a FIFO: a cancellation that comes before the confirmation stops the acknowledgement" {
    on_watch --mmsi $COAST
    dscenc <<<"$ALERT" 1<>air
    await screen 'options: ack, relay, end'
    enter ack
    await screen 'Type confirm'
    dscenc distress-cancel from=$SHIP casualty=$SHIP nature=fire 1<>air
    await screen 'stands down'
    enter confirm
    await screen 'desk:2: confirm: .1. has no such option'
    enter "call test to=$SHIP"
    await out.sym
    dscenc test-ack from=$SHIP to=$COAST 1<>air
    await screen 'has its answer'
    enter quit
    local status=0
    wait "$STATION_PID" || status=$?
    assert_equal $status 1
    sends .type test
}

@test "calls of every kind, with the defaults filled in" {
    operate "call $OTHER;call all-ships category=urgency;call 023200001;call phone to=$COAST number=12;wait 2.5" --mmsi $SHIP
    assert_success
    assert_equal "$(fields '"\(.status):\(.type):\(.channel)"' <out.sym | xargs -n1 | sort -u | xargs)" \
        "ok:all-ships:16 ok:group:72 ok:individual:72 ok:phone:null"
    assert_line "    PAN PAN, PAN PAN, PAN PAN"
}

@test "a bad command names its place and its cause, and spoils no other" {
    operate "akc;unable bored;call $OTHER chanel=6;distress nature=x;$(printf 'x%.0s' {1..1001});# a note;;call test to=$COAST" \
        --mmsi $SHIP
    assert_failure 1
    assert_line --regexp "commands:1: 'akc' is not a command; did you mean ack"
    assert_line --regexp "commands:2: unable: 'bored' is not a reason"
    assert_line --regexp "commands:3: call: .*chanel"
    assert_line --regexp "commands:4: distress: nature: "
    assert_line --regexp "commands:5: the line is too long"
    sends .type test
    run -2 dscsim --live --mmsi $SHIP --operator missing
    assert_output --partial "--operator missing: No such file"
}

@test "a flood of calls and of alerts does not keep out the latest distress" {
    hears "individual from=2320100"{10..60}" to=$COAST" "distress from=2320200"{10..60}
    operate "ack 83;confirm" --mmsi $COAST
    assert_output --partial "too many answers waiting"
    assert_output --partial "drops this distress to make room"
    sends .casualty 232020060
}

@test "a man-overboard device calls its own ship, which is warned before it silences it" {
    operate "distress loop=closed;confirm;wait 6.1;cancel;confirm" --station device mob
    sends '[.type, .to]' "[\"distress-relay\",\"$SHIP\"] [\"distress-cancel\",null]"
    head -1 out.sym >in.sym
    operate "ack;confirm" --station ship mob loop=closed
    assert_output --partial "Warning: this silences the device"
    sends '[.type, .to]' '["distress-relay-ack","972011234"]'
}

@test "--gpsd gives the position for an answer and for an alert" {
    start_gpsd 5012.3456,N,00130.5678,W
    hears "position-request from=$COAST to=$SHIP"
    operate distress --mmsi $SHIP --gpsd="$GPSD" delay=0
    [[ $output != *"without libgps"* ]] || skip "built without libgps"
    assert_output --partial "Ready: distress alert (undesignated distress) from $SHIP at 50°12.3456'N 001°30.5678'W"
    sends '[.type, .lat]' '["position-ack",50.20576]'
    stop_gpsd
    operate list --mmsi $SHIP --gpsd="$GPSD" delay=0
    assert_line --partial "cannot be reached"
    sends .lat null
}

# shows PANE TEXT: until it is on that screen.
shows() {
    for _ in {1..600}; do
        tmux -S "$TERMINAL" capture-pane -p -J -S - -t "$1" >screen
        ! grep -qF -- "$2" screen || return 0
        ! grep -q '^ended' screen || break
        sleep 0.1
    done
    fail "no '$2' on: $(<screen)"
}

types() {
    tmux -S "$TERMINAL" send-keys -t "$1" "$2" Enter
}

@test "in two terminals, one person sends an alert and another acknowledges it" {
    command -v tmux >/dev/null || skip "tmux is not installed"
    TERMINAL=$(mktemp -u) # a socket's path must be short
    mkfifo to-ship to-coast
    local name stay='echo "ended $?"; read -r'
    for name in ship:coast coast:ship; do
        tmux -u -S "$TERMINAL" -f /dev/null new-session -d -s "${name%:*}" -x 80 -y 50 -c "$PWD" bash -c \
            "$(command -v dscsim) --live --operator /dev/tty --station ${name%:*} distress \
             0<>to-${name%:*} 1<>to-${name#*:} 2>errors; $stay" 3>&-
    done
    shows ship: "Type help"
    types ship: help
    shows ship: "unable [N] [now] [REASON]"
    types ship: "distres"
    shows ship: "did you mean distress?"
    types ship: "distress flooding"
    shows ship: "Type confirm"
    types ship: confirm
    shows coast: "options: ack, relay, end"
    types coast: ack
    types coast: confirm
    shows ship: "stops repeating the alert"
    shows ship: FLOODING
    types ship: quit
    shows ship: "ended 0"
    assert_equal "$(<errors)" ""
}

@test "a damaged alert and the two-tone alarm are shown with where to listen, but cannot be answered" {
    hears "$ALERT" "alarm band=hf"
    awk 'NR == 1 { $9 = "?" } 1' in.sym >damaged.sym
    mv damaged.sym in.sym
    operate "wait;list;ack;confirm" --mmsi $COAST
    assert_output --partial "[1] receives distress alert (fire or explosion, position lost) from $SHIP"
    assert_output --partial "[1] listens on ch 16"
    assert_line --regexp "^.1. distress alert .fire or explosion, position lost. from $SHIP.*: damaged$"
    assert_output --partial "hears the two-tone alarm, and listens on 2182 kHz"
    assert_output --partial "no call has that option"
    [ ! -s out.sym ]
}

@test "with edition 11 an alert is cancelled by voice, and a device's is not acknowledged" {
    hears "distress from=972000001 nature=man-overboard comm=none"
    operate "wait;ack;confirm;distress;confirm;cancel;confirm" --mmsi $SHIP --edition 11
    assert_line --regexp "ack: .*edition 11"
    assert_output --partial "it is by voice only"
    assert_output --partial "the operator is to speak on ch 16"
    refute_output --partial "withholds"
    assert_equal "$(fields .type <out.sym | tr ' ' '\n' | sort -u)" distress
}

@test "an acknowledgement gives the newest fix, though an older one was heard later" {
    hears "${ALERT/50.5,-1.25 utc=14:05/50.75,-1.25 utc=14:10}" "$ALERT"
    operate 'ack;confirm' --mmsi $COAST
    sends '[.type, .lat, .utc]' '["distress-ack",50.75,"14:10"]'
}

@test "an alert after another station's answer is unanswered again" {
    local answer="distress-ack from=002275100 casualty=$SHIP ${ALERT#* * }"
    hears "$ALERT" "$answer"
    operate ack --mmsi $COAST
    assert_output --partial 'acknowledged already'
    hears "$ALERT" "$answer" "$ALERT"
    operate 'ack;confirm' --mmsi $COAST
    refute_output --partial 'acknowledged already'
    sends .type distress-ack
}
