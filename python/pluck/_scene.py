"""What is rendered."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (Floats, PathLike, about, check_pickle, pickled, reading, to_array,
                         to_floats, to_list, to_parameters, to_positive, to_real, warn, wrong_type)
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
        # A list or an array could change afterwards, and would not hash.
        for name, value in self._entries().items():
            if isinstance(value, list) and not isinstance(getattr(self, name), (int, float)):
                object.__setattr__(self, name, tuple(value))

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
    multiply the material's colour. Without `vertex_normals`, each triangle looks flat. Of
    `mesh`, be it a file or a Trimesh, only the triangles are taken, and not the materials.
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
        light = None if environment is None else self._set_environment(environment)
        self._recipe = pickled(source=source, parameters=values, environment=light)

    @property
    def part_names(self) -> tuple[str, ...]:
        """The objects, groups or nodes that the file names, or the name of each `Part`."""
        return self._part_names

    def _add_parts(self, source: Any) -> list[Part]:
        """Returns copies for a pickle, which the caller's later changes do not reach."""
        # A trimesh.Scene is refused further on, with a hint.
        if isinstance(source, Part) or is_mesh_like(source) or hasattr(source, "to_mesh"):
            source = [source]
        parts = [item if isinstance(item, Part) else Part(item)
                 for item in to_list(source, "source", "a path, a mesh, a Part or a list of those")]
        # Parts that differ only in pose and name are instances of one shape.
        shapes: dict[object, tuple[int, Part]] = {}
        copies = []
        for i, part in enumerate(parts):
            with about(f"source[{i}]"):
                if not isinstance(part.material, Material):
                    raise wrong_type("material", "a Material", part.material)
                if not isinstance(part.name, str):
                    raise wrong_type("name", "a string", part.name)
                key = id(part.mesh), part.material, id(part.vertex_colors), id(part.vertex_normals)
                if key not in shapes:
                    shapes[key] = self._add_shape(part)
                shape, copy = shapes[key]
                pose = to_floats(np.eye(4) if part.pose is None else part.pose, "pose", (4, 4))
                self._core.add_instance(shape, pose)
            copies.append(replace(copy, pose=pose, name=part.name))
        return copies

    def _add_shape(self, part: Part) -> tuple[int, Part]:
        mesh = to_mesh(part.mesh, "mesh")
        normals = _per_vertex(part.vertex_normals, "vertex_normals", mesh)
        colors = _per_vertex(part.vertex_colors, "vertex_colors", mesh)
        shape = self._core.add_shape(mesh._core, part.material._entries(), _to_normals(normals),
                                     _to_colors(colors))
        return shape, replace(part, mesh=mesh, vertex_normals=normals, vertex_colors=colors)

    def _set_environment(self, environment: Environment) -> object:
        """Returns it as a pickle holds it."""
        if not isinstance(environment, (str, os.PathLike)):
            color = _to_color(environment, "environment", BRIGHTEST)
            self._core.set_environment({"color": color})
            return color
        if environment == "sky":
            self._core.set_environment({"sky": True})
            return environment
        with reading(environment, "environment") as file:
            self._core.set_environment({"file": file})
        return _absolute(environment)

    def __repr__(self) -> str:
        return f"<pluck.Scene: {len(self._part_names)} parts>"

    def __getstate__(self) -> dict[str, Any]:
        return self._recipe

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        Scene.__init__(self, state["source"], parameters=state["parameters"],
                       environment=state["environment"])


def _absolute(path: PathLike) -> PathLike:
    """So that a pickle finds its file from any working folder."""
    return os.path.abspath(path) if os.path.isfile(path) else path


def _per_vertex(values: ArrayLike | None, name: str, mesh: Mesh) -> Floats | None:
    return None if values is None else to_floats(values, name, (mesh._core.vertex_count(), 3))


def _to_normals(normals: Floats | None) -> NDArray[np.float32]:
    if normals is None:
        return np.empty(0, np.float32)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.ascontiguousarray(normals / np.where(lengths > 0, lengths, 1), np.float32)


def _to_colors(colors: Floats | None) -> NDArray[np.float32]:
    if colors is None:
        return np.empty(0, np.float32)
    if ((colors < 0) | (colors > 1)).any():
        raise ValueError("vertex_colors must be from 0 to 1")
    return np.ascontiguousarray(colors, np.float32)
