"""Audio as it comes from the field: broken, cut short, under other calls, through a room."""

import math
import os
import random
from array import array
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from baseline import Call
from sensitivity import BAUD, Point, claims
from shell import heading, output, row

CALLS = {"hf": 300, "vhf": 2000}  # at each level
RATE_HZ = {"hf": 8000, "vhf": 24000}
DOTS = {"hf": 200, "vhf": 20}
TURN_BITS = 1500  # from one call to the next: room for the longest, and a second one 4 s later
LEVEL_DB = -34  # leaves room for a call or a spark on top


@dataclass
class Air:
    """Calls at even intervals in white noise, as raw samples."""
    band: str
    level_db: float  # Eb/N0
    chance: random.Random
    path: Path
    sent: list[Call]

    @property
    def raw(self) -> str:
        return f"-t s16 -r {RATE_HZ[self.band]} -c 1"

    def send(self, options: str, path: Path, delay_s: Callable[[], float] = lambda: 0) -> None:
        calls = claims(output(f"dscenc --random {CALLS[self.band]} --band {self.band} "
                              f"--seed {self.chance.randrange(10**9)}"))
        output(f"dscmod --raw --rate {RATE_HZ[self.band]} --band {self.band} --lead 0 "
               f"--dots {DOTS[self.band]} --seed {self.chance.randrange(10**9)} {options} >{path}",
               "".join(f"{' '.join(map(str, call))} centre={self.chance.uniform(1690, 1710):.1f} "
                       f"at={turn * TURN_BITS / BAUD[self.band] + delay_s():.4f}\n"
                       for turn, call in enumerate(calls)))
        self.sent += calls

    def samples_in(self, bits: float) -> int:
        return round(bits * RATE_HZ[self.band] / BAUD[self.band])

    def anywhere_in(self, call: Call) -> int:
        """A sample of its turn, between the first phasing bit and the last bit."""
        return self.samples_in(DOTS[self.band] + self.chance.uniform(0, 160 + 20 * len(call)))

    def turns(self) -> list["array[int]"]:
        samples, length = array("h", self.path.read_bytes()), self.samples_in(TURN_BITS)
        return [samples[i * length:(i + 1) * length] for i in range(len(self.sent))]

    def rewrite(self, change: Callable[["array[int]", Call], None]) -> None:
        turns = self.turns()
        for samples, call in zip(turns, self.sent):
            change(samples, call)
        self.path.write_bytes(b"".join(turns))


def silence(count: int) -> "array[int]":
    return array("h", bytes(2 * count))


def leave(air: Air) -> None:
    """dscmod's options have done it all."""


def insert_silence(air: Air) -> None:
    def change(samples: "array[int]", call: Call) -> None:
        at = air.anywhere_in(call)
        samples[at:at] = silence(air.samples_in(air.chance.uniform(2, 60)))
    air.rewrite(change)


def repeat_block(air: Air) -> None:
    def change(samples: "array[int]", call: Call) -> None:
        at = air.anywhere_in(call)
        samples[at:at] = samples[at:at + air.samples_in(air.chance.uniform(2, 60))]
    air.rewrite(change)


def splice(air: Air) -> None:
    """The head of one call runs into the tail of the next, so that hardly any is whole."""
    turns = air.turns()
    air.path.write_bytes(b"".join(turns[i][:air.anywhere_in(air.sent[i])] +
                                  turns[i + 1][air.anywhere_in(air.sent[i + 1]):]
                                  for i in range(0, len(turns), 2)))


def stop_late(air: Air) -> None:
    """A scanner is silent until 13 to 16 characters have gone by."""
    def change(samples: "array[int]", call: Call) -> None:
        late = air.samples_in(DOTS[air.band] + air.chance.uniform(130, 160))
        samples[:late] = silence(late)
    air.rewrite(change)


