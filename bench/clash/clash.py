#!/usr/bin/env python3
"""Times `pluck clash` on lattices of instanced tori, and notes its peak memory."""

import argparse
import json
import math
import os
import random
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def torus_obj(rings: int = 64, sides: int = 32) -> str:
    """One unit across, with two triangles to a cell."""
    lines = []
    for i in range(rings):
        for j in range(sides):
            around, across = math.tau * i / rings, math.tau * j / sides
            reach = 0.38 + 0.12 * math.cos(across)
            x, y, z = reach * math.cos(around), reach * math.sin(around), 0.12 * math.sin(across)
            lines.append(f"v {x:.6f} {y:.6f} {z:.6f}")
            cell = ((i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1))
            lines.append("f " + " ".join(str(a % rings * sides + b % sides + 1) for a, b in cell))
    return "\n".join(lines) + "\n"


def write_lattice(file: Path, count: int, pitch: float, own_scales: bool) -> None:
    """The tori are turned at random, so at a pitch below 1 some neighbours touch."""
    generator = random.Random(1)
    side = math.ceil(count ** (1 / 3))
    objects = [
        {
            "mesh": "torus.obj",
            "scale": generator.uniform(0.95, 1.05) if own_scales else 1,
            "rotate": [generator.uniform(0, 360) for _ in range(3)],
            "translate": [pitch * (i // side**axis % side) for axis in range(3)],
        }
        for i in range(count)
    ]
    file.write_text(json.dumps({"version": 1, "objects": objects}))


def run(command: list[str]) -> tuple[float, int, float]:
    """The seconds, the rows printed, and the peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        rows = sum(1 for _ in process.stdout) - 1
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, rows, usage.ru_maxrss / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pluck", default="build/pluck")
    pluck = parser.parse_args().pluck
    print("| Parts | Pitch | Scales | Rows | Seconds | Peak MB |\n|--:|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "lattice.json")
        Path(folder, "torus.obj").write_text(torus_obj())
        for count, pitch, own_scales in [
            (10_000, 2.0, False),
            (10_000, 0.9, False),
            (10_000, 0.6, False),
            (1_000, 0.9, False),
            (100_000, 0.9, False),
            (10_000, 2.0, True),
            (1_000, 0.9, True),
        ]:
            # In another process, since a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as writer:
                writer.submit(write_lattice, scene, count, pitch, own_scales).result()
            seconds, rows, memory = run([pluck, "clash", str(scene), "--clearance", "0.02"])
            scales = "Each its own" if own_scales else "One"
            print(f"| {count:,} | {pitch} | {scales} | {rows:,} | {seconds:.2f} | {memory:.0f} |")


if __name__ == "__main__":
    main()
