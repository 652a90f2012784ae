"""Casting rays."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (Flags, Floats, Ids, check_pickle, contiguous, pickled, to_choice,
                         to_floats, to_indices, to_list)
from ._mesh import Mesh, MeshLike, is_mesh_like, to_mesh


class Hits:
    """Where rays meet triangles. Each array has the rays' leading shape.

    Attributes:
        t: The hit is at `origin + t * direction`. inf for a miss.
        triangle: An index into the mesh's triangles, or -1.
        u, v: The hit is at `(1 - u - v) * a + u * b + v * c` for that triangle's corners.
    """

    t: Floats
    triangle: Ids
    u: Floats
    v: Floats
    _point: Floats | None = None
    _normal: Floats | None = None

    def __init__(self, tree: _core.RayTree,
                 arrays: tuple[Floats, Ids, Floats, Floats, Ids | None]) -> None:
        self._tree = tree
        self.t, self.triangle, self.u, self.v, self._instance = arrays

    @property
    def hit(self) -> Flags:
        """Whether each ray hit anything."""
        return self.triangle >= 0

    @property
    def instance(self) -> Ids:
        """The index of the instance, or -1. In a tree over one mesh, a hit's is 0."""
        return np.minimum(self.triangle, np.int32(0)) if self._instance is None else self._instance

    @property
    def point(self) -> Floats:
        """The hits in the world, of shape (..., 3). NaN for a miss."""
        if self._point is None:
            self._point = self._vectors(normals=False)
        return self._point

    @property
    def normal(self) -> Floats:
        """Unit vectors on the triangles' fronts, whichever side was hit. NaN for a miss."""
        if self._normal is None:
            self._normal = self._vectors(normals=True)
        return self._normal

    def _vectors(self, normals: bool) -> Floats:
        vectors = _core.hit_vectors(self._tree, np.ravel(self.instance), np.ravel(self.triangle),
                                    np.ravel(self.u), np.ravel(self.v), normals)
        return vectors.reshape(*self.t.shape, 3)

    def __repr__(self) -> str:
        return f"<pluck.Hits: {np.count_nonzero(self.hit)} hits in shape {self.t.shape}>"

    def __getstate__(self) -> dict[str, Any]:
        # Results that a worker sends back should not bring the whole mesh along.
        return {**vars(self), "_point": self.point, "_normal": self.normal, "_tree": None}


class Crossings(Hits):
    """Every hit of a batch of rays, in flat arrays: by ray, and then nearest first.

    Attributes, beside those of `Hits`:
        ray: For each hit, the index of its ray in the flattened batch.
        count: For each ray, in the rays' leading shape, how many hits it has.
    """

    ray: NDArray[np.int64]
    count: Ids

    def __repr__(self) -> str:
        return f"<pluck.Crossings: {self.t.size} hits of rays in shape {self.count.shape}>"


class RayTree:
    """An immutable bounding volume hierarchy for casting rays at a mesh.

    `builder="sbvh"` takes longer, and suits long, thin triangles. A `compact` tree takes a quarter
    of the memory, and is slower. Neither changes an answer.
    """

    def __init__(self, mesh: MeshLike, *, builder: Literal["sah", "sbvh"] = "sah",
                 compact: bool = False) -> None:
        self._build((to_mesh(mesh, "mesh"),), None, None, builder, compact)

    @staticmethod
    def from_instances(meshes: MeshLike | Iterable[MeshLike], transforms: ArrayLike,
                       mesh_indices: ArrayLike | None = None, *,
                       builder: Literal["sah", "sbvh"] = "sah", compact: bool = False) -> "RayTree":
        """A tree over placed copies of meshes, each of which is stored once.

        `transforms` has shape (n, 4, 4), and may scale, shear and mirror. Instance i is of the one
        mesh if there is only one, and otherwise of `meshes[mesh_indices[i]]` or of `meshes[i]`.

        Which triangle a ray hits is decided in single precision over the whole scene, so it is
        good to about 1e-7 of the scene's size, however small the instance.
        """
        given = to_list([meshes] if is_mesh_like(meshes) else meshes, "meshes",
                        "a mesh or a list of meshes")
        listed = tuple(to_mesh(mesh, f"meshes[{i}]") for i, mesh in enumerate(given))
        matrices = to_floats(transforms, "transforms", (None, 4, 4))
        count = len(matrices)
        if mesh_indices is None:
            if len(listed) not in (1, count):
                raise ValueError(f"mesh_indices must say which of the {len(listed)} meshes each of "
                                 f"the {count} transforms places")
            mesh_indices = np.arange(count) % max(len(listed), 1)
        indices = to_indices(mesh_indices, "mesh_indices", len(listed), (count,)).copy()
        tree = RayTree.__new__(RayTree)
        tree._build(listed, matrices, indices, builder, compact)
        return tree

    def _build(self, meshes: tuple[Mesh, ...], transforms: Floats | None, indices: Ids | None,
               builder: str, compact: bool) -> None:
        options = to_choice(builder, "builder", ("sah", "sbvh")) == 1, bool(compact)
        if transforms is None:
            self._core = _core.make_ray_tree(meshes[0]._core, *options)
        else:
            self._core = _core.make_instance_tree([mesh._core for mesh in meshes],
                                                  contiguous(indices, np.int32), transforms,
                                                  *options)
        self._meshes = meshes
        self._recipe = pickled(meshes=meshes, transforms=transforms, indices=indices,
                               builder=builder, compact=bool(compact))

    @property
    def meshes(self) -> tuple[Mesh, ...]:
        """The mesh or meshes that the tree was built from."""
        return self._meshes

    def intersect(self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0.0,
                  t_max: ArrayLike = inf, exact: bool = False) -> Hits:
        """The first hit of each ray `origin + t * direction`, for t from `t_min` to `t_max`.

        All four broadcast. A direction may have any length; t is a distance if that is 1, and a
        zero direction misses. Triangles are hit from either side, edges included.

        The triangle is chosen in single precision, near the mesh, and the hit is then confirmed and
        measured in double. With `exact`, the choice is exact too, and slower; that matters for rays
        that graze an outline, or surfaces within 1e-7 of the mesh's size of each other. It needs a
        tree over one mesh.
        """
        core = self._core
        return Hits(core, _core.intersect(core, origins, directions, t_min, t_max, exact))

    def occluded(self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0.0,
                 t_max: ArrayLike = inf) -> Flags:
        """Whether each ray hits anything. `occluded(a, b - a, t_max=1)` tests lines of sight."""
        return _core.occluded(self._core, origins, directions, t_min, t_max)

    def intersect_all(self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0.0,
                      t_max: ArrayLike = inf) -> Crossings:
        """Every place where each ray crosses the surface.

        A crossing in an edge or corner that triangles share counts once, so a ray that starts and
        ends outside a closed mesh has an even number.
        """
        arrays, ray, count = _core.intersect_all(self._core, origins, directions, t_min, t_max)
        crossings = Crossings(self._core, arrays)
        crossings.ray, crossings.count = ray, count
        return crossings

    def __repr__(self) -> str:
        indices = self._recipe["indices"]
        if indices is None:
            return f"<pluck.RayTree: {len(self._meshes[0].triangles)} triangles>"
        return f"<pluck.RayTree: {len(indices)} instances of {len(self._meshes)} meshes>"

    def __sizeof__(self) -> int:
        return self._core.bytes() + sum(mesh.__sizeof__() for mesh in self._meshes)

    def __getstate__(self) -> dict[str, Any]:
        return self._recipe

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        self._build(state["meshes"], state["transforms"], state["indices"], state["builder"],
                    state["compact"])
