"""How many threads Pluck uses."""

import os

from . import _core
from ._arguments import to_integer


def thread_count() -> int:
    """The number of threads that a batch, a build or a render would use now."""
    return _core.thread_count()


def set_thread_count(threads: int | None) -> None:
    """Limits the threads of this whole process. None lifts the limit. No result depends on it."""
    _core.set_thread_count(0 if threads is None else to_integer(threads, "threads", 1, 65536))


os.register_at_fork(before=_core.join_workers)
