"""A day of each kind of sound that is not DSC. Any line at all is a failure."""

import os
import random
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import baseline
from shell import heading, output, row

HOURS = 24
HOUR_S = 3600
RAW = "-t s16 -r 8000 -c 1"
MANUALS = Path(__file__).resolve().parents[2] / "man"

# Writes an hour of raw samples, or more, to the file named.
Maker = Callable[[random.Random, str], None]


def mix_with_noise(chance: random.Random, wav: str, raw: str) -> None:
    """From well under the noise to far above it."""
    gain = 10 ** chance.uniform(-1.5, 0)
    output(f"dscmod --rate 8000 --raw --snr {chance.uniform(0, 40)} --duration {HOUR_S} "
           f"--seed {chance.randrange(10**9)} | "
           f"sox -V1 -m -v {gain * 0.5} {wav} -v 0.5 {RAW} - {RAW} {raw} && rm {wav}")


def noise(chance: random.Random, raw: str) -> None:
    output(f"dscmod --rate 8000 --raw --snr 0 --static {chance.choice([0.001, 1, 5])} "
           f"--duration {HOUR_S} --seed {chance.randrange(10**9)} >{raw}")


def speech(chance: random.Random, raw: str) -> None:
    words = [word for page in sorted(MANUALS.iterdir()) for word in page.read_text().split()
             if word.isalpha()]
    voice = chance.choice(["en", "en-us", "es", "fr", "de"]) + chance.choice(["", "+f3", "+m3"])
    pace = chance.randrange(130, 220)
    output(f"espeak-ng -v {voice} -s {pace} -p {chance.randrange(20, 80)} --stdout | "
           f"sox -V1 -t wav - -r 8000 {raw}.wav",
           " ".join(chance.choices(words, k=pace * 75)))
    mix_with_noise(chance, f"{raw}.wav", raw)


def key(chance: random.Random, bits: str, baud: float, shift_hz: int, raw: str) -> None:
    centre_hz = chance.choice([1700, chance.randrange(900, 2500)])
    Path(f"{raw}.bits").write_bytes(int(bits[::-1], 2).to_bytes(len(bits) // 8 + 1, "little"))
    output(f"minimodem --tx --file {raw}.fast.wav --samplerate 24000 --startbits 0 --stopbits 0 "
           f"--mark {centre_hz - shift_hz / 2} --space {centre_hz + shift_hz / 2} {baud} "
           f"<{raw}.bits && sox -V1 -v 0.5 {raw}.fast.wav -r 8000 {raw}.wav && rm {raw}.fast.wav")
    mix_with_noise(chance, f"{raw}.wav", raw)


def navtex(chance: random.Random, raw: str) -> None:
    """M.476 mode B: a seven-bit code of constant weight, each character twice, and its phasing."""
    code = [f"{value:07b}" for value in range(128) if value.bit_count() == 4]
    pairs: list[str] = []
    while len(pairs) * 14 < HOUR_S * 100:
        text = chance.choices(code, k=chance.randrange(20, 500))
        pairs += ["0110011" + "1111000"] * chance.randrange(4, 70)
        pairs += [dx + rx for dx, rx in zip(text[2:], text)]
    key(chance, "".join(pairs), 100, 170, raw)


def other_fsk(chance: random.Random, raw: str) -> None:
    """Random bits, or DSC's own characters in no order, at its speeds and at others."""
    baud, shift_hz = chance.choice([(100, 170), (1200, 800), (1200, 1000), (50, 170), (300, 200)])
    words = chance.choice([list(baseline.SYMBOLS), [f"{value:010b}" for value in range(1024)]])
    key(chance, "".join(chance.choices(words, k=HOUR_S * baud // 10 + 1)), baud, shift_hz, raw)


def selcall(chance: random.Random, raw: str) -> None:
    """Land-mobile selcall: DSC's code and half of its phasing, short addresses, and no ECC."""
    bits = ""
    while len(bits) < HOUR_S * 100:
        form, digits = chance.choice([120, 123]), chance.choice([2, 3])
        called, caller = (chance.choices(range(100), k=digits) for _ in range(2))
        dx = [form, *called, 100, *caller, 117, 117, 117]
        pairs = [*zip([125] * 6, range(109, 103, -1)), *zip(dx, [form, form, *dx])]
        bits += "01" * chance.randrange(300, 6000)
        bits += "".join(baseline.word(symbol) for pair in pairs for symbol in pair)
    key(chance, bits, 100, chance.choice([170, -170]), raw)


def dots(chance: random.Random, raw: str) -> None:
    output(f"dscmod --rate 8000 --raw --tone dots --band {chance.choice(['hf', 'vhf'])} "
           f"--snr {chance.uniform(-15, 40)} --duration {HOUR_S} "
           f"--seed {chance.randrange(10**9)} >{raw}")


def listen(make: Maker, seed: str) -> tuple[float, list[str]]:
    raw = Path(f"{seed}.raw")
    make(random.Random(seed), str(raw))
    result = raw.stat().st_size / 2 / 8000, output(f"dscdemod --rate 8000 {raw}").splitlines()
    raw.unlink()
    return result


def measure(seed: int) -> None:
    heading("Sound", "Hours", "Lines")
    makers: dict[str, Maker] = {"noise and static": noise, "speech": speech, "NAVTEX": navtex,
                                "selcall": selcall, "other FSK": other_fsk, "dots": dots}
    for name, make in makers.items():
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            hours = list(pool.map(listen, [make] * HOURS,
                                  [f"{make.__name__}-{seed}-{hour}" for hour in range(HOURS)]))
        lines = [line for _, heard in hours for line in heard]
        row(name, f"{sum(seconds for seconds, _ in hours) / HOUR_S:.0f}", len(lines))
        print(*lines, sep="\n", end="\n" if lines else "")
