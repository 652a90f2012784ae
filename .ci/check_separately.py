"""Checks that each source compiles by itself, with no include borrowed from a unity build.

Usage: check_separately.py BUILD, where BUILD was configured for Clang with PLUCK_UNITY=OFF.

Nearly all of that work is parsing the same few library headers. So files that include the same ones
of those share a precompiled header, which gives none of them anything that it does not ask for.
"""

import json
import os
import shlex
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COSTLY_HEADERS = [
    "algorithm", "array", "cmath", "filesystem", "functional", "memory", "string", "vector",
    "fmt/format.h", "nlohmann/json.hpp", "tbb/parallel_for.h",
]
LEAST_SHARING = 8
"""Fewer files than this make do with a smaller precompiled header."""

Headers = tuple[str, ...]


def flags_of(command: str) -> list[str]:
    """Only what decides the meaning of the text: Clang ties a precompiled header to the rest."""
    words = shlex.split(command.replace(" -isystem ", " -isystem"))
    return [word for word in words if word.startswith(("-D", "-I", "-isystem"))]


def costly_headers_by_source(database: Path) -> dict[str, Headers]:
    scan = ["clang-scan-deps-19", "-compilation-database", str(database)]
    rules = subprocess.check_output(scan, text=True).replace("\\\n", "").splitlines()
    found = {}
    for rule in rules:
        _, source, *paths = shlex.split(rule)
        names = "".join(path + "\n" for path in paths)
        found[source] = tuple(header for header in COSTLY_HEADERS if f"/{header}\n" in names)
    return found


def clang(*arguments: str | Path) -> bool:
    # With nothing linked, these warnings find the definitions that stand in another file.
    strict = ["-Werror=undefined-inline", "-Werror=undefined-internal"]
    return subprocess.run(["clang++-19", "-std=c++20", *strict, *arguments]).returncode == 0


def precompile(headers: Headers, output: Path) -> bool:
    text = output.with_suffix(".hpp")
    text.write_text("".join(f"#include <{header}>\n" for header in headers))
    return clang("-xc++-header", "-fpch-instantiate-templates", text, "-o", output)


def main() -> int:
    build = Path(sys.argv[1])
    database = build / "compile_commands.json"
    costly = costly_headers_by_source(database)
    shared = {headers: build / f"shared-{number}.pch"
              for number, (headers, count) in enumerate(Counter(costly.values()).items())
              if count >= LEAST_SHARING}

    def compiles(entry: dict[str, str]) -> bool:
        own = set(costly[entry["file"]])
        best = max((headers for headers in shared if own.issuperset(headers)), key=len, default=())
        start = ["-include-pch", str(shared[best])] if best else []
        return clang("-fsyntax-only", *start, *flags_of(entry["command"]), entry["file"])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        if not all(pool.map(precompile, shared, shared.values())):
            return 1
        return int(not all(list(pool.map(compiles, json.loads(database.read_text())))))


if __name__ == "__main__":
    sys.exit(main())
