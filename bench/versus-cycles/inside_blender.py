"""Renders one job of compare.py with Cycles. Blender runs this file."""
import array
import importlib
import json
import math
import sys
import time
from pathlib import Path
from typing import Any

# These exist only inside Blender, and have no type information.
bpy: Any = importlib.import_module("bpy")
mathutils: Any = importlib.import_module("mathutils")

Job = dict[str, Any]


def shade(material: Any, albedo: list[float], glow: list[float]) -> None:
    """Make a material Lambertian, and let it glow from its front."""
    material.use_nodes = True
    tree = material.node_tree
    tree.nodes.clear()

    def node(kind: str, *inputs: Any) -> Any:
        made = tree.nodes.new("ShaderNode" + kind)
        for socket, source in zip(made.inputs, inputs):
            if isinstance(source, list):
                socket.default_value = source + [1]
            else:
                tree.links.new(source, socket)
        return made.outputs

    surface = node("BsdfDiffuse", albedo)[0]
    if any(glow):
        lit = node("AddShader", surface, node("Emission", glow)[0])[0]
        behind = node("NewGeometry")["Backfacing"]
        surface = node("MixShader", behind, lit, surface)[0]
    node("OutputMaterial", surface)


def build_scene(job: Job) -> Any:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.wm.obj_import(filepath=job["mesh"], forward_axis="Y", up_axis="Z")
    for material in bpy.data.materials:
        shade(material, *job["materials"][material.name])

    scene = bpy.context.scene
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = [job["sky"]] * 3

    # A camera looks down its own -z; y is up in the scene and in the camera.
    eye = mathutils.Vector(job["eye"])
    z = (eye - mathutils.Vector(job["look_at"])).normalized()
    x = mathutils.Vector([0, 1, 0]).cross(z).normalized()
    turn = mathutils.Matrix([x, z.cross(x), z]).inverted()
    bpy.ops.object.camera_add(location=eye, rotation=turn.to_euler())
    scene.camera = bpy.context.object
    scene.camera.data.angle = math.radians(job["fov"])
    scene.camera.data.clip_end = 1e9
    return scene


def set_up_cycles(scene: Any, job: Job) -> None:
    """Switch off all that would bias the picture, and nothing else."""
    scene.render.engine = "CYCLES"
    scene.render.resolution_x = scene.render.resolution_y = job["side"]
    scene.render.use_persistent_data = True
    scene.render.image_settings.file_format = "OPEN_EXR"
    settings = {
        "seed": job["seed"],
        "max_bounces": job["max_bounces"] - 1,  # It does not count the first.
        "diffuse_bounces": job["max_bounces"] - 1,
        "pixel_filter_type": "BOX",
        "use_adaptive_sampling": False,
        "use_denoising": False,
        "sample_clamp_indirect": 0,
        "light_sampling_threshold": 0,
    }
    for name, value in (settings | job["cycles"]).items():
        setattr(scene.cycles, name, value)


def timed_render(scene: Any, samples: int) -> float:
    scene.cycles.samples = samples
    scene.update_tag()  # Or the kept session would keep its old count.
    start = time.perf_counter()
    bpy.ops.render.render()
    return time.perf_counter() - start


def main() -> None:
    folder = Path(sys.argv[-1])
    job = json.loads((folder / "job.json").read_text())
    scene = build_scene(job)
    set_up_cycles(scene, job)
    timed_render(scene, 1)  # Builds the tree and shaders, off the clock.
    seconds = timed_render(scene, job["spp"])

    exr = str(folder / "cycles.exr")
    bpy.data.images["Render Result"].save_render(exr)
    values = array.array("f", bpy.data.images.load(exr).pixels)
    del values[3::4]
    (folder / "cycles.rgb").write_bytes(values.tobytes())
    (folder / "seconds").write_text(repr(seconds))


if __name__ == "__main__":
    main()
