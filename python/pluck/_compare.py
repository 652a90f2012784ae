"""Comparing images."""

import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import PathLike, to_array, to_path, to_real
from ._images import Pixels, is_display_file, read_image, to_pixels, write_image


@dataclass(frozen=True)
class ImageDifference:
    """Errors in linear light, as `pluck diff` gives them. A NaN is an infinite error."""

    rmse: float
    psnr: float
    """In decibels, for a peak of 1."""
    relative_mse: float
    """The mean of (a - b)^2 / (b^2 + 0.01), b being the reference."""
    max_error: float
    max_error_index: tuple[int, int]
    """The row and column of the first pixel that has it."""
    differing_pixels: int
    differing_share: float
    flip: float
    """The mean perceived error, from 0 to 1: HDR-FLIP if both images hold radiance."""


def compare_images(image: ArrayLike | PathLike, reference: ArrayLike | PathLike, *,
                   tolerance: float = 0.0) -> ImageDifference:
    """How two images differ. Each is a file, or an array as `write_image` takes it.

    A pixel differs if a channel is off by more than `tolerance`. Floats that are compared with a
    PNG, or another image for a display, are first clamped and rounded as `write_image` would.
    """
    return _Pair(image, reference).judge({"tolerance": to_real(tolerance, "tolerance")})[0]


def assert_images_match(image: ArrayLike | PathLike, reference: ArrayLike | PathLike, *,
                        tolerance: float = 0.0, max_differing: float | None = None,
                        max_rmse: float | None = None, max_relative_mse: float | None = None,
                        min_psnr: float | None = None, max_flip: float | None = None,
                        ignore_noise: bool = False, false_alarm_rate: float | None = None,
                        heat_map: PathLike | None = None) -> None:
    """Raises AssertionError, with the errors, if `compare_images` finds that a limit is broken.

    With no limit, no pixel may differ by more than `tolerance`. `max_differing` is a share of the
    pixels. On failure, a picture of the errors is written to `heat_map` if that is given.

    `ignore_noise` is a limit that allows what another seed or sample count explains. It fails two
    seeds of one scene with a probability under `false_alarm_rate`, by default 0.0001, which implies
    it. It is not for denoised pictures.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    if ignore_noise and false_alarm_rate is None:
        false_alarm_rate = _core.default_false_alarm_rate
    limits = {"tolerance": to_real(tolerance, "tolerance")} | {
        name: to_real(limit, name, least, most)
        for name, limit, least, most in (
            ("max_differing", max_differing, 0, 1), ("max_rmse", max_rmse, 0, inf),
            ("max_relative_mse", max_relative_mse, 0, inf), ("min_psnr", min_psnr, -inf, inf),
            ("max_flip", max_flip, 0, 1), ("false_alarm_rate", false_alarm_rate, 1e-30, 0.5))
        if limit is not None
    }
    if heat_map is not None:
        to_path(heat_map, "heat_map")
    pair = _Pair(image, reference)
    if pair.size_fault:
        raise AssertionError(pair.size_fault)
    found, matches, change = pair.judge(limits)
    if matches:
        return
    lines = ["the images differ", f"limits: {_listed(limits)}", f"found: {_listed(vars(found))}"]
    if change:
        lines.append(f"not explained by noise: {change}")
    if heat_map is not None:
        write_image(heat_map, _core.difference_map(pair.image, pair.reference))
        lines.append(f"the errors are shown in {os.fspath(heat_map)}")
    raise AssertionError("\n".join(lines))


class _Pair:
    """Two images, brought to the same range."""

    def __init__(self, image: ArrayLike | PathLike, reference: ArrayLike | PathLike) -> None:
        self.is_radiance = _holds_radiance(image, "image") & _holds_radiance(reference, "reference")
        self.image = self._pixels(image, "image")
        self.reference = self._pixels(reference, "reference")

    def _pixels(self, source: ArrayLike | PathLike, name: str) -> Pixels:
        if isinstance(source, (str, os.PathLike)):
            return read_image(source)
        pixels = to_pixels(source, name)
        if self.is_radiance or to_array(source, name).dtype.name == "uint16":
            return pixels
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "image.png")
            write_image(file, pixels)
            shown = read_image(file)
        shown[np.isnan(np.atleast_3d(pixels)).any(axis=2)] = np.nan
        return shown

    @property
    def size_fault(self) -> str | None:
        if self.image.shape[:2] == self.reference.shape[:2]:
            return None
        return f"image has shape {self.image.shape}, but reference has {self.reference.shape}"

    def judge(self, limits: dict[str, float]) -> tuple[ImageDifference, bool, str]:
        if self.size_fault:
            raise ValueError(self.size_fault)
        measures, matches, change = _core.compare_images(self.image, self.reference,
                                                         self.is_radiance, limits)
        return ImageDifference(*measures), matches, change


def _listed(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={value:.6g}" if isinstance(value, float) else f"{name}={value}"
                     for name, value in values.items())


def _holds_radiance(source: ArrayLike | PathLike, name: str) -> bool:
    if isinstance(source, (str, os.PathLike)):
        return not is_display_file(source)
    return to_array(source, name).dtype.kind != "u"
