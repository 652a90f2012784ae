from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from shapes import BOX_CORNERS, BOX_TRIANGLES, box, torus


@pytest.mark.parametrize("real", ["f2", "f4", "f8", ">f8", "g", "i1", "i8"])
@pytest.mark.parametrize("index", ["u1", "i4", ">i4", "u8", "f4"])
def test_any_dtype_and_order(real: str, index: str) -> None:
    mesh = pluck.Mesh(np.asfortranarray(BOX_CORNERS, real), np.asfortranarray(BOX_TRIANGLES, index))
    assert_array_equal(mesh.vertices, BOX_CORNERS)
    assert_array_equal(mesh.triangles, BOX_TRIANGLES)


def test_what_a_box_knows() -> None:
    mesh = box([1, 2, 3], center=[1e8, 0.1, 0])
    assert_allclose(mesh.bounds, [[1e8 - 1, -1.9, -3], [1e8 + 1, 2.1, 3]], rtol=1e-15)
    assert_array_equal(mesh.triangle_normals[0], [-1, 0, 0])
    assert mesh.topology().closed and mesh.topology().volume == pytest.approx(48)
    assert mesh.scaled(0.5).topology().volume == pytest.approx(6)
    assert pluck.Mesh(BOX_CORNERS, BOX_TRIANGLES[1:]).topology().open_edges == 3


def test_a_mesh_is_immutable_and_its_arrays_outlive_it() -> None:
    vertices = BOX_CORNERS.copy()
    mesh = pluck.Mesh(vertices, BOX_TRIANGLES)
    vertices += 1
    assert_array_equal(mesh.vertices, BOX_CORNERS)
    for array in mesh.vertices, mesh.triangles, mesh.bounds:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    triangles = mesh.triangles
    del mesh
    torus()
    assert_array_equal(triangles, BOX_TRIANGLES)


def test_a_mesh_may_be_empty() -> None:
    mesh = pluck.Mesh([], [])
    assert mesh.vertices.shape == mesh.triangles.shape == (0, 3)
    assert pluck.RayTree(mesh).intersect([0, 0, 0], [1, 0, 0]).t == np.inf
    assert pluck.ProximityTree(mesh).closest_point([0, 0, 0]).triangle == -1
    assert pluck.distance(mesh, box()).distance == np.inf


@pytest.mark.parametrize("vertices, triangles, error, message", [
    (BOX_CORNERS, [[0, 1, 8]], ValueError, r"triangles\[0, 2\] is 8"),
    (BOX_CORNERS, [[0, -1, 2]], ValueError, r"triangles\[0, 1\] is -1"),
    (BOX_CORNERS, [[0, 1, 2**32 + 2]], ValueError, "triangles"),
    (BOX_CORNERS, [[0, 1, 2.5]], ValueError, "triangles"),
    (BOX_CORNERS, [[0, 1, np.nan]], ValueError, "triangles"),
    (BOX_CORNERS, [[0, 1, 2, 3]], ValueError, r"triangles must have shape \(n, 3\)"),
    (BOX_CORNERS, [[0, 1, 2], [0, 1]], ValueError, "triangles"),
    (BOX_CORNERS, None, TypeError, "triangles"),
    (BOX_CORNERS[:, :2], BOX_TRIANGLES, ValueError, "vertices"),
    (BOX_CORNERS * [1, np.nan, 1], BOX_TRIANGLES, ValueError, r"vertices\[0\] is not finite"),
    (BOX_CORNERS * 1e30, BOX_TRIANGLES, ValueError, "vertices"),
    (BOX_CORNERS * 1j, BOX_TRIANGLES, TypeError, "vertices"),
    (1.0, BOX_TRIANGLES, ValueError, "vertices"),
])
def test_bad_arrays(vertices: Any, triangles: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        pluck.Mesh(vertices, triangles)


def test_files(tmp_path: Path) -> None:
    file = tmp_path / "far \udcff é.obj"
    file.write_text("v 5000000.001 0 0\nv 5000001 0 0\nv 5000000 1 0\nf 1 2 3\n")
    assert pluck.load_mesh(file).vertices[0, 0] == pytest.approx(5000000.001, abs=1e-9)
    assert pluck.RayTree(file).intersect([5000000.2, 0.2, 1], [0, 0, -1]).t == 1

    file.write_text("v 0 0 0\nf 1 2 3\n")
    with pytest.raises(ValueError, match="é.obj"):
        pluck.load_mesh(file)
    with pytest.raises(FileNotFoundError, match="absent.stl"):
        pluck.load_mesh(tmp_path / "absent.stl")
    with pytest.raises(TypeError, match="path"):
        pluck.load_mesh(3)  # type: ignore[arg-type]


def test_a_tensor_mesh_of_open3d_is_taken_for_a_mesh() -> None:
    legacy = SimpleNamespace(vertices=box().vertices, triangles=box().triangles)
    mesh: Any = SimpleNamespace(to_legacy=lambda: legacy)
    assert pluck.Mesh(mesh).topology().volume == 8
    assert pluck.RayTree.from_instances(mesh, [np.eye(4)]).intersect([0, 0, 5], [0, 0, -1]).t == 4
    assert repr(pluck.Scene(mesh)) == "<pluck.Scene: 1 parts>"


def test_the_keys_of_a_mapping_are_not_taken_for_paths() -> None:
    named: Any = {"cornell": box()}
    with pytest.raises(TypeError, match="bodies must be"):
        pluck.BodySet(named)
    with pytest.raises(TypeError, match="meshes must be"):
        pluck.RayTree.from_instances(named, [np.eye(4)])
    with pytest.raises(TypeError, match="source must be"):
        pluck.Scene(named)


def test_a_factor_that_is_too_large_is_named() -> None:
    with pytest.raises(ValueError, match="factor"):
        box().scaled(1e300)
