"""Threads, signals and processes."""

import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pluck
from shapes import Array, random_rays, shift, torus

MESH = torus(64, 32)
RAYS, NEAR = pluck.RayTree(MESH), pluck.ProximityTree(MESH)
ORIGINS, DIRECTIONS = random_rays(20_000)


def endless(item: Array) -> Array:
    """Minutes of work, in no memory."""
    return np.broadcast_to(item, (2_000_000_000, *item.shape))


ENDLESS: dict[str, Callable[[], object]] = {
    "rays": lambda: RAYS.occluded(endless(np.zeros(3)), [1, 0.1, 0.1]),
    "points": lambda: NEAR.inside(endless(np.array([1.0, 0.1, 0.1]))),
    "grid": lambda: NEAR.signed_distance_grid(1000),
    "poses": lambda: pluck.collide(NEAR, NEAR, endless(shift(z=0.81))),
    "bodies": lambda: pluck.BodySet([NEAR, NEAR]).collides_each(endless(shift(z=[0.81])), [1]),
    "render": lambda: pluck.render("cornell", width=256, spp=1 << 20),
}


@pytest.mark.parametrize("work", ENDLESS)
def test_another_thread_runs_and_its_ctrl_c_stops_the_work(work: str) -> None:
    """The timer's thread needs the GIL, so this would not end if the work held it."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.15, signal.raise_signal, [signal.SIGINT])
    start = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            ENDLESS[work]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - start < 10
    assert NEAR.inside([1, 0, 0])


def answers(rays: pluck.RayTree, near: pluck.ProximityTree) -> Array:
    return np.stack([rays.intersect(ORIGINS, DIRECTIONS).t, near.signed_distance(ORIGINS)])


def test_no_answer_depends_on_the_threads() -> None:
    every = pluck.thread_count()
    pluck.set_thread_count(1)
    try:
        assert pluck.thread_count() == 1
        alone = answers(RAYS, NEAR)
    finally:
        pluck.set_thread_count(None)
    assert pluck.thread_count() == every
    fresh = pluck.ProximityTree(MESH)
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(answers, [RAYS] * 4, [fresh] * 4):
            assert_array_equal(found, alone)
    with pytest.raises(ValueError, match="threads"):
        pluck.set_thread_count(0)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method: str) -> None:
    expected = answers(RAYS, NEAR)
    with multiprocessing.get_context(method).Pool(2) as pool:
        for found in pool.starmap_async(answers, [(RAYS, NEAR)] * 2).get(timeout=120):
            assert_array_equal(found, expected)
    assert_array_equal(answers(RAYS, NEAR), expected)


def run_script(script: str) -> None:
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


def test_a_forked_child_has_threads_of_its_own() -> None:
    run_script("""if True:
        import os, numpy, pluck
        tree, points = pluck.ProximityTree("cornell"), numpy.ones((20_000, 3))
        for _ in range(20):
            tree.closest_point(points)
            if os.fork() == 0:
                tree.closest_point(points)
                os._exit(len(os.listdir("/proc/self/task")) < min(2, pluck.thread_count()))
            assert os.wait()[1] == 0
        """)


def test_python_may_exit_while_a_daemon_thread_is_in_a_batch() -> None:
    run_script("""if True:
        import threading, time, numpy, pluck
        tree, points = pluck.ProximityTree("cornell"), numpy.ones((100, 3))
        def work():
            while True:
                tree.closest_point(points)
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.1)
        """)


def test_a_local_dask_cluster() -> None:
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=2, host="127.0.0.1",
                      dashboard_address=None) as cluster, Client(cluster) as client:
        tree = client.scatter(RAYS, broadcast=True)
        parts = client.map(pluck.RayTree.intersect, [tree] * 4, np.split(ORIGINS, 4),
                           np.split(DIRECTIONS, 4))
        image = client.submit(pluck.render, MESH, width=16, spp=1)
        assert_array_equal(np.concatenate([hits.point for hits in client.gather(parts)]),
                           RAYS.intersect(ORIGINS, DIRECTIONS).point)
        assert_array_equal(image.result(), pluck.render(MESH, width=16, spp=1))
