"""A line of progress on standard error."""

import sys
import time


class ProgressLine:
    """Shows nothing for the first `delay` seconds, so that short renders are quiet."""

    def __init__(self, delay: float) -> None:
        self._start = time.monotonic()
        self._due = self._start + delay
        self._is_shown = False

    def __call__(self, share: float) -> None:
        now = time.monotonic()
        if now < self._due and not (share == 1 and self._is_shown):
            return
        self._due = now + 0.25
        self._is_shown = True
        spent = now - self._start
        left = f", {spent * (1 - share) / share:.0f} s left" if 0 < share < 1 else ""
        bar = "#" * int(share * 30)
        line = f"Rendering [{bar:30}] {share:4.0%} in {spent:.0f} s{left}"
        print(f"\r{line:76}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._is_shown:
            print(file=sys.stderr)


def is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
