"""Times whole calls from NumPy to NumPy, in Pluck and in its peers, and compares their answers.

Exits with 1 if answers differ by more than single precision explains.
"""

import argparse
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import pluck
import point_work
import pose_work
import ray_work
from contest import Contest

WORK: dict[str, Callable[[pluck.Mesh, argparse.Namespace], Iterator[Contest]]] = {
    "rays": ray_work.contests, "points": point_work.contests, "poses": pose_work.contests}


def normalised(mesh: pluck.Mesh) -> pluck.Mesh:
    """Centred, with a longest side of 2, and in floats, so that every library has the same mesh."""
    lower, upper = mesh.bounds
    vertices = (mesh.vertices - (lower + upper) / 2) * (2 / (upper - lower).max())
    return pluck.Mesh(vertices.astype(np.float32), mesh.triangles)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("meshes", nargs="+", metavar="MESH", help="a file or a built-in scene")
    parser.add_argument("--work", nargs="+", choices=WORK, default=list(WORK))
    parser.add_argument("--count", type=int, default=1_000_000, help="rays or points")
    parser.add_argument("--poses", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=3,
                        help="for each comparison, after the first round")
    args = parser.parse_args()

    print(f"{pluck.thread_count()} threads")
    ratios = defaultdict(list)
    agree = True
    for name in args.meshes:
        mesh = normalised(pluck.load_mesh(name))
        print(f"\n{Path(name).name}: {len(mesh.triangles):,} triangles")
        for work in args.work:
            for contest in WORK[work](mesh, args):
                ratio, is_agreed = contest.run(args.seconds)
                ratios[contest.name].append(ratio)
                agree &= is_agreed
    print("\nTimes as fast as the fastest peer, as geometric means")
    for name, values in ratios.items():
        print(f"  {name:26}{math.prod(values) ** (1 / len(values)):6.2f}")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
