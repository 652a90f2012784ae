"""Meshes and poses, and answers by brute force that owe nothing to Pluck."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import pluck

Array = NDArray[Any]

BOX_TRIANGLES = np.array([[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1],
                          [2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4], [1, 5, 7], [1, 7, 3]])
BOX_CORNERS = np.array(list(product((-1.0, 1.0), repeat=3)))


def box(half: ArrayLike = 1.0, center: ArrayLike = 0.0) -> pluck.Mesh:
    return pluck.Mesh(BOX_CORNERS * np.asarray(half) + np.asarray(center), BOX_TRIANGLES)


def box_distance(points: Array, half: float = 1.0) -> Array:
    """The signed distance to a cube around zero."""
    beyond = np.abs(points) - half
    outside = np.linalg.norm(np.maximum(beyond, 0), axis=-1)
    return np.asarray(outside + np.minimum(beyond.max(axis=-1), 0))


def torus(rings: int = 24, sides: int = 12, center: ArrayLike = 0.0) -> pluck.Mesh:
    ring, side = np.mgrid[:rings, :sides].reshape(2, -1)
    around, across = 2 * np.pi * ring / rings, 2 * np.pi * side / sides
    reach = 1 + 0.4 * np.cos(across)
    vertices = np.stack([reach * np.cos(around), reach * np.sin(around), 0.4 * np.sin(across)], 1)
    a, b, c, d = ((ring + i) % rings * sides + (side + j) % sides
                  for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return pluck.Mesh(vertices + np.asarray(center), np.r_[np.c_[a, b, c], np.c_[a, c, d]])


def random_rays(count: int, seed: int = 0) -> tuple[Array, Array]:
    rng = np.random.default_rng(seed)
    origins = rng.uniform(-2, 2, (count, 3))
    return origins, rng.uniform(-1, 1, (count, 3)) - origins


def shift(x: ArrayLike = 0.0, y: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Array:
    offsets = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    poses = np.tile(np.eye(4), (*offsets.shape[:-1], 1, 1))
    poses[..., :3, 3] = offsets
    return poses


def random_poses(count: int, reach: float, seed: int = 0) -> Array:
    rng = np.random.default_rng(seed)
    poses = shift(*rng.uniform(-reach, reach, (3, count)))
    turns = np.linalg.qr(rng.normal(size=(count, 3, 3)))[0]
    poses[:, :3, :3] = turns * np.linalg.det(turns)[:, None, None]
    return poses


def placed(points: Array, pose: Array) -> Array:
    return np.asarray(points @ pose[:3, :3].T + pose[:3, 3])


def all_ts(corners: Array, origins: Array, directions: Array) -> Array:
    """For each ray and triangle, the t at which they meet, or inf."""
    a, b, c = corners.transpose(1, 0, 2)
    systems = np.stack(np.broadcast_arrays(-directions[:, None], b - a, c - a), axis=-1)
    t, u, v = np.linalg.solve(systems, (origins[:, None] - a)[..., None])[..., 0].transpose(2, 0, 1)
    return np.where((t >= 0) & (u >= 0) & (v >= 0) & (u + v <= 1), t, np.inf)


def corners_of(mesh: pluck.Mesh) -> Array:
    return mesh.vertices[mesh.triangles]
