#!/usr/bin/env bats
# The radiotelephone alarm: what sets the detector off, and what must not.

load ../support/common
load ../support/audio

# two_notes WAVE FIRST_HZ SECOND_HZ SECONDS: 15 s or so of them in turn, made by sox.
two_notes() {
    sox -R -n -r 8000 -b 16 first.wav synth "$4" "$1" "$2" vol 0.3
    sox -R -n -r 8000 -b 16 second.wav synth "$4" "$1" "$3" vol 0.3
    sox first.wav second.wav notes.wav repeat 30
}

speak() {
    cat "$DSC_ROOT/LICENSE"{,,} |
        espeak-ng -v "$1" --stdout | sox -V1 -R -t wav - -r 8000 "$2"
}

@test "an alarm gives one line, with its start, only when asked for" {
    dscmod --alarm --duration 60 --lead 7.3 --snr 0 --rate 11025 -o alarm.wav
    run -0 dscdemod --alarm --dial 2182 alarm.wav
    assert_equal "$(symbols_only <<<"$output")" alarm
    assert_near "$(attribute at <<<"$output")" 7.3 0.6
    assert_near "$(attribute snr <<<"$output")" 0 2
    assert_equal "$(attribute freq_khz <<<"$output")" 2182
    assert_equal "$(heard alarm.wav)" ''
    assert_equal "$(sox alarm.wav -t wav - remix 1 1 | heard --alarm)" alarm
}

@test "two alarms give two lines" {
    run -0 heard --alarm < <(printf 'alarm at=%s\n' 0 60 | dscmod --rate 8000)
    assert_output $'alarm\nalarm'
}

@test "it responds within 6 s, far under the noise and through interference" {
    local channel
    for channel in '--snr -12' '--snr -8 --static 4' '--snr -8 --carrier 1700 --carrier-level 30' \
        '--snr -3 --fading poor' '--snr -8 --mistune 40'; do
        # shellcheck disable=SC2086
        dscmod --alarm --lead 4 --rate 8000 $channel | sox -t wav - six.wav trim 0 10
        assert_equal "$channel: $(heard --alarm six.wav)" "$channel: alarm"
    done
}

@test "it responds under speech that is 15 dB stronger" {
    speak en speech.wav
    dscmod --alarm --lead 4 --rate 8000 --level "$(level_db speech.wav gain -15)" -o alarm.wav
    sox -m speech.wav alarm.wav both.wav trim 0 10
    assert_equal "$(heard --alarm both.wav)" alarm
}

@test "it responds to another generator, at the ends of the tolerances" {
    two_notes sine 2233 1281 0.2
    assert_equal "$(heard --alarm notes.wav)" alarm
    two_notes sine 2167 1319 0.3
    assert_equal "$(heard --alarm notes.wav)" alarm
}

@test "speech, static, steady tones and DSC do not set it off" {
    speak en+f4 high.wav
    speak es+m3 low.wav
    dscmod --rate 8000 --snr 0 --static 3 --duration 200 -o static.wav </dev/null
    dscmod --rate 8000 --tone 2200 -o one.wav
    dscmod --rate 8000 --tone 2200 --carrier 1300 --carrier-level 0 --snr 10 -o both.wav
    assert_equal "$(heard --alarm --band vhf high.wav low.wav static.wav one.wav both.wav)" ''

    local call gap
    for call in "$TEST_CALL" "$ALERT"; do
        for gap in 0 0.25; do
            yes "$call" | head -30 | dscmod --rate 8000 --gap "$gap" -o calls.wav
            assert_equal "$(heard --alarm --band vhf calls.wav | uniq)" "$call"
        done
    done
}

@test "music does not, even when its harmonics are the alarm's tones in the alarm's rhythm" {
    two_notes sine 2200 1300 0.25
    assert_equal "$(heard --alarm notes.wav)" alarm

    local notes
    for notes in 'sawtooth 1100 650 0.25' 'sawtooth 550 433 0.25' 'square 733 433 0.25' \
        'pluck 440 330 0.25' 'sine 2200 1000 0.25' 'sine 2200 1300 0.1' 'sine 2200 1300 0.75'; do
        # shellcheck disable=SC2086
        two_notes $notes
        assert_equal "$notes: $(heard --alarm notes.wav)" "$notes: "
    done
}

# bursts MILLISECONDS HZ...: 8 s of these tones in turn, over and over. 0 is a pause.
bursts() {
    awk -v ms="$1" -v tones="${*:2}" 'BEGIN {
        count = split(tones, hz)
        print "; Sample Rate 8000"
        for (i = 0; i < 64000; i++) {
            tone = hz[int(i / (8 * ms)) % count + 1]
            phase += 6.2831853 * tone / 8000
            print i / 8000, tone ? 0.3 * sin(phase) : 0
        }
    }' | sox -R -t dat - -b 16 bursts.wav
}

@test "tones that are not held do not set it off" {
    bursts 250 2200 1300
    assert_equal "$(heard --alarm bursts.wav)" alarm

    # shellcheck disable=SC2046
    bursts 10 $(printf '2200 0 %.0s' {1..12}) $(printf '1300 0 %.0s' {1..12})
    assert_equal "chopped: $(heard --alarm bursts.wav)" 'chopped: '

    # A word of ALE, whose tones near the alarm's happen to fall in different halves.
    # shellcheck disable=SC2046
    bursts 8 $(fold -w 1 <<<0211452476537127312375711661434666176140333600402 |
        awk '{ print 750 + 250 * $1 }')
    assert_equal "ALE: $(heard --alarm bursts.wav)" 'ALE: '
}
