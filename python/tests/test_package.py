"""Types, docstrings, the manual's examples and the list of system packages."""

import ast
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pluck
from pluck import _core

ROOT = Path(__file__).resolve().parents[2]


def run_module(*words: str) -> list[str]:
    return subprocess.run([sys.executable, "-m", *words], cwd=ROOT, text=True, check=False,
                          env={**os.environ, "MYPYPATH": str(ROOT / "python")},
                          stdout=subprocess.PIPE).stdout.splitlines()


def test_the_package_its_tests_and_its_benchmark_pass_mypy() -> None:
    lines = run_module("mypy", "--strict", "--untyped-calls-exclude=distributed",
                       "python/pluck", "python/tests", "bench/python")
    assert lines[-1].startswith("Success"), "\n".join(lines)


def test_the_stub_matches_the_module() -> None:
    # stubtest finds what either side lacks, but does not understand nanobind's own types.
    of_nanobind = re.compile(r"is not a function|disjoint base|metaclass differs|__init__ is incon")
    lines = run_module("mypy.stubtest", "pluck._core", "--concise")
    assert lines and [line for line in lines if not of_nanobind.search(line)] == []

    for stub in ast.parse((ROOT / "python/pluck/_core.pyi").read_text(encoding="utf-8")).body:
        if isinstance(stub, ast.FunctionDef):
            signature = getattr(_core, stub.name).__nb_signature__[0][0]
            assert len(re.findall(r"\barg\d*:", signature)) == len(stub.args.posonlyargs), signature


def test_everything_public_is_documented() -> None:
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in pluck.__all__:
        assert name in manual
        value = getattr(pluck, name)
        members = vars(value).items() if inspect.isclass(value) else []
        methods = {key: member for key, member in members
                   if not key.startswith("_") and inspect.isfunction(member)}
        assert all(method.__doc__ and key in manual for key, method in methods.items()), name
        assert value.__doc__


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert examples
    monkeypatch.chdir(tmp_path)
    names: dict[str, object] = {}
    for example in examples:
        exec(compile(example, page, "exec"), names)


def test_pip_can_name_every_system_package() -> None:
    script = (ROOT / "cmake/packages.sh").read_text(encoding="utf-8")
    needed = re.findall(r"\S+-dev", script.partition("program_packages=(")[2].partition(")")[0])
    named = (ROOT / "cmake/missing_packages.cmake").read_text(encoding="utf-8")
    assert len(needed) > 10 and [package for package in needed if package not in named] == []
