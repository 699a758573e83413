#!/usr/bin/env bats
# What the stations do in each scenario, against the times and the calls of the standards.
# shellcheck disable=SC2016 # the dollars are jq's

load ../support/common
load ../support/dscsim

FIVE="ship:distress ship:distress ship:distress ship:distress ship:distress"

@test "distress: five alerts with no gap, the expansion on the last, then the acknowledgement" {
    assert_equal "$(sent distress)" "$FIVE coast:distress-ack"
    assert_equal "$(when '.event == "send" and .type == "distress"' distress)" "0 0.45 0.9 1.35 1.8"
    assert_equal "$(when '.event == "send" and .type == "distress"' distress band=hf)" "0 7.2 14.4 21.6 28.8"
    holds 'sends[0:5] | map(.symbols | contains("+")) == [false, false, false, false, true]' distress
}

@test "distress: repeats come at random from 3.5 to 4.5 min, until one is acknowledged" {
    holds '[sends[] | select(.call % 5 == 1)] | gaps
           | length > 300 and min >= 210 and min < 212 and max <= 270 and max > 268' \
        distress delay=never until=86400
    assert_equal "$(sent distress --drop 6)" "$FIVE coast:distress-ack $FIVE coast:distress-ack"
    holds '.[-1].outcome == "stopped" and .[-1].t == 3600' distress delay=never
}

@test "distress: on MF/HF the coast station waits from 1 to 2.75 min" {
    run dscsim --json --runs 2000 distress band=hf
    # The first alert ends at 7.2 s, and the acknowledgement with its expansion lasts 10.4 s.
    jq -en 'input | .setup_min_s - 17.6 | . >= 60 and . < 61' <<<"$output"
    jq -en 'input | .setup_max_s - 17.6 | . > 164 and . <= 165.001' <<<"$output"
}

@test "distress: on several frequencies, in turn or in one attempt that takes under a minute" {
    holds '[sends[].freq_khz] == [range(5) | 8414.5] + [range(6) | 12577]' \
        distress freq_khz=8414.5,12577 --drop={1..5}
    holds 'sends | (.[0:6] | map(.freq_khz)) as $alerts
           | $alerts == [2187.5, 4207.5, 6312, 8414.5, 12577, 16804.5] and .[5].t + 9 < 60
             and (.[6:] | map(.freq_khz)) == $alerts[1:]' distress attempt=multi --drop 1
}

@test "distress: a self-cancel goes out on each frequency used, and nobody acknowledges" {
    holds 'sends | map("\(.type) \(.freq_khz)") == ["distress 2187.5", "distress 4207.5",
           "distress-cancel 2187.5", "distress-cancel 4207.5"]' distress attempt=multi cancel=10
}

@test "distress: an alert does not wait for a busy channel" {
    holds 'sends[0].t == 0 and (map(select(.event == "lost")) | length) == 3' distress occupied=1
}

@test "relay: 5 min after the alert, to the coast station, which acknowledges it" {
    assert_equal "$(sent relay)" "$FIVE $FIVE other:distress-relay coast:distress-relay-ack"
    holds 'sends[10] | .t == 307.2 and .to == "002320001" and .casualty == "232012345"' relay
    holds 'sends | map(select(.type == "distress-relay")) | gaps[0] | . >= 210 and . <= 270' relay --drop 11
}

@test "mob: first without a position, then every 5 min, and after half an hour every 10" {
    holds 'sends | (.[0] | .t <= 30 and .lat == null and .nature == "man-overboard")
           and (.[1] | .t == 45 and .lat != null)
           and (.[1:] | gaps | (.[0:6] | min >= 294 and max <= 306) and (.[6:] | min >= 594 and max <= 606))' \
        mob delay=never
    assert_equal "$(sent mob)" "device:distress device:distress coast:distress-ack"
    holds '[sends[0:2][].lat] == [null, 50.205]' mob fix=0
    assert_equal "$(sent mob position=unknown)" "device:distress coast:distress-ack"
}

@test "mob: a closed loop calls its own ship, and opens after 12 min" {
    holds 'sends | .[0].to == "232012345" and .[-1].type == "distress-relay-ack"' mob loop=closed
    assert_equal "$(when '.event == "send" and .type == "distress"' mob loop=closed recover=never)" 720
    holds 'any(.station == "ship" and .event == "receive" and .type == "distress")
           and all(sends[]; .station != "ship")' mob loop=closed recover=never
    assert_equal "$(sent mob cancel=20)" "device:distress device:distress-cancel"
}

@test "urgency and safety: to all ships on VHF, to an area on MF/HF, never acknowledged" {
    assert_equal "$(sent urgency)" "ship:all-ships"
    assert_equal "$(sent safety band=hf)" "coast:area"
    holds 'first("hear") | .speech == "pan-pan" and .freq_khz == 156800' urgency
    holds 'first("hear") | .speech == "securite" and .freq_khz == 2182' safety freq_khz=2187.5
    holds 'first("hear") == null and .[-1].outcome == "failed"' urgency --drop 1
    holds 'sends[0].clause == "M.541 A4 3.1"' safety
    holds 'sends[0].clause == "M.541 A3 3.1"' safety caller=ship
    assert_equal "$(sent urgency called=coast)" "ship:individual coast:individual-ack"
}

