"""Cubes that are not turned, whose gaps have a closed form."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import Array, box, shift

CUBE = pluck.ProximityTree(box(0.5))
CENTERS = np.random.default_rng(0).uniform(0, 6, (30, 3))


def cubes(centers: Array) -> pluck.BodySet:
    return pluck.BodySet([CUBE] * len(centers), shift(*centers.T))


def gaps_between(a: Array, b: Array) -> Array:
    apart = np.abs(a[..., :, None, :] - b[..., None, :, :])
    return np.asarray(np.linalg.norm(np.maximum(apart - 1, 0), axis=-1))


def test_pairs_within_one_set() -> None:
    bodies, gaps = cubes(CENTERS), gaps_between(CENTERS, CENTERS)
    gaps[np.tril_indices(len(gaps))] = np.inf
    touching = np.argwhere(gaps == 0)
    assert len(touching) > 2 and bodies.collides() and not bodies.collides(ignore=touching[:, ::-1])
    assert_array_equal(bodies.colliding_pairs(), touching)
    assert_array_equal(bodies.colliding_pairs(tolerance=0.4), np.argwhere(gaps <= 0.4))
    near = bodies.pairs_within(0.4)
    assert_array_equal(np.c_[near.body_a, near.body_b], np.argwhere(gaps < 0.4))
    assert_allclose(near.distance, gaps[gaps < 0.4], atol=1e-14)
    nearest = bodies.nearest_pair(ignore=touching)
    assert gaps[nearest.body_a, nearest.body_b] == gaps[gaps > 0].min()


def test_one_set_against_another() -> None:
    a, b = CENTERS[:10], CENTERS[10:]
    touching = np.argwhere(gaps_between(a, b) == 0)
    assert_array_equal(cubes(a).colliding_pairs(cubes(b)), touching)
    assert_array_equal(cubes(a).colliding_pairs(cubes(b), ignore=touching[:1]), touching[1:])
    nothing = cubes(a).nearest_pair(pluck.BodySet([]))
    assert nothing.distance == np.inf and nothing.body_a == -1


def test_configurations() -> None:
    bodies, moving = cubes(CENTERS), [28, 29]
    centers = np.random.default_rng(1).uniform(-2, 8, (3, 50, 2, 3))
    poses = shift(*np.moveaxis(centers, -1, 0))
    gaps = gaps_between(centers, CENTERS[:28]).reshape(3, 50, -1)
    ignore = [moving]
    assert_array_equal(bodies.collides_each(poses, moving, ignore=ignore), gaps.min(axis=-1) == 0)
    assert_allclose(bodies.nearest_pair_each(poses, moving, ignore=ignore).distance,
                    gaps.min(axis=-1), atol=1e-14)
    assert_array_equal([len(p) for p in bodies.colliding_pairs_each(poses, moving, ignore=ignore)],
                       (gaps == 0).sum(axis=-1).ravel())
    near = bodies.pairs_within_each(0.5, poses, moving, ignore=ignore)
    assert_array_equal([len(pairs.distance) for pairs in near], (gaps < 0.5).sum(axis=-1).ravel())
    assert_array_equal(bodies.poses, shift(*CENTERS.T))


def test_moving_bodies() -> None:
    bodies = pluck.BodySet([box(), box(), box(0.1)])
    bodies.set_poses(shift([0, 5, 10]))
    assert not bodies.collides()
    bodies.set_poses(shift(5), 2)
    assert not bodies.collides() and bodies.colliding_pairs(solid=True).tolist() == [[1, 2]]
    with pytest.raises(ValueError):
        bodies.set_poses(shift([1, 1e30]), [0, 1])
    assert_array_equal(bodies.poses, shift([0, 5, 5]))


def test_a_query_sees_one_state_of_a_set_that_another_thread_moves() -> None:
    states = shift(*CENTERS.T), shift(*CENTERS.T / 2)
    answers = [pluck.BodySet([CUBE] * 30, poses).colliding_pairs().tolist() for poses in states]
    bodies = cubes(CENTERS)
    with ThreadPoolExecutor(2) as pool:
        found = []
        for i in range(100):
            found.append(pool.submit(bodies.colliding_pairs))
            bodies.set_poses(states[i % 2])
        assert all(pairs.result().tolist() in answers for pairs in found)


def test_bad_arguments() -> None:
    bodies = cubes(CENTERS[:3])
    with pytest.raises(ValueError, match=r"poses must have shape \(2, 4, 4\)"):
        pluck.BodySet([CUBE, CUBE], shift([1, 2, 3]))
    with pytest.raises(TypeError, match=r"bodies\[1\]"):
        pluck.BodySet([CUBE, 7])  # type: ignore[list-item]
    with pytest.raises(ValueError, match="ignore"):
        bodies.collides(ignore=[(0, 3)])
    with pytest.raises(ValueError, match="moving"):
        bodies.collides_each(shift([[1, 2]]), [1, 1])
    with pytest.raises(ValueError, match=r"poses must have shape \(\.\.\., 3, 4, 4\)"):
        bodies.collides_each(shift([1, 2]))
    with pytest.raises(ValueError, match="clearance"):
        bodies.pairs_within(-1)


def test_ids_in_other_containers() -> None:
    bodies = pluck.BodySet([CUBE] * 3)
    neighbours: Any = zip(range(2), range(1, 3))
    assert bodies.colliding_pairs(ignore=neighbours).tolist() == [[0, 2]]
    bodies.set_poses(shift(9), np.array(2))
    assert bodies.colliding_pairs().tolist() == [[0, 1]]
