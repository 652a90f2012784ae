"""Measures `pluck diff --ignore-noise`: its false alarms between seeds, and how often it catches a
change of one wall's colour. Needs only Python. Prints a Markdown table."""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from itertools import combinations, product
from pathlib import Path
from typing import Any

from scenes import SCENES

Pair = tuple[Path, Path]
FORMATS = ["exr", "png"]


def run(*words: object) -> str:
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(f"{words[1]} failed:\n{done.stderr}")
    return done.stdout


def render(args: argparse.Namespace, scene: str, spp: int, seeds: Iterable[int],
           wall: float = 1, denoise: bool = False) -> list[Path]:
    """Renders each seed once for all formats. Returns names that lack only the extension."""
    source = args.folder / f"{scene}-{wall}.json"
    source.write_text(json.dumps(SCENES[scene](wall)))
    stems = []
    guided = not args.no_guiding
    for seed in (args.first_seed + number for number in seeds):
        stem = args.folder / f"{scene}-{wall}-{args.size}-{spp}-{seed}-{denoise}-{guided}"
        stems.append(stem)
        if all(Path(f"{stem}.{kind}").exists() for kind in FORMATS):
            continue
        shard = args.folder / "render.shard"
        run(args.pluck, "render", source, "--size", args.size, "--spp", spp, "--seed", seed,
            "--shard", "0/1", "-o", shard, *(["--guides"] if denoise else []),
            *([] if guided else ["--no-guiding"]))
        for kind in FORMATS:
            run(args.pluck, "merge", shard, "-o", f"{stem}.{kind}",
                *(["--denoiser", "builtin"] if denoise else ["--no-denoise"]))
    return stems


def compare(pluck: Path, pairs: list[Pair], kind: str) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as scratch:
        sides = [Path(scratch, "new"), Path(scratch, "old")]
        for side, stems in zip(sides, zip(*pairs)):
            side.mkdir()
            for number, stem in enumerate(stems):
                (side / f"{number}.{kind}").symlink_to(f"{stem.resolve()}.{kind}")
        rows = json.loads(run(pluck, "diff", *sides, "--ignore-noise", "--flip", "ldr", "--json"))
        return [row["change"] for row in rows["images"]]


def cases(args: argparse.Namespace, scene: str) -> dict[str, list[Pair]]:
    """No two renders share a seed, since they would then share their noise."""
    spp, count = args.spp, args.seeds
    few, many = max(spp // 8, 1), spp * 4
    usual = render(args, scene, spp, range(count))
    rough = render(args, scene, few, range(1000, 1000 + count))
    fine = render(args, scene, many, range(2000, 2000 + max(count // 8, 1)))
    denoised = render(args, scene, spp, range(3000, 3004), denoise=True)
    lighter = render(args, scene, spp, range(4000, 4000 + max(count // 6, 1)), wall=1.02)
    darker = render(args, scene, spp, range(5000, 5000 + max(count // 6, 1)), wall=0.98)
    return {
        f"Unchanged, {spp} and {spp} spp": list(combinations(usual, 2)),
        f"Unchanged, {few} and {few} spp": list(combinations(rough, 2)),
        f"Unchanged, {spp} and {many} spp": list(product(usual, fine)),
        f"Unchanged, {few} and {many} spp": list(product(rough, fine)),
        "Unchanged, denoised": list(combinations(denoised, 2)),
        f"Wall 2% off, {spp} and {spp} spp": list(product(lighter + darker, usual[:12])),
        f"Wall 2% off, {spp} and {many} spp": list(product(lighter + darker, fine)),
    }


def measure(args: argparse.Namespace) -> None:
    table: dict[str, list[str]] = {}
    for scene in args.scenes:
        for case, pairs in cases(args, scene).items():
            for kind in FORMATS:
                changes = compare(args.pluck, pairs, kind)
                scores = sorted(change["score"] for change in changes)
                cell = f"{sum(change['found'] for change in changes)}/{len(changes)}"
                spread = f" ({scores[0]:.2f}-{scores[-1]:.2f})" if args.scores else ""
                table.setdefault(case, []).append(cell + spread)
    columns = [f"{scene}, {kind.upper()}" for scene in args.scenes for kind in FORMATS]
    print("| Pairs called changed |", " | ".join(columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for case, cells in table.items():
        print(f"| {case} |", " | ".join(cells), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pluck", type=Path, default=Path(__file__).parents[2] / "build/pluck")
    parser.add_argument("--scenes", nargs="+", choices=list(SCENES), default=list(SCENES))
    parser.add_argument("--seeds", type=int, default=24, help="n seeds give n(n-1)/2 pairs")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--size", default="128x128")
    parser.add_argument("--spp", type=int, default=64)
    parser.add_argument("--no-guiding", action="store_true", help="render without path guiding")
    parser.add_argument("--scores", action="store_true", help="add the least and greatest score")
    parser.add_argument("--folder", type=Path, help="keep the renders here, and reuse those there")
    args = parser.parse_args()
    args.pluck = args.pluck.absolute()
    with tempfile.TemporaryDirectory() as scratch:
        args.folder = args.folder or Path(scratch)
        args.folder.mkdir(parents=True, exist_ok=True)
        measure(args)


if __name__ == "__main__":
    main()
