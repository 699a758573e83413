#!/usr/bin/env bats
# PortAudio and libgps can each be left out. make exports the settings of its command line.

load ../support/common
load ../support/gpsd

links_with() {
    objdump --private-headers "$(command -v "$1")" | grep -q "NEEDED.*$2"
}

@test "sound cards are built in, or --device says that they are not" {
    local program
    for program in dscmod dscdemod; do
        if [ "${WITH_PORTAUDIO:-1}" = 1 ]; then
            assert links_with $program libportaudio
        else
            refute links_with $program libportaudio
            run ! $program --device USB </dev/null
            assert_output --partial 'without PortAudio'
            run ! $program --list-devices
            assert_output --partial 'without PortAudio'
        fi
    done
}

@test "gpsd is built in, or --gpsd says that it is not" {
    local program
    for program in dscenc dscdec; do
        if [ "${WITH_GPSD:-1}" = 1 ]; then
            assert links_with $program libgps
        else
            refute links_with $program libgps
            choose_gpsd_address
            run $program --gpsd="$GPSD" <<<'position-ack from=232012345 to=002320001'
            assert_output --partial 'without libgps'
        fi
    done
}
