"""Runs pipelines, times them, and prints tables."""

import subprocess
from dataclasses import dataclass
from pathlib import Path


def output(pipeline: str, given: str = "") -> str:
    """Any failure in the pipeline stops the benchmark."""
    return subprocess.run(["bash", "-o", "pipefail", "-c", pipeline], input=given, text=True,
                          stdout=subprocess.PIPE, check=True).stdout


@dataclass(frozen=True, order=True)
class Cost:
    cpu_s: float
    resident_mb: float


def cost(command: str, source: str = "true", tries: int = 1) -> Cost:
    """Of the command alone, fed by the pipeline `source`: the least of several tries."""
    def once() -> Cost:
        output(f"{source} | command time -o cost -f '%U %S %M' {command} >/dev/null")
        user, system, kilobytes = map(float, Path("cost").read_text().split())
        return Cost(user + system, kilobytes / 1024)
    return min(once() for _ in range(tries))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|", flush=True)
