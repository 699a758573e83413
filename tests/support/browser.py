#!/usr/bin/env python3
"""Opens a page in headless Chromium, and does to it what standard input says, a step a line:

    open FILE WIDTH [dark] [no-script]
    print EXPRESSION            JavaScript, in which $ and $$ find elements; prints its value
    click SELECTOR
    drag SELECTOR DX DY
    wheel SELECTOR DY
    type TEXT
    picture FILE

At the end it prints each request but for the pages themselves, and each error in them.
"""
import base64
import json
import os
import pathlib
import subprocess
import sys
import tempfile
from typing import Any

HEIGHT = 870
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--hide-scrollbars",
         "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"]


class Browser:
    """Speaks the DevTools protocol, which Chromium reads on descriptor 3 and writes on 4."""

    def __init__(self, profile: str) -> None:
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh",
             os.environ.get("CHROMIUM", "chromium"), *FLAGS, f"--user-data-dir={profile}",
             *(["--no-sandbox"] if os.geteuid() == 0 else [])],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread = b""
        self.events: list[Any] = []
        self.session: dict[str, str] = {}
        target = self.ask("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.ask("Target.attachToTarget", targetId=target, flatten=True)
        for domain in "Page", "Network", "Runtime", "Log":
            self.ask(f"{domain}.enable")

    def receive(self) -> Any:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = self.process.stdout.read(1 << 20)
            if not more:
                sys.exit("browser.py: Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def ask(self, method: str, **params: Any) -> Any:
        assert self.process.stdin
        request = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while "id" not in (answer := self.receive()):
            pass
        if "error" in answer or "exceptionDetails" in answer["result"]:
            sys.exit(f"browser.py: {method} {params}: {answer}")
        return answer["result"]

    def value(self, expression: str) -> Any:
        return self.ask("Runtime.evaluate", expression=expression, includeCommandLineAPI=True,
                        returnByValue=True)["result"].get("value")

    def open(self, path: str, width: str, *options: str) -> None:
        self.ask("Emulation.setDeviceMetricsOverride", width=int(width), height=HEIGHT,
                 deviceScaleFactor=1, mobile=False)
        self.ask("Emulation.setEmulatedMedia", features=[
            {"name": "prefers-color-scheme", "value": "dark" if "dark" in options else "light"}])
        self.ask("Emulation.setScriptExecutionDisabled", value="no-script" in options)
        before = len(self.events)
        self.ask("Page.navigate", url=pathlib.Path(path).resolve().as_uri())
        while all(event.get("method") != "Page.loadEventFired" for event in self.events[before:]):
            self.receive()

    def mouse(self, action: str, x: float, y: float, **more: Any) -> None:
        self.ask("Input.dispatchMouseEvent", type="mouse" + action, x=x, y=y, **more)

    def middle_of(self, selector: str) -> Any:
        return self.value(f"""{{ const element = $({json.dumps(selector)});
            element.scrollIntoView({{block: "center"}});
            const box = element.getBoundingClientRect();
            [box.x + box.width / 2, box.y + box.height / 2] }}""")

    def drag(self, selector: str, dx: str = "0", dy: str = "0") -> None:
        x, y = self.middle_of(selector)
        self.mouse("Pressed", x, y, button="left", clickCount=1)
        self.mouse("Moved", x + int(dx), y + int(dy), button="left")
        self.mouse("Released", x + int(dx), y + int(dy), button="left", clickCount=1)

    def step(self, verb: str, rest: str) -> None:
        if verb == "open":
            self.open(*rest.split())
        elif verb == "print":
            print(self.value(rest))
        elif verb == "click":
            self.drag(rest)
        elif verb == "drag":
            self.drag(*rest.split())
        elif verb == "wheel":
            selector, dy = rest.split()
            self.mouse("Wheel", *self.middle_of(selector), deltaX=0, deltaY=int(dy))
        elif verb == "type":
            self.ask("Input.insertText", text=rest)
        elif verb == "picture":
            picture = self.ask("Page.captureScreenshot")["data"]
            pathlib.Path(rest).write_bytes(base64.b64decode(picture))
        else:
            sys.exit(f"browser.py: no step is called {verb}")

    def report(self) -> None:
        for event in self.events:
            method, params = event.get("method"), event.get("params")
            if method == "Network.requestWillBeSent" and params["type"] != "Document":
                if not params["request"]["url"].startswith("data:"):
                    print("request:", params["request"]["url"])
            elif method in ("Runtime.exceptionThrown", "Log.entryAdded"):
                print("error:", params)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            for line in sys.stdin:
                verb, _, rest = line.strip().partition(" ")
                browser.step(verb, rest)
            browser.report()
        finally:
            browser.process.terminate()
            browser.process.wait()


if __name__ == "__main__":
    main()
