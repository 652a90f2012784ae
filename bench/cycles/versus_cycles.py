"""Times Pluck and Blender's Cycles to equal relative MSE, and to equal FLIP with denoisers on.

Exits with 1 if their pictures disagree.
"""
import argparse
import contextlib
import json
import os
import sys
import time
from pathlib import Path
from typing import Iterator

import numpy as np

from blender_scene import bpy, build_scene
from obj_scenes import BOUNCES, SETTINGS, Part, Setting, split_by_material
from program import Picture
from race import Racer, Render, parse_arguments, race_all
from scene_xml import write_scene

# Blender's defaults, but for all that would bias the picture.
CYCLES_SETTINGS = {
    "use_light_tree": True,
    "max_bounces": BOUNCES - 1,  # It does not count the first.
    "diffuse_bounces": BOUNCES - 1,
    "glossy_bounces": BOUNCES - 1,
    "pixel_filter_type": "BOX",
    "use_adaptive_sampling": False,
    "sample_clamp_indirect": 0,
    "blur_glossy": 0,
}


@contextlib.contextmanager
def silence() -> Iterator[None]:
    """Blender reports its progress on standard output, from C."""
    sys.stdout.flush()
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


class Cycles:
    def __init__(self, setting: Setting, parts: list[Part], folder: Path,
                 args: argparse.Namespace) -> None:
        self.file = str(folder / "cycles.exr")
        with silence():
            self.scene = build_scene(setting, parts)
        output = self.scene.render
        output.engine = "CYCLES"
        output.resolution_x, output.resolution_y = setting.frame(args.size)
        output.use_persistent_data = True
        output.image_settings.file_format = "OPEN_EXR"
        for name, value in (CYCLES_SETTINGS | args.cycles).items():
            setattr(self.scene.cycles, name, value)
        # Even with the scene kept, each render starts with some work. The first also loads it.
        self.one_sample = min(self.timed(1, 0, False) for _ in range(4))

    def timed(self, spp: int, seed: int, denoise: bool) -> float:
        cycles = self.scene.cycles
        cycles.samples, cycles.seed, cycles.use_denoising = spp, seed, denoise
        self.scene.update_tag()  # Or the kept session would keep its old settings.
        with silence():
            start = time.perf_counter()
            bpy.ops.render.render()
            return time.perf_counter() - start

    def picture(self) -> Picture:
        with silence():
            bpy.data.images["Render Result"].save_render(self.file)
        image = bpy.data.images.load(self.file)
        width, height = image.size
        values = np.array(image.pixels[:]).reshape(height, width, 4)
        bpy.data.images.remove(image)
        return values[::-1, :, :3]

    def render(self, spp: int, seed: int, denoise: bool) -> Render:
        """A render of one sample is taken off the time, so that start costs Cycles nothing."""
        return Render(self.timed(spp, seed, denoise) - self.one_sample, self.picture())


def main() -> None:
    parser = argparse.ArgumentParser(prog="versus-cycles", description=__doc__)
    parser.add_argument("--cycles", type=json.loads, default={}, metavar="JSON",
                        help="more settings, as in Blender's scene.cycles")
    args = parse_arguments(parser, list(SETTINGS))

    def prepare(name: str, folder: Path) -> tuple[Path, Racer]:
        parts = split_by_material(SETTINGS[name], args.data, folder)
        return (write_scene(folder / "scene.xml", SETTINGS[name], parts, args.size),
                Cycles(SETTINGS[name], parts, folder, args))

    race_all(args, prepare)


if __name__ == "__main__":
    main()
