"""Closest points and signed distances, against Open3D, libigl and fcpw."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator

import fcpw
import igl
import numpy as np
import open3d

import pluck
from contest import Array, Contest, open3d_scene


def sample_points(mesh: pluck.Mesh, count: int) -> Array:
    """In no order: half anywhere in and around the mesh's box, and half near its surface."""
    rng = np.random.default_rng(2)
    lower, upper = mesh.bounds * 1.2
    points = rng.uniform(lower, upper, (count, 3))
    corners = mesh.vertices[rng.choice(mesh.triangles, count // 2)]
    on_surface = np.einsum("ij,ijk->ik", rng.dirichlet([1, 1, 1], count // 2), corners)
    points[:count // 2] = on_surface + rng.uniform(-0.02, 0.02, on_surface.shape)
    return rng.permutation(points).astype(np.float32)


def contests(mesh: pluck.Mesh, args: Namespace) -> Iterator[Contest]:
    points = sample_points(mesh, args.count)
    doubles, tensor = points.astype(np.float64), open3d.core.Tensor.from_numpy(points)
    vertices, triangles = mesh.vertices.copy(), mesh.triangles.astype(np.int64)

    tree, scene = pluck.ProximityTree(mesh), open3d_scene(mesh)
    boxes = igl.AABB()
    boxes.init(vertices, triangles)
    wide = fcpw.scene_3D()
    wide.set_object_count(1)
    wide.set_object_vertices(vertices.astype(np.float32), 0)
    wide.set_object_triangles(triangles.astype(np.int32), 0)
    wide.build(fcpw.aggregate_type.bvh_surface_area, True)
    columns, radii = np.asfortranarray(points), np.full(len(points), np.inf, np.float32)

    def by_fcpw() -> Callable[[], list[float]]:
        """It returns a list of objects, whose unpacking is left out of its time."""
        found = fcpw.interaction_3D_list()
        wide.find_closest_points(columns, radii, found)
        return lambda: [interaction.d for interaction in found]

    yield Contest("Closest points", {
        "Pluck": lambda: tree.closest_point(points).distance,
        "Open3D": lambda: scene.compute_distance(tensor).numpy(),
        "libigl": lambda: np.sqrt(boxes.squared_distance(vertices, triangles, doubles)[0]),
        "fcpw": by_fcpw,
    }, tolerance=1e-4, most_differing=1e-4)

    # The libraries mean different things by the inside of a mesh with holes.
    is_closed = mesh.topology().closed
    warnings.simplefilter("ignore", pluck.InputWarning)
    yield Contest("Signed distances", {
        "Pluck": lambda: tree.signed_distance(points),
        "Open3D": lambda: scene.compute_signed_distance(tensor).numpy(),
        "libigl": lambda: igl.signed_distance(doubles, vertices, triangles,
                                              igl.SIGNED_DISTANCE_TYPE_PSEUDONORMAL)[0],
    }, tolerance=1e-4, most_differing=1e-3 if is_closed else 0.1)
