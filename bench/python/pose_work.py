"""Two posed meshes, against python-fcl and Coal."""

from argparse import Namespace
from collections.abc import Iterator

import coal
import fcl
import numpy as np
from scipy.spatial.transform import Rotation

import pluck
from contest import Array, Contest, in_processes


class Fcl:
    def __init__(self, mesh: pluck.Mesh) -> None:
        model = fcl.BVHModel()
        model.beginModel(len(mesh.vertices), len(mesh.triangles))
        model.addSubModel(mesh.vertices.copy(), mesh.triangles.copy())
        model.endModel()
        self.a, self.b = fcl.CollisionObject(model), fcl.CollisionObject(model)
        self.distance_request, self.request = fcl.DistanceRequest(), fcl.CollisionRequest()

    def distance(self, pose: Array) -> float:
        self.b.setTransform(fcl.Transform(pose[:3, :3], pose[:3, 3]))
        return max(0.0, float(fcl.distance(self.a, self.b, self.distance_request,
                                           fcl.DistanceResult())))

    def collide(self, pose: Array) -> bool:
        self.b.setTransform(fcl.Transform(pose[:3, :3], pose[:3, 3]))
        return bool(fcl.collide(self.a, self.b, self.request, fcl.CollisionResult()))


class Coal:
    def __init__(self, mesh: pluck.Mesh) -> None:
        self.model = coal.BVHModelOBBRSS()
        self.model.beginModel(len(mesh.triangles), len(mesh.vertices))
        self.model.addVertices(mesh.vertices.copy())
        self.model.addTriangles(mesh.triangles.astype(np.int64))
        self.model.endModel()
        self.still = coal.Transform3s()
        self.distance_request, self.request = coal.DistanceRequest(), coal.CollisionRequest()
        self.distance_request.enable_signed_distance = self.request.enable_contact = False

    def distance(self, pose: Array) -> float:
        return max(0.0, float(coal.distance(
            self.model, self.still, self.model, coal.Transform3s(pose[:3, :3], pose[:3, 3]),
            self.distance_request, coal.DistanceResult())))

    def collide(self, pose: Array) -> bool:
        return bool(coal.collide(
            self.model, self.still, self.model, coal.Transform3s(pose[:3, :3], pose[:3, 3]),
            self.request, coal.CollisionResult()))


def contests(mesh: pluck.Mesh, args: Namespace) -> Iterator[Contest]:
    """The mesh meets itself, turned any way and moved by 0.8 to 2.4."""
    rng = np.random.default_rng(3)
    poses = np.tile(np.eye(4), (args.poses, 1, 1))
    poses[:, :3, :3] = Rotation.random(args.poses, rng).as_matrix()
    ways = Rotation.random(args.poses, rng).apply([1, 0, 0])
    poses[:, :3, 3] = ways * rng.uniform(0.8, 2.4, (args.poses, 1))
    tree, by_fcl, by_coal = pluck.ProximityTree(mesh), Fcl(mesh), Coal(mesh)

    def in_bulk(peer: Fcl | Coal) -> Array:
        return in_processes(lambda part: np.array([peer.distance(pose) for pose in part]), poses)

    yield Contest("Distance at many poses", {
        "Pluck": lambda: pluck.distance(tree, tree, poses).distance,
        "python-fcl": lambda: in_bulk(by_fcl),
        "Coal": lambda: in_bulk(by_coal),
    }, tolerance=1e-5)

    few = list(poses[:200])
    yield Contest("Distance, one pose a call", {
        "Pluck": lambda: [pluck.distance(tree, tree, pose).distance for pose in few],
        "python-fcl": lambda: [by_fcl.distance(pose) for pose in few],
        "Coal": lambda: [by_coal.distance(pose) for pose in few],
    }, tolerance=1e-5, calls=len(few))
    yield Contest("Collision, one pose a call", {
        "Pluck": lambda: [pluck.collide(tree, tree, pose) for pose in few],
        "python-fcl": lambda: [by_fcl.collide(pose) for pose in few],
        "Coal": lambda: [by_coal.collide(pose) for pose in few],
    }, tolerance=0, calls=len(few))
