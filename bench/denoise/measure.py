"""Measures how much the denoisers lower the error, how honest --noise is, or how exact FLIP is.

A picture's relative MSE is the mean of (x - a)(x - b) / (m^2 + 0.01), where a and b are references
with seeds of their own and m is their mean. The references' noise cancels out of that product.
They are kept in --folder, which must be emptied when the renderer's pictures change.
"""
import argparse
import shutil
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import versus_flip
from program import ROOT, Picture, read_pfm, run, write_pfm

DENOISERS = ("builtin", "oidn")
SCENES = {
    "conference": "conference/conference.obj --size 192x128",
    "staircase": "staircase/staircase.obj --size 108x192 --eye 0.0324,1.5267,4.882 "
                 "--look-at 0.0248,1.5718,3.883 --fov 58.5",
    "sponza": "sponza-dabrovic/sponza.obj --size 192x128",
    "sibenik": "sibenik/sibenik.obj --size 192x128",
    "dining-room": "mitsuba/dining-room/scene.xml --size 192x108",
    "staircase-xml": "mitsuba/staircase/scene.xml --size 108x192",
    "torus": "mitsuba/torus/scene.xml --size 176x132",
    "veach-bidir": "mitsuba/veach-bidir/scene.xml --size 150x150",
    "veach-lamp": "mitsuba/veach-lamp/scene.xml --size 176x132",
    "veach-mis": "mitsuba/veach-mis/scene.xml --size 192x108",
}


def relative_mse(picture: Picture, a: Picture, b: Picture) -> float:
    return float(np.mean((picture - a) * (picture - b) / (((a + b) / 2) ** 2 + 0.01)))


@dataclass
class Subject:
    name: str
    args: argparse.Namespace

    def file(self, suffix: str) -> Path:
        return Path(self.args.folder, f"{self.name}-{suffix}")

    def render(self, output: Path, *options: object) -> float:
        """Returns the mean samples per pixel."""
        scene, *view = SCENES[self.name].split()
        summary = run(self.args.pluck, "render", self.args.data / scene, *view, "-o", output,
                      *options, *(["--no-guiding"] if self.args.no_guiding else []))
        return float(summary["mean_spp"])

    def picture(self, spp: int, seed: int, denoiser: str, *options: object) -> Picture:
        stored, output = self.file(f"{spp}-{seed}.shard"), self.file(f"{spp}-{denoiser}.pfm")
        if not stored.exists():
            self.render(stored, "--spp", spp, "--seed", seed, "--shard", "0/1", "--guides",
                        *options)
        choice = () if denoiser == "none" else ("--denoiser", denoiser)
        run(self.args.pluck, "merge", stored, "-o", output, *choice)
        return read_pfm(output)

    def references(self) -> list[Picture]:
        return [self.picture(self.args.reference_spp, seed, "none") for seed in (2, 3)]

    def gains(self, spp: int, share: float) -> list[float]:
        """Over the middle of the picture: this share of its width and of its height."""
        references = self.references()
        height, width = (round(side * share) for side in references[0].shape[:2])
        y, x = (round(side * (1 - share) / 2) for side in references[0].shape[:2])
        noisy, *denoised = (
            relative_mse(self.picture(spp, 0, denoiser, "--crop", f"{x},{y},{width},{height}"),
                         *(picture[y:y + height, x:x + width] for picture in references))
            for denoiser in ("none", *DENOISERS))
        return [noisy / error for error in denoised]

    def flips(self) -> list[float]:
        a, b = self.references()
        reference = write_pfm(self.file("reference.pfm"), (a + b) / 2)
        return [run(self.args.pluck, "diff", self.file(f"16-{denoiser}.pfm"), reference,
                    "--flip", "ldr")["flip"] for denoiser in ("none", *DENOISERS)]


def print_row(name: str, values: list[float]) -> None:
    print(f"| {name} | " + " | ".join(f"{value:#.3g}" for value in values) + " |", flush=True)


def measure_denoisers(subjects: list[Subject]) -> None:
    print("| Scene | Gain at 16: built-in | OIDN | At 1,024: built-in | OIDN "
          "| FLIP at 16: noisy | Built-in | OIDN |\n|---" + "|--:" * 7 + "|")
    rows = []
    for subject in subjects:
        rows.append(subject.gains(16, 1) + subject.gains(1024, 0.5) + subject.flips())
        print_row(subject.name, rows[-1])
    if any(value <= 0 for row in rows for value in row):
        sys.exit("an error is lost in the references' noise; raise --reference-spp")
    print_row("Geometric mean", [statistics.geometric_mean(column) for column in zip(*rows)])


def measure_noise(subjects: list[Subject], target: float) -> None:
    print("| Scene | Mean samples | True error over E | The same in the worst tile |\n"
          "|---|--:|--:|--:|")
    for subject in subjects:
        output = subject.file("adaptive.pfm")
        spp = subject.render(output, "--noise", target)
        pictures = read_pfm(output), *subject.references()
        height, width, _ = pictures[0].shape
        worst = max(relative_mse(*(p[y:y + 32, x:x + 32] for p in pictures))
                    for y in range(0, height, 32) for x in range(0, width, 32))
        print_row(subject.name,
                  [spp, relative_mse(*pictures) ** 0.5 / target, worst ** 0.5 / target])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("what", choices=["denoisers", "noise", "flip"])
    add("scenes", nargs="*", metavar="SCENE", help=f"by default all of {', '.join(SCENES)}")
    add("--data", type=Path, default=ROOT.parent / "shared" / "data", help="holds the scenes")
    add("--folder", type=Path, default=ROOT / "build" / "denoising", help="keeps the renders")
    add("--reference-spp", type=int, default=256, help="in each of two references")
    add("--noise", type=float, default=0.1, metavar="E")
    add("--no-guiding", action="store_true", help="render without path guiding")
    add("--pluck", type=Path, default=ROOT / "build" / "pluck")
    args = parser.parse_intermixed_args()
    if unknown := set(args.scenes) - set(SCENES):
        parser.error(f"there is no scene {unknown.pop()}")
    if not shutil.which(args.pluck):
        parser.error(f"{args.pluck} is not built")
    args.folder.mkdir(parents=True, exist_ok=True)
    subjects = [Subject(name, args) for name in args.scenes or SCENES]
    if args.what == "denoisers":
        measure_denoisers(subjects)
    elif args.what == "noise":
        measure_noise(subjects, args.noise)
    elif not versus_flip.compare(args.pluck, args.folder):
        sys.exit(1)


if __name__ == "__main__":
    main()
