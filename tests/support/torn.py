"""Tears each record of a log at every byte, appends a whole one, and holds a reader to the rules.

torn.py FIRST SECOND COMMAND...

Each line of FIRST is torn, and the same line of SECOND follows it: at once, after NULs, or on a new
line. The command is given one such file for each pair and filler, and prints JSON as dscdec does.
"""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

Call = dict[str, Any]

# What a call says, which a half that passes for intact must have right or else leave out.
FIELDS = "type from to casualty nature utc channel rx_khz tx_khz number".split()


def read(command: list[str], log: bytes) -> tuple[list[Call], str, int]:
    done = subprocess.run(command, input=log, capture_output=True, check=False)
    calls = [json.loads(line) for line in done.stdout.splitlines()]
    return calls, done.stderr.decode(errors="replace"), done.returncode


def check_half(half: Call, first: Call, keys: list[str]) -> None:
    if half["status"] != "damaged":
        for key in keys:
            assert key not in half or half[key] == first.get(key), f"wrong {key} in {half}"
        assert abs(half.get("lat", first.get("lat", 0)) - first.get("lat", 0)) < 1 / 60, half


def check_pair(command: list[str], first: bytes, second: bytes, filler: bytes) -> None:
    firsts, wholes = read(command, first)[0], read(command, second)[0]
    assert len(wholes) == 1, f"{second!r} gives {wholes}"
    cuts = range(1, len(first.rstrip(b"\r\n")) + 1)
    log = b"".join(first[:cut] + filler + second for cut in cuts)
    calls, errors, status = read(command, log)
    keys = FIELDS
    if filler != b"\n":  # on a line of its own, half a value cannot be told from a short one
        keys = FIELDS + ["at", "time", "snr", "freq_khz", "source"]
        assert status == 0, errors[-500:]
        assert errors.count("torn") >= len(cuts) / 2, errors[-500:]
    halves = [call for call in calls if call != wholes[0]]
    for half in halves:
        assert firsts, f"{half} comes from nowhere"
        check_half(half, firsts[0], keys)
    assert len(calls) - len(halves) == len(cuts), f"{len(calls) - len(halves)} of {len(cuts)}"


def main() -> None:
    firsts, seconds = (Path(name).read_bytes().splitlines(True) for name in sys.argv[1:3])
    assert firsts and all(line.strip() for line in firsts)
    for first, second in zip(firsts, seconds, strict=True):
        for filler in b"", b"\0" * 9, b"\n":
            print(first, filler, second, flush=True)
            check_pair(sys.argv[3:], first, second, filler)


main()
