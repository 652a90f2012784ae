"""Rendering."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import to_choice, to_floats, to_integer, to_positive, to_real, wrong_type
from ._denoiser import offer_oidn
from ._images import Image
from ._progress import ProgressLine, is_watched
from ._scene import Environment, Scene, SceneSource

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack


class RenderOptions(TypedDict, total=False):
    """The keywords of `render` and `render_layers`."""

    width: int | None
    height: int | None
    spp: int | None
    noise: float | None
    denoise: bool | Literal["builtin", "oidn"]
    seed: int
    integrator: Literal["path", "whitted", "ao"] | None
    max_bounces: int | None
    clamp: float | None
    guiding: bool
    ao_distance: float | None
    filter: Literal["box", "tent", "gaussian"] | None
    transparent: bool
    eye: ArrayLike | None
    look_at: ArrayLike | None
    up: ArrayLike | None
    fov: float | None
    orthographic_height: float | None
    aperture: float | None
    focus_distance: float | None
    view: Literal["auto", "outside", "inside"]
    lights: Literal["auto", "scene", "studio"]
    ground: bool
    environment: Environment | None
    parameters: Mapping[str, object] | None
    progress: bool | Callable[[float], object] | None


@dataclass(eq=False, slots=True)
class Layers:
    """A picture, and what its pixels see. All but `part` are means over a pixel's samples."""

    color: Image
    albedo: Image
    normal: NDArray[np.float32]
    """In the world's frame and facing the camera, past smooth mirrors and glass. Zero if none."""
    depth: NDArray[np.float32]
    """Along the camera's axis, of shape (height, width). Zero if there is no surface."""
    part: NDArray[np.int32]
    """An index into `part_names` for what is seen at the pixel's centre, or -1."""
    part_names: tuple[str, ...]


def render(source: Scene | SceneSource, **options: "Unpack[RenderOptions]") -> Image:
    """Renders a `Scene`, or whatever one is made from, to linear float32 of shape (h, w, 3).

    What is left out is taken from the scene, or chosen to suit it, as by `pluck render`.

    Args:
        width, height: In pixels. If only one is given, the other follows the camera's shape.
        spp: Samples per pixel.
        noise: Samples each tile until its relative error is under this; `spp` is then a limit.
        denoise: "builtin", "oidn", or True for Open Image Denoise if it is installed. Off by
            default.
        seed: Chooses the noise.
        integrator: "path", "whitted" or "ao"; `ao_distance` is the reach of the last.
        max_bounces: Scatterings per path; 1 is direct light.
        clamp: Limits a sample's indirect light: fewer fireflies, a darker picture.
        guiding: False turns off path guiding, which changes only the noise.
        filter: The pixel filter: "box", "tent" or "gaussian".
        transparent: Leaves out the background, and adds alpha as a fourth channel.
        eye, look_at, up, fov: The camera. `fov` is vertical, in degrees.
        orthographic_height: Parallel rays, for a view this high.
        aperture, focus_distance: The radius of the lens, and the distance that is sharp.
        view: Where to stand without `eye`: "auto", "outside" or "inside".
        lights: "scene" for its own alone, "studio" to add one, or "auto".
        ground: Adds a floor that shows only the shadow.
        environment, parameters: As for `Scene`.
        progress: True, False, or a function that is given the share done, from 0 to 1. By default a
            render of over two seconds shows a line in a terminal or notebook.
    """
    _, (color,) = _render(source, dict(options), guides=False)
    return cast(Image, color.view(Image))


def render_layers(source: Scene | SceneSource, **options: "Unpack[RenderOptions]") -> Layers:
    """As `render`, with albedo, normals, depth and the part that each pixel sees."""
    scene, (color, albedo, normal, depth, part) = _render(source, dict(options), guides=True)
    return Layers(color.view(Image), albedo.view(Image), normal, depth, part.reshape(depth.shape),
                  scene.part_names)


def _to_vector(value: object, name: str) -> object:
    return to_floats(value, name, (3,)).tolist()


def _to_flag(value: object, name: str) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def _to_denoiser(value: object, name: str) -> int | None:
    if isinstance(value, str):
        return to_choice(value, name, ("auto", "builtin", "oidn"))
    return 0 if _to_flag(value, name) else None


# Choices are in the order of the library's enumerations.
_CHECKS: dict[str, Callable[[Any, str], object]] = {
    **dict.fromkeys(("width", "height"), partial(to_integer, least=1, most=65536)),
    **dict.fromkeys(("eye", "look_at", "up"), _to_vector),
    **dict.fromkeys(("guiding", "transparent", "ground"), _to_flag),
    **dict.fromkeys(("noise", "clamp", "ao_distance"), partial(to_positive, below=1e30)),
    **dict.fromkeys(("orthographic_height", "aperture", "focus_distance"), to_real),
    "fov": partial(to_positive, below=180),
    "spp": partial(to_integer, least=1, most=1 << 24),
    "max_bounces": partial(to_integer, least=0, most=1024),
    "seed": partial(to_integer, least=0, most=(1 << 32) - 1),
    "denoise": _to_denoiser,
    "integrator": partial(to_choice, choices=("path", "whitted", "ao")),
    "filter": partial(to_choice, choices=("box", "tent", "gaussian")),
    "view": partial(to_choice, choices=("auto", "outside", "inside")),
    "lights": partial(to_choice, choices=("auto", "scene", "studio")),
}


def _render(source: Scene | SceneSource, options: dict[str, Any],
            guides: bool) -> tuple[Scene, list[Any]]:
    progress = options.pop("progress", None)
    if not (progress is None or isinstance(progress, (bool, np.bool_)) or callable(progress)):
        raise wrong_type("progress", "True, False or a function", progress)
    for_scene = {name: options.pop(name, None) for name in ("environment", "parameters")}
    for name in options.keys() - _CHECKS.keys():
        known = ", ".join(sorted(RenderOptions.__annotations__))
        raise TypeError(f"{name} is not one of the options: {known}")
    checked = {name: _CHECKS[name](value, name) for name, value in options.items()
               if value is not None}
    entries = {name: value for name, value in checked.items() if value is not None}
    if "denoise" in entries:
        offer_oidn()

    if not isinstance(source, Scene):
        source = Scene(source, **for_scene)
    elif any(value is not None for value in for_scene.values()):
        raise ValueError("environment and parameters must be given when the Scene is made")

    line = ProgressLine(delay=0 if progress else 2)
    is_shown = is_watched() if progress is None else progress
    report = progress if callable(progress) else line if is_shown else lambda share: None
    try:
        arrays = _core.render(source._core, {**entries, "guides": guides}, report)
        report(1.0)
    finally:
        line.close()
    return source, arrays
