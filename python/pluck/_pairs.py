"""Queries on two posed meshes."""

from dataclasses import dataclass
from math import inf

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Flags, Floats, Ids
from ._mesh import MeshLike
from ._points import ProximityTree, to_tree


@dataclass(eq=False, slots=True)
class Distances:
    """The gaps between two meshes, and their ends in the world.

    Where there is none in reach: inf, NaN and -1. If one solid lies inside the other, the distance
    is 0 and the outer one's triangle is -1.
    """

    distance: Floats
    point_a: Floats
    point_b: Floats
    triangle_a: Ids
    triangle_b: Ids


@dataclass(eq=False, slots=True)
class Penetrations:
    """Moving `b` by `depth * normal` frees it. `point` is in both, before that.

    Where they are apart, depth and normal are zero, and the point is NaN.
    """

    collides: Flags
    depth: Floats
    normal: Floats
    point: Floats


@dataclass(eq=False, slots=True)
class Impacts:
    """The first contacts of motions, at a `time` from 0 to 1 that is never late.

    `normal` points from `a` to `b`, and is zero if they collide at the start. A motion that is free
    has time 1, a point of NaN and triangles of -1.
    """

    collides: Flags
    time: Floats
    point: Floats
    normal: Floats
    triangle_a: Ids
    triangle_b: Ids


def collide(a: ProximityTree | MeshLike, b: ProximityTree | MeshLike,
            pose_b: ArrayLike | None = None, *, pose_a: ArrayLike | None = None,
            tolerance: float = 0.0, solid: bool = False) -> Flags:
    """Whether two meshes touch, or come within `tolerance`, at each pose.

    Poses are rigid matrices of shape (..., 4, 4), from a mesh's coordinates to the world's, and
    broadcast. None leaves a mesh where it is. With `solid`, a mesh that lies wholly inside the
    other collides with it.
    """
    return _core.collide(to_tree(a, "a"), to_tree(b, "b"), pose_a, pose_b, tolerance, solid)


def distance(a: ProximityTree | MeshLike, b: ProximityTree | MeshLike,
             pose_b: ArrayLike | None = None, *, pose_a: ArrayLike | None = None,
             max_distance: float = inf, relative_error: float = 0.0,
             solid: bool = False) -> Distances:
    """The least distance between two meshes at each pose: 0 if they `collide`.

    Meshes `max_distance` apart or further get inf, and an answer may be too large by the share
    `relative_error`. Both save time.
    """
    return Distances(*_core.distance(to_tree(a, "a"), to_tree(b, "b"), pose_a, pose_b,
                                     max_distance, relative_error, solid))


def colliding_triangles(a: ProximityTree | MeshLike, b: ProximityTree | MeshLike,
                        pose_b: ArrayLike | None = None, *, pose_a: ArrayLike | None = None,
                        tolerance: float = 0.0) -> Ids:
    """Every triangle of `a` and of `b` that touch at one pose, as sorted pairs of shape (n, 2)."""
    return _core.colliding_triangles(to_tree(a, "a"), to_tree(b, "b"), pose_a, pose_b, tolerance)


def penetration(a: ProximityTree | MeshLike, b: ProximityTree | MeshLike,
                pose_b: ArrayLike | None = None, *,
                pose_a: ArrayLike | None = None) -> Penetrations:
    """How far, and which way, the solid `b` must move to be free of the solid `a`.

    For convex meshes it is the least such move, and for others a locally least one.
    """
    return Penetrations(*_core.penetration(to_tree(a, "a"), to_tree(b, "b"), pose_a, pose_b))


def collide_continuous(a: ProximityTree | MeshLike, b: ProximityTree | MeshLike, start: ArrayLike,
                       end: ArrayLike, *, pose_a: ArrayLike | None = None, tolerance: float = 0.0,
                       solid: bool = False) -> Impacts:
    """Whether and when `b` first touches `a` on its way from the pose `start` to `end`.

    It moves as `pose_between` says, and no obstacle is too thin. For each step of a path, give
    `path[:-1]` and `path[1:]`.
    """
    return Impacts(*_core.collide_continuous(to_tree(a, "a"), to_tree(b, "b"), pose_a, start, end,
                                             tolerance, solid))


def pose_between(start: ArrayLike, end: ArrayLike, time: ArrayLike) -> Floats:
    """The pose at `time` of a motion from `start` at 0 to `end` at 1. All three broadcast.

    The mesh's point (0, 0, 0) moves in a straight line, and it turns steadily, the shorter way.
    """
    return _core.pose_between(start, end, time)
