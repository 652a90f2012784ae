import pickle
from typing import Any

import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import random_rays, torus

ORIGINS, DIRECTIONS = random_rays(200)


def plain_and_adapted() -> tuple[Any, Any]:
    plain, adapted = (trimesh.Trimesh(torus().vertices, torus().triangles, use_embree=False)
                      for _ in range(2))
    adapted.ray = pluck.TrimeshIntersector(adapted)  # type: ignore[assignment]
    return plain, adapted


def test_the_adapter_answers_as_trimesh_does() -> None:
    plain, adapted = plain_and_adapted()
    for query in "intersects_first", "intersects_any":
        assert_array_equal(getattr(adapted.ray, query)(ORIGINS, DIRECTIONS),
                           getattr(plain.ray, query)(ORIGINS, DIRECTIONS), strict=True)
    for multiple_hits in True, False:
        tables = []
        for mesh in plain, adapted:
            points, rays, triangles = mesh.ray.intersects_location(
                ray_origins=ORIGINS, ray_directions=DIRECTIONS, multiple_hits=multiple_hits)
            ids = mesh.ray.intersects_id(ORIGINS, DIRECTIONS, multiple_hits=multiple_hits)
            assert sorted(zip(*ids)) == sorted(zip(triangles, rays))
            tables.append(np.c_[rays, triangles, points][np.lexsort([triangles, rays])])
        assert len(tables[0]) > 50
        assert_allclose(tables[1], tables[0], atol=1e-9)
    assert_array_equal(adapted.contains(ORIGINS / 2), plain.contains(ORIGINS / 2))
    assert np.bincount(adapted.ray.intersects_id(ORIGINS, DIRECTIONS, max_hits=1)[1]).max() == 1


def test_the_adapter_follows_its_mesh() -> None:
    _, mesh = plain_and_adapted()
    assert mesh.ray.intersects_any([[1, 0, 5]], [[0, 0, -1]]).all()
    mesh.apply_translation([10, 0, 0])
    for moved in mesh, pickle.loads(pickle.dumps(mesh)):
        assert moved.ray.intersects_location([[1, 0, 5]], [[0, 0, -1]])[0].shape == (0, 3)
        assert moved.contains([[11, 0, 0]]).all()


def test_a_trimesh_is_taken_for_a_mesh() -> None:
    mesh, _ = plain_and_adapted()
    assert_array_equal(pluck.Mesh.from_trimesh(mesh).triangles, mesh.faces)
    assert_array_equal(pluck.Mesh(mesh).vertices, mesh.vertices)
    assert_allclose(pluck.ProximityTree(mesh).signed_distance(ORIGINS),
                    -mesh.nearest.signed_distance(ORIGINS), atol=1e-7)


def test_the_adapter_names_its_own_arguments() -> None:
    _, mesh = plain_and_adapted()
    with pytest.raises(ValueError, match="ray_directions"):
        mesh.ray.intersects_first([[0, 0, 5]], [[0, 1]])
