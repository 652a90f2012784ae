"""Where points lie in relation to a mesh."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (Flags, Floats, Ids, check_pickle, pickled, to_floats, to_integer,
                         to_positive, warn)
from ._mesh import Mesh, MeshLike, to_mesh

TREE_OR_MESH = "a ProximityTree, a Mesh, a Trimesh or a path"


@dataclass(eq=False, slots=True)
class ClosestPoints:
    """The nearest points of a surface. Where there is none in reach: inf, NaN and -1."""

    distance: Floats
    point: Floats
    triangle: Ids


@dataclass(eq=False, slots=True)
class DistanceGrid:
    """`values[i, j, k]` is the signed distance at `origin + spacing * (i, j, k)`."""

    values: NDArray[np.float32]
    origin: Floats
    spacing: float


class ProximityTree:
    """An immutable bounding volume hierarchy for queries on points, and against other meshes."""

    def __init__(self, mesh: MeshLike) -> None:
        self._mesh = to_mesh(mesh, "mesh")
        self._core = _core.make_proximity_tree(self._mesh._core)

    @property
    def mesh(self) -> Mesh:
        """The mesh that the tree was built from."""
        return self._mesh

    @cached_property
    def has_inside(self) -> bool:
        """False for a sheet, or a surface that is much of it holes. Signs then mean little."""
        return self._core.has_inside()

    def closest_point(self, points: ArrayLike, *, max_distance: float = inf,
                      signed: bool = False) -> ClosestPoints:
        """The nearest point of the surface to each point, in double precision.

        Points `max_distance` away or further have none, which is known sooner. With `signed`, the
        distances are those of `signed_distance`.
        """
        distance, point, triangle, in_doubt = _core.closest(self._core, points, max_distance,
                                                            signed)
        if signed:
            self._check_signs(in_doubt)
        return ClosestPoints(distance, point, triangle)

    def signed_distance(self, points: ArrayLike, *, max_distance: float = inf) -> Floats:
        """The distance to the surface, negative `inside` as in Open3D and libigl.

        trimesh has the opposite sign. From `max_distance` on, it is inf or -inf.
        """
        distance, in_doubt = _core.signed_distance(self._core, points, max_distance)
        self._check_signs(in_doubt)
        return distance

    def inside(self, points: ArrayLike) -> Flags:
        """Whether the surface winds around each point more than half a turn.

        Small holes do no harm, and triangles may face either way. Close calls give an
        `InputWarning`. A point on the surface may give either answer.
        """
        flags, in_doubt = _core.contains(self._core, points)
        self._check_signs(in_doubt)
        return flags

    def signed_distance_grid(self, resolution: int | None = None, *, spacing: float | None = None,
                             bounds: ArrayLike | None = None, padding: int | None = None,
                             max_distance: float = inf) -> DistanceGrid:
        """Signed distances on a grid of cubic cells that is centred on `bounds` and covers them.

        Args:
            resolution: The points along the grid's longest side. 64, unless `spacing` is given.
            spacing: The side of a cell.
            bounds: A lower and an upper corner; by default the mesh's.
            padding: Further cells on every side: by default 2, or 0 if `bounds` is given.
            max_distance: Values are cut off at this, either way, which saves time.
        """
        if resolution is not None and spacing is not None:
            raise ValueError("give either resolution or spacing, not both")
        if bounds is None and len(self._mesh.triangles) == 0:
            raise ValueError("bounds must be given for a mesh with no triangles")
        box = self._mesh.bounds if bounds is None else to_floats(bounds, "bounds", (2, 3))
        if (box[0] > box[1]).any():
            raise ValueError("bounds must be a lower corner and then an upper one")
        most = 1 << 30
        cells = (2 if bounds is None else 0) if padding is None else padding
        if spacing is None:
            points = 64 if resolution is None else resolution
            size = to_integer(points, "resolution", 2, most), 0.0
        else:
            size = 0, to_positive(spacing, "spacing")
        values, origin, step, in_doubt = _core.distance_grid(
            self._core, box, *size, to_integer(cells, "padding", 0, most), max_distance)
        self._check_signs(in_doubt)
        return DistanceGrid(values, origin, step)

    def self_intersections(self) -> Ids:
        """The pairs of triangles that meet anywhere but in a corner or edge they share: (n, 2)."""
        return _core.self_intersections(self._core)

    def _check_signs(self, in_doubt: int) -> None:
        if not self.has_inside:
            warn(["no inside can be made out, as the surface is open or encloses no space; which "
                  "side a point is on means little"])
        elif in_doubt:
            warn(["the surface is not closed, and for some points near its holes, inside or "
                  "outside is a close call"])

    def __repr__(self) -> str:
        return f"<pluck.ProximityTree: {len(self._mesh.triangles)} triangles>"

    def __sizeof__(self) -> int:
        return self._core.bytes() + self._mesh.__sizeof__()

    def __getstate__(self) -> dict[str, Any]:
        return pickled(mesh=self._mesh)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        ProximityTree.__init__(self, state["mesh"])


def to_tree(value: ProximityTree | MeshLike, name: str) -> _core.ProximityTree:
    """A Mesh keeps the tree that is built for it here."""
    if isinstance(value, ProximityTree):
        return value._core
    return to_mesh(value, name, TREE_OR_MESH)._proximity_tree
