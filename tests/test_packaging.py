import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import isohash
from isohash._core import refine

ROOT = Path(__file__).parents[1]


def modules_after(program):
    script = f"import sys; {program}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-P", "-c", script], text=True).split())


def test_import_loads_nothing_else():
    assert modules_after("import isohash") - modules_after("import importlib, typing") == {
        "isohash"
    }


def test_matching_loads_no_heavy_library():
    loaded = modules_after("import isohash; isohash.are_isomorphic, isohash.classify")
    assert not loaded & {"networkx", "numpy", "tqdm", "sqlite3", "matplotlib"}


def test_type_checkers_see_the_names_that_load():
    names = {}
    source = Path(isohash.__file__).read_text().replace("if TYPE_CHECKING:", "if True:")
    exec(source, names)
    assert {name: names[name] for name in isohash.__all__} == {
        name: getattr(isohash, name) for name in isohash.__all__
    }


def test_every_core_module_is_built():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    built = {
        module["name"].split(".")[-1] for module in settings["tool"]["setuptools"]["ext-modules"]
    }
    assert {path.stem for path in ROOT.glob("isohash/_core/*.py")} - built == {"__init__", "errors"}


@pytest.mark.skipif("ASAN_OPTIONS" not in os.environ, reason="for the sanitize environment")
def test_the_sanitizers_are_compiled_in():
    binary = Path(refine.__file__).read_bytes()
    assert b"__asan_report" in binary and b"__ubsan_handle" in binary
