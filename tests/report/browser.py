"""Headless Chromium, driven by its DevTools protocol over a pipe, with real mouse and key input."""
import base64
import fcntl
import json
import os
import subprocess
from pathlib import Path
from typing import Any

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
         "--remote-debugging-pipe", "--window-size=1440,900"]


class Browser:
    def __init__(self, program: str, profile: Path) -> None:
        (its_input, our_output), (our_input, its_output) = os.pipe(), os.pipe()

        def connect() -> None:
            """Chromium reads descriptor 3 and writes 4."""
            spares = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 5) for end in (its_input, its_output)]
            for number, spare in enumerate(spares, 3):
                os.dup2(spare, number)

        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            [program, *FLAGS, *as_root, f"--user-data-dir={profile}", "about:blank"],
            preexec_fn=connect, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(its_input)
        os.close(its_output)
        self.input, self.output, self.unread = our_input, our_output, b""
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.wait()

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            block = os.read(self.input, 1 << 20)
            if not block:
                raise RuntimeError("Chromium has ended")
            self.unread += block
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        if "id" not in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: object) -> Any:
        request = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.output, json.dumps(request).encode() + b"\0")
        while "id" not in (message := self.receive()):
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def open(self, file: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=file.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def seen(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] == method]

    def evaluate(self, script: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True,
                           awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{script}: {answer['exceptionDetails']}")
        return answer["result"].get("value")

    def wait_until(self, condition: str) -> None:
        self.evaluate(f"""(async () => {{
            for (let tries = 0; !({condition}); ++tries) {{
                if (tries > 3000) throw new Error("timed out");
                await new Promise(resume => setTimeout(resume, 10));
            }}}})()""")

    def point(self, selector: str, across: float = 0.5, down: float = 0.5) -> dict[str, float]:
        box = self.evaluate(f"""(element => (element.scrollIntoView({{block: "nearest"}}),
            element.getBoundingClientRect().toJSON()))(document.querySelector({selector!r}))""")
        return {"x": box["x"] + across * box["width"], "y": box["y"] + down * box["height"]}

    def mouse(self, kind: str, point: dict[str, float], **more: object) -> None:
        self.call("Input.dispatchMouseEvent", type="mouse" + kind, **point, **more)

    def drag(self, start: dict[str, float], end: dict[str, float]) -> None:
        self.mouse("Pressed", start, button="left", clickCount=1)
        self.mouse("Moved", end, button="left", buttons=1)
        self.mouse("Released", end, button="left", clickCount=1)

    def click(self, selector: str, across: float = 0.5) -> None:
        point = self.point(selector, across)
        self.drag(point, point)

    def press(self, key: str) -> None:
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=key * (len(key) == 1))
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key)

    def screenshot(self, file: Path) -> None:
        file.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
