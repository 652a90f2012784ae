import tracemalloc
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import all_ts, box, corners_of, placed, random_poses, random_rays, shift, torus

TORUS = pluck.RayTree(torus())
BOX = pluck.RayTree(box())


@pytest.mark.parametrize("options", [{}, {"builder": "sbvh"}, {"compact": True}])
def test_against_brute_force(options: dict[str, Any]) -> None:
    mesh = torus()
    origins, directions = random_rays(300)
    ts = all_ts(corners_of(mesh), origins, directions)
    hit = np.isfinite(ts).any(axis=1)
    assert 50 < hit.sum() < 250
    tree = pluck.RayTree(mesh, **options)
    for exact in False, True:
        hits = tree.intersect(origins, directions, exact=exact)
        assert_allclose(hits.t, ts.min(axis=1), rtol=1e-11)
        assert_array_equal(hits.triangle, np.where(hit, ts.argmin(axis=1), -1))
        assert_array_equal(hits.instance, np.where(hit, 0, -1))
        assert_allclose(hits.point[hit], (origins + hits.t[:, None] * directions)[hit], atol=1e-12)
        assert_array_equal(hits.normal[hit], mesh.triangle_normals[hits.triangle[hit]])
        assert np.isnan(hits.point[~hit]).all()
    assert_array_equal(tree.occluded(origins, directions), hit)
    assert_array_equal(tree.occluded(origins, directions, t_max=0.7), ts.min(axis=1) <= 0.7)

    crossings = tree.intersect_all(origins, directions)
    ordered = np.sort(ts, axis=1)
    assert_array_equal(crossings.count, np.isfinite(ts).sum(axis=1))
    assert_array_equal(crossings.ray, np.nonzero(np.isfinite(ordered))[0])
    assert_allclose(crossings.t, ordered[np.isfinite(ordered)], rtol=1e-11)


def test_instances_against_brute_force() -> None:
    meshes, indices = [torus(8, 5), box(0.3)], [0, 1, 1, 0]
    transforms = random_poses(4, 1) @ np.diag([0.5, -1, 1.2, 1])
    corners = [placed(corners_of(meshes[i]), t) for i, t in zip(indices, transforms)]
    owner = np.repeat(range(4), [len(c) for c in corners])
    origins, directions = random_rays(300)
    ts = all_ts(np.concatenate(corners), origins, directions)
    hit = np.isfinite(ts).any(axis=1)

    tree = pluck.RayTree.from_instances(meshes, transforms, indices)
    hits = tree.intersect(origins, directions)
    assert_allclose(hits.t, ts.min(axis=1), rtol=1e-11)
    assert_array_equal(hits.instance, np.where(hit, owner[ts.argmin(axis=1)], -1))
    assert_allclose(hits.point[hit], (origins + hits.t[:, None] * directions)[hit], atol=1e-12)
    a, b, c = np.concatenate(corners)[ts.argmin(axis=1)[hit]].transpose(1, 0, 2)
    mirrored = -np.cross(b - a, c - a)
    assert_allclose(hits.normal[hit], mirrored / np.linalg.norm(mirrored, axis=1)[:, None],
                    atol=1e-12)
    assert_array_equal(tree.occluded(origins, directions), hit)
    ordered = np.sort(ts, axis=1)
    assert_allclose(tree.intersect_all(origins, directions).t, ordered[np.isfinite(ordered)],
                    rtol=1e-11)


@pytest.mark.parametrize("instanced", [False, True])
def test_doubles_keep_their_precision_far_from_zero(instanced: bool) -> None:
    far = np.array([4e6, 5e7, -3e5])
    origins, directions = random_rays(5000)
    origins = (origins + far) - far
    near = TORUS.intersect(origins, directions)
    tree = (pluck.RayTree.from_instances(torus(), [shift(*far)]) if instanced
            else pluck.RayTree(torus(center=far)))
    hits = tree.intersect(origins + far, directions)
    assert_array_equal(hits.triangle, near.triangle)
    assert_allclose(hits.t, near.t, atol=2e-6)
    assert np.median(np.abs(hits.t[near.hit] - near.t[near.hit])) < 1e-8


