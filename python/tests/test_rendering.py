import os
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck
from pluck._denoiser import offer_oidn
from shapes import BOX_CORNERS, box, shift

FROM_ABOVE: pluck.RenderOptions = {"eye": (0, 0, 5), "look_at": (0, 0, 0), "width": 32,
                                   "height": 16, "orthographic_height": 4, "spp": 16}


def test_the_array_of_a_built_in_scene() -> None:
    image = pluck.render("cornell", width=32, height=24, spp=4)
    assert image.shape == (24, 32, 3) and image.dtype == np.float32 and image.flags.c_contiguous
    scene = pluck.Scene("cornell")
    assert not np.array_equal(pluck.render(scene, width=32, height=24, spp=4, seed=1), image)
    assert_array_equal(pluck.render(scene, width=32, height=24, spp=4), image)


def test_a_convex_body_under_an_even_sky_shows_its_albedo() -> None:
    part = pluck.Part(box(), material=pluck.Material((0.2, 0.4, 0.6)))
    image = pluck.render(part, environment=2, **{**FROM_ABOVE, "spp": 64})  # type: ignore[arg-type]
    assert_allclose(image[5:11, 13:19].mean(axis=(0, 1)), [0.4, 0.8, 1.2], rtol=0.03)
    assert_allclose(image[0, 0], 2, rtol=1e-5)


def test_guiding_changes_only_the_noise() -> None:
    # The lamp faces the ceiling of a closed room, so nearly all of the light is indirect.
    corners = [(-0.1, -0.1, 0.8), (0.1, -0.1, 0.8), (0, 0.1, 0.8)]
    lamp = pluck.Part(pluck.Mesh(corners, [(0, 1, 2)]),
                      material=pluck.Material((0, 0, 0), emission=(200, 200, 200)))
    scene = pluck.Scene([pluck.Part(box()), lamp])
    view: dict[str, Any] = {"eye": (0, -0.9, 0), "look_at": (0, 0.5, -1), "up": (0, 0, 1),
                            "lights": "scene", "max_bounces": 3, "width": 256, "height": 256,
                            "spp": 4}
    guided, plain = pluck.render(scene, **view), pluck.render(scene, guiding=False, **view)
    assert_array_equal(pluck.render(scene, guiding=True, **view), guided)
    assert np.diff(guided, axis=1).var() < np.diff(plain, axis=1).var() / 1.5
    assert_allclose(guided.mean(), plain.mean(), rtol=0.03)


def test_layers() -> None:
    cube = box()
    parts = [pluck.Part(cube, shift(-2), name="left", vertex_colors=np.full((8, 3), 0.5)),
             pluck.Part(cube, shift(2, z=1))]
    layers = pluck.render_layers(parts, transparent=True, **FROM_ABOVE)  # type: ignore[misc]
    columns = [8, 16, 24]
    assert_allclose(layers.depth[8, columns], [4, 0, 3], rtol=1e-6)
    assert_allclose(layers.normal[8, columns], [[0, 0, 1], [0, 0, 0], [0, 0, 1]], atol=1e-6)
    assert_allclose(layers.albedo[8, [8, 24], 0], [0.4, 0.8], rtol=1e-5)
    assert_array_equal(layers.color[8, columns, 3], [1, 0, 1])
    assert layers.part[8, columns].tolist() == [0, -1, 1] and layers.part_names == ("left", "")


def test_the_parts_of_a_file(tmp_path: Path) -> None:
    file = tmp_path / "two.obj"
    file.write_text("v 0 -9 0\nv 0 9 0\nv -9 0 0\nv 9 0 0\no west\nf 1 2 3\no east\nf 2 1 4\n")
    layers = pluck.render_layers(file, **FROM_ABOVE)
    assert [layers.part_names[part] for part in layers.part[8, [4, 28]]] == ["west", "east"]
    built_in = pluck.render_layers("cornell", width=16, spp=1)
    assert 0 <= built_in.part.max() < len(built_in.part_names)


def test_vertex_normals_shade_smoothly() -> None:
    layers = pluck.render_layers(pluck.Part(box(), vertex_normals=BOX_CORNERS), **FROM_ABOVE)
    assert layers.normal[8, 19, 0] > 0.5 and layers.normal[8, 12, 0] < -0.5


