"""The time that Pluck takes to make as good a picture as a peer makes.

Neither renderer is taken for the truth. Noise is measured between seeds, and what stands for the
converged picture is the mean of both renderers' pictures.
"""
import argparse
import math
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Protocol

import numpy as np

from agreement import CELL_LIMIT, CELLS, MEAN_LIMIT, cell_means, mean, relative_errors
from program import ROOT, Picture, read_pfm, run, write_pfm

MOST_NOISE = 0.05  # In the median cell. With more, agreement would say little.


@dataclass
class Render:
    seconds: float
    picture: Picture


class Racer(Protocol):
    def render(self, spp: int, seed: int, denoise: bool) -> Render:
        """The time leaves out loading, compiling and building the BVH."""


@dataclass
class Pluck:
    program: Path
    scene: Path
    denoiser: str
    folder: Path

    def render(self, spp: int, seed: int, denoise: bool) -> Render:
        file = self.folder / "pluck.pfm"
        summary = run(self.program, "render", self.scene, "-o", file, "--spp", spp, "--seed", seed,
                      *(("--denoiser", self.denoiser) if denoise else ()))
        steps = ("setup_seconds", "render_seconds", "denoise_seconds")
        return Render(sum(summary[step] for step in steps), read_pfm(file))

    def flip(self, picture: Picture, reference: Picture) -> float:
        files = (write_pfm(self.folder / "a.pfm", picture),
                 write_pfm(self.folder / "b.pfm", reference))
        return float(run(self.program, "diff", *files, "--flip", "ldr")["flip"])


@dataclass
class Series:
    """Renders that differ only in their seeds."""
    spp: int
    renders: list[Render]

    def seconds(self) -> float:
        return statistics.median(render.seconds for render in self.renders)

    def picture(self) -> Picture:
        return np.asarray(np.mean([render.picture for render in self.renders], axis=0))

    def variance(self) -> Picture:
        """Of one render's pixels."""
        return np.asarray(np.var([render.picture for render in self.renders], axis=0, ddof=1))


@dataclass
class Score:
    spp: float
    seconds: float
    error: float

    def __str__(self) -> str:
        return f"{self.spp:.4g} spp in {self.seconds:.3f} s, error {self.error:.4g}"


def check_agreement(ours: Series, theirs: Series) -> str:
    """Raises unless the pictures are within the limits, give or take three standard errors."""
    reference = theirs.picture()
    difference = ours.picture() - reference
    pixels = reference.size / 3
    variance = (ours.variance() + theirs.variance()) / len(theirs.renders)
    off = np.abs(mean(difference)), np.abs(cell_means(difference))
    noise = np.sqrt(mean(variance) / pixels), np.sqrt(cell_means(variance) * CELLS ** 2 / pixels)
    errors = relative_errors(*off, reference)
    beyond_noise = relative_errors(np.maximum(off[0] - 3 * noise[0], 0),
                                   np.maximum(off[1] - 3 * noise[1], 0), reference)
    typical_noise = np.median(relative_errors(*noise, reference).cells)
    report = (f"mean {errors.whole:.2%}, worst cell {errors.cells.max():.2%}; beyond noise, "
              f"{beyond_noise.whole:.2%} and {beyond_noise.cells.max():.2%}; "
              f"the median cell's noise is {typical_noise:.2%}")
    if not beyond_noise.within_limits():
        raise RuntimeError(f"the pictures differ by over {MEAN_LIMIT:.0%} in the mean or "
                           f"{CELL_LIMIT:.0%} in a cell: {report}")
    if typical_noise > MOST_NOISE:
        raise RuntimeError(f"the pictures are too noisy to compare, so raise --spp: {report}")
    return report


def score_at(error: float, start: Score, measure: Callable[[int], Score]) -> Score:
    """Doubles or halves the samples until the error is passed, and interpolates by a power law."""
    is_behind = start.error > error
    near = start
    while is_behind or near.spp > 1:
        if near.spp >= 64 * start.spp:
            raise RuntimeError(f"Pluck does not reach an error of {error:.4g}: {near}")
        far = measure(round(near.spp * 2) if is_behind else int(near.spp / 2))
        if (far.error > error) != is_behind:
            share = math.log(error / near.error) / math.log(far.error / near.error)
            return Score(near.spp * (far.spp / near.spp) ** share,
                         near.seconds * (far.seconds / near.seconds) ** share, error)
        near = far
    return near