def test_rays_from_far_away_and_of_any_length() -> None:
    targets = np.random.default_rng(1).uniform(-1.4, 1.4, (2000, 3)) * [1, 1, 0]
    direction = np.array([0.25, 0.5, 1])
    near = TORUS.intersect(targets - 4 * direction, direction)
    far = TORUS.intersect(targets - 1e8 * direction, direction)
    assert_array_equal(far.triangle, near.triangle)
    assert_allclose(far.t - 1e8, near.t - 4, atol=1e-5)
    for scale in 1e-200, 1e-20, 1e20, 1e200:
        assert_allclose(TORUS.intersect(targets - 4 * direction, direction * scale).t * scale,
                        near.t, rtol=1e-10)


def test_ends_that_floats_cannot_tell_from_the_surface() -> None:
    origins, directions = random_rays(3000)
    hits = TORUS.intersect(origins, directions)
    origins, directions, t = origins[hits.hit], directions[hits.hit], hits.t[hits.hit]
    assert not TORUS.occluded(origins, directions, t_max=t - 1e-11).any()
    assert TORUS.occluded(origins, directions, t_max=t + 1e-11).mean() > 0.99
    onward = TORUS.intersect(hits.point[hits.hit], directions, t_min=1e-11)
    assert_allclose(onward.t + t, TORUS.intersect(origins, directions, t_min=t + 1e-11,
                                                  exact=True).t, rtol=1e-9)


def test_edges_and_limits() -> None:
    assert BOX.intersect([0, 0, 5], [0, 0, -2]).t == 2
    assert BOX.intersect([1, 1, 5], [0, 0, -1], t_max=4).t == 4
    assert_array_equal(BOX.intersect([0, 0, 5], [0, 0, -1], t_min=[0, 5, 7]).t, [4, 6, np.inf])
    assert_array_equal(BOX.intersect_all([0, 0, 5], [0, 0, -1]).t, [4, 6])
    assert not BOX.intersect([0, 0, 0], [0, 0, 0]).hit and not BOX.occluded([0, 0, 0], [0, 0, 0])


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f4", "f8", ">f8", "g", "i2", "i8"])
def test_any_dtype_and_stride(dtype: str) -> None:
    table = np.random.default_rng(0).uniform(-3, 3, (6000, 12)).astype(dtype)
    for view in table[:, :6], table[::-2, ::-2], np.asfortranarray(table)[:, 3:9]:
        plain = np.array(view, np.float64, order="C")
        assert_array_equal(TORUS.intersect(view[:, :3], view[:, 3:]).t,
                           TORUS.intersect(plain[:, :3].copy(), plain[:, 3:].copy()).t)


def test_unaligned_records() -> None:
    records = np.zeros(100, [("flag", "u1"), ("origin", "3f8"), ("direction", "3f4")])
    records["origin"], records["direction"] = random_rays(100)
    assert_array_equal(TORUS.intersect(records["origin"], records["direction"]).t,
                       TORUS.intersect(records["origin"].copy(), records["direction"].copy()).t)


@pytest.mark.parametrize("shapes", [
    ((), (), ()), ((1,), (), ()), ((), (5, 7), ()), ((50, 1), (1, 70), (70,)),
    ((9, 1, 31), (17, 1), (9, 1, 1)), ((3, 1, 5), (3, 1, 5), (2, 1, 1, 1)), ((0,), (), ()),
    ((4, 0), (1,), ()),
])
def test_broadcasting(shapes: tuple[tuple[int, ...], ...]) -> None:
    rng = np.random.default_rng(0)
    origins, directions = rng.normal(size=(*shapes[0], 3)), rng.normal(size=(*shapes[1], 3))
    t_max = rng.uniform(0, 3, shapes[2])
    shape = np.broadcast_shapes(*shapes)
    flat = TORUS.intersect(*(np.broadcast_to(a, (*shape, 3)).reshape(-1, 3).copy()
                             for a in (origins, directions)),
                           t_max=np.broadcast_to(t_max, shape).flatten())
    hits = TORUS.intersect(origins, directions, t_max=t_max)
    assert hits.t.shape == hits.instance.shape == shape and hits.normal.shape == (*shape, 3)
    assert_array_equal(hits.t.ravel(), flat.t)
    assert_array_equal(TORUS.occluded(origins, directions, t_max=t_max), hits.hit, strict=True)
    assert_array_equal(TORUS.intersect_all(origins, directions, t_max=t_max).count > 0, hits.hit)


