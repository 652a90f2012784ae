"""Checks of arguments, whose errors name them. Arrays of points and poses are checked in _core."""

import errno
import math
import numbers
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ids: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
PathLike: TypeAlias = str | os.PathLike[str]
Scalar = TypeVar("Scalar", bound=np.generic)

PICKLE_VERSION = 1


class InputWarning(UserWarning):
    """Something had to be assumed about a file or a mesh, or was left out."""


class MissingFileError(FileNotFoundError, ValueError):
    """Both what Python raises for a missing file, and what Pluck does for any bad one."""


def warn(lines: Iterable[str]) -> None:
    """Warns of each, at the line outside this package that led here."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for line in lines:
        warnings.warn(line, InputWarning, stacklevel=level)


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def to_integer(value: object, name: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "an integer", value)
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def to_real(value: object, name: str, least: float = 0, most: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    if not least <= float(value) <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
    return float(value)


def to_positive(value: object, name: str, below: float = math.inf) -> float:
    number = to_real(value, name, -math.inf)
    if not 0 < number < below:
        raise ValueError(f"{name} must be above 0 and below {below:g}, not {value}")
    return number


def to_choice(value: object, name: str, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def to_list(value: object, name: str, expected: str) -> list[Any]:
    """Not from a mapping, whose keys would be taken for paths, nor from an array of numbers."""
    is_numeric = isinstance(value, np.ndarray) and value.dtype.kind in "biuf"
    if is_numeric or isinstance(value, Mapping) or not isinstance(value, Iterable):
        raise wrong_type(name, expected, value)
    return list(value)


def to_array(value: object, name: str) -> NDArray[Any]:
    """An array of real numbers, of any type."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} cannot be read as an array of numbers") from error
    if array.dtype.kind not in "biuf":
        kind = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{name} must hold real numbers, not {kind}")
    return array


def with_shape(array: NDArray[Any], name: str, shape: Sequence[int | None]) -> NDArray[Any]:
    """None in `shape` stands for any length. An empty list is a table with no rows."""
    if array.shape == (0,) and shape[0] in (None, 0):
        array = array.reshape([n or 0 for n in shape])
    if array.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, array.shape)):
        expected = str(tuple(shape)).replace("None", "n")
        raise ValueError(f"{name} must have shape {expected}, not {array.shape}")
    return array


def to_floats(value: object, name: str, shape: Sequence[int | None]) -> Floats:
    """A copy, of finite numbers."""
    array = with_shape(to_array(value, name), name, shape).astype(np.float64)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def to_indices(value: object, name: str, count: int, shape: Sequence[int | None]) -> Ids:
    """Contiguous indices below `count`. Floats will do if they are whole."""
    array = to_array(value, name)
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must hold indices, not bool")
    array = with_shape(array, name, shape)
    is_whole = array.dtype.kind != "f" or bool((array == np.floor(array)).all())
    if array.size and not (is_whole and 0 <= array.min() and array.max().item() < count):
        wrong = (array != np.floor(array)) | (array < 0) | (array.astype(np.float64) >= count)
        place = np.argwhere(wrong)[0].tolist()
        raise ValueError(
            f"{name}{place} is {array[tuple(place)]}, which is not an index below {count}")
    return contiguous(array, np.int32)


def contiguous(array: Any, dtype: type[Scalar]) -> NDArray[Scalar]:
    """As _core wants whole arrays. Copies only if it must."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def to_path(value: object, name: str) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise wrong_type(name, "a path", value)
    path = os.fsencode(value)
    if b"\0" in path:
        raise ValueError(f"{name} has a null character")
    return path


@contextmanager
def reading(value: object, name: str) -> Iterator[bytes]:
    """Gives the path. Only the reader knows whether a name that is no file stands for another."""
    path = to_path(value, name)
    try:
        yield path
    except ValueError as error:
        is_layer = b".exr:" in path.lower() and os.path.exists(path.rpartition(b":")[0])
        if os.path.exists(path) or is_layer:
            raise
        raise MissingFileError(errno.ENOENT, str(error)) from None


@contextmanager
def about(name: str) -> Iterator[None]:
    """Puts the name before the message of a TypeError or ValueError, unless it is a file's."""
    try:
        yield
    except OSError:
        raise
    except (TypeError, ValueError) as error:
        error.args = (f"{name}: {error}",)
        raise


def to_parameters(parameters: Mapping[str, object] | None) -> dict[str, str]:
    if parameters is None:
        return {}
    if not isinstance(parameters, Mapping):
        raise wrong_type("parameters", "a mapping from names to values", parameters)
    return {
        str(name): str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in parameters.items()
    }


def pickled(**state: object) -> dict[str, Any]:
    return {"version": PICKLE_VERSION, **state}


def check_pickle(state: Mapping[str, Any]) -> None:
    if state["version"] > PICKLE_VERSION:
        raise ValueError(f"this pickle is of version {state['version']}, from a newer Pluck; "
                         f"this one reads up to version {PICKLE_VERSION}")
