"""What is rendered."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (PathLike, check_pickle, pickled, reading, to_array, to_floats,
                         to_parameters, to_positive, to_real, warn, wrong_type)
from ._mesh import Mesh, MeshLike, is_mesh_like, to_mesh

Color: TypeAlias = float | tuple[float, float, float]
Environment: TypeAlias = Color | PathLike

BRIGHTEST = 1e12


def _to_color(value: object, name: str, most: float) -> list[float]:
    array = to_array(value, name)
    color = to_floats(np.full(3, array) if array.ndim == 0 else array, name, (3,))
    return [to_real(channel, name, 0, most) for channel in color]


@dataclass(frozen=True)
class Material:
    """A surface: `metallic` of it is metal, `transmission` of the rest glass, and the rest diffuse.

    Colours are linear, and one number is a grey. `specular` is the reflectance of a clear coat:
    0.04 suits plastic. `emission` is the radiance that leaves the front.
    """

    color: Color = 0.8
    _: KW_ONLY
    specular: Color = 0.0
    roughness: float = 0.5
    metallic: float = 0.0
    transmission: float = 0.0
    ior: float = 1.5
    emission: Color = 0.0
    opacity: float = 1.0

    def __post_init__(self) -> None:
        self._entries()

    def _entries(self) -> dict[str, object]:
        shares = "roughness", "metallic", "transmission", "opacity"
        return {"color": _to_color(self.color, "color", 1),
                "specular": _to_color(self.specular, "specular", 1),
                "emission": _to_color(self.emission, "emission", BRIGHTEST),
                "ior": to_positive(self.ior, "ior"),
                **{name: to_real(getattr(self, name), name, 0, 1) for name in shares}}


@dataclass(frozen=True, eq=False)
class Part:
    """A mesh to render, and how.

    `pose` is a 4x4 matrix, which may also scale. `vertex_colors` are linear, from 0 to 1, and
    multiply the material's colour. Without `vertex_normals`, each triangle looks flat.
    """

    mesh: MeshLike
    pose: ArrayLike | None = None
    _: KW_ONLY
    material: Material = field(default_factory=Material)
    name: str = ""
    vertex_colors: ArrayLike | None = None
    vertex_normals: ArrayLike | None = None


SceneSource: TypeAlias = MeshLike | Part | Iterable[MeshLike | Part]


class Scene:
    """A file or some meshes, read once so that they can be rendered many times.

    Args:
        source: A scene or model file, a built-in scene such as "cornell", a mesh, a `Part`, or a
            list of meshes and parts.
        parameters: The $parameters of a Mitsuba scene.
        environment: The light from all around: a colour, "sky", or a panorama's file.
    """

    def __init__(self, source: SceneSource, *, parameters: Mapping[str, object] | None = None,
                 environment: Environment | None = None) -> None:
        self._core = _core.Stage()
        values = to_parameters(parameters)
        if isinstance(source, (str, os.PathLike)):
            with reading(source, "source") as file:
                warn(self._core.load(file, values))
            self._part_names = tuple(self._core.part_names())
            source = _absolute(source)
        elif values:
            raise ValueError("parameters are for a Mitsuba file")
        else:
            source = self._add_parts(source)
            self._part_names = tuple(part.name for part in source)
        if environment is not None:
            self._set_environment(environment)
        self._recipe = pickled(source=source, parameters=values, environment=_absolute(environment))

    @property
    def part_names(self) -> tuple[str, ...]:
        """The objects, groups or nodes that the file names, or the name of each `Part`."""
        return self._part_names

    def _add_parts(self, source: Any) -> list[Part]:
        # A trimesh.Scene is refused further on, with a hint.
        if isinstance(source, Part) or is_mesh_like(source) or hasattr(source, "to_mesh"):
            source = [source]
        if isinstance(source, np.ndarray) or not isinstance(source, Iterable):
            raise wrong_type("source", "a path, a mesh, a Part or a list of those", source)
        parts = [item if isinstance(item, Part) else Part(item) for item in source]
        # Parts that differ only in pose and name are instances of one shape.
        shapes: dict[object, int] = {}
        for i, part in enumerate(parts):
            if not isinstance(part.material, Material):
                raise wrong_type("material", "a Material", part.material)
            key = (id(part.mesh), repr(part.material), id(part.vertex_colors),
                   id(part.vertex_normals))
            if key not in shapes:
                mesh = to_mesh(part.mesh, f"source[{i}]")
                shapes[key] = self._core.add_shape(mesh._core, part.material._entries(),
                                                   _normals_of(part, mesh), _colors_of(part, mesh))
            pose = np.eye(4) if part.pose is None else part.pose
            self._core.add_instance(shapes[key], to_floats(pose, "pose", (4, 4)))
        return parts

    def _set_environment(self, environment: Environment) -> None:
        if not isinstance(environment, (str, os.PathLike)):
            self._core.set_environment({"color": _to_color(environment, "environment", BRIGHTEST)})
        elif environment == "sky":
            self._core.set_environment({"sky": True})
        else:
            with reading(environment, "environment") as file:
                self._core.set_environment({"file": file})

    def __getstate__(self) -> dict[str, Any]:
        return self._recipe

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        Scene.__init__(self, state["source"], parameters=state["parameters"],
                       environment=state["environment"])


def _absolute(source: Any) -> Any:
    """So that a pickle finds its file from any working folder."""
    is_file = isinstance(source, (str, os.PathLike)) and os.path.isfile(source)
    return os.path.abspath(source) if is_file else source


def _normals_of(part: Part, mesh: Mesh) -> NDArray[np.float32]:
    if part.vertex_normals is None:
        return np.empty(0, np.float32)
    normals = to_floats(part.vertex_normals, "vertex_normals", (mesh._core.vertex_count(), 3))
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.ascontiguousarray(normals / np.where(lengths > 0, lengths, 1), np.float32)


def _colors_of(part: Part, mesh: Mesh) -> NDArray[np.float32]:
    if part.vertex_colors is None:
        return np.empty(0, np.float32)
    colors = to_floats(part.vertex_colors, "vertex_colors", (mesh._core.vertex_count(), 3))
    if ((colors < 0) | (colors > 1)).any():
        raise ValueError("vertex_colors must be from 0 to 1")
    return np.ascontiguousarray(colors, np.float32)
