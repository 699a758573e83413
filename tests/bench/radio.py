"""From IQ: the calls heard at the aerial, beside the real rtl_fm, and the cost of wide spans."""

import math
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from sensitivity import BAUD, CURVE_CALLS, Point, claims, level_for_nine_in_ten, wrong_claims
from shell import cost, heading, output, row

FAKE_STICK = Path(__file__).resolve().parents[1] / "support" / "fake_rtlsdr.c"
RTL_FM_CALLS = 360  # few, since its stick runs at over a million samples a second
CHANNEL_70_KHZ = 156525


@dataclass(frozen=True)
class Route:
    name: str
    band: str
    send: str  # options of dscmod
    receive: str  # a pipeline; one that names {file} reads that, and any other its input
    levels: range  # Eb/N0 of the whole radio signal, in dB
    calls: int  # over the whole curve


def direct(name: str, band: str, form: str, channel: str, levels: range, calls: int) -> Route:
    return Route(name, band, f"{form} {channel}", f"dscdemod --no-live {form}", levels, calls)


def through_rtl_fm(options: str, audio_hz: int, stick_hz: int, levels: range) -> Route:
    """rtl_fm chooses the stick's rate, and tunes a quarter of it too high."""
    dial_khz = CHANNEL_70_KHZ + stick_hz / 4000
    return Route(f"VHF, `rtl_fm {options}` and its audio", "vhf",
                 f"--format cu8 --rate {stick_hz} --dial {dial_khz}",
                 "FAKE_RTLSDR_FILE={file} FAKE_RTLSDR_SPEED=0 LD_PRELOAD=./stick.so "
                 f"rtl_fm -f {CHANNEL_70_KHZ}k {options} audio.raw 2>/dev/null && "
                 f"dscdemod --rate {audio_hz} audio.raw", levels, RTL_FM_CALLS)


ROUTES = [
    direct("VHF, IQ", "vhf", "--format cf32 --rate 48k --dial 156.525M", "--mistune 700",
           range(0, 8), CURVE_CALLS),
    direct("VHF, 8-bit IQ 55 ppm off", "vhf", "--format cu8 --rate 48k --dial 156.525M",
           "--mistune -8600", range(0, 8), 2000),
    through_rtl_fm("-s 24k -F 9", 24000, 1536000, range(11, 17)),
    through_rtl_fm("-s 48k", 48000, 1008000, range(15, 21)),
    direct("MF/HF, IQ", "hf", "--format cf32 --rate 8k --dial 8415", "", range(-1, 7),
           CURVE_CALLS),
    direct("MF/HF, IQ beside a carrier 65 dB up", "hf", "--format cf32 --rate 8k --dial 8415",
           "--carrier 1003.3 --carrier-level 65", range(-1, 7), 1000),
]


def trial(route: Route, level_db: int, seed: int) -> Point:
    seed = 1000 * seed + level_db + 100
    from_file = "{file}" in route.receive
    count = math.ceil(route.calls / len(route.levels))
    khz = CHANNEL_70_KHZ if route.band == "vhf" else 8414.5
    lines = output(f"dscenc --random {count} --band {route.band} --seed {seed} | "
                   f"sed 's/$/ freq_khz={khz}/'")
    snr_db = level_db + 10 * math.log10(BAUD[route.band] / 2500)
    send = f"dscmod --snr {snr_db:.3f} --seed {seed} --gap 0.3 {route.send}"
    if from_file:
        file = Path(f"{seed}.cu8")
        output(f"{send} -o {file}", lines)
        heard = claims(output(route.receive.format(file=file)))
        file.unlink()
    else:
        heard = claims(output(f"{send} | {route.receive}", lines))
    sent = Counter(claims(lines))
    return Point(level_db, sent.total(), (sent & Counter(heard)).total(),
                 sum(call not in sent for call in heard))


def measure_sensitivity(seed: int) -> None:
    output(f"cc -O2 -shared -fPIC -o stick.so '{FAKE_STICK}'")
    heading("From the aerial", "For 90% of calls, dB", "Wrong claims", "Calls sent")
    for route in ROUTES:
        with ThreadPoolExecutor(1 if "{file}" in route.receive else os.cpu_count()) as pool:
            points = [job.result() for job in
                      [pool.submit(trial, route, level, seed) for level in route.levels]]
        row(route.name, level_for_nine_in_ten(points), wrong_claims(points),
            f"{sum(point.sent for point in points):,}")


def measure_speed(seed: int) -> None:
    output(f"dscenc --random 3 --band vhf --seed {seed} | dscmod --rate 2.4M --dial 156.525M "
           f"--snr 10 --gap 9 --duration 30 --seed {seed} -o stick.cu8")
    output(f"dscmod --format s16 --rate 64.8M --snr 10 --duration 3 --seed {seed} -o hf.raw "
           "</dev/null")
    stick = "--format cu8 --rate 2.4M --dial 156.525M stick.cu8"
    stick_for_sox = "-t u8 -c 2 -r 2400000 stick.cu8"
    heading("Input", "CPU time over sox's", "Times real time", "Resident, MB")
    for name, seconds, ours, theirs in (
            ("channel 70 from 2.4 MS/s `cu8`", 30, stick, stick_for_sox),
            ("the same with `--listen all`", 30, f"--listen all {stick}", stick_for_sox),
            ("all of MF/HF from 64.8 MS/s `s16`", 3, "--format s16 --rate 64.8M hf.raw",
             "-t s16 -c 1 -r 64800000 hf.raw")):
        sox_s = cost(f"sox -V1 {theirs} -r 48000 -t s16 /dev/null", tries=5).cpu_s
        spent = cost(f"dscdemod {ours}", tries=5)
        row(name, f"{spent.cpu_s / sox_s:.2f}", f"{seconds / spent.cpu_s:.1f}",
            f"{spent.resident_mb:.0f}")
