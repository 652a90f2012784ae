"""An adapter for trimesh, which this package does not import."""

from functools import cached_property
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Flags, Floats, to_array, to_integer, wrong_type
from ._mesh import Mesh
from ._points import ProximityTree
from ._rays import RayTree

Indices = NDArray[np.int64]


class Trees:
    """Those of one state of a Trimesh, each built on first use."""

    def __init__(self, mesh: Any) -> None:
        self.key = hash(mesh)
        self.mesh = Mesh.from_trimesh(mesh)

    @cached_property
    def rays(self) -> RayTree:
        return RayTree(self.mesh)

    @cached_property
    def proximity(self) -> ProximityTree:
        return ProximityTree(self.mesh)


class TrimeshIntersector:
    """Makes a Trimesh cast rays with Pluck: `mesh.ray = pluck.TrimeshIntersector(mesh)`.

    `mesh.contains` then uses it too. It follows changes to the mesh. Its methods are those of
    trimesh's `RayMeshIntersector`, except that a hit on a shared edge is always listed once.
    """

    def __init__(self, mesh: Any) -> None:
        if not hasattr(mesh, "faces"):
            raise wrong_type("mesh", "a Trimesh", mesh)
        self.mesh = mesh
        self._built: Trees | None = None

    @property
    def _trees(self) -> Trees:
        if self._built is None or self._built.key != hash(self.mesh):
            self._built = Trees(self.mesh)
        return self._built

    @overload
    def intersects_id(self, ray_origins: ArrayLike, ray_directions: ArrayLike, *,
                      multiple_hits: bool = ..., max_hits: int | None = ...,
                      return_locations: Literal[False] = ...,
                      **unused: object) -> tuple[Indices, Indices]: ...

    @overload
    def intersects_id(self, ray_origins: ArrayLike, ray_directions: ArrayLike, *,
                      multiple_hits: bool = ..., max_hits: int | None = ...,
                      return_locations: Literal[True],
                      **unused: object) -> tuple[Indices, Indices, Floats]: ...

    def intersects_id(self, ray_origins: ArrayLike, ray_directions: ArrayLike, *,
                      multiple_hits: bool = True, max_hits: int | None = None,
                      return_locations: bool = False, **unused: object) -> tuple[Any, ...]:
        """The triangle and the ray of each hit, and with `return_locations` its point.

        The options are by keyword, as trimesh's two intersectors have them in different orders.
        """
        origins, directions = _to_rays(ray_origins, ray_directions)
        if multiple_hits:
            crossings = self._trees.rays.intersect_all(origins, directions)
            rank = np.arange(len(crossings.ray)) - np.searchsorted(crossings.ray, crossings.ray)
            most = len(rank) if max_hits is None else to_integer(max_hits, "max_hits", 0, 1 << 62)
            kept = rank < most
            found = crossings.triangle[kept].astype(np.int64), crossings.ray[kept]
            return (*found, crossings.point[kept]) if return_locations else found
        hits = self._trees.rays.intersect(origins, directions)
        rays = np.flatnonzero(hits.hit)
        found = hits.triangle[rays].astype(np.int64), rays
        return (*found, hits.point[rays]) if return_locations else found

    def intersects_location(self, ray_origins: ArrayLike, ray_directions: ArrayLike,
                            multiple_hits: bool = True,
                            **options: Any) -> tuple[Floats, Indices, Indices]:
        """The point, the ray and the triangle of each hit."""
        triangles, rays, points = self.intersects_id(
            ray_origins, ray_directions, multiple_hits=multiple_hits,
            max_hits=options.get("max_hits"), return_locations=True)
        return points, rays, triangles

    def intersects_first(self, ray_origins: ArrayLike, ray_directions: ArrayLike,
                         **unused: object) -> Indices:
        """The first triangle that each ray hits, or -1."""
        hits = self._trees.rays.intersect(*_to_rays(ray_origins, ray_directions))
        return hits.triangle.astype(np.int64)

    def intersects_any(self, ray_origins: ArrayLike, ray_directions: ArrayLike,
                       **unused: object) -> Flags:
        """Whether each ray hits the mesh."""
        return self._trees.rays.occluded(*_to_rays(ray_origins, ray_directions))

    def contains_points(self, points: ArrayLike) -> Flags:
        """Whether each point is inside the mesh."""
        return self._trees.proximity.inside(points)

    def __repr__(self) -> str:
        return f"<pluck.TrimeshIntersector: {len(self.mesh.faces)} triangles>"

    def __getstate__(self) -> dict[str, Any]:
        return {"mesh": self.mesh, "_built": None}


def _to_rays(ray_origins: ArrayLike, ray_directions: ArrayLike) -> tuple[Floats, Floats]:
    origins = to_array(ray_origins, "ray_origins")
    directions = to_array(ray_directions, "ray_directions")
    for name, array in ("ray_origins", origins), ("ray_directions", directions):
        if array.shape not in ((0,), (3,)) and array.shape[1:] != (3,):
            raise ValueError(f"{name} must have shape (n, 3), not {array.shape}")
    return origins[None] if origins.shape == (3,) else origins, directions
