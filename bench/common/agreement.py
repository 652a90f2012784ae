"""How far two pictures differ, and rendering one until its noise no longer matters to that."""
import itertools
from dataclasses import dataclass, field
from typing import Callable, Iterable

import numpy as np

from program import Picture

Rect = tuple[int, int, int, int]  # X, Y, width and height.

CELLS = 8
MEAN_LIMIT = 0.01
CELL_LIMIT = 0.03
FIRST_BATCHES, FIRST_SPP = 8, 64


def grid(width: int, height: int) -> list[Rect]:
    xs = [width * i // CELLS for i in range(CELLS + 1)]
    ys = [height * i // CELLS for i in range(CELLS + 1)]
    return [(x, y, right - x, bottom - y)
            for y, bottom in zip(ys, ys[1:]) for x, right in zip(xs, xs[1:])]


def part(picture: Picture, rect: Rect) -> Picture:
    x, y, width, height = rect
    return picture[y:y + height, x:x + width]


def mean(picture: Picture) -> Picture:
    return np.asarray(picture.mean(axis=(0, 1)))


def cell_means(picture: Picture) -> Picture:
    return np.array([mean(part(picture, rect)) for rect in grid(*picture.shape[1::-1])])


@dataclass
class Errors:
    """The worst over the channels, relative to the reference."""
    whole: float
    cells: Picture

    def within_limits(self) -> bool:
        return self.whole <= MEAN_LIMIT and bool(self.cells.max() <= CELL_LIMIT)


def relative_errors(in_mean: Picture, in_cells: Picture, reference: Picture) -> Errors:
    # A hundredth of the picture's mean keeps black cells from dividing by nothing.
    floor = max(float(reference.mean()) / 100, 1e-300)
    return Errors(float((np.abs(in_mean) / np.maximum(mean(reference), floor)).max()),
                  (np.abs(in_cells) / (cell_means(reference) + floor)).max(axis=1))


def compare(picture: Picture, reference: Picture) -> Errors:
    difference = picture - reference
    return relative_errors(mean(difference), cell_means(difference), reference)


@dataclass
class Cell:
    """Independent renders of one rectangle, each with its samples per pixel."""
    rect: Rect
    batches: list[tuple[int, Picture]] = field(default_factory=list)

    def spp(self) -> int:
        return sum(spp for spp, _ in self.batches)

    def next_spp(self) -> int:
        """A power of two, near a quarter of what it has."""
        return max(FIRST_SPP, 1 << (self.spp() // 6).bit_length())

    def picture(self) -> Picture:
        return np.asarray(np.sum([spp * batch for spp, batch in self.batches], axis=0) / self.spp())

    def variance(self) -> Picture:
        """Of its mean."""
        squares = [spp * (mean(batch) - mean(self.picture())) ** 2 for spp, batch in self.batches]
        return np.asarray(np.sum(squares, axis=0) / (len(self.batches) - 1) / self.spp())


@dataclass
class Estimate:
    picture: Picture
    noise: Errors  # Standard errors.
    spp: list[int]  # Of each cell.


def combine(cells: list[Cell], width: int, height: int, fireflies: bool) -> Estimate:
    picture = np.zeros((height, width, 3))
    for cell in cells:
        part(picture, cell.rect)[:] = cell.picture()
    variances = np.array([cell.variance() for cell in cells])
    if fireflies:
        spp = np.array([[cell.spp()] for cell in cells])
        variances = np.maximum(variances, np.median(variances * spp, axis=0) / spp)
    in_mean = np.sqrt(variances.sum(axis=0)) / len(cells)
    noise = relative_errors(in_mean, np.sqrt(variances), picture)
    return Estimate(picture, noise, [cell.spp() for cell in cells])


def converge(render: Callable[[Rect, int, int], Picture], width: int, height: int,
             max_spp: int, can_crop: bool = True, fireflies: bool = False,
             for_each: Callable[..., Iterable[None]] = map) -> Estimate:
    """Calls `render(rect, spp, seed)` until the standard errors are a fifth of the limits. The
    noise is mostly in a few cells, such as a caustic's, and those then go on alone.

    Where `fireflies` are rare, a cell that has had none yet is too dark, and looks clean. No cell's
    samples are then taken to vary less than the median cell's."""
    cells = [Cell(rect) for rect in grid(width, height)]
    seeds = itertools.count()

    def add_to_all(spp: int) -> None:
        picture = render((0, 0, width, height), spp, next(seeds))
        for cell in cells:
            cell.batches.append((spp, part(picture, cell.rect)))

    def add_to_cell(cell: Cell, seed: int) -> None:
        spp = cell.next_spp()
        cell.batches.append((spp, render(cell.rect, spp, seed)))

    for _ in range(FIRST_BATCHES):
        add_to_all(FIRST_SPP)
    while True:
        estimate = combine(cells, width, height, fireflies)
        unfinished = [(cell, noise) for cell, noise in zip(cells, estimate.noise.cells)
                      if cell.spp() < max_spp]
        noisy = [cell for cell, noise in unfinished if noise > CELL_LIMIT / 5]
        if len(noisy) > (0.75 * len(cells) if can_crop else 0) or (
                unfinished and not noisy and estimate.noise.whole > MEAN_LIMIT / 5):
            add_to_all(min(cell.next_spp() for cell in cells))
        elif not noisy:
            return estimate
        else:
            list(for_each(add_to_cell, noisy, itertools.repeat(next(seeds))))
