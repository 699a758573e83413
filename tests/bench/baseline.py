"""The usual way to receive DSC: minimodem's bits, and hard decisions on them."""

import re
from functools import reduce
from operator import xor

from shell import output

Call = tuple[int, ...]  # the format specifier twice, the fields, EOS, ECC

MODEMS = {"hf": "--mark 1615 --space 1785 100", "vhf": "--mark 1300 --space 2100 1200"}
ENDINGS = (117, 122, 127)


def word(symbol: int) -> str:
    bits = f"{symbol:07b}"[::-1]
    return f"{bits}{bits.count('0'):03b}"


SYMBOLS = {word(symbol): symbol for symbol in range(128)}
PHASING = {**{2 * i: 125 for i in range(6)}, **{2 * i + 1: 111 - i for i in range(8)}}


def intact(call: Call) -> bool:
    return len(call) > 3 and call[-2] in ENDINGS and reduce(xor, call[1:]) == 0


def read_call(bits: str, start: int) -> Call | None:
    """Takes the DX copy of each symbol if it passes the ten-bit check, else the RX copy."""
    def symbol_at(place: int) -> int | None:
        return SYMBOLS.get(bits[start + 10 * place:start + 10 * place + 10])

    if sum(symbol_at(place) == symbol for place, symbol in PHASING.items()) < 3:
        return None
    call: list[int] = []
    for place in range(12, 92, 2):
        copies = [s for s in (symbol_at(place), symbol_at(place + 5)) if s is not None]
        if not copies:
            break
        call.append(copies[0])
        if len(call) > 3 and call[-2] in ENDINGS:
            return tuple(call) if call[0] == call[1] and intact(tuple(call)) else None
    return None


def receive(band: str, audio: str) -> list[Call]:
    """It is told the band and the tones. Of seven squelch and frame settings, this heard most."""
    bits = output(f"minimodem --rx --quiet --file {audio} --confidence 1 --startbits 0 "
                  f"--stopbits 0 --binary-raw 20 {MODEMS[band]}").replace("\n", "")
    starts = {match.start() - 10 * place
              for place, symbol in PHASING.items() if place % 2 == 1
              for match in re.finditer(f"(?={word(symbol)})", bits)}
    calls = (read_call(bits, start) for start in sorted(starts) if start >= 0)
    return [call for call in calls if call]