@dataclass
class Heat:
    """One race, with the denoisers on or off."""
    pluck: Pluck
    peer: Racer
    seeds: range
    denoise: bool

    def take_turns(self, spp: int) -> tuple[Series, Series]:
        ours, theirs = Series(spp, []), Series(spp, [])
        for seed in self.seeds:
            theirs.renders.append(self.peer.render(spp, seed, self.denoise))
            ours.renders.append(self.pluck.render(spp, seed, self.denoise))
        return ours, theirs

    def speed_up(self, ours: Series, theirs: Series, error: Callable[[Series], float]) -> float:
        def score(series: Series, who: str) -> Score:
            result = Score(series.spp, series.seconds(), error(series))
            print(f"    {who}: {result}", flush=True)
            return result

        def measure(spp: int) -> Score:
            renders = [self.pluck.render(spp, seed, self.denoise) for seed in self.seeds]
            return score(Series(spp, renders), "Pluck")

        goal = score(theirs, "Peer")
        level = score_at(goal.error, score(ours, "Pluck"), measure)
        print(f"    Pluck is level at {level}: {goal.seconds / level.seconds:.2f} times as fast")
        return goal.seconds / level.seconds


def race(pluck: Pluck, peer: Racer, spp: int, seeds: int, denoise: bool) -> list[float]:
    """How many times as soon Pluck reaches the peer's relative MSE, and then its denoised FLIP."""
    plain = Heat(pluck, peer, range(seeds), denoise=False)
    ours, theirs = plain.take_turns(spp)
    write_pfm(pluck.folder / "pluck-mean.pfm", ours.picture())
    write_pfm(pluck.folder / "peer-mean.pfm", theirs.picture())
    print(f"  Agreement: {check_agreement(ours, theirs)}")
    reference = (ours.picture() + theirs.picture()) / 2

    def relative_mse(series: Series) -> float:
        return float(np.mean(series.variance() / (reference ** 2 + 0.01)))

    def flip(series: Series) -> float:
        return statistics.fmean(pluck.flip(render.picture, reference) for render in series.renders)

    print("  Relative MSE")
    to_equal_mse = plain.speed_up(ours, theirs, relative_mse)
    if not denoise:
        return [to_equal_mse]
    print("  FLIP, denoised")
    denoised = Heat(pluck, peer, range(seeds, 2 * seeds), denoise=True)
    return [to_equal_mse, denoised.speed_up(*denoised.take_turns(spp // 4), flip)]


def parse_arguments(parser: argparse.ArgumentParser, scenes: list[str],
                    on_request: tuple[str, ...] = ()) -> argparse.Namespace:
    add = parser.add_argument
    add("scenes", nargs="*", metavar="SCENE",
        help=", and on request ".join([f"by default all of {', '.join(scenes)}", *on_request]))
    add("--data", type=Path, default=ROOT.parent / "shared" / "data", help="holds the scenes")
    add("--size", type=int, default=160, metavar="N", help="pixels across, about (default 160)")
    add("--spp", type=int, default=64, metavar="N",
        help="the peer's samples, and four times those that it denoises (default 64)")
    add("--seeds", type=int, default=3, metavar="N", help="renders for each figure (default 3)")
    add("--denoiser", choices=["builtin", "oidn"], default="builtin", help="Pluck's")
    add("--no-denoise", dest="denoise", action="store_false", help="race to equal MSE only")
    add("--keep", type=Path, metavar="DIR", help="keep the scenes and pictures in DIR")
    add("--pluck", type=Path, default=ROOT / "build" / "pluck", metavar="PROGRAM")
    args = parser.parse_intermixed_args()
    if unknown := set(args.scenes) - {*scenes, *on_request}:
        parser.error(f"there is no scene {unknown.pop()}")
    if args.seeds < 2 or args.spp < 8 or args.size < 2 * CELLS:
        parser.error(f"a race takes at least 2 seeds, 8 samples and {2 * CELLS} pixels")
    if not args.pluck.is_file():
        parser.error(f"there is no {args.pluck}; build it with ./run --version")
    args.scenes = args.scenes or scenes
    return args


def race_all(args: argparse.Namespace, prepare: Callable[[str, Path], tuple[Path, Racer]]) -> None:
    """`prepare(name, folder)` gives a scene's file for Pluck, and the peer with it loaded."""
    rows = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.scenes:
            print(name, flush=True)
            folder = Path(args.keep or scratch, name).resolve()
            folder.mkdir(parents=True, exist_ok=True)
            try:
                scene, peer = prepare(name, folder)
                pluck = Pluck(args.pluck.resolve(), scene, args.denoiser, folder)
                rows[name] = race(pluck, peer, args.spp, args.seeds, args.denoise)
            except (OSError, RuntimeError) as error:
                sys.exit(f"{name}: {error}")
    rows["Geometric mean"] = [statistics.geometric_mean(column) for column in zip(*rows.values())]
    headings = ["To equal relative MSE"] + ["To equal FLIP"] * args.denoise
    print(f"\n| Scene | {' | '.join(headings)} |\n|---|{'--:|' * len(headings)}")
    for name, speed_ups in rows.items():
        print(f"| {name} |", *(f"{speed_up:.1f} |" for speed_up in speed_ups))
