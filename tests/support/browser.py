#!/usr/bin/env python3
"""Opens a page in headless Chromium, and does to it what standard input says, a step a line:

    open FILE WIDTH [dark] [no-script] [phone] [served]
    run SCRIPT                  JavaScript, in which $ and $$ find elements
    print EXPRESSION            the same, and prints its value
    click SELECTOR
    drag SELECTOR DX DY
    wheel SELECTOR DY
    tap SELECTOR
    swipe SELECTOR DX DY
    pinch SELECTOR FACTOR
    type TEXT
    key NAME                    Tab, Enter, ArrowLeft, + and so on
    rename FILE NEW-NAME
    later MINUTES               puts the page's clock on, and runs its repeating timers once
    reloaded                    waits until the page has been loaded again
    picture FILE

A page that is `served` comes from a server of the working folder on a loopback port.
At the end it prints each request but for the pages themselves, and each error in them.
"""
import base64
import http.server
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import threading
from typing import Any

HEIGHT = 870
PHONE_HEIGHT = 640
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--hide-scrollbars",
         "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
         "--remote-debugging-pipe"]
KEY_CODES = {"Tab": 9, "Enter": 13}

# This runs before each page, so that a test moves time on and never waits for a timer.
CLOCK = """{
    const now = Date.now, timers = [];
    let aheadMs = 0;
    Date.now = () => now() + aheadMs;
    window.setInterval = timer => timers.push(timer);
    window.later = minutes => (aheadMs += minutes * 60000, Promise.all(timers.map(run => run())));
}"""
FRAME_DRAWN = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


class Files(http.server.SimpleHTTPRequestHandler):
    def do_GET(self) -> None:
        # A test may replace a file within the second that its date is given in.
        del self.headers["If-Modified-Since"]
        super().do_GET()

    def log_message(self, format: str, *args: Any) -> None:
        pass


def serve(path: str) -> str:
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Files)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}/{path}"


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
        self.ask("Page.addScriptToEvaluateOnNewDocument", source=CLOCK)
        self.ask("Emulation.setFocusEmulationEnabled", enabled=True)
        self.loads = 0
        self.pages: list[str] = []
        self.has_script = True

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
                        returnByValue=True, awaitPromise=True)["result"].get("value")

    def open(self, path: str, width: str, *options: str) -> None:
        phone = "phone" in options
        self.has_script = "no-script" not in options
        self.ask("Emulation.setDeviceMetricsOverride", width=int(width), mobile=phone,
                 height=PHONE_HEIGHT if phone else HEIGHT, deviceScaleFactor=1)
        self.ask("Emulation.setTouchEmulationEnabled", enabled=phone)
        self.ask("Emulation.setEmulatedMedia", features=[
            {"name": "prefers-color-scheme", "value": "dark" if "dark" in options else "light"}])
        self.ask("Emulation.setScriptExecutionDisabled", value=not self.has_script)
        url = serve(path) if "served" in options else pathlib.Path(path).resolve().as_uri()
        self.loads = self.loads_seen()
        self.pages.append(url)
        self.ask("Page.navigate", url=url)
        self.await_load()

    def loads_seen(self) -> int:
        return sum(event.get("method") == "Page.loadEventFired" for event in self.events)

    def await_load(self) -> None:
        self.loads += 1
        while self.loads_seen() < self.loads:
            self.receive()

    def await_frame(self) -> None:
        if self.has_script:
            self.value(FRAME_DRAWN)

    def mouse(self, action: str, x: float, y: float, **more: Any) -> None:
        self.ask("Input.dispatchMouseEvent", type="mouse" + action, x=x, y=y, **more)

    def middle_of(self, selector: str) -> Any:
        element = f"$({json.dumps(selector)})"
        self.value(f"{element}.scrollIntoView({{block: 'center'}})")
        self.await_frame()
        return self.value(f"""{{ const box = {element}.getClientRects()[0];
            [box.x + box.width / 2, box.y + box.height / 2] }}""")

    def drag(self, selector: str, dx: str = "0", dy: str = "0") -> None:
        x, y = self.middle_of(selector)
        self.mouse("Pressed", x, y, button="left", clickCount=1)
        self.mouse("Moved", x + int(dx), y + int(dy), button="left")
        self.mouse("Released", x + int(dx), y + int(dy), button="left", clickCount=1)

    def touch(self, selector: str, *fingers: tuple[float, float, float, float]) -> None:
        """Each finger goes from one x and y to another, measured from the element's middle."""
        x, y = self.middle_of(selector)
        moves = 5 if any(finger[:2] != finger[2:] for finger in fingers) else 0
        for move in range(moves + 1):
            part = move / max(moves, 1)
            self.ask("Input.dispatchTouchEvent", type="touchMove" if move else "touchStart",
                     touchPoints=[{"x": x + x0 + part * (x1 - x0), "y": y + y0 + part * (y1 - y0)}
                                  for x0, y0, x1, y1 in fingers])
        self.ask("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def key(self, name: str) -> None:
        for action in "keyDown", "keyUp":
            self.ask("Input.dispatchKeyEvent", type=action, key=name,
                     text="\r" if name == "Enter" else "",
                     windowsVirtualKeyCode=KEY_CODES.get(name, 0))

    def step(self, verb: str, rest: str) -> None:
        if verb == "open":
            self.open(*rest.split())
        elif verb == "run":
            self.value(rest + "; undefined")
        elif verb == "print":
            self.await_frame()
            print(self.value(rest))
        elif verb == "click":
            self.drag(rest)
        elif verb == "drag":
            self.drag(*rest.split())
        elif verb == "wheel":
            selector, dy = rest.split()
            self.mouse("Wheel", *self.middle_of(selector), deltaX=0, deltaY=int(dy))
        elif verb == "tap":
            self.touch(rest, (0, 0, 0, 0))
        elif verb == "swipe":
            selector, dx, dy = rest.split()
            self.touch(selector, (0, 0, int(dx), int(dy)))
        elif verb == "pinch":
            selector, factor = rest.split()
            self.touch(selector, *((x, 0, x * float(factor), 0) for x in (-50, 50)))
        elif verb == "type":
            self.ask("Input.insertText", text=rest)
        elif verb == "key":
            self.key(rest)
        elif verb == "rename":
            old, new = rest.split()
            os.replace(old, new)
        elif verb == "later":
            self.value(f"later({rest})")
        elif verb == "reloaded":
            self.await_load()
        elif verb == "picture":
            picture = self.ask("Page.captureScreenshot")["data"]
            pathlib.Path(rest).write_bytes(base64.b64decode(picture))
        else:
            sys.exit(f"browser.py: no step is called {verb}")

    def report(self) -> None:
        for event in self.events:
            method, params = event.get("method"), event.get("params")
            if method == "Network.requestWillBeSent" and params["type"] != "Document":
                if not params["request"]["url"].startswith(("data:", *self.pages)):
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