@test "test, position and poll are answered" {
    assert_equal "$(sent test)" "ship:test coast:test-ack"
    assert_equal "$(sent poll band=hf)" "coast:poll ship:poll-ack"
    holds 'sends[1] | .lat == -33.5 and .lon == 151.25 and .utc == "14:05"' position position=-33.5,151.25
    holds 'sends[1].lat == null and .[-1].outcome == "failed"' position reply=unable
}

@test "routine: each direction, on its own frequencies" {
    holds '[sends[].freq_khz] == [8415, 8436.5]' routine band=hf
    holds '[sends[].freq_khz] == [8436.5, 8415]' routine band=hf caller=coast
    holds '[sends[].freq_khz] == [2177, 2177]' routine band=hf called=ship
    holds '[sends[].freq_khz] == [2189.5, 2177]' routine rx_khz=1734 tx_khz=2090
    holds '[sends[0:3][].freq_khz] == [12577.5, 12657, 12230]' phone-hf rx_khz=13077 tx_khz=12230
    holds '[sends[].channel] == [null, 26]' routine
    holds '[sends[] | [.station, .channel]] == [["ship", 6], ["other", 6]]' routine called=ship channel=6
}

@test "routine: the longest waits for a manual and an automatic answer" {
    local wait='first("receive").t as $heard | sends[-1].t - $heard'
    holds "$wait | near(270)" --timing worst routine
    holds "$wait | near(3)" --timing worst routine caller=coast answer=auto
    holds "$wait | near(30)" --timing worst routine caller=coast answer=auto band=hf
    holds "$wait | near(5)" routine answer=auto
}

@test "routine: another frequency, taken or not" {
    holds '[sends[].channel] == [26, 27]' routine reply=other
    holds '[sends[].channel] == [26, 27, 28, 28]' routine reply=other accept=no
}

@test "routine: after unable to comply, it is always the ship that calls" {
    assert_equal "$(sent routine reply=unable)" \
        "ship:individual coast:individual-ack ship:individual coast:individual-ack"
    assert_equal "$(sent routine reply=unable caller=coast)" \
        "coast:individual ship:individual-ack ship:individual coast:individual-ack"
    holds 'sends[1] | .tc1 == "unable" and .tc2 == "no-operator"' routine reply=unable reason=no-operator
}

@test "routine: a ship that is over 5 min late calls instead of answering" {
    assert_equal "$(sent routine caller=coast delay=320)" \
        "coast:individual coast:individual ship:individual coast:individual-ack"
}

@test "routine: the repeat limits of a ship and of a coast station" {
    holds 'sends | gaps | map(floor) == [300, 900, 300]' routine delay=never tries=2
    holds 'sends | (.[0:12] | gaps | map(floor) == [45] + [range(5) | (900, 45)])
           and .[12].t == 86400' routine caller=coast delay=never tries=7
}

@test "routine and test calls wait for a busy channel" {
    assert_equal "$(steps 'wait|send' routine occupied=12 delay=never | cut -d, -f1-2)" "0 ship wait, 12 ship send"
    holds 'sends[0].t == 12' test occupied=12
}

@test "phone-vhf: the five calls, and the chargeable duration as 2.5.2 codes it" {
    assert_equal "$(sent phone-vhf)" \
        "ship:phone coast:phone-ack ship:phone-start ship:phone-end coast:phone-end-ack"
    holds 'sends[-1] | .duration == 410 and (.symbols | contains("105 126 00 06 50"))' phone-vhf talk=410
}

@test "phone-vhf: airtime comes from the bit count, 0.633 s for the longest call" {
    holds 'first("receive").t == 0.634' phone-vhf number=1234567890123456
    holds 'first("receive").t == 8.2' phone-hf number=1234567890123456
}

@test "phone-vhf: two calls 5 s apart, then none for 15 min" {
    assert_equal "$(when '.event == "send"' phone-vhf tries=2 --loss 1)" "0 5 910 915"
}

@test "phone-vhf: a request is held for 15 min, or refused if there is no queue" {
    holds 'map(select(.event == "timeout") | [.station, (.t | floor)]) == [["coast", 901], ["ship", 901]]' \
        phone-vhf busy=forever
    holds 'sends | length == 2 and .[1].tc2 == "busy"' phone-vhf busy=60 queue=no
}

@test "phone-vhf: no answer in 1 min, or the subscriber hangs up: the coast station clears" {
    holds '(sends[-1].t - first("dial").t | near(60)) and (sends[-1] | .eos == "end" and .duration == null)' \
        phone-vhf ring=never
    holds 'sends[-1] | .station == "coast" and .eos == "end" and .duration == 30' phone-vhf clear=coast
}

@test "phone-vhf: the channel is released under the clause that cleared the call" {
    holds 'first("release").clause == "M.689 2.5.2"' phone-vhf
    holds 'first("release").clause == "M.689 2.5.5"' phone-vhf clear=coast
}

