from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import BOX_CORNERS, box, placed, random_poses, shift

BOX = pluck.ProximityTree(box())
# Its top is the plane z = 0.
FLOOR = pluck.ProximityTree(box([50, 50, 5], center=[0, 0, -5]))


def test_a_turning_box_over_a_floor() -> None:
    poses = shift(z=2) @ random_poses(500, 1)
    lowest = np.array([placed(BOX_CORNERS, pose)[:, 2].min() for pose in poses])
    assert 50 < (lowest < 0).sum() < 450
    gaps = pluck.distance(FLOOR, BOX, poses)
    assert_allclose(gaps.distance, np.maximum(lowest, 0), atol=1e-12)
    assert_allclose(gaps.point_b - gaps.point_a, gaps.distance[:, None] * [0, 0, 1], atol=1e-12)
    assert_array_equal(FLOOR.mesh.triangle_normals[gaps.triangle_a, 2], 1)
    assert_array_equal(pluck.collide(FLOOR, BOX, poses), lowest <= 0)
    assert_array_equal(pluck.collide(FLOOR, BOX, poses, tolerance=0.3), lowest <= 0.3)
    assert_allclose(pluck.distance(BOX, FLOOR, pose_a=poses).distance, gaps.distance, atol=1e-12)
    for rounded in poses.astype(np.float32), poses.round(4):
        assert_allclose(pluck.distance(FLOOR, BOX, rounded).distance, gaps.distance, atol=1e-3)


def test_poses_broadcast_and_keep_their_precision() -> None:
    left, right = 1e9 - np.arange(3.0)[:, None], 1e9 + 2.125 + np.arange(20.0)
    gaps = pluck.distance(BOX, BOX, np.asfortranarray(shift(right)), pose_a=shift(left))
    assert_array_equal(gaps.distance, right - left - 2)
    assert gaps.point_a.shape == (3, 20, 3)
    assert pluck.collide(BOX, BOX, np.zeros((0, 4, 4))).shape == (0,)
    assert isinstance(pluck.distance(box(), box(), shift(5).astype(int).tolist()).distance, float)


def test_options() -> None:
    small = box(0.25)
    assert not pluck.collide(BOX, small) and pluck.collide(BOX, small, solid=True)
    assert pluck.distance(BOX, small).distance == 0.75
    assert pluck.distance(BOX, small, solid=True).distance == 0
    beyond = pluck.distance(BOX, small, max_distance=0.5)
    assert beyond.distance == np.inf and beyond.triangle_a == -1 and np.isnan(beyond.point_b).all()
    assert 0.75 <= pluck.distance(BOX, small, relative_error=0.5).distance <= 1.125


def test_penetration() -> None:
    found = pluck.penetration(BOX, BOX, shift([1.75, 0.1, 3], [0.1, -1.5, 0]))
    assert found.collides.tolist() == [True, True, False]
    assert_allclose(found.depth[:, None] * found.normal, np.diag([0.25, -0.5, 0]), atol=1e-9)
    assert (np.abs(found.point[:2]) <= 1 + 1e-9).all() and np.isnan(found.point[2]).all()


def test_continuous_collision() -> None:
    wall, starts, end = box([1e-6, 9, 9]), shift([-4, -11, 2]), shift(6)
    found = pluck.collide_continuous(wall, BOX, starts, end)
    assert found.collides.tolist() == [True, True, False]
    assert_allclose(found.time, [3 / 10, 10 / 17, 1], atol=1e-6)
    assert_allclose(found.normal[:2], [[-1, 0, 0]] * 2, atol=1e-6)
    assert_allclose(pluck.pose_between(starts, end, found.time), shift([-1, -1, 6]), atol=1e-5)
    with pytest.raises(ValueError, match="end is not rigid"):
        pluck.collide_continuous(wall, BOX, starts, np.diag([1, 1, 2, 1]))
    with pytest.raises(ValueError, match="time"):
        pluck.pose_between(starts, end, np.inf)


def test_colliding_triangles() -> None:
    needle = pluck.Mesh([[0, 0.5, -0.5], [5, 0.5, -0.5], [5, 0.6, -0.5]], [[0, 1, 2]])
    assert pluck.colliding_triangles(BOX, needle).tolist() == [[2, 0]]
    assert pluck.colliding_triangles(BOX, needle, shift(3)).shape == (0, 2)
    with pytest.raises(ValueError, match="pose_b must be one"):
        pluck.colliding_triangles(BOX, needle, shift([1, 2]))


@pytest.mark.parametrize("changes, error, message", [
    ({"pose_b": np.eye(3)}, ValueError, r"pose_b must have shape \(\.\.\., 4, 4\)"),
    ({"pose_b": shift(1).T}, ValueError, "pose_b .* transposed"),
    ({"pose_b": [np.eye(4), np.diag([2, 2, 2, 1])]}, ValueError, r"pose_b\[1\] is not rigid"),
    ({"pose_a": np.diag([-1, 1, 1, 1])}, ValueError, "pose_a is not rigid"),
    ({"pose_a": shift(np.nan)}, ValueError, "pose_a is not finite"),
    ({"pose_a": shift([1, 2]), "pose_b": shift([1, 2, 3])}, ValueError, "do not broadcast"),
    ({"b": pluck.RayTree(box())}, TypeError, "b must be"),
    ({"a": None}, TypeError, "a must be"),
])
def test_bad_arguments(changes: dict[str, Any], error: type[Exception], message: str) -> None:
    for query in pluck.collide, pluck.distance:
        with pytest.raises(error, match=message):
            query(**{"a": BOX, "b": BOX, **changes})


def test_bad_lengths() -> None:
    with pytest.raises(ValueError, match="tolerance"):
        pluck.collide(BOX, BOX, tolerance=-1)
    with pytest.raises(ValueError, match="max_distance"):
        pluck.distance(BOX, BOX, max_distance=np.nan)
