"""Many posed bodies."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (Flags, Floats, Ids, check_pickle, pickled, to_array, to_indices, to_list,
                         wrong_type)
from ._mesh import MeshLike, is_mesh_like, to_mesh
from ._pairs import Distances
from ._points import TREE_OR_MESH, ProximityTree


@dataclass(eq=False, slots=True)
class BodyDistances(Distances):
    """`Distances`, and the bodies that they lie between. -1 where there is no pair."""

    body_a: Ids
    body_b: Ids


class BodySet:
    """Posed bodies under one hierarchy, which is cheap to update. A body's id is its index.

    A tree or mesh that is listed several times is stored once. `poses` has shape (n, 4, 4).

    Each query has three forms. `query()` is about the pairs within the set, with a < b.
    `query(other)` is about a body of this set and one of another. `query_each(poses, moving)` is
    about many configurations, such as a robot's: `poses` has shape (..., len(moving), 4, 4), the
    other bodies stay where they are, and only pairs with a moving body count.

    All take `ignore`, pairs of ids that are never tested, and `solid` and `tolerance` as `collide`.
    """

    def __init__(self, bodies: Iterable[ProximityTree | MeshLike],
                 poses: ArrayLike | None = None) -> None:
        expected = "a list of trees or meshes"
        if is_mesh_like(bodies):
            raise wrong_type("bodies", expected, bodies)
        listed = to_list(bodies, "bodies", expected)
        trees: dict[int, ProximityTree] = {}
        for i, body in enumerate(listed):
            if id(body) not in trees:
                trees[id(body)] = (body if isinstance(body, ProximityTree)
                                   else ProximityTree(to_mesh(body, f"bodies[{i}]", TREE_OR_MESH)))
        self._trees = tuple(trees[id(body)] for body in listed)
        self._core = _core.make_bodies([tree._core for tree in self._trees], poses)

    @property
    def trees(self) -> tuple[ProximityTree, ...]:
        """Each body's tree."""
        return self._trees

    @property
    def poses(self) -> Floats:
        """A read-only copy of the poses, of shape (n, 4, 4)."""
        poses = _core.body_poses(self._core)
        poses.flags.writeable = False
        return poses

    def set_poses(self, poses: ArrayLike, moving: ArrayLike | None = None) -> None:
        """Moves the body or bodies whose ids are `moving`, or all. An error changes nothing."""
        _core.set_poses(self._core, poses, self._moving(moving))

    def collides(self, other: "BodySet | None" = None, *, ignore: ArrayLike = (),
                 solid: bool = False, tolerance: float = 0.0) -> bool:
        """Whether any pair collides."""
        return _core.bodies_collide(self._scope(other, ignore, solid, tolerance))

    def collides_each(self, poses: ArrayLike, moving: ArrayLike | None = None, *,
                      ignore: ArrayLike = (), solid: bool = False,
                      tolerance: float = 0.0) -> Flags:
        """Whether any pair collides, in each configuration."""
        scope = self._scope(None, ignore, solid, tolerance)
        return _core.bodies_collide_each(scope, poses, self._moving(moving))

    def colliding_pairs(self, other: "BodySet | None" = None, *, ignore: ArrayLike = (),
                        solid: bool = False, tolerance: float = 0.0) -> Ids:
        """Every pair that collides, sorted, of shape (n, 2)."""
        return _core.colliding_pairs(self._scope(other, ignore, solid, tolerance))

    def colliding_pairs_each(self, poses: ArrayLike, moving: ArrayLike | None = None, *,
                             ignore: ArrayLike = (), solid: bool = False,
                             tolerance: float = 0.0) -> list[Ids]:
        """`colliding_pairs` for each configuration, in a flat list."""
        scope = self._scope(None, ignore, solid, tolerance)
        return _core.colliding_pairs_each(scope, poses, self._moving(moving))

    def nearest_pair(self, other: "BodySet | None" = None, *, ignore: ArrayLike = (),
                     solid: bool = False) -> BodyDistances:
        """The pair at the least distance."""
        return BodyDistances(*_core.nearest_pair(self._scope(other, ignore, solid, 0.0)))

    def nearest_pair_each(self, poses: ArrayLike, moving: ArrayLike | None = None, *,
                          ignore: ArrayLike = (), solid: bool = False) -> BodyDistances:
        """The pair at the least distance, in each configuration."""
        scope = self._scope(None, ignore, solid, 0.0)
        return BodyDistances(*_core.nearest_pair_each(scope, poses, self._moving(moving)))

    def pairs_within(self, clearance: float, other: "BodySet | None" = None, *,
                     ignore: ArrayLike = (), solid: bool = False) -> BodyDistances:
        """Every pair that collides or is closer than `clearance`, sorted by their ids."""
        return BodyDistances(*_core.pairs_within(self._scope(other, ignore, solid, 0.0), clearance))

    def pairs_within_each(self, clearance: float, poses: ArrayLike,
                          moving: ArrayLike | None = None, *, ignore: ArrayLike = (),
                          solid: bool = False) -> list[BodyDistances]:
        """`pairs_within` for each configuration, in a flat list."""
        scope = self._scope(None, ignore, solid, 0.0)
        found = _core.pairs_within_each(scope, clearance, poses, self._moving(moving))
        return [BodyDistances(*arrays) for arrays in found]

    def _moving(self, moving: Any) -> Ids:
        if moving is None:
            return np.arange(len(self), dtype=np.int32)
        ids = to_indices(np.atleast_1d(to_array(moving, "moving")), "moving", len(self), (None,))
        if len(set(ids.tolist())) < len(ids):
            raise ValueError("moving names a body twice")
        return ids

    def _scope(self, other: "BodySet | None", ignore: Any, solid: bool,
               tolerance: float) -> _core.Scope:
        if other is not None and not isinstance(other, BodySet):
            raise wrong_type("other", "a BodySet", other)
        counts = len(self), len(self if other is None else other)
        listed = list(ignore) if isinstance(ignore, (Set, Iterator)) else ignore
        pairs = to_indices(listed, "ignore", max(counts), (None, 2))
        if counts[0] != counts[1] and (pairs >= counts).any():
            raise ValueError("ignore must pair an id of this set with one of the other")
        return _core.make_scope(self._core, None if other is None else other._core, pairs, solid,
                                tolerance)

    def __len__(self) -> int:
        return len(self._trees)

    def __repr__(self) -> str:
        return f"<pluck.BodySet: {len(self)} bodies>"

    def __getstate__(self) -> dict[str, Any]:
        return pickled(trees=self._trees, poses=self.poses)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        BodySet.__init__(self, state["trees"], state["poses"])
