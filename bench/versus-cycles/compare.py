#!/usr/bin/env python3
"""Times Pluck and Blender's Cycles to the same relative MSE on one OBJ file.

Both get the same triangles, with flat normals and Lambertian materials (Kd
and Ke only). Cycles renders at a fixed number of samples, and Pluck at as
many as it needs to be no noisier. Noise is measured between renders with
different seeds, so neither renderer is taken for the truth.
"""
import argparse
import array
import itertools
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

HERE = Path(__file__).resolve().parent

Pixels = Sequence[float]
Materials = dict[str, tuple[list[float], list[float]]]  # Albedo and emission.


@dataclass
class Run:
    seconds: float
    pixels: Pixels


def statements(file: Path) -> Iterator[tuple[str, list[str]]]:
    for line in file.read_text(errors="replace").splitlines():
        words = line.partition("#")[0].split()
        if words:
            yield words[0], words[1:]


def read_materials(file: Path) -> Materials:
    materials: Materials = {}
    name = ""
    for keyword, words in statements(file):
        if keyword == "newmtl":
            name = "_".join(words)
            materials[name] = ([0.8] * 3, [0.0] * 3)
        elif keyword in ("Kd", "Ke"):
            materials[name][keyword == "Ke"][:] = map(float, words[:3])
    return materials


def simplify(source: Path, bare: bool, folder: Path) -> Materials:
    """Write scene.obj and scene.mtl with only what both renderers share."""
    materials: Materials = {"plain": ([0.8] * 3, [0.0] * 3)}
    lines = ["mtllib scene.mtl", "usemtl plain"]
    for keyword, words in statements(source):
        if keyword in ("v", "f"):
            lines.append(" ".join(
                [keyword] + [word.partition("/")[0] for word in words]))
        elif keyword == "mtllib" and not bare:
            materials |= read_materials(source.with_name(" ".join(words)))
        elif keyword == "usemtl":
            name = "_".join(words)
            lines.append(f"usemtl {name if name in materials else 'plain'}")
    (folder / "scene.obj").write_text("\n".join(lines) + "\n")
    (folder / "scene.mtl").write_text("".join(
        "newmtl {}\nKd {} {} {}\nKe {} {} {}\n".format(name, *albedo, *glow)
        for name, (albedo, glow) in materials.items()))
    return materials


def call(command: list[str]) -> None:
    try:
        done = subprocess.run(command, capture_output=True, text=True)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}")
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stdout}{done.stderr}")


class Contest:
    def __init__(self, args: argparse.Namespace, folder: Path) -> None:
        self.args = args
        self.folder = folder
        self.materials = simplify(args.mesh, args.bare, folder)

    def cycles(self, seed: int) -> Run:
        """The time leaves out start-up, loading and building the tree."""
        args = self.args
        (self.folder / "job.json").write_text(json.dumps({
            "mesh": str(self.folder / "scene.obj"),
            "materials": self.materials, "sky": args.sky,
            "eye": args.eye, "look_at": args.look_at, "fov": args.fov,
            "side": args.side, "spp": args.spp, "seed": seed,
            "max_bounces": args.max_bounces, "cycles": args.cycles,
        }))
        call([args.blender, "--background", "--factory-startup",
              "--python-exit-code", "1",
              "--python", str(HERE / "inside_blender.py"),
              "--", str(self.folder)])
        return Run(float((self.folder / "seconds").read_text()),
                   array.array("f", (self.folder / "cycles.rgb").read_bytes()))

    def pluck(self, seed: int, spp: int) -> Run:
        """The time is that of the whole command."""
        args = self.args
        picture = self.folder / "pluck.pfm"
        start = time.perf_counter()
        call([args.pluck, "render", str(self.folder / "scene.obj"),
              "-o", str(picture), "--quiet",
              "--eye={},{},{}".format(*args.eye),
              "--look-at={},{},{}".format(*args.look_at),
              f"--fov={args.fov}", "--env={0},{0},{0}".format(args.sky),
              f"--size={args.side}x{args.side}", f"--spp={spp}",
              f"--seed={seed}", f"--max-bounces={args.max_bounces}"])
        seconds = time.perf_counter() - start
        values = picture.read_bytes()[-12 * args.side ** 2:]
        return Run(seconds, array.array("f", values))


def relative_mse(runs: list[Run], smooth: Pixels) -> float:
    """Two independent renders differ by twice the MSE of one."""
    return statistics.fmean(
        (a - b) ** 2 / (2 * (c * c + 0.01))
        for first, second in itertools.combinations(runs, 2)
        for a, b, c in zip(first.pixels, second.pixels, smooth))


def summary(runs: list[Run], spp: int, smooth: Pixels) -> dict[str, float]:
    return {
        "spp": spp,
        "seconds": statistics.median(run.seconds for run in runs),
        "relative_mse": relative_mse(runs, smooth),
        "mean": statistics.fmean(statistics.fmean(run.pixels) for run in runs),
    }


def compare(contest: Contest) -> dict[str, object]:
    seeds = range(1, contest.args.repeats + 1)
    spp = contest.args.spp
    smooth = contest.pluck(0, 4 * spp).pixels
    theirs, ours = [], []
    for seed in seeds:
        theirs.append(contest.cycles(seed))
        ours.append(contest.pluck(seed, spp))
    cycles = summary(theirs, spp, smooth)
    pluck = same_spp = summary(ours, spp, smooth)
    if not math.isclose(pluck["mean"], cycles["mean"], rel_tol=0.02):
        sys.exit(f"the pictures differ: Pluck's mean is {pluck['mean']:.4g} "
                 f"and Cycles' is {cycles['mean']:.4g}")

    # The error falls as 1 / samples or faster: aim, and then measure again.
    while cycles["relative_mse"] > 0:
        spp = math.ceil(spp * pluck["relative_mse"] / cycles["relative_mse"])
        spp = max(spp, 1)
        pluck = summary([contest.pluck(s, spp) for s in seeds], spp, smooth)
        if pluck["relative_mse"] <= cycles["relative_mse"]:
            break
    return {"cycles": cycles, "pluck_at_same_spp": same_spp, "pluck": pluck,
            "speedup": cycles["seconds"] / pluck["seconds"]}


def point(text: str) -> list[float]:
    x, y, z = map(float, text.split(","))
    return [x, y, z]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("mesh", type=Path, help="an OBJ file, with y up")
    add("--eye", type=point, required=True, metavar="X,Y,Z")
    add("--look-at", type=point, required=True, metavar="X,Y,Z")
    add("--fov", type=float, default=40, help="in degrees")
    add("--sky", type=float, default=0, help="its radiance")
    add("--bare", action="store_true", help="leave the materials out")
    add("--side", type=int, default=256, help="of the picture, in pixels")
    add("--spp", type=int, default=64, help="samples per pixel for Cycles")
    add("--max-bounces", type=int, default=5)
    add("--repeats", type=int, default=3, help="at least 2")
    add("--cycles", type=json.loads, default={}, metavar="JSON",
        help="more settings, as in Blender's scene.cycles")
    add("--pluck", default=str(HERE.parents[1] / "build" / "pluck"))
    add("--blender", default="blender")
    args = parser.parse_args()
    if args.repeats < 2:
        parser.error("noise takes at least 2 repeats to measure")
    with tempfile.TemporaryDirectory() as folder:
        try:
            contest = Contest(args, Path(folder))
        except (OSError, ValueError) as error:
            parser.error(f"cannot read {args.mesh}: {error}")
        print(json.dumps(compare(contest), indent=2))


if __name__ == "__main__":
    main()
