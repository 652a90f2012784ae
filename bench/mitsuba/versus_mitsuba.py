"""Renders Mitsuba scenes with Pluck and with Mitsuba 3, and compares the pictures.

Exits with 1 unless, in every scene, each channel's mean is within 1% and each
cell of an 8x8 grid within 3%. Each renderer takes samples until its standard
error is a fifth of that. For their speed, see --race --help.
"""
import argparse
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from agreement import CELLS, Estimate, Rect, compare, converge
from light_tracing import light_traced
from peer import VARIANTS, Peer, read_picture, write_picture
from program import ROOT, Picture


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="versus-mitsuba", description=__doc__)
    parser.add_argument("scenes", nargs="+", type=Path, metavar="SCENE.xml")
    parser.add_argument("-D", dest="defines", action="append", default=[], metavar="NAME=VALUE",
                        help="set a parameter of the scene, for both")
    parser.add_argument("--size", type=int, default=128, metavar="N",
                        help="shrink the picture to about N pixels across (default 128)")
    parser.add_argument("--max-spp", type=int, default=262144, metavar="N",
                        help="stop at N samples a pixel, however noisy (default 262144)")
    parser.add_argument("--variant", choices=VARIANTS, default="scalar_rgb",
                        help="Mitsuba's; the second needs LLVM, and is quicker on noisy scenes")
    parser.add_argument("--caustics", action="store_true",
                        help="for a scene lit by caustics: Mitsuba traces from the lights, and "
                             "Pluck allows for fireflies that it has yet to meet")
    parser.add_argument("--no-guiding", action="store_true",
                        help="for Pluck, which otherwise trains anew for each render of a cell")
    parser.add_argument("--references", type=Path, metavar="DIR",
                        help="take Mitsuba's pictures from DIR, and keep there those it lacks")
    parser.add_argument("--pictures", type=Path, metavar="DIR", help="keep Pluck's pictures in DIR")
    parser.add_argument("--pluck", type=Path, metavar="PROGRAM", default=ROOT / "build/pluck",
                        help="default build/pluck")
    args = parser.parse_args()
    if not all("=" in define for define in args.defines):
        parser.error("-D takes NAME=VALUE")
    if not args.pluck.is_file():
        parser.error(f"there is no {args.pluck}; build it with ./run --version")
    return args


def name_of(scene: Path) -> str:
    return scene.resolve().parent.name if scene.stem == "scene" else scene.stem


def describe(estimate: Estimate) -> str:
    return f"{min(estimate.spp)}-{max(estimate.spp)} spp, noise {estimate.noise.cells.max():.2%}"


def mitsuba_picture(scene: Path, args: argparse.Namespace) -> tuple[Picture, str]:
    kept = args.references / f"{name_of(scene)}.exr" if args.references else None
    if kept and kept.exists():
        return read_picture(kept), "kept"
    parameters = dict(define.split("=", 1) for define in args.defines)
    peer = Peer(scene, parameters, args.size, "llvm_ad_rgb" if args.caustics else args.variant)
    estimate = (light_traced(peer, args.max_spp) if args.caustics
                else converge(peer.render, peer.width, peer.height, args.max_spp))
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_picture(kept, estimate.picture)
    return estimate.picture, describe(estimate)


def pluck_picture(scene: Path, width: int, height: int, args: argparse.Namespace) -> Estimate:
    # A cell is one tile, and so one thread's work.
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        def render(rect: Rect, spp: int, seed: int) -> Picture:
            file = Path(scratch) / f"{rect[0]}-{rect[1]}.pfm"
            command = [str(args.pluck), "render", str(scene), "-o", str(file),
                       "--size", f"{width}x{height}", "--crop", ",".join(map(str, rect)),
                       "--spp", str(spp), "--seed", str(seed),
                       *(["--no-guiding"] if args.no_guiding else []),
                       *(f"--define={define}" for define in args.defines)]
            result = subprocess.run(command, capture_output=True, text=True)
            if result.returncode != 0:
                raise RuntimeError(result.stderr.strip())
            return read_picture(file)

        return converge(render, width, height, args.max_spp, fireflies=args.caustics,
                        for_each=pool.map)


def check(scene: Path, args: argparse.Namespace) -> bool:
    reference, effort = mitsuba_picture(scene, args)
    height, width, _ = reference.shape
    ours = pluck_picture(scene, width, height, args)
    if args.pictures:
        args.pictures.mkdir(parents=True, exist_ok=True)
        write_picture(args.pictures / f"{name_of(scene)}.exr", ours.picture)
    errors = compare(ours.picture, reference)
    row, column = divmod(int(errors.cells.argmax()), CELLS)
    print(f"{'ok  ' if errors.within_limits() else 'FAIL'} {name_of(scene)} {width}x{height}:"
          f" mean {errors.whole:.2%}, worst cell {errors.cells.max():.2%} at {column},{row}"
          f" (Mitsuba {effort}; Pluck {describe(ours)})", flush=True)
    return errors.within_limits()


def main() -> int:
    args = parse_arguments()
    status = 0
    for scene in args.scenes:
        try:
            status = max(status, 0 if check(scene, args) else 1)
        except RuntimeError as error:
            print(f"versus-mitsuba: {scene}: {error}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