def add_sparks(air: Air) -> None:
    """Sixty a second, each a millisecond long and 25 dB over the noise."""
    length = RATE_HZ[air.band] // 1000
    noise = 32768 * math.sqrt(10 ** ((LEVEL_DB - air.level_db) / 10) * air.samples_in(1) / 4)
    stock = [air.chance.gauss(0, noise * 10 ** (25 / 20)) for _ in range(100000)]

    def change(samples: "array[int]", call: Call) -> None:
        for _ in range(60 * len(samples) // RATE_HZ[air.band]):
            at = air.chance.randrange(len(samples) - length)
            spark = air.chance.randrange(len(stock) - length)
            for i in range(length):
                samples[at + i] = max(-32767, min(32767, round(samples[at + i] + stock[spark + i])))
    air.rewrite(change)


def add_room(air: Air) -> None:
    """0.3 s of reverberation, 3 dB under the direct sound; ten rooms in turn."""
    count = round(0.3 * RATE_HZ[air.band])
    turns, heard = air.turns(), b""
    for first in range(0, len(turns), len(turns) // 10):
        echoes = [air.chance.gauss(0, 10 ** (-3 * i / count)) * (i > count / 150)
                  for i in range(1, count)]
        gain = math.sqrt(0.5) / math.hypot(*echoes)
        taps = [0.0] * len(echoes) + [1.0] + [gain * echo for echo in echoes]
        air.path.write_bytes(b"".join(turns[first:first + len(turns) // 10]))
        output(f"sox -V1 {air.raw} {air.path} {air.raw} {air.path}.room fir",
               "\n".join(map(str, taps)))
        heard += Path(f"{air.path}.room").read_bytes()
    Path(f"{air.path}.room").unlink()
    air.path.write_bytes(heard)


def collide(air: Air, over_db: int) -> None:
    """A stronger call begins 0.3 to 4 s after each. Both count."""
    other, both = Path(f"{air.path}.other"), Path(f"{air.path}.both")
    air.send(f"--level {LEVEL_DB + over_db}", other, lambda: air.chance.uniform(0.3, 4))
    output(f"sox -V1 -D -m -v 1 {air.raw} {air.path} -v 1 {air.raw} {other} {air.raw} {both}")
    other.unlink()
    both.rename(air.path)


def collide_by_3_db(air: Air) -> None:
    collide(air, 3)


def collide_by_20_db(air: Air) -> None:
    collide(air, 20)


@dataclass(frozen=True)
class Condition:
    name: str
    band: str
    levels: tuple[float, ...]  # Eb/N0 in dB
    spoil: Callable[[Air], None] = leave
    options: str = ""


THREE_PHASING = "--corrupt phasing:1-4,6-9,11,12,14"
CONDITIONS = [
    Condition("MF/HF, 0.13 s of samples lost", "hf", (6, 12, 25), options="--slip 0.134"),
    Condition("VHF, 11 ms of samples lost", "vhf", (6, 12, 25), options="--slip 0.0112"),
    Condition("VHF, silence inserted", "vhf", (6, 12, 25), insert_silence),
    Condition("VHF, a block repeated", "vhf", (6, 12, 25), repeat_block),
    Condition("MF/HF, two calls run together", "hf", (6, 12, 25), splice),
    Condition("VHF, two calls run together", "vhf", (6, 12, 25), splice),
    Condition("MF/HF, under a call 3 dB stronger", "hf", (4, 6, 25), collide_by_3_db),
    Condition("MF/HF, under a call 20 dB stronger", "hf", (4, 6, 25), collide_by_20_db),
    Condition("MF/HF, no phasing heard", "hf", (6, 8, 25), stop_late),
    Condition("VHF, no phasing heard", "vhf", (6, 8, 25), stop_late),
    Condition("VHF, three good phasing characters", "vhf", (4, 6, 25), options=THREE_PHASING),
    Condition("MF/HF, through a room", "hf", (8, 12, 25), add_room),
    Condition("VHF, through a room", "vhf", (8, 12, 25), add_room),
    Condition("VHF, ignition noise", "vhf", (3.5, 4.5, 25), add_sparks),
]


def trial(condition: Condition, level_db: float, seed: int) -> Point:
    name = f"{CONDITIONS.index(condition)}-{level_db}-{seed}"
    air = Air(condition.band, level_db, random.Random(name), Path(f"{name}.raw"), [])
    snr_db = level_db + 10 * math.log10(BAUD[air.band] / 2500)
    air.send(f"--level {LEVEL_DB} --snr {snr_db:.3f} {condition.options}", air.path)
    condition.spoil(air)
    heard = claims(output(f"dscdemod --rate {RATE_HZ[air.band]} {air.path}"))
    air.path.unlink()
    sent = Counter(air.sent)
    return Point(level_db, sent.total(), (sent & Counter(heard)).total(),
                 sum(call not in sent for call in heard))


def measure(seed: int) -> None:
    heading("Condition", "Calls heard, at each Eb/N0", "Wrong claims", "Calls sent")
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        jobs = [[pool.submit(trial, condition, level_db, seed) for level_db in condition.levels]
                for condition in CONDITIONS]
        for condition, trials in zip(CONDITIONS, jobs):
            points = [job.result() for job in trials]
            row(condition.name,
                ", ".join(f"{100 * p.right // p.sent}% at {p.level_db:g} dB" for p in points),
                sum(p.wrong for p in points), f"{sum(p.sent for p in points):,}")
