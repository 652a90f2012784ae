"""Times Pluck and Mitsuba 3 to equal relative MSE, and to equal FLIP with denoisers on.

Mitsuba has no denoiser for the processor, so it gets Intel Open Image Denoise, with its own albedo
and normals. Exits with 1 if the pictures disagree.
"""
import argparse
import importlib
import time
from pathlib import Path
from typing import Any

import numpy as np

from obj_scenes import SETTINGS, split_by_material
from peer import VARIANTS, Peer, mi, write_upgraded
from program import Picture
from race import Racer, Render, parse_arguments, race_all
from scene_xml import write_scene

dr: Any = importlib.import_module("drjit")
oidn: Any = importlib.import_module("pyoidn")

PUBLISHED = ["staircase", "dining-room"]
UNTEXTURED = ("veach-mis",)
MODELS = ["sponza", "sibenik"]


def denoised(layers: Picture) -> Render:
    color, albedo, normal = np.split(layers.astype(np.float32), 3, axis=2)
    start = time.perf_counter()
    picture = oidn.denoise(color, albedo=albedo, normal=normal, hdr=True)
    return Render(time.perf_counter() - start, picture.astype(np.float64))


class Mitsuba:
    def __init__(self, file: Path, variant: str, args: argparse.Namespace) -> None:
        self.variant = variant
        self.peer = Peer(file, {}, args.size, variant, args.sampler)
        self.with_guides = mi.load_dict({"type": "aov", "aovs": "albedo:albedo,normal:sh_normal",
                                         "color": self.peer.integrator})
        denoised(np.ones((self.peer.height, self.peer.width, 9)))  # Loads the network.

    def timed(self, integrator: Any, spp: int, seed: int) -> Render:
        """Of the LLVM variant, only the running of kernels counts."""
        mi.set_variant(self.variant)
        with dr.scoped_set_flag(dr.JitFlag.KernelHistory):
            start = time.perf_counter()
            layers = mi.render(self.peer.scene, integrator=integrator, spp=spp, seed=seed)
            picture = np.array(layers, dtype=np.float64)
            seconds = time.perf_counter() - start
        if self.variant.startswith("llvm"):
            seconds = sum(kernel["execution_time"] for kernel in dr.kernel_history()) / 1000
        return Render(seconds, picture)

    def render(self, spp: int, seed: int, denoise: bool) -> Render:
        if not denoise:
            return self.timed(self.peer.integrator, spp, seed)
        layers = self.timed(self.with_guides, spp, seed)
        clean = denoised(layers.picture)
        return Render(layers.seconds + clean.seconds, clean.picture)


def fastest(file: Path, args: argparse.Namespace) -> Mitsuba:
    trials = []
    for variant in [args.variant] if args.variant else VARIANTS:
        mitsuba = Mitsuba(file, variant, args)
        trials.append((mitsuba.render(args.spp // 4, 0, False).seconds, mitsuba))
        print(f"  {variant}: {args.spp // 4} spp in {trials[-1][0]:.3f} s", flush=True)
    return min(trials, key=lambda trial: trial[0])[1]


def main() -> None:
    parser = argparse.ArgumentParser(prog="versus-mitsuba --race", description=__doc__)
    parser.add_argument("--variant", choices=VARIANTS, help="by default the faster")
    parser.add_argument("--sampler", default="multijitter", help="Mitsuba's (default multijitter)",
                        choices=["independent", "stratified", "multijitter", "ldsampler"])
    args = parse_arguments(parser, PUBLISHED + MODELS, UNTEXTURED)

    def prepare(name: str, folder: Path) -> tuple[Path, Racer]:
        file = folder / "scene.xml"
        if name in MODELS:
            parts = split_by_material(SETTINGS[name], args.data, folder)
            write_scene(file, SETTINGS[name], parts, args.size)
        else:
            write_upgraded(args.data / "mitsuba" / name / "scene.xml", args.size, file)
        return file, fastest(file, args)

    race_all(args, prepare)


if __name__ == "__main__":
    main()
