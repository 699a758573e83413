#!/usr/bin/env python3
"""Usage: firefox.py FILE

Opens the page in headless Firefox, and prints the value of each line of JavaScript on standard
input. Firefox is kept offline, and is driven by its Marionette protocol on a loopback port.
"""
import io
import json
import os
import pathlib
import socket
import subprocess
import sys
import tempfile
import time
from typing import Any

PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True,
               "network.manage-offline-status": False}


def ask(stream: io.BufferedRWPair, command: str, **params: Any) -> Any:
    request = json.dumps([0, 1, command, params]).encode()
    stream.write(b"%d:%s" % (len(request), request))
    stream.flush()
    _, _, error, result = receive(stream)
    if error:
        sys.exit(f"firefox.py: {command} {params}: {error['message']}")
    return result


def receive(stream: io.BufferedRWPair) -> Any:
    """A message is its length, a colon and JSON."""
    length = b"".join(iter(lambda: stream.read(1) or b":", b":"))
    if not length:
        sys.exit("firefox.py: Firefox has ended")
    return json.loads(stream.read(int(length)))


def connect(firefox: "subprocess.Popen[bytes]", profile: pathlib.Path) -> io.BufferedRWPair:
    """Firefox names its port in a file once it is listening."""
    port = profile / "MarionetteActivePort"
    while not (port.exists() and port.read_text()):
        if firefox.poll() is not None:
            sys.exit("firefox.py: Firefox has ended")
        time.sleep(0.05)
    stream = socket.create_connection(("127.0.0.1", int(port.read_text()))).makefile("rwb")
    receive(stream)
    return stream


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        profile = pathlib.Path(folder)
        (profile / "user.js").write_text("".join(
            f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items()))
        firefox = subprocess.Popen(
            [os.environ.get("FIREFOX", "firefox-esr"), "--headless", "--offline", "--marionette",
             "--no-remote", "--profile", folder],
            env={**os.environ, "HOME": folder, "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"},
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            stream = connect(firefox, profile)
            ask(stream, "WebDriver:NewSession")
            ask(stream, "WebDriver:Navigate", url=pathlib.Path(sys.argv[1]).resolve().as_uri())
            for line in sys.stdin:
                print(ask(stream, "WebDriver:ExecuteScript", script=f"return {line}")["value"])
        finally:
            firefox.terminate()
            firefox.wait()


if __name__ == "__main__":
    main()