def test_inputs_are_not_copied() -> None:
    table = np.ones((200_000, 8), np.float32)
    tracemalloc.start()
    flags = TORUS.occluded([0, 0, 9], table[::-1, 1:7:2])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert flags.nbytes <= peak < 2 * flags.nbytes


@pytest.mark.parametrize("changes, error, message", [
    ({"origins": np.zeros((4, 2))}, ValueError, r"origins must have shape \(\.\.\., 3\)"),
    ({"origins": 1.0}, ValueError, "origins"),
    ({"origins": None}, TypeError, "origins must hold real numbers, not NoneType"),
    ({"origins": [[0, 0, 0], [0, 0]]}, ValueError, "origins"),
    ({"origins": np.zeros((5, 3))}, ValueError, r"origins of shape \(5, 3\) and directions"),
    ({"origins": np.zeros((1,) * 31 + (3,))}, ValueError, "origins has too many axes"),
    ({"origins": [[[0, 0, 0]], [[0, np.inf, 0]]]}, ValueError, r"origins\[1, 0\] is not finite"),
    ({"directions": "up"}, TypeError, "directions"),
    ({"directions": np.ones(3, complex)}, TypeError, "directions"),
    ({"directions": [np.nan, 0, 0]}, ValueError, "directions is not finite"),
    ({"t_max": [1, 1, np.nan, 1]}, ValueError, r"t_max\[2\] is not a number"),
    ({"t_min": None}, TypeError, "t_min"),
])
def test_bad_rays(changes: dict[str, Any], error: type[Exception], message: str) -> None:
    arguments: dict[str, Any] = {"origins": np.zeros(3), "directions": np.ones((4, 3)), **changes}
    for query in TORUS.intersect, TORUS.occluded, TORUS.intersect_all:
        with pytest.raises(error, match=message):
            query(**arguments)


def test_the_first_bad_ray_of_a_large_batch_is_named() -> None:
    origins = np.zeros((100_000, 3))
    origins[41_234:] = np.nan
    with pytest.raises(ValueError, match=r"origins\[41234\]"):
        TORUS.intersect(origins, [1, 0, 0])


def test_bad_trees() -> None:
    with pytest.raises(TypeError, match="mesh"):
        pluck.RayTree(np.zeros((3, 3)))  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="builder"):
        pluck.RayTree(box(), builder="best")  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="transforms: instance 1"):
        pluck.RayTree.from_instances(box(), [np.eye(4), np.diag([1, 0, 1, 1])])
    with pytest.raises(ValueError, match=r"mesh_indices\[0\]"):
        pluck.RayTree.from_instances([box()], [np.eye(4)], [1])
    with pytest.raises(ValueError, match="mesh_indices"):
        pluck.RayTree.from_instances([box(), box()], shift([1, 2, 3]))
    with pytest.raises(ValueError, match="exact"):
        pluck.RayTree.from_instances(box(), [np.eye(4)]).intersect([0, 0, 0], [1, 0, 0], exact=True)


def test_hits_that_were_tampered_with_do_no_harm() -> None:
    hits = BOX.intersect([[0, 0, 0]], [1, 0.1, 0.2])
    hits.triangle[0] = 1 << 30
    assert np.isnan(hits.point).all()


def test_an_empty_list_of_instances() -> None:
    assert not pluck.RayTree.from_instances(box(), []).intersect([0, 0, 5], [0, 0, -1]).hit
