"""The share of calls heard, and the wrong claims, against the level of the signal."""

import math
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import baseline
from baseline import Call
from shell import heading, output, row

BAUD = {"hf": 100, "vhf": 1200}
CURVE_CALLS = 10000
BASELINE_CALLS = 150  # at each level
PLOT = Path(__file__).resolve().with_name("sensitivity.svg")


@dataclass(frozen=True)
class Channel:
    name: str
    band: str
    options: str
    levels: range  # Eb/N0 in dB
    baseline_levels: range


CHANNELS = [
    Channel("MF/HF, noise", "hf", "", range(-1, 7), range(8, 19)),
    Channel("MF/HF, poor fading", "hf", "--fading poor", range(1, 14), range(10, 31, 2)),
    Channel("MF/HF, static", "hf", "--static 2", range(0, 9), range(9, 31, 3)),
    Channel("MF/HF, a carrier 10 dB up", "hf", "--carrier 1660", range(-1, 7), range(9, 31, 7)),
    Channel("VHF, noise", "vhf", "", range(-1, 7), range(8, 19)),
]

# The ten channels of ITU-R F.1487, each with the levels that bracket 90%.
SKY = [Channel(name, "hf", f"--fading {name}", range(lowest, lowest + 7), range(15, 31, 5))
       for name, lowest in [("low-quiet", 7), ("low-moderate", 3), ("low-disturbed", 5),
                            ("mid-quiet", 11), ("mid-moderate", 6), ("mid-disturbed", 4),
                            ("mid-nvis", 4), ("high-quiet", 6), ("high-moderate", 5),
                            ("high-disturbed", 7)]]
SKY_CALLS = 1400


@dataclass(frozen=True)
class Point:
    level_db: float
    sent: int
    right: int
    wrong: int


def claims(lines: str) -> list[Call]:
    """The calls that the symbol lines give as intact."""
    calls = [[word for word in line.split("+")[0].split() if "=" not in word]
             for line in lines.splitlines()]
    whole = [tuple(map(int, words)) for words in calls if "?" not in words]
    return [call for call in whole if baseline.intact(call)]


def trial(channel: Channel, level_db: int, count: int, seed: int, with_baseline: bool) -> Point:
    seed = 1000 * seed + level_db + 100
    lines = output(f"dscenc --random {count} --band {channel.band} --seed {seed}")
    snr_db = level_db + 10 * math.log10(BAUD[channel.band] / 2500)
    send = f"dscmod --snr {snr_db:.3f} --seed {seed} {channel.options}"
    if with_baseline:
        audio = Path(f"{seed}.wav")
        output(f"{send} -o {audio}", lines)
        heard = baseline.receive(channel.band, str(audio))
        audio.unlink()
    else:
        heard = claims(output(f"{send} --rate 8000 | dscdemod", lines))
    sent = Counter(claims(lines))
    return Point(level_db, sent.total(), (sent & Counter(heard)).total(),
                 sum(call not in sent for call in heard))


def curve(channel: Channel, seed: int, calls: int, with_baseline: bool) -> list[Point]:
    levels = channel.baseline_levels if with_baseline else channel.levels
    count = BASELINE_CALLS if with_baseline else math.ceil(calls / len(levels))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda level: trial(channel, level, count, seed, with_baseline),
                             levels))


def level_for_nine_in_ten(points: list[Point]) -> str:
    for low, high in zip(points, points[1:]):
        below, above = low.right / low.sent, high.right / high.sent
        if below < 0.9 <= above:
            part = (0.9 - below) / (above - below)
            return f"{low.level_db + part * (high.level_db - low.level_db):.1f}"
    return f"{100 * points[-1].right // points[-1].sent}% at {points[-1].level_db}"


def wrong_claims(points: list[Point]) -> str:
    wrong = sum(point.wrong for point in points)
    return f"{wrong} of {wrong + sum(point.right for point in points):,}"


def plot(curves: dict[Channel, tuple[list[Point], list[Point]]]) -> None:
    colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#333333"]
    widths = [6, 2.5, 2.5, 2.5, 2.5]  # noise alone must show from under the carrier's curve
    lines = ["NaN title 'dscdemod' lc 'gray40' lw 2.5", "NaN title 'minimodem' lc 'gray40' dt 2"]
    data = ""
    for colour, width, (channel, (ours, theirs)) in zip(colours, widths, curves.items()):
        lines += [f"'-' with lines title '{channel.name}' lc '{colour}' lw {width}",
                  f"'-' with lines notitle lc '{colour}' lw 1.5 dt 2"]
        for points in (ours, theirs):
            data += "".join(f"{p.level_db} {100 * p.right / p.sent:.1f}\n" for p in points) + "e\n"
    PLOT.write_text(output("gnuplot", f"""
        set terminal svg size 860,380 font 'sans-serif,13' noenhanced background 'white'
        set xlabel 'Eb/N0, dB'; set ylabel 'calls heard, %'
        set xrange [-1:30]; set yrange [0:101]; set xtics 3; set ytics 10
        set grid lc 'gray80' lt 1; set border 3; set tics nomirror
        set key outside right center Left reverse spacing 1.3
        plot {', '.join(lines)}\n{data}"""))


def tabulate(channels: list[Channel], seed: int,
             calls: int) -> dict[Channel, tuple[list[Point], list[Point]]]:
    heading("Channel", "dscdemod, dB", "Wrong claims", "Calls sent", "minimodem, dB",
            "Wrong claims")
    curves = {}
    for channel in channels:
        ours, theirs = curve(channel, seed, calls, False), curve(channel, seed, calls, True)
        curves[channel] = ours, theirs
        row(channel.name, level_for_nine_in_ten(ours), wrong_claims(ours),
            f"{sum(point.sent for point in ours):,}", level_for_nine_in_ten(theirs),
            wrong_claims(theirs))
    return curves


def measure(seed: int) -> None:
    plot(tabulate(CHANNELS, seed, CURVE_CALLS))


def measure_sky(seed: int) -> None:
    tabulate(SKY, seed, SKY_CALLS)
