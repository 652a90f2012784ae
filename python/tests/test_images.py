from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pluck

PIXELS = np.random.default_rng(0).uniform(0, 2, (12, 20, 3)).astype(np.float32)


def test_floats_come_back_exactly(tmp_path: Path) -> None:
    for pixels in PIXELS, PIXELS[::-1, ::2, 0], np.dstack([PIXELS, PIXELS[..., 0] / 2]):
        pluck.write_image(tmp_path / "a.exr", pixels)
        assert_array_equal(pluck.read_image(tmp_path / "a.exr"), pixels, strict=True)


def test_a_file_holds_the_rows_where_others_expect_them(tmp_path: Path) -> None:
    pluck.write_image(tmp_path / "a.pfm", PIXELS.astype(">f8"))
    stored = np.frombuffer((tmp_path / "a.pfm").read_bytes()[-PIXELS.nbytes:], "<f4")
    assert_array_equal(stored.reshape(PIXELS.shape)[::-1], PIXELS)


def test_integers_are_srgb(tmp_path: Path) -> None:
    file, codes = tmp_path / "a.png", np.arange(256, dtype=np.uint8).reshape(16, 16)
    pluck.write_image(file, codes)
    shares = codes / 255
    linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    assert_allclose(pluck.read_image(file), linear, atol=1e-6)
    pluck.assert_images_match(codes.astype(np.uint16) * 257, file, tolerance=1e-6)
    pluck.write_image(file, linear / 4, exposure=2)
    pluck.assert_images_match(file, codes)


def test_differences_against_numpy() -> None:
    changed = PIXELS.copy()
    changed[3, 7, 1] += 0.5
    changed[5, 5] += 0.01
    errors = changed.astype(float) - PIXELS
    found = pluck.compare_images(changed, PIXELS, tolerance=0.1)
    assert found.rmse == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert found.relative_mse == pytest.approx(np.mean(errors**2 / (PIXELS**2 + 0.01)))
    assert (found.max_error_index, found.differing_pixels) == ((3, 7), 1)
    assert 0 < found.flip < 0.1 and pluck.compare_images(PIXELS, PIXELS).flip == 0


@pytest.mark.parametrize("limit, loose, tight", [
    ("tolerance", 0.11, 0.09), ("max_differing", 1, 0.99), ("max_rmse", 0.11, 0.09),
    ("min_psnr", 19, 21), ("max_relative_mse", 1, 0.001), ("max_flip", 0.9, 0.001),
])
def test_each_limit_can_pass_and_fail(limit: str, loose: Any, tight: Any, tmp_path: Path) -> None:
    heat_map = tmp_path / "errors.png"
    pluck.assert_images_match(PIXELS + 0.1, PIXELS, heat_map=heat_map, **{limit: loose})
    assert not heat_map.exists()
    with pytest.raises(AssertionError, match="the images differ"):
        pluck.assert_images_match(PIXELS + 0.1, PIXELS, heat_map=heat_map, **{limit: tight})
    assert pluck.read_image(heat_map).shape == PIXELS.shape


def test_noise_is_told_from_a_change() -> None:
    first, second = (pluck.render("cornell", width=64, spp=8, seed=seed) for seed in (0, 1))
    pluck.assert_images_match(second, first, ignore_noise=True)
    with pytest.raises(AssertionError):
        pluck.assert_images_match(second, first)
    with pytest.raises(AssertionError, match="not explained by noise: red"):
        pluck.assert_images_match(second * [1.2, 1, 1], first, ignore_noise=True)


def test_floats_match_the_png_that_was_written_from_them(tmp_path: Path) -> None:
    file = tmp_path / "reference.png"
    pluck.write_image(file, PIXELS)
    pluck.assert_images_match(PIXELS, file)
    with pytest.raises(AssertionError):
        pluck.assert_images_match(PIXELS * 0.98, file)
    with pytest.raises(AssertionError, match="shape"):
        pluck.assert_images_match(PIXELS[1:], file)


def test_nan_never_matches(tmp_path: Path) -> None:
    black = np.zeros((4, 4, 3))
    pluck.write_image(tmp_path / "black.png", black)
    for reference in black, tmp_path / "black.png":
        with pytest.raises(AssertionError):
            pluck.assert_images_match(black * np.nan, reference, max_rmse=1)


def test_an_image_shows_itself(tmp_path: Path) -> None:
    image = (PIXELS / 2).view(pluck.Image)
    (tmp_path / "shown.png").write_bytes(image._repr_png_() or b"")
    pluck.assert_images_match(image, tmp_path / "shown.png")
    assert isinstance(image * 2, pluck.Image) and type(image.mean()) is np.float32
    assert image[0, 0].view(pluck.Image)._repr_png_() is None


def test_bad_images(tmp_path: Path) -> None:
    file = tmp_path / "a.png"
    for shape in (4,), (4, 4, 2), (0, 4, 3), (2, 2, 2, 3):
        with pytest.raises(ValueError, match="image must have shape"):
            pluck.write_image(file, np.zeros(shape))
    with pytest.raises(TypeError, match="image"):
        pluck.write_image(file, np.zeros((4, 4), np.int64))
    with pytest.raises(ValueError, match="a.tiff"):
        pluck.write_image(tmp_path / "a.tiff", PIXELS)
    with pytest.raises(FileNotFoundError, match="a.png"):
        pluck.read_image(file)
    with pytest.raises(ValueError, match="reference"):
        pluck.compare_images(PIXELS, PIXELS[1:])
