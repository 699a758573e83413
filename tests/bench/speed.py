"""CPU time and resident memory."""

import re
from pathlib import Path

import baseline
from shell import cost, heading, output, row

CROWD_CENTRES_HZ = range(400, 3200, 300)


def duration_s(audio: str) -> float:
    return float(output(f"soxi -D {audio}"))


def write_crowd(seed: int, audio: str) -> None:
    """Ten MF/HF channels, each with a call every ten seconds."""
    lines = output(f"dscenc --random 300 --band hf --seed {seed}").splitlines()
    count = len(CROWD_CENTRES_HZ)
    output(f"dscmod --snr 10 --level -26 -o {audio}",
           "".join(f"{line} at={12 * i / count:.2f} centre={CROWD_CENTRES_HZ[i % count]}\n"
                   for i, line in enumerate(lines)))


def write_endless_phasing(audio: str) -> None:
    """The worst input known: every other character could be the start of a call."""
    bits = "".join(baseline.word(baseline.PHASING[place]) for place in range(12)) * 1200
    Path("bits").write_bytes(int(bits[::-1], 2).to_bytes(len(bits) // 8, "little"))
    output(f"minimodem --tx --file {audio} --startbits 0 --stopbits 0 {baseline.MODEMS['vhf']} "
           "<bits")


def measure_receiver(seed: int) -> None:
    output(f"dscmod --duration 600 --snr 0 --seed {seed} -o noise.wav")
    sox_s = cost("sox noise.wav -r 8000 -t s16 /dev/null", tries=9).cpu_s
    heading("Ten minutes of 48 kHz noise", "CPU time over sox's", "Resident, MB")
    for command in ("dscdemod", "dscdemod --band hf --centre 1700"):
        spent = cost(f"{command} noise.wav", tries=9)
        row(f"`{command}`", f"{spent.cpu_s / sox_s:.2f}", f"{spent.resident_mb:.1f}")

    output(f"dscenc --random 300 --band vhf --seed {seed} | dscmod --snr 2 --gap 0 -o vhf.wav")
    write_crowd(seed, "crowd.wav")
    write_endless_phasing("phasing.wav")
    print()
    heading("Input", "Times real time", "Resident, MB")
    for name, audio in (("noise", "noise.wav"), ("weak VHF calls with no gaps", "vhf.wav"),
                        ("ten busy MF/HF channels", "crowd.wav"),
                        ("phasing without end", "phasing.wav")):
        spent = cost(f"dscdemod {audio}", tries=3)
        row(name, f"{duration_s(audio) / spent.cpu_s:.0f}", f"{spent.resident_mb:.1f}")


def measure_text(seed: int) -> None:
    output(f"dscenc --random 200000 --seed {seed} | tee calls.sym | dscdec --json >calls.json")
    jobs = [("dscdec --json calls.sym", 200000), ("dscenc -f calls.json", 200000)]
    jobs += [(f"dscsim --runs 20000 {loss}{scenario}", 20000)
             for scenario in ("distress", "relay", "phone-vhf", "phone-hf")
             for loss in ("", "--loss 0.4 ")]
    heading("Command", "Calls or runs a second")
    for command, count in jobs:
        row(f"`{command}`", f"{round(count / cost(command, tries=3).cpu_s, -3):,.0f}")


def last_call_at_s(lines: str) -> float:
    return float(re.findall(r" at=(\S+)", lines)[-1])


def measure_endurance(seed: int) -> None:
    heading("Command", "Lines", "CPU, s", "Resident, MB")
    for command in ("dscdec --json", "dscdec --json --dedupe 600"):
        for count in (10**6, 10**7):
            spent = cost(command, f"dscenc --random {count} --seed {seed}")
            row(f"`{command}`", f"{count:,}", f"{spent.cpu_s:.1f}", f"{spent.resident_mb:.1f}")

    # One minute with a call on each band, over and over: the last call's time shows any drift.
    output(f"(dscenc --random 1 --band hf --seed {seed}; dscenc --random 1 --band vhf) | "
           "dscmod --rate 8000 --raw --snr 10 --duration 60 >minute.raw")
    first_at_s = last_call_at_s(output("dscdemod --rate 8000 minute.raw"))
    print()
    heading("dscdemod on", "Calls heard", "CPU, s", "Resident, MB", "Error in the last at=, ms")
    for name, minutes in (("a minute", 1), ("a day", 1440), ("ten days", 14400)):
        spent = cost("sh -c 'exec dscdemod --rate 8000 >heard'",
                     f"for ((i = 0; i < {minutes}; i++)); do echo minute.raw; done | xargs cat")
        lines = Path("heard").read_text()
        error_ms = 1000 * (last_call_at_s(lines) - first_at_s - 60 * (minutes - 1))
        row(name, f"{len(lines.splitlines()):,} of {2 * minutes:,}", f"{spent.cpu_s:.2f}",
            f"{spent.resident_mb:.1f}", f"{abs(error_ms):.0f}")
