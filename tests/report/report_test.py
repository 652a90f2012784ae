"""Uses the page of `pluck diff --report` in Chromium. Usage: report_test.py PLUCK [TEST...].

The browser is $PLUCK_CHROMIUM, or chromium on the PATH. Without one the status is 77, a skip.
"""
import math
import os
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from browser import Browser

CHROMIUM = shutil.which(os.environ.get("PLUCK_CHROMIUM", "chromium"))
ODD_NAME = os.fsdecode(b"<img src=x onerror=alert(1)><script>&amp;\"'\n\xff.pfm")
ODD_NAME_SHOWN = "<img src=x onerror=alert(1)><script>&amp;\"'\\x0a\\xff.pfm"


def pfm(value: Callable[[int, int], float], side: int = 32) -> bytes:
    values = [value(x, y) for y in reversed(range(side)) for x in range(side)]
    return f"Pf\n{side} {side}\n-1\n".encode() + struct.pack(f"<{len(values)}f", *values)


def png(*rgba: int) -> bytes:
    chunks = [b"IHDR" + struct.pack(">2I5B", 32, 32, 8, 6, 0, 0, 0),
              b"IDAT" + zlib.compress((b"\0" + bytes(rgba) * 32) * 32), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks)


class ReportTest(unittest.TestCase):
    folder: Path
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        cls.browser = Browser(str(CHROMIUM), cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def open_report(self, pairs: dict[str, tuple[bytes, bytes]], *options: str) -> Path:
        """An empty file is left out."""
        root = Path(tempfile.mkdtemp(dir=self.folder))
        for side, folder in enumerate([root / "new", root / "old"]):
            folder.mkdir()
            for name, files in pairs.items():
                if files[side]:
                    (folder / name).write_bytes(files[side])
        command = [sys.argv[1], "diff", "new", "old", "--report", "r.html", "--junit", "r.xml"]
        done = subprocess.run([*command, *options], cwd=root, capture_output=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.browser.open(root / "r.html")
        self.settle()
        return root / "r.html"

    def tearDown(self) -> None:
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        log = [each["entry"] for each in self.browser.seen("Log.entryAdded")]
        self.assertEqual([entry for entry in log if entry["level"] == "error"], [])
        requests = self.browser.seen("Network.requestWillBeSent")
        self.assertEqual([each["request"]["url"][-7:] for each in requests], ["/r.html"])

    def settle(self) -> None:
        self.browser.wait_until("document.querySelector('#stage[aria-busy=false]')")

    def text(self, name: str) -> Any:
        return self.browser.evaluate(f"document.getElementById('{name}').textContent")

    def names(self) -> Any:
        return self.browser.evaluate("[...document.querySelectorAll('.name')]"
                                     ".filter(e => e.offsetHeight).map(e => e.textContent)")

    def color(self, across: float = 0.5) -> Any:
        return self.browser.evaluate(f"""[...stage.getContext("2d").getImageData(
            {across} * stage.width, 0.4 * stage.height, 1, 1).data].slice(0, 3)""")

    def test_list(self) -> None:
        grey = pfm(lambda x, y: 0.5)
        report = self.open_report({
            "a same.pfm": (grey, grey), "b near.pfm": (pfm(lambda x, y: 0.51), grey),
            ODD_NAME: (pfm(lambda x, y: 0.9), grey), "c extra.pfm": (grey, b""),
            "d nan.pfm": (pfm(lambda x, y: math.nan), grey), "e broken.pfm": (b"?", b""),
            "f resized.pfm": (pfm(lambda x, y: 1, 16), grey)})
        order = ["e broken.pfm", "f resized.pfm", "d nan.pfm", ODD_NAME_SHOWN, "b near.pfm",
                 "c extra.pfm", "a same.pfm"]
        self.assertEqual(self.names(), order)
        cases = ElementTree.parse(report.with_suffix(".xml")).iter("testcase")
        self.assertCountEqual([case.get("name") for case in cases], order)
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)
        self.browser.wait_until("document.querySelectorAll('li canvas').length === 6")
        for name in order:
            self.assertEqual(self.text("name"), name)
            self.browser.press("ArrowDown")
            self.settle()

        self.browser.click("li:nth-child(3)")
        self.settle()
        self.browser.click("#mode-flip")
        self.assertEqual(self.color(), [255, 0, 255])
        self.browser.click("#only-failed")
        self.assertEqual(self.names(), order[:-1])
        self.browser.click("#search")
        for key in "near":
            self.browser.press(key)
        self.settle()
        self.assertEqual((self.names(), self.text("name")), (["b near.pfm"], "b near.pfm"))

    def test_slider_flip_and_error_map(self) -> None:
        red, blue = [200, 30, 10], [10, 30, 200]
        self.open_report({"a.png": (png(*red, 255), png(*blue, 255)),
                          "b.png": (png(255, 0, 0, 51), b"")})
        self.browser.click("#mode-slider")
        self.assertEqual([self.color(0.45), self.color(0.55)], [red, blue])
        self.browser.drag(self.browser.point("#stage"), self.browser.point("#stage", 0.6))
        self.assertEqual([self.color(0.55), self.color(0.65)], [red, blue])
        self.browser.click("#mode-flip")
        self.assertEqual(self.color(), red)
        self.browser.press("f")
        self.assertEqual(self.color(), blue)
        self.browser.click("#stage")
        self.assertEqual(self.color(), red)
        self.browser.click("#mode-errors")
        self.assertEqual(self.color(), [252, 255, 163])
        self.browser.click("#gain", 0.2)
        self.assertLess(sum(self.color()), 100)

        self.browser.press("ArrowDown")
        self.settle()
        self.browser.mouse("Moved", self.browser.point("#stage"))
        self.assertEqual(self.text("value-image"), "0.2 0 0 0.2")

    def test_zoom_and_exposure(self) -> None:
        self.open_report({"a.pfm": (pfm(lambda x, y: 1234.5 if (x, y) == (5, 20) else 8),
                                    pfm(lambda x, y: 8))})
        self.browser.click("#mode-flip")
        self.assertEqual(self.color(), [255] * 3)
        self.browser.click("#exposure", 0.35)
        linear = 8 * 2 ** float(self.text("stops"))
        self.assertLess(linear, 1)
        code = 255 * (1.055 * linear ** (1 / 2.4) - 0.055)
        self.assertAlmostEqual(self.color()[0], code, delta=1)

        self.browser.click("#zoom-worst")
        middle = self.browser.point("#stage")
        self.browser.mouse("Moved", middle)
        values = [self.text("value-" + part) for part in ("at", "image", "reference", "errors")]
        self.assertEqual(values, ["5,20", "1234.5", "8", "\u22481200"])
        self.browser.drag(middle, {"x": middle["x"] - 144, "y": middle["y"] + 72})
        self.browser.mouse("Moved", middle)
        self.assertEqual(self.text("value-at"), "7,19")
        self.browser.mouse("Wheel", middle, deltaX=0, deltaY=240)
        self.browser.wait_until("document.getElementById('zoom').value === '3600%'")
        self.browser.click("#zoom-actual")
        self.assertEqual(self.text("zoom"), "100%")

    def test_hundreds_of_rows_in_a_small_file(self) -> None:
        noise = random.Random(1)
        files = (pfm(lambda x, y: 3 + noise.random(), 64), pfm(lambda x, y: noise.random(), 64))
        report = self.open_report({f"{i:03}.pfm": files for i in range(300)}, "--report-size", "2")
        self.assertLess(report.stat().st_size, 2_100_000)
        self.assertEqual(len(self.names()), 300)
        self.assertEqual(self.text("notice"), "")
        self.browser.click("li:nth-child(200)")
        self.settle()
        self.assertEqual(self.text("name"), "199.pfm")
        self.assertIn("Scaled to 1/", self.text("notice"))
        self.browser.click("#mode-flip")
        self.browser.mouse("Moved", self.browser.point("#stage"))
        self.assertAlmostEqual(float(self.text("value-image")), 3.5, delta=0.4)


if __name__ == "__main__":
    if not CHROMIUM:
        print("skipped: chromium is not installed")
        sys.exit(77)
    sys.argv[1] = os.path.abspath(sys.argv[1])
    unittest.main(argv=[sys.argv[0], *sys.argv[2:]])
