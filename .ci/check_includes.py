"""Checks that includes point one way: among the modules, and among the folders of each.

Usage: check_includes.py [ROOT]. Prints each fault, and exits with 1 if there is any.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path, PurePath
from typing import NamedTuple

# What each module may include besides itself.
MODULES: dict[str, set[str]] = {
    "common": set(),
    "accel": {"common"},
    "output": {"common"},
    "scenes": {"common", "accel", "output"},
    "renderer": {"common", "accel", "output", "scenes"},
    "cli": {"common", "accel", "output", "scenes", "renderer"},
    "python": {"common", "accel", "output", "scenes", "renderer", "cli"},
    "bench": {"common", "accel", "output", "scenes", "renderer", "cli"},
}

# Pairs of folders that would make no cycle, and still must not meet.
FORBIDDEN = [
    ("accel/src/rays", "accel/src/proximity"),
    ("accel/src/proximity", "accel/src/rays"),
    ("accel/src/core", "accel/src/rays"),
    ("accel/src/core", "accel/src/proximity"),
]

INCLUDE = re.compile(r'^#(?:include|define HWY_TARGET_INCLUDE) +(?:"(.+)"|<(pluck/.+)>)', re.M)


class Include(NamedTuple):
    source: PurePath
    name: str
    target: PurePath | None

    def __str__(self) -> str:
        return f"{self.source} includes {self.name}"


def read_includes(root: Path) -> Iterator[Include]:
    public = [PurePath(module, "include") for module in MODULES]
    for module in MODULES:
        private = [PurePath(module, "src"), PurePath(module), PurePath("cli")]
        for file in sorted((root / module).rglob("*.[ch]pp")):
            for quoted, angled in INCLUDE.findall(file.read_text(encoding="utf-8")):
                name = quoted or angled
                paths = (folder / name for folder in (private if quoted else public))
                found = (path for path in paths if ".." not in name and (root / path).is_file())
                yield Include(file.relative_to(root), name, next(found, None))


def forbidden_includes(includes: list[Include]) -> Iterator[str]:
    for include in includes:
        source, _, target = include
        if target is None:
            yield f"{include}, which is neither public nor in its own module"
        elif target.parts[0] not in MODULES[source.parts[0]] | {source.parts[0]}:
            yield f"{include}, but {source.parts[0]} does not stand on {target.parts[0]}"
        else:
            for upper, lower in product(source.parents, target.parents):
                if (str(upper), str(lower)) in FORBIDDEN:
                    yield f"{include}, but {upper} must not see {lower}"


def cycles(includes: list[Include]) -> Iterator[str]:
    """Each include is an edge between two entries of the deepest folder that holds both files."""
    edges: dict[str, dict[str, Include]] = defaultdict(dict)
    for include in includes:
        source, _, target = include
        if target is None or target == source:
            continue
        depth = 1 + next(i for i, (a, b) in enumerate(zip(source.parts, target.parts)) if a != b)
        edges["/".join(source.parts[:depth])]["/".join(target.parts[:depth])] = include
    try:
        graphlib.TopologicalSorter(edges).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1]
        steps = (str(edges[upper][lower]) for lower, upper in zip(cycle, cycle[1:]))
        yield "a cycle among folders: " + "; ".join(steps)


def main() -> int:
    includes = list(read_includes(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    faults = [*forbidden_includes(includes), *cycles(includes)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
