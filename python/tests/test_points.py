from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import BOX_CORNERS, BOX_TRIANGLES, box, box_distance

BOX = pluck.ProximityTree(box())
POINTS = np.random.default_rng(0).uniform(-2, 2, (40, 100, 3))


@pytest.mark.parametrize("center, error", [(0, 1e-14), (3e7, 1e-8)])
def test_against_the_closed_form(center: float, error: float) -> None:
    tree, expected = pluck.ProximityTree(box(center=center)), box_distance(POINTS)
    points = POINTS + center
    closest = tree.closest_point(points)
    assert_allclose(closest.distance, np.abs(expected), atol=error)
    assert_allclose(np.linalg.norm(closest.point - points, axis=-1), closest.distance, atol=error)
    heights = (closest.point - center) * tree.mesh.triangle_normals[closest.triangle]
    assert_allclose(heights.sum(axis=-1), 1, atol=error)
    assert_allclose(tree.signed_distance(points), expected, atol=error)
    assert_allclose(tree.closest_point(points, signed=True).distance, expected, atol=error)
    assert_array_equal(tree.inside(points), expected < 0, strict=True)


def test_one_point_and_none() -> None:
    assert isinstance(BOX.signed_distance([3, 0, 0]), float) and BOX.signed_distance([3, 0, 0]) == 2
    assert BOX.closest_point([3, 0, 0]).point.tolist() == [1, 0, 0]
    assert BOX.closest_point([]).point.shape == (0, 3)


def test_max_distance() -> None:
    points = np.array([[0, 0, 0], [0.9, 0, 0], [3, 0, 0]])
    assert_allclose(BOX.signed_distance(points, max_distance=0.5), [-np.inf, -0.1, np.inf])
    beyond = BOX.closest_point(points[2], max_distance=0.5)
    assert beyond.triangle == -1 and np.isnan(beyond.point).all()


@pytest.mark.parametrize("options, shape", [
    ({}, (64, 64, 64)), ({"resolution": 9, "padding": 0}, (9, 9, 9)),
    ({"spacing": 0.5}, (9, 9, 9)), ({"spacing": 0.3, "max_distance": 0.4}, (12, 12, 12)),
    ({"resolution": 31, "bounds": [[0, -1, 0.5], [3, 1, 0.5]]}, (31, 21, 1)),
])
def test_grids(options: dict[str, Any], shape: tuple[int, ...]) -> None:
    grid = BOX.signed_distance_grid(**options)
    assert grid.values.shape == shape and grid.values.dtype == np.float32
    points = grid.origin + grid.spacing * np.moveaxis(np.indices(shape), 0, -1)
    limit = options.get("max_distance", np.inf)
    assert_allclose(grid.values, np.clip(box_distance(points), -limit, limit), atol=1e-6)
    lower, upper = np.array(options.get("bounds", BOX.mesh.bounds))
    assert (points[0, 0, 0] <= lower + 1e-12).all() and (points[-1, -1, -1] >= upper - 1e-12).all()


@pytest.mark.parametrize("options, message", [
    ({"resolution": 4}, "resolution"), ({"resolution": 10**6}, "resolution"),
    ({"spacing": 0}, "spacing"), ({"spacing": 1e-300}, "spacing"), ({"padding": -1}, "padding"),
    ({"resolution": 8, "spacing": 1}, "not both"), ({"bounds": [[1, 1, 1], [0, 0, 0]]}, "bounds"),
    ({"bounds": np.zeros((2, 3))}, "bounds"), ({"max_distance": -1}, "max_distance"),
])
def test_bad_grids(options: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        BOX.signed_distance_grid(**options)


def test_a_sheet_has_no_inside() -> None:
    sheet = pluck.ProximityTree(pluck.Mesh(BOX_CORNERS, BOX_TRIANGLES[:2]))
    assert BOX.has_inside and not sheet.has_inside
    with pytest.warns(pluck.InputWarning, match="no inside") as caught:
        sheet.inside([0, 0, 0])
    assert caught[0].filename == __file__


def test_bad_points() -> None:
    for query in BOX.closest_point, BOX.signed_distance, BOX.inside:
        with pytest.raises(ValueError, match=r"points\[1\] is not finite"):
            query([[0.0, 0.0, 0.0], [0.0, np.nan, 0.0]])
        with pytest.raises(ValueError, match="points must have shape"):
            query(np.zeros((3, 4)))


def test_self_intersections() -> None:
    assert BOX.self_intersections().shape == (0, 2)
    pierced = pluck.Mesh([[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, -1], [1, 1, 1], [1, 2, 1]],
                         [[0, 1, 2], [3, 4, 5]])
    assert pluck.ProximityTree(pierced).self_intersections().tolist() == [[0, 1]]
