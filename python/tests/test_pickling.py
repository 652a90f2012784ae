import copy
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import trimesh
from numpy.testing import assert_array_equal

import pluck
from shapes import BOX_CORNERS, BOX_TRIANGLES, box, random_rays, shift, torus

# What `samples()` gave in version 1 of the format. It is never renewed.
STORED = Path(__file__).with_name("version-1.pickle")


def samples() -> dict[str, Any]:
    mesh = box(0.1, center=[1e7, 0, 0])
    return {"mesh": mesh, "rays": pluck.RayTree(mesh, compact=True),
            "instances": pluck.RayTree.from_instances(mesh, shift(y=[0, 1])),
            "proximity": pluck.ProximityTree(mesh),
            "bodies": pluck.BodySet([mesh, mesh], shift(y=[0, 1])),
            "scene": pluck.Scene(pluck.Part(box(), material=pluck.Material(0.3)), environment=1)}


def check(objects: dict[str, Any]) -> None:
    assert_array_equal(objects["mesh"].vertices, samples()["mesh"].vertices)
    assert objects["rays"].intersect([1e7, 0, 1], [0, 0, -1]).t == 0.9
    assert objects["instances"].intersect([1e7, 1, 1], [0, 0, -1]).instance == 1
    assert objects["proximity"].signed_distance([1e7, 0, 0]) == pytest.approx(-0.1)
    assert objects["bodies"].nearest_pair().distance == pytest.approx(0.8)
    assert objects["bodies"].trees[0] is objects["bodies"].trees[1]
    pluck.assert_images_match(pluck.render(objects["scene"], width=8, spp=1),
                              pluck.render(samples()["scene"], width=8, spp=1))


def test_round_trips() -> None:
    for protocol in 2, pickle.HIGHEST_PROTOCOL:
        check(pickle.loads(pickle.dumps(samples(), protocol)))
    check(copy.deepcopy(samples()))


def test_what_was_stored_still_opens() -> None:
    check(pickle.loads(STORED.read_bytes()))


def test_a_newer_version_is_refused() -> None:
    with pytest.raises(ValueError, match="newer Pluck"):
        box().__setstate__({**box().__getstate__(), "version": 2})


def test_hits_travel_without_their_mesh() -> None:
    hits = pluck.RayTree(torus(200, 100)).intersect_all(*random_rays(10))
    stored = pickle.dumps(hits)
    assert len(stored) < 10_000
    assert_array_equal(pickle.loads(stored).normal, hits.normal)
    assert np.array_equal(pickle.loads(stored).ray, hits.ray)


def test_a_scene_is_pickled_as_it_was_made(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("sheet.obj").write_text("v 2 -1 0\nv 4 -1 0\nv 3 1 0\nf 1 2 3\n")
    cube: Any = trimesh.Trimesh(BOX_CORNERS.copy(), BOX_TRIANGLES)
    pose, colors, normals = shift(-1), np.full((8, 3), 0.5), BOX_CORNERS.copy()
    color: Any = np.array([0.2, 0.4, 0.6])
    part = pluck.Part(cube, pose, material=pluck.Material(color), vertex_colors=colors,
                      vertex_normals=normals)
    scene = pluck.Scene([part, "sheet.obj"], environment=color)

    cube.apply_scale(0.5)
    pose[0, 3], colors[:], normals[:], color[:] = 1, 1, 1, 0.1
    monkeypatch.chdir(tmp_path.parent)
    assert_array_equal(pluck.render(pickle.loads(pickle.dumps(scene)), width=16, spp=1),
                       pluck.render(scene, width=16, spp=1))
