"""Triangle meshes."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (Floats, Ids, PathLike, about, check_pickle, contiguous, pickled, reading,
                         to_array, to_indices, to_parameters, to_positive, warn, wrong_type)


@dataclass(frozen=True)
class Topology:
    """How a mesh's triangles hang together. Corners at one place count as one."""

    closed: bool
    consistently_wound: bool
    open_edges: int
    non_manifold_edges: int
    repeated_triangles: int
    parts: int
    volume: float | None
    """None unless the mesh is closed."""


class HasVertices(Protocol):
    """A mesh of trimesh, Open3D or the like, with `faces` or `triangles` too."""

    @property
    def vertices(self) -> Any: ...


class Mesh:
    """An immutable set of triangles, with its own copy of the arrays.

    `vertices` has shape (n, 3). `triangles` has shape (m, 3), and holds indices into them that run
    counter-clockwise when seen from the front. Triangles may be degenerate, repeated or
    unconnected. float64 vertices keep their precision, however far from zero.

    `Mesh(other)` is short for `Mesh.from_trimesh(other)`.
    """

    def __init__(self, vertices: ArrayLike | HasVertices,
                 triangles: ArrayLike | None = None) -> None:
        if triangles is None and _is_foreign_mesh(vertices):
            self._core: _core.Mesh = to_mesh(vertices, "vertices")._core
            return
        vertices = to_array(vertices, "vertices")
        if vertices.shape[1:] != (3,) and vertices.shape != (0,):
            raise ValueError(f"vertices must have shape (n, 3), not {vertices.shape}")
        indices = to_indices(triangles, "triangles", len(vertices), (None, 3))
        self._core = _core.make_mesh(vertices, indices)

    @staticmethod
    def from_trimesh(mesh: HasVertices) -> "Mesh":
        """A copy of a `trimesh.Trimesh`, or of either kind of Open3D `TriangleMesh`.

        Whatever takes a mesh also takes one of those, or a path.
        """
        return to_mesh(mesh, "mesh")

    @staticmethod
    def _wrap(core: _core.Mesh) -> "Mesh":
        mesh = Mesh.__new__(Mesh)
        mesh._core = core
        return mesh

    @cached_property
    def _proximity_tree(self) -> _core.ProximityTree:
        return _core.make_proximity_tree(self._core)

    @cached_property
    def vertices(self) -> Floats:
        """Read-only, of shape (n, 3)."""
        return _read_only(self._core.vertices())

    @property
    def triangles(self) -> Ids:
        """Read-only, of shape (m, 3)."""
        return self._core.triangles()

    @cached_property
    def triangle_normals(self) -> Floats:
        """A unit vector on each triangle's front, or zero if it has no area."""
        return _read_only(self._core.normals())

    @cached_property
    def bounds(self) -> Floats:
        """The lower and upper corner of the box around the triangles, of shape (2, 3)."""
        return _read_only(self._core.bounds())

    def topology(self) -> Topology:
        """Whether the mesh is closed and consistently wound, its parts and its volume."""
        return Topology(*self._core.topology())

    def scaled(self, factor: float) -> "Mesh":
        """The mesh in other units: 0.001 turns millimetres into metres."""
        factor = to_positive(factor, "factor")
        with about("factor"):
            return Mesh._wrap(self._core.scaled(factor))

    def __repr__(self) -> str:
        vertices = self._core.vertex_count()
        return f"<pluck.Mesh: {vertices} vertices, {len(self.triangles)} triangles>"

    def __sizeof__(self) -> int:
        return self._core.bytes()

    def __getstate__(self) -> dict[str, Any]:
        origin, floats, doubles = self._core.stored_vertices()
        return pickled(origin=origin, floats=floats, doubles=doubles, triangles=self.triangles)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        x, y, z = state["origin"]
        doubles = state["doubles"]
        self._core = _core.restore_mesh(
            x, y, z, contiguous(state["floats"], np.float32),
            None if doubles is None else contiguous(doubles, np.float64),
            contiguous(state["triangles"], np.int32))


MeshLike: TypeAlias = Mesh | HasVertices | PathLike


def load_mesh(path: PathLike, *, parameters: Mapping[str, object] | None = None) -> Mesh:
    """The geometry of a file, or of a built-in scene such as "cornell", as one mesh.

    Reads glTF, GLB, OBJ, PLY, STL, OFF, 3MF, COLLADA, FBX, Mitsuba and JSON scenes. Triangles keep
    the file's order. Lengths are in metres if the file states its unit. `parameters` sets the
    $parameters of a Mitsuba scene.
    """
    values = to_parameters(parameters)
    with reading(path, "path") as file:
        core, notes = _core.read_mesh(file, values)
    warn(notes)
    return Mesh._wrap(core)


def is_mesh_like(value: object) -> bool:
    return isinstance(value, (Mesh, str, os.PathLike)) or _is_foreign_mesh(value)


def to_mesh(value: object, name: str, expected: str = "a Mesh, a Trimesh or a path") -> Mesh:
    if isinstance(value, Mesh):
        return value
    if isinstance(value, (str, os.PathLike)):
        return load_mesh(value)
    if hasattr(value, "to_legacy"):
        value = value.to_legacy()
    # In this order, as a Trimesh's `triangles` are coordinates.
    for indices in ("faces", "triangles"):
        if hasattr(value, "vertices") and hasattr(value, indices):
            return Mesh(value.vertices, getattr(value, indices))
    hint = "; its to_mesh() gives one" if hasattr(value, "to_mesh") else ""
    raise TypeError(f"{wrong_type(name, expected, value)}{hint}")


def _is_foreign_mesh(value: object) -> bool:
    # Open3D's tensor meshes, which its RaycastingScene takes, have no `vertices`.
    return hasattr(value, "vertices") or hasattr(value, "to_legacy")


def _read_only(array: Floats) -> Floats:
    array.flags.writeable = False
    return array