@test "phone-vhf: the ship's carrier lasts 2 s even when the line is busy" {
    holds 'first("done").t - first("carrier").t >= 2' phone-vhf line=busy
}

@test "phone-vhf: carrier loss ends a duplex call in 5 s, but a shorter fade does not" {
    assert_equal "$(steps timeout phone-vhf fade=20)" "25 ship timeout, 25 coast timeout"
    assert_equal "$(steps timeout phone-vhf fade=20 fade_for=4.9)" ""
}

@test "phone-vhf: a simplex call needs a carrier every 45 s" {
    assert_equal "$(steps timeout phone-vhf mode=simplex talk=300 keying=45)" ""
    holds 'first("timeout").t - first("carrier").t | near(2 + 45)' phone-vhf mode=simplex talk=300 keying=never
}

@test "phone-vhf: the end of call is repeated after 2 s, and acknowledged again" {
    holds 'sends[3:] | map(.type) == ["phone-end", "phone-end-ack", "phone-end", "phone-end-ack"]
           and (.[2].t - .[0].t | near(2.584)) and .[1].duration == .[3].duration' phone-vhf --drop 5
    holds 'first("release").t > first("hang-up").t + 5' phone-vhf --drop 4 --drop 5
}

@test "phone-vhf-inbound: with no channel the caller has the busy tone for 5 s" {
    assert_equal "$(steps 'send|busy-tone|done' phone-vhf-inbound busy=9)" "0 coast busy-tone, 5 coast done"
}

@test "phone-hf: a noisy channel brings one alternative, then a refusal and clearing" {
    holds 'first("dial") != null' phone-hf snr=27 alternative=no
    holds '[sends[0:6][].freq_khz] == [8415, 8436.5, 8195, 8719, 8198, 8722] and first("dial") != null' phone-hf snr=26
    holds 'sends[5].tc2 == "unable-channel" and sends[6].type == "phone-end" and first("dial") == null' \
        phone-hf snr=26 alternative_snr=26
}

@test "phone-hf: a proposed frequency overruled, a busy station, a lost end of call" {
    holds '[sends[0:2][].rx_khz] == [8195, 8198]' phone-hf reply=other
    holds 'sends | length == 2 and .[1].tc2 == "busy"' phone-hf busy=60
    holds 'sends[4:6] | map(.type) == ["phone-end", "phone-end"] and (gaps[0] | near(20 + 7.6))' phone-hf --drop 5
    holds 'first("done").t - sends[5].t | near(7.6)' phone-hf --drop 5
    holds 'sends[-1].t - first("dial").t | near(60)' phone-hf ring=never
}

@test "voice-2182: three calls 2 min apart, then 15 min of quiet" {
    assert_equal "$(when '.event == "send"' voice-2182 delay=never)" "0 120 240 1260 1380 1500"
    holds '[sends[].speech] == ["call", "call", "reply"]' voice-2182 --drop 1
}

@test "voice-2182: the alarm signal comes before each distress call" {
    holds '[sends[].speech] == ["alarm", "mayday", "received"] and sends[1].t == 30' voice-2182 category=distress
    holds 'sends[1].t == 60' voice-2182 category=distress --timing worst
    holds 'sends[2] | .speech == "alarm" and .t == 240' voice-2182 category=distress minute=26 --drop 2
}

@test "voice-2182: the safety signal ends the silence period, and the message follows it" {
    assert_equal "$(when '.event == "send"' voice-2182 category=safety minute=20)" "770 780"
    assert_equal "$(when '.event == "send"' voice-2182 category=safety minute=31)" "110 120"
}

@test "voice-2182: neither a routine call nor its reply falls in a silence period" {
    assert_equal "$(when '.event == "send"' voice-2182 minute=31)" "120 136"
    assert_equal "$(when '.event == "send"' voice-2182 minute=28 delay=never tries=1)" "0 300 420"
    assert_equal "$(when '.event == "send"' voice-2182 minute=59 delay=50)" "0 240 246"
    assert_equal "$(when '.event == "send"' voice-2182 minute=33)" "0 16"
}

@test "a refused telephone call keeps what was proposed, but for a VHF coast station's" {
    holds 'sends[1] | .tc1 == "unable" and .channel == 26' phone-vhf-inbound reply=unable
    holds 'sends[1] | .tc1 == "unable" and .channel == null' phone-vhf reply=unable
    holds 'sends[3] | .tc2 == "unable-channel" and .rx_khz == 8195 and .tx_khz == 8719' phone-hf snr=10 alternative=no
    holds 'sends[1] | .tc2 == "busy" and .rx_khz == 8195' phone-hf reply=other busy=60
    holds 'sends[1] | .tc2 == "busy" and .rx_khz == null' phone-hf busy=60
}

@test "a working channel may be one leg of a duplex channel" {
    holds 'sends[1].channel == 1019 and first("tune").freq_khz == 156950' routine channel=1019
    holds 'sends[1].channel == 2019 and first("tune").freq_khz == 161550' routine channel=2019
}
