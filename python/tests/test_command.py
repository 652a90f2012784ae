"""The `pluck` command that the package brings, whose answers are the package's."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pluck


def run(*words: object, text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-m", "pluck", *map(str, words)], input=text, text=True,
                          capture_output=True, check=False, timeout=120)


def test_version_and_status() -> None:
    assert pluck.__version__ in run("--version").stdout
    refused = run("render", "absent.obj", "-o", "a.png")
    assert refused.returncode == 2 and "absent.obj" in refused.stderr


def test_the_same_picture(tmp_path: Path) -> None:
    file = tmp_path / "box.exr"
    assert run("render", "cornell", "--size", "40x30", "--spp", 4, "-o", file).returncode == 0
    pluck.assert_images_match(pluck.render("cornell", width=40, height=30, spp=4), file)


def test_the_same_hits() -> None:
    mesh = pluck.load_mesh("cornell")
    rays = np.random.default_rng(0).uniform(mesh.bounds[0], mesh.bounds[1], (500, 2, 3))
    rays[:, 1] -= rays[:, 0]
    table = "\n".join(",".join(map(repr, row)) for row in rays.reshape(-1, 6).tolist())
    rows = np.loadtxt(io.StringIO(run("raycast", "cornell", "--rays", "-", text=table).stdout),
                      delimiter=",", skiprows=1)
    hits = pluck.RayTree(mesh).intersect(rays[:, 0], rays[:, 1])
    assert_allclose(hits.t, rows[:, 1], rtol=1e-11)
    assert_array_equal(hits.triangle, rows[:, 2])
