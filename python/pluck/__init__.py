"""Rays, closest points, collision and rendering on triangle meshes: NumPy in, NumPy out.

    mesh = pluck.load_mesh("part.stl")
    hits = pluck.RayTree(mesh).intersect(origins, directions)
    distances = pluck.ProximityTree(mesh).signed_distance(points)
    image = pluck.render(mesh, width=320, height=240)

Points have shape (..., 3) and poses (..., 4, 4). Leading axes broadcast, and results have them too;
with none, results are NumPy scalars. Batches run on all threads, without the GIL.
"""

from . import _core
from ._arguments import InputWarning
from ._bodies import BodyDistances, BodySet
from ._compare import ImageDifference, assert_images_match, compare_images
from ._images import Image, read_image, write_image
from ._mesh import Mesh, MeshLike, Topology, load_mesh
from ._pairs import (Distances, Impacts, Penetrations, collide, collide_continuous,
                     colliding_triangles, distance, penetration, pose_between)
from ._points import ClosestPoints, DistanceGrid, ProximityTree
from ._rays import Crossings, Hits, RayTree
from ._render import Layers, RenderOptions, render, render_layers
from ._scene import Material, Part, Scene
from ._threads import set_thread_count, thread_count
from ._trimesh import TrimeshIntersector

__version__: str = _core.version

__all__ = [
    "BodyDistances",
    "BodySet",
    "ClosestPoints",
    "Crossings",
    "DistanceGrid",
    "Distances",
    "Hits",
    "Image",
    "ImageDifference",
    "Impacts",
    "InputWarning",
    "Layers",
    "Material",
    "Mesh",
    "MeshLike",
    "Part",
    "Penetrations",
    "ProximityTree",
    "RayTree",
    "RenderOptions",
    "Scene",
    "Topology",
    "TrimeshIntersector",
    "assert_images_match",
    "collide",
    "collide_continuous",
    "colliding_triangles",
    "compare_images",
    "distance",
    "load_mesh",
    "penetration",
    "pose_between",
    "read_image",
    "render",
    "render_layers",
    "set_thread_count",
    "thread_count",
    "write_image",
]

# Pickles name a class by its module, and the private modules may move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
