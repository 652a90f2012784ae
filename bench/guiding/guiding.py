#!/usr/bin/env python3
"""Measures how much sooner path guiding reaches the same relative MSE than --no-guiding.

Each side renders two seeds. Its error is the mean of (a - b)^2 / 2 / (m^2 + 0.01), where m is the
median of all four pictures. The trimmed error leaves out the worst thousandth of the values, since
a single firefly can outweigh all the others. Times include training.
"""
import argparse
import json
import statistics
import subprocess
import tempfile
from array import array
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SCENES = {
    "dining-room": "mitsuba/dining-room/scene.xml --size 352x198",
    "staircase": "mitsuba/staircase/scene.xml --size 198x352",
    "torus": "mitsuba/torus/scene.xml --size 304x228",
    "veach-bidir": "mitsuba/veach-bidir/scene.xml --size 264x264",
    "veach-mis": "mitsuba/veach-mis/scene.xml --size 352x198",
    "sponza": "sponza-dabrovic/sponza.obj --size 324x216",
    "sibenik": "sibenik/sibenik.obj --size 324x216",
    "conference": "conference/conference.obj --size 324x216",
    "cornell": "cornell --size 264x264",
    "teapot": "teapot/teapot.obj --size 324x216",
}


class Render(NamedTuple):
    values: list[float]
    seconds: float


def render(args: argparse.Namespace, name: str, seed: int, *options: str) -> Render:
    scene, *view = SCENES[name].split()
    source = args.data / scene if "/" in scene else scene
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "picture.pfm")
        summary = subprocess.check_output(
            [args.pluck, "render", source, *view, "--spp", str(args.spp), "--seed",
             str(seed), "-o", output, "--json", *options], stderr=subprocess.DEVNULL)
        values = array("f", output.read_bytes().split(b"\n", 3)[3])
    return Render(values.tolist(), json.loads(summary)["render_seconds"])


def errors(a: Render, b: Render, reference: list[float]) -> tuple[float, float]:
    """Returns the whole error and the trimmed one."""
    each = sorted((x - y) ** 2 / 2 / (m * m + 0.01)
                  for x, y, m in zip(a.values, b.values, reference))
    return statistics.fmean(each), statistics.fmean(each[:-len(each) // 1000])


def compare(args: argparse.Namespace, name: str) -> str:
    plain, guided = [], []
    for seed in (1, 2):
        plain.append(render(args, name, seed, "--no-guiding"))
        guided.append(render(args, name, seed))
    reference = [statistics.median(four) for four in zip(*(r.values for r in plain + guided))]
    time = sum(r.seconds for r in guided) / sum(r.seconds for r in plain)
    before, after = errors(plain[0], plain[1], reference), errors(guided[0], guided[1], reference)
    whole, trimmed = (old / new for old, new in zip(before, after))
    return f"| {name} | {time:.2f} | {whole:.1f} | {trimmed:.1f} | {trimmed / time:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", default=list(SCENES), help=", ".join(SCENES))
    parser.add_argument("--data", type=Path, required=True, help="the folder of scenes")
    parser.add_argument("--pluck", type=Path, default=ROOT / "build/pluck")
    parser.add_argument("--spp", type=int, default=64)
    args = parser.parse_args()
    print("| Scene | Time | Error falls by | Trimmed | Trimmed, at equal time |")
    print("|---|---|---|---|---|")
    for name in args.scenes:
        print(compare(args, name), flush=True)


if __name__ == "__main__":
    main()
