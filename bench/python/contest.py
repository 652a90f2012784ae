"""Libraries that take turns at one piece of work."""

import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

import pluck

Array = NDArray[Any]


@dataclass
class Contest:
    """`entries` has Pluck first. Each returns its answers, or a function that unpacks them."""

    name: str
    entries: dict[str, Callable[[], Any]]
    tolerance: float
    """Answers that are further than this from Pluck's differ."""
    most_differing: float = 0
    """The share of them that may."""
    calls: int = 1
    """The calls that each entry makes, so that the time of one is shown."""

    def run(self, seconds: float) -> tuple[float, bool]:
        """Prints a line. Returns Pluck's speed-up over the fastest peer, and whether all agree."""
        times: dict[str, list[float]] = {name: [] for name in self.entries}
        answers = {}
        for name, entry in self.entries.items():
            start = time.perf_counter()
            answers[name] = entry()
            times[name].append(time.perf_counter() - start)
            if callable(answers[name]):
                answers[name] = answers[name]()
        # A peer that is far behind another is not worth the wait.
        best_peer = min(first for name, (first,) in times.items() if name != "Pluck")
        rivals = [name for name in times if name == "Pluck" or times[name][0] < 2 * best_peer]
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            for name in rivals:
                start = time.perf_counter()
                self.entries[name]()
                times[name].append(time.perf_counter() - start)

        medians = {name: median(runs[1:] or runs) / self.calls for name, runs in times.items()}
        # A miss is inf to some, and a huge number to others.
        flat = {name: np.minimum(np.ravel(answer), 1e30) for name, answer in answers.items()}
        differing = {name: np.mean(~np.isclose(answer, flat["Pluck"], 1e-6, self.tolerance))
                     for name, answer in flat.items()}
        ratio = min(value for name, value in medians.items() if name != "Pluck") / medians["Pluck"]
        unit, scale = ("ms", 1e3) if self.calls == 1 else ("us", 1e6)
        print(f"  {self.name:26}{ratio:6.2f}  " + ", ".join(
            f"{name} {value * scale:.4g} {unit}" +
            (f" ({differing[name]:.4%} differ)" if differing[name] else "")
            for name, value in medians.items()), flush=True)
        return ratio, bool(max(differing.values()) <= self.most_differing)


def in_threads(work: Callable[..., Array], *arrays: Array) -> Array:
    """Shares arrays among as many threads as Pluck has, for a peer that has none."""
    threads = pluck.thread_count()
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate(list(pool.map(work, *(np.array_split(a, threads) for a in arrays))))


def in_processes(work: Callable[[Array], Array], array: Array) -> Array:
    """The same with forked processes, for a peer that holds the GIL."""
    context, jobs = multiprocessing.get_context("fork"), []
    for part in np.array_split(array, pluck.thread_count()):
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=lambda: sender.send(work(part)))
        process.start()
        sender.close()
        jobs.append((process, receiver))
    answers = [receiver.recv() for _, receiver in jobs]
    for process, _ in jobs:
        process.join()
    return np.concatenate(answers)


def open3d_scene(mesh: pluck.Mesh) -> Any:
    import open3d

    scene = open3d.t.geometry.RaycastingScene()
    scene.add_triangles(mesh.vertices.astype(np.float32), mesh.triangles.astype(np.uint32))
    scene.cast_rays(np.ones((1, 6), np.float32))  # which builds it
    return scene
