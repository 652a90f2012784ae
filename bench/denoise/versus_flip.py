"""Compares the FLIP of `pluck diff` with that of its authors' package, flip-evaluator."""
import importlib
from pathlib import Path
from typing import Iterator

import numpy as np

from program import Picture, read_pfm, run, write_pfm


def pattern(width: int, height: int, period: int, peak: float) -> Picture:
    """The same as `flip_pattern` in tests/output/images/flip_test.cpp."""
    y, x, c = np.indices((height, width, 3))
    ramp = (x * (c + 1) + y * (3 - c)) % 61 / 60
    level = np.where((x // period + y // 7) % 2 == 0, ramp, 0.25 * ramp)
    picture: Picture = peak * level ** 4 + 0.02 * ((x * 7 + y * 13 + c) % period) / period
    return picture


def pairs(folder: Path) -> Iterator[tuple[str, Picture, Picture]]:
    yield "patterns", pattern(150, 70, 9, 1.5), pattern(150, 70, 11, 1)
    yield "bright patterns", pattern(150, 70, 9, 300), pattern(150, 70, 9, 400)
    yield "tiny patterns", pattern(5, 3, 2, 9), pattern(5, 3, 3, 9)
    dark = pattern(40, 40, 9, 2)
    dark[10:] = 0
    yield "mostly black", dark * 1.25, dark
    for noisy in sorted(folder.glob("*-16-none.pfm")):
        name = noisy.name.removesuffix("-16-none.pfm")
        yield name, read_pfm(noisy), read_pfm(folder / f"{name}-reference.pfm")


def compare(pluck: Path, folder: Path) -> bool:
    """Prints a table, and returns whether every mean agrees to 0.001."""
    peer = importlib.import_module("flip_evaluator")
    print("| Images | Range | flip-evaluator | Pluck |\n|---|---|--:|--:|")
    worst = 0.0
    for name, image, reference in pairs(folder):
        files = write_pfm(folder / "a.pfm", image), write_pfm(folder / "b.pfm", reference)
        for kind, top in (("ldr", 1), ("hdr", np.inf)):
            inputs = (np.minimum(p, top).astype(np.float32, "C") for p in (reference, image))
            theirs = peer.evaluate(*inputs, kind, inputsRGB=False, applyMagma=False)[1]
            ours = run(pluck, "diff", *files, "--flip", kind)["flip"]
            print(f"| {name} | {kind} | {theirs:.6f} | {ours:.6f} |")
            worst = max(worst, abs(theirs - ours))
    print(f"\nThe largest difference is {worst:.6f}.")
    return worst <= 0.001
