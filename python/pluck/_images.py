"""Images, and their files."""

import os
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import PathLike, contiguous, reading, to_array, to_choice, to_path, to_real, warn

Pixels = NDArray[np.float32]


class Image(np.ndarray[tuple[int, ...], np.dtype[np.float32]]):
    """An array of linear light that shows itself in a notebook.

    Its shape is (height, width, 3), with the top row first. A grey image has no third axis, and one
    with alpha has four channels, of which the first three are multiplied by it.
    """

    def _repr_png_(self) -> bytes | None:
        if self.dtype.kind != "f" or not _has_image_shape(self):
            return None
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "image.png")
            write_image(file, self, exposure="auto")
            return file.read_bytes()

    def __array_wrap__(self, array: NDArray[Any], context: Any = None, return_scalar: bool = False,
                       /) -> Any:
        # Or a mean would be an Image with no axes.
        return array[()] if array.ndim == 0 else array.view(Image)


def read_image(path: PathLike) -> Image:
    """Reads PNG, JPEG, WebP, BMP, TGA, GIF, PNM, Radiance HDR, OpenEXR or PFM, as linear sRGB.

    "FILE.exr:LAYER" names a layer or channel.
    """
    with reading(path, "path") as file:
        pixels, notes = _core.read_image(file)
    warn(notes)
    return pixels.view(Image)


def write_image(path: PathLike, image: ArrayLike, *, exposure: float | Literal["auto"] = 0.0,
                tone_map: Literal["clamp", "reinhard", "aces"] = "clamp") -> None:
    """Writes a .png, .jpg, .exr, .pfm or .hdr file, whole or not at all.

    Floats are linear light, laid out as in `Image`. uint8 and uint16 are taken as other libraries
    give them: encoded as sRGB, and not multiplied by alpha.

    For PNG and JPEG, the image is brightened by `exposure` stops, and `tone_map` says how its
    highlights are shown. "auto" changes only a picture that would be far too dark or bright.
    """
    file, pixels = to_path(path, "path"), to_pixels(image, "image")
    curve = to_choice(tone_map, "tone_map", ("clamp", "reinhard", "aces"))
    is_metered = isinstance(exposure, str) and exposure == "auto"
    stops = (_core.metered_exposure(pixels) if is_metered
             else to_real(exposure, "exposure", -100, 100))
    if (is_metered or stops or curve) and not is_display_file(os.fsdecode(file)):
        warn(["exposure and tone_map apply to PNG and JPEG only; this file holds the radiance"])
    _core.write_image(file, pixels, stops, curve)


def is_display_file(path: PathLike) -> bool:
    """Whether it holds integers for a display, and not radiance."""
    name = os.fspath(path).lower()
    return not name.endswith((".exr", ".pfm", ".hdr")) and ".exr:" not in name


def to_pixels(image: object, name: str) -> Pixels:
    array = to_array(image, name)
    if not _has_image_shape(array):
        raise ValueError(f"{name} must have shape (height, width) or (height, width, 1, 3 or 4), "
                         f"and some pixels, not {array.shape}")
    if array.dtype.kind in "fb":
        return contiguous(array, np.float32)
    if array.dtype.kind != "u" or array.itemsize > 2:
        raise TypeError(f"{name} must hold floats, uint8 or uint16: the range of {array.dtype} "
                        "would be a guess")
    top = 256 ** array.itemsize - 1
    pixels = _srgb_table(top)[array]
    if array.shape[2:] == (4,):
        pixels[..., 3] = array[..., 3] / top
        pixels[..., :3] *= pixels[..., 3:]
    return np.ascontiguousarray(pixels)


@cache
def _srgb_table(top: int) -> Pixels:
    return np.array([_core.srgb_to_linear(code / top) for code in range(top + 1)], np.float32)


def _has_image_shape(array: NDArray[Any]) -> bool:
    return array.ndim >= 2 and array.shape[2:] in ((), (1,), (3,), (4,)) and array.size > 0
