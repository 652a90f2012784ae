"""Mitsuba's picture by way of its light tracer, which resolves caustics far sooner than `path`.

A light tracer cannot reach the camera from glass or a mirror. What is seen in those is path traced,
and the two parts add up to the whole picture.
"""
import math
from typing import Any

import numpy as np

from agreement import Errors, Estimate, Rect, converge
from peer import Peer, mi
from program import Picture


def is_specular(flags: Any) -> Any:
    return mi.has_flag(flags, mi.BSDFFlags.Delta)


def check_divisible(peer: Peer) -> None:
    if "x_fov" not in peer.settings or "aperture_radius" in peer.settings:
        raise RuntimeError("--caustics needs a perspective sensor")
    for shape in peer.scene.shapes():
        flags = shape.bsdf().flags()
        if is_specular(flags) and (mi.has_flag(flags, mi.BSDFFlags.Smooth) or shape.is_emitter()):
            raise RuntimeError(f"--caustics cannot divide the light of {shape.id()}, "
                               "which is only partly specular")


def widened_sensor(peer: Peer, border: int) -> Any:
    """The light tracer drops what lands beyond the film, though the pixel filter reaches there."""
    sensor = peer.scene.sensors()[0]
    width, height = peer.width + 2 * border, peer.height + 2 * border
    slope = math.tan(math.radians(peer.settings["x_fov"][0]) / 2) * width / peer.width
    return mi.load_dict({
        "type": "perspective", "fov": 2 * math.degrees(math.atan(slope)), "fov_axis": "x",
        "to_world": mi.ScalarTransform4f(np.array(sensor.world_transform().matrix)[..., 0]),
        "near_clip": sensor.near_clip(), "far_clip": sensor.far_clip(),
        "film": {"type": "hdrfilm", "width": width, "height": height,
                 "filter": sensor.film().rfilter()}})


def seen_in_specular(path: Any) -> Any:
    """An integrator like `path`, for only the camera rays that meet a specular surface."""
    def sample(_: Any, scene: Any, sampler: Any, ray: Any, medium: Any, active: Any) -> Any:
        hit = scene.ray_intersect(ray, active)
        active &= hit.is_valid() & is_specular(hit.bsdf().flags())
        radiance, is_valid, layers = path.sample(scene, sampler, ray, medium, active)
        return radiance & active, is_valid, layers

    return type("SeenInSpecular", (mi.SamplingIntegrator,), {"sample": sample})(mi.Properties())


def light_traced(peer: Peer, max_spp: int) -> Estimate:
    """The peer must be of the LLVM variant."""
    check_divisible(peer)
    border = math.ceil(peer.scene.sensors()[0].film().rfilter().radius())
    sensor = widened_sensor(peer, border)
    tracer = mi.load_dict({"type": "ptracer", "max_depth": peer.max_depth})

    def trace_light(_: Rect, spp: int, seed: int) -> Picture:
        picture = mi.render(peer.scene, sensor=sensor, integrator=tracer, spp=spp, seed=seed)
        return np.array(picture, dtype=np.float64)[border:-border, border:-border, :3]

    rough = converge(trace_light, peer.width, peer.height, max_spp, can_crop=False)
    specular = seen_in_specular(peer.integrator)

    def add_specular(rect: Rect, spp: int, seed: int) -> Picture:
        x, y, width, height = rect
        return rough.picture[y:y + height, x:x + width] + peer.render(rect, spp, seed, specular)

    both = converge(add_specular, peer.width, peer.height, max_spp)
    noise = Errors(math.hypot(rough.noise.whole, both.noise.whole),
                   np.hypot(rough.noise.cells, both.noise.cells))
    return Estimate(both.picture, noise, both.spp)
