"""Times one closest point a call, in Pluck and in fcpw's Python package, and compares the answers.

Both loops over the points are C++. fcpw shares its loop among threads, so the process is held to
one core, and times are of the processor. Each of fcpw's trees is tried, and the fastest counts.
Where the two differ, brute force decides. The exit status is 1 if Pluck is wrong.
"""

import argparse
import ctypes
import importlib
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
fcpw = importlib.import_module("fcpw")  # It has no type stubs.

SPLIT_RULES = ["bvh_surface_area", "bvh_overlap_surface_area", "bvh_volume", "bvh_overlap_volume",
               "bvh_longest_axis_center"]
TOLERANCE = 1e-4
"""Of the mesh's size, for fcpw's floats."""


class PluckTree:
    def __init__(self, library: Path, mesh: Path) -> None:
        self.calls = ctypes.CDLL(str(library.resolve()))
        self.calls.open_tree.restype = ctypes.c_void_p
        self.calls.triangle_count.restype = ctypes.c_size_t
        self.tree = ctypes.c_void_p(self.calls.open_tree(os.fsencode(mesh)))
        if not self.tree:
            sys.exit(2)

    def corners(self) -> Array:
        corners = np.empty((self.calls.triangle_count(self.tree), 3, 3), np.float32)
        self.calls.copy_corners(self.tree, corners.ctypes)
        return corners

    def find(self, points: Array, distances: Array) -> None:
        count = ctypes.c_size_t(len(points))
        self.calls.find_distances(self.tree, points.ctypes, count, distances.ctypes)

    def close(self) -> None:
        self.calls.close_tree(self.tree)


def fcpw_scene(corners: Array, rule: str, vectorize: bool) -> Any:
    vertices, indices = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    scene = fcpw.scene_3D()
    scene.set_object_count(1)
    scene.set_object_vertices(vertices, 0)
    scene.set_object_triangles(indices.reshape(-1, 3).astype(np.int32), 0)
    scene.build(getattr(fcpw.aggregate_type, rule), vectorize)
    return scene


def points_around(corners: Array, count: int) -> Array:
    """In no order: half anywhere around the mesh, half within 1% of its size of a triangle."""
    rng = np.random.default_rng(2)
    lower, upper = corners.min((0, 1)), corners.max((0, 1))
    around = (lower + upper) / 2 + rng.uniform(-0.75, 0.75, (count // 2, 3)) * (upper - lower)
    near = rng.choice(corners.mean(1), count // 2)
    near = near + rng.uniform(-0.01, 0.01, near.shape) * max(upper - lower)
    return rng.permutation(np.concatenate([around, near]).astype(np.float32))


def brute_force_distance(corners: Array, point: Array) -> float:
    """In doubles: to the nearest edge, or to the plane of a triangle that the point lies over."""
    starts = corners.astype(np.float64) - point
    edges = np.roll(starts, -1, 1) - starts
    shares = -np.sum(starts * edges, 2) / np.maximum(np.sum(edges * edges, 2), 1e-300)
    to_edges = np.linalg.norm(starts + edges * np.clip(shares, 0, 1)[..., None], axis=2)
    normals = np.cross(edges[:, 0], edges[:, 1])
    over = np.all(np.sum(np.cross(starts, edges) * normals[:, None], 2) > 0, 1)
    heights = np.sum(starts[over, 0] * normals[over], 1) / np.linalg.norm(normals[over], axis=1)
    return float(np.min(np.abs(heights), initial=to_edges.min()))


def seconds_of(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def race(tree: PluckTree, name: str, count: int, repeats: int) -> tuple[float, int]:
    """Prints a row. Returns Pluck's speed-up and the number of its answers that are wrong."""
    corners = tree.corners()
    if len(corners) == 0:
        sys.exit(f"{name} has no triangles")
    points = points_around(corners, count)
    ours, theirs = np.empty(len(points)), fcpw.interaction_3D_list()
    pluck_job = partial(tree.find, points.astype(np.float64), ours)
    arguments = np.asfortranarray(points), np.full(len(points), np.inf, np.float32), theirs
    fcpw_jobs = {
        rule + ", vectorized" * vectorize:
        partial(fcpw_scene(corners, rule, vectorize).find_closest_points, *arguments)
        for rule in SPLIT_RULES for vectorize in (True, False)}

    best = min(fcpw_jobs, key=lambda key: min(seconds_of(fcpw_jobs[key]) for _ in range(2)))
    turns = [(seconds_of(pluck_job), seconds_of(fcpw_jobs[best])) for _ in range(repeats)]
    pluck_ns, fcpw_ns = (median(times) / len(points) * 1e9 for times in zip(*turns))
    errors = np.abs(ours - [interaction.d for interaction in theirs])
    size = max(np.ptp(corners, (0, 1)))
    differing = np.flatnonzero(~(errors <= TOLERANCE * size))
    wrong = sum(not abs(ours[i] - brute_force_distance(corners, points[i])) <= 1e-6 * size
                for i in differing)
    print(f"{name:24}{len(corners):10}{pluck_ns:10.0f}{fcpw_ns:10.0f}{fcpw_ns / pluck_ns:10.2f}"
          f"{len(differing):8}{wrong:13}  {best}", flush=True)
    return fcpw_ns / pluck_ns, wrong


def main() -> int:
    parser = argparse.ArgumentParser(prog="versus-fcpw", description=__doc__)
    parser.add_argument("meshes", nargs="+", type=Path)
    parser.add_argument("--points", type=int, default=16384)
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--library", type=Path, required=True, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.points < 2 or args.repeats < 1:
        parser.error("it takes at least two points and one repeat")
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

    print(f"{'Mesh':24} Triangles  Pluck ns   fcpw ns  Speed-up  Differ  Pluck wrong  fcpw's tree")
    results = []
    for mesh in args.meshes:
        tree = PluckTree(args.library, mesh)
        results.append(race(tree, mesh.name, args.points, args.repeats))
        tree.close()
    print(f"{'Geometric mean':54}{geometric_mean(ratio for ratio, _ in results):10.2f}")
    return int(any(wrong for _, wrong in results))


if __name__ == "__main__":
    sys.exit(main())
