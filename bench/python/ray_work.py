"""Rays, against Open3D and embreex."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np
import open3d
from embreex import mesh_construction, rtcore_scene

import pluck
from contest import Array, Contest, in_threads, open3d_scene


def contests(mesh: pluck.Mesh, args: Namespace) -> Iterator[Contest]:
    """Rays start anywhere in the mesh's box, and go any way."""
    rng = np.random.default_rng(1)
    lower, upper = mesh.bounds
    doubles = rng.uniform(lower, upper, (args.count, 3)), rng.normal(size=(args.count, 3))
    doubles[1][:] /= np.linalg.norm(doubles[1], axis=1, keepdims=True)
    origins, directions = (array.astype(np.float32) for array in doubles)
    rays = np.hstack([origins, directions])

    tree, scene, embree = pluck.RayTree(mesh), open3d_scene(mesh), rtcore_scene.EmbreeScene()
    mesh_construction.TriangleMesh(embree, mesh.vertices.astype(np.float32), mesh.triangles.copy())

    def by_open3d(table: Array) -> Array:
        return np.asarray(scene.cast_rays(open3d.core.Tensor.from_numpy(table))["t_hit"].numpy())

    def by_embreex(starts: Array, ways: Array) -> Array:
        return np.asarray(embree.run(starts, ways, query="DISTANCE"))

    by_embreex(origins[:1], directions[:1])  # which builds it
    yield Contest("Rays, float32", {
        "Pluck": lambda: tree.intersect(origins, directions).t,
        "Open3D": lambda: by_open3d(rays),
        "embreex": lambda: in_threads(by_embreex, origins, directions),
    }, tolerance=1e-4, most_differing=1e-4)
    yield Contest("Rays, float64", {
        "Pluck": lambda: tree.intersect(*doubles).t,
        "Open3D": lambda: by_open3d(np.concatenate(doubles, axis=1, dtype=np.float32)),
        "embreex": lambda: in_threads(
            lambda *parts: by_embreex(*(part.astype(np.float32) for part in parts)), *doubles),
    }, tolerance=1e-4, most_differing=1e-4)

    singles = [(origins[i:i + 1], directions[i:i + 1]) for i in range(min(args.count, 5000))]
    rows = [np.hstack(single) for single in singles]
    yield Contest("One ray a call", {
        "Pluck": lambda: [tree.intersect(o, d).t for o, d in singles],
        "Open3D": lambda: [by_open3d(row) for row in rows],
        "embreex": lambda: [embree.run(o, d, query="DISTANCE") for o, d in singles],
    }, tolerance=1e-4, most_differing=1e-3, calls=len(singles))