def test_denoising_and_noise() -> None:
    size: dict[str, Any] = {"width": 32, "height": 32}
    truth = pluck.render("cornell", spp=256, seed=1, **size)
    errors = [pluck.compare_images(pluck.render("cornell", **size, **options), truth).relative_mse
              for options in list[dict[str, Any]](
                  [{"spp": 4}, {"spp": 4, "denoise": "builtin"}, {"noise": 0.05}])]
    assert errors[1] < errors[0] / 2 and errors[2] < 2 * 0.05**2


def test_parameters_of_a_mitsuba_scene(tmp_path: Path) -> None:
    file = tmp_path / "scene.xml"
    file.write_text("""<scene version="3.0.0"><default name="sky" value="1"/><shape type="cube"/>
        <emitter type="constant"><rgb name="radiance" value="$sky"/></emitter></scene>""")
    image = pluck.render(pluck.Scene(file, parameters={"sky": 3}), **FROM_ABOVE)
    assert_allclose(image[0, 0], 3, rtol=1e-5)


def test_progress(capsys: pytest.CaptureFixture[str]) -> None:
    pluck.render("cornell", width=8, spp=1)
    assert capsys.readouterr().err == ""
    pluck.render("cornell", width=8, spp=1, progress=True)
    assert "100%" in capsys.readouterr().err

    shares: list[float] = []

    def stop_once_under_way(share: float) -> None:
        shares.append(share)
        if share > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        pluck.render("cornell", width=64, spp=1 << 20, progress=stop_once_under_way)
    assert 0 < shares[-1] < 1


@pytest.mark.parametrize("options, error", [
    ({"width": 0}, ValueError), ({"spp": 1.5}, TypeError), ({"seed": -1}, ValueError),
    ({"eye": (1, 2)}, ValueError), ({"up": (0, np.nan, 0)}, ValueError), ({"fov": 200}, ValueError),
    ({"integrator": "bdpt"}, ValueError), ({"denoise": 3}, TypeError), ({"samples": 4}, TypeError),
    ({"environment": -1}, ValueError), ({"progress": "yes"}, TypeError), ({"noise": 0}, ValueError),
    ({"aperture": np.inf}, ValueError), ({"clamp": 1e300}, ValueError),
    ({"guiding": "no"}, TypeError),
])
def test_bad_options(options: dict[str, Any], error: type[Exception]) -> None:
    with pytest.raises(error, match=next(iter(options))):
        pluck.render("cornell", **{"height": 8, **options})


def test_bad_sources() -> None:
    with pytest.raises(FileNotFoundError, match="cornell"):
        pluck.render("cornel")
    with pytest.raises(TypeError, match=r"source\[1\]"):
        pluck.render([box(), 3])  # type: ignore[list-item]
    with pytest.raises(ValueError, match="vertex_colors"):
        pluck.render(pluck.Part(box(), vertex_colors=np.ones((7, 3))))
    with pytest.raises(ValueError, match="roughness"):
        pluck.Material(roughness=2)


@pytest.mark.parametrize("wrong, error", [
    ({"pose": np.zeros((4, 4))}, ValueError), ({"vertex_normals": [0, 0, 1]}, ValueError),
    ({"name": 3}, TypeError), ({"material": "gold"}, TypeError),
])
def test_an_error_names_its_part(wrong: dict[str, Any], error: type[Exception]) -> None:
    with pytest.raises(error, match=rf"source\[1\]: {next(iter(wrong))}"):
        pluck.Scene([box(), pluck.Part(box(), **wrong)])


def test_materials_are_values() -> None:
    color: Any = np.array([0.25, 0.5, 1])
    assert {pluck.Material(color)} == {pluck.Material((0.25, 0.5, 1))}


def test_the_denoiser_that_pip_installed_is_offered(tmp_path: Path,
                                                    monkeypatch: pytest.MonkeyPatch) -> None:
    library = tmp_path / "pyoidn/oidn/lib/libOpenImageDenoise.so"
    library.parent.mkdir(parents=True)
    library.touch()
    (tmp_path / "pyoidn/__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    for before, after in ({}, str(library)), ({"PLUCK_OIDN": "mine.so"}, "mine.so"):
        monkeypatch.setattr(os, "environ", before)
        offer_oidn()
        assert os.environ == {"PLUCK_OIDN": after}
