#!/usr/bin/env python3
"""Runs the real gpsd on a port, and feeds it as satellite receivers would.

    receivers.py PORT START SCRIPT...

Each SCRIPT is a file for one receiver: its cycle of NMEA sentences, without their $ and checksum.
It is read again for each cycle, so a test may replace it. In it, {time} and {date} count on from
START, in seconds since 1970, by 0.01 s a cycle. SIGTERM ends gpsd too.
"""
import contextlib
import functools
import itertools
import operator
import os
import pathlib
import signal
import subprocess
import sys
import time
import tty

CYCLE_S = 0.1


def sentences(script: pathlib.Path, start: int, cycle: int) -> bytes:
    moment = time.gmtime(start + cycle // 100)
    text = script.read_text().format(time=time.strftime("%H%M%S", moment) + f".{cycle % 100:02}",
                                     date=time.strftime("%d%m%y", moment))
    return b"".join(b"$%s*%02X\r\n" % (body, functools.reduce(operator.xor, body))
                    for body in text.encode().split())


def serial_port() -> tuple[int, str]:
    """A pseudo-terminal, from which gpsd never passes the time on to the system's clock."""
    receiver, port = os.openpty()
    tty.setraw(port)
    os.fchmod(port, 0o666)  # gpsd gives up root
    os.set_blocking(receiver, False)
    return receiver, os.ttyname(port)


def main() -> None:
    port, start, *scripts = sys.argv[1:]
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    receivers = dict(serial_port() for _ in scripts)
    # This keeps the made-up fixes from the clients of the machine's own gpsd.
    private = {"GPSD_SHM_KEY": "0x44534354", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:"}
    gpsd = subprocess.Popen(["gpsd", "-N", "-b", "-S", port, *receivers.values()],
                            env=os.environ | private)
    try:
        for cycle in itertools.count():
            for receiver, script in zip(receivers, scripts):
                with contextlib.suppress(BlockingIOError):
                    os.write(receiver, sentences(pathlib.Path(script), int(start), cycle))
            time.sleep(CYCLE_S)
    finally:
        gpsd.terminate()
        gpsd.wait()


if __name__ == "__main__":
    main()
