#!/usr/bin/env python3
"""Times `pluck info` on a terrain of known size in each mesh format, and notes its peak memory."""

import argparse
import json
import math
import os
import struct
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

Point = tuple[float, float, float]
Face = tuple[int, int, int]


@dataclass(frozen=True)
class Terrain:
    """A square grid of `side` by `side` vertices, with two triangles to a cell."""

    side: int

    @property
    def vertex_count(self) -> int:
        return self.side * self.side

    @property
    def face_count(self) -> int:
        return 2 * (self.side - 1) * (self.side - 1)

    def point(self, index: int) -> Point:
        row, column = divmod(index, self.side)
        x, z = column / self.side, row / self.side
        return x, 0.1 * math.sin(9 * x) * math.cos(7 * z), z

    def points(self) -> Iterator[Point]:
        return map(self.point, range(self.vertex_count))

    def faces(self, first: int = 0) -> Iterator[Face]:
        for row in range(self.side - 1):
            for a in range(first + row * self.side, first + (row + 1) * self.side - 1):
                yield a, a + self.side, a + 1
                yield a + 1, a + self.side, a + self.side + 1


def obj(terrain: Terrain) -> Iterator[bytes]:
    yield from (b"v %f %f %f\n" % point for point in terrain.points())
    yield from (b"f %d %d %d\n" % face for face in terrain.faces(1))


def shaded_obj(terrain: Terrain) -> Iterator[bytes]:
    for x, y, z in terrain.points():
        yield b"v %f %f %f\nvt %f %f\nvn %f 1.000000 %f\n" % (x, y, z, x, z, y, -y)
    for a, b, c in terrain.faces(1):
        yield b"f %d/%d/%d %d/%d/%d %d/%d/%d\n" % (a, a, a, b, b, b, c, c, c)


def ply_header(terrain: Terrain, encoding: str) -> bytes:
    return (
        f"ply\nformat {encoding} 1.0\nelement vertex {terrain.vertex_count}\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {terrain.face_count}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def binary_ply(order: str, terrain: Terrain) -> Iterator[bytes]:
    yield ply_header(terrain, "binary_little_endian" if order == "<" else "binary_big_endian")
    yield from (struct.pack(order + "3f", *point) for point in terrain.points())
    yield from (struct.pack(order + "B3i", 3, *face) for face in terrain.faces())


def ascii_ply(terrain: Terrain) -> Iterator[bytes]:
    yield ply_header(terrain, "ascii")
    yield from (b"%f %f %f\n" % point for point in terrain.points())
    yield from (b"3 %d %d %d\n" % face for face in terrain.faces())


def binary_stl(terrain: Terrain) -> Iterator[bytes]:
    yield struct.pack("<80xI", terrain.face_count)
    for a, b, c in terrain.faces():
        yield struct.pack("<12x9f2x", *terrain.point(a), *terrain.point(b), *terrain.point(c))


# Per file: what writes it, and the bytes that a vertex has in the finished mesh.
FORMATS: dict[str, tuple[Callable[[Terrain], Iterator[bytes]], int]] = {
    "plain.obj": (obj, 12),
    "shaded.obj": (shaded_obj, 32),
    "little.ply": (partial(binary_ply, "<"), 12),
    "big.ply": (partial(binary_ply, ">"), 12),
    "ascii.ply": (ascii_ply, 12),
    "binary.stl": (binary_stl, 12),
}


def make_file(folder: Path, name: str, terrain: Terrain) -> Path:
    file = folder / f"{terrain.side}-{name}"
    if not file.exists():
        unfinished = file.with_suffix(".part")
        with unfinished.open("wb") as stream:
            stream.writelines(FORMATS[name][0](terrain))
        unfinished.rename(file)
    return file


def load(pluck: Path, file: Path, terrain: Terrain) -> tuple[float, int]:
    """The seconds that loading took, and the peak resident bytes of the whole process."""
    command: list[str | Path] = [pluck, "info", file, "--json", "--no-topology"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        found = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    if (found["triangles"], found["vertices"]) != (terrain.face_count, terrain.vertex_count):
        raise SystemExit(f"{file} was misread: {found}")
    return found["load_seconds"], usage.ru_maxrss * 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the files are made and kept: 2.8 GB")
    parser.add_argument("--pluck", type=Path, default=Path("build/pluck"))
    parser.add_argument("--triangles", type=float, nargs="+", default=[1e6, 1e7])
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    parser.add_argument("--runs", type=int, default=3, help="the median time counts")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    print("| File | Triangles | MB | Seconds | MB/s | Peak MB | Peak over mesh |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in options.formats:
        for triangles in options.triangles:
            terrain = Terrain(round(math.sqrt(triangles / 2)) + 1)
            file = make_file(options.folder, name, terrain)
            runs = sorted(load(options.pluck, file, terrain) for _ in range(options.runs))
            seconds, peak = runs[len(runs) // 2][0], max(peak for _, peak in runs)
            size = file.stat().st_size / 1e6
            mesh = 12 * terrain.face_count + FORMATS[name][1] * terrain.vertex_count
            print(
                f"| {name} | {terrain.face_count:,} | {size:.0f} | {seconds:.3f} "
                f"| {size / seconds:.0f} | {peak / 1e6:.0f} | {peak / mesh:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
