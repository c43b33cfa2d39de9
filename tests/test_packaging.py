import os
import re
import subprocess
import sys
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec
from pathlib import Path
from traceback import extract_tb

import pytest

import isohash
from isohash._core.difference.entry import Aligner
from isohash._core.runtime.call import Call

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


def test_dedupe_starts_without_the_slow_standard_modules():
    loaded = modules_after("import isohash.cli.main, isohash.cli.dedupe") - modules_after("pass")
    assert not loaded & {"dataclasses", "concurrent.futures", "sqlite3"}


def test_type_checkers_see_the_names_that_load():
    names = {}
    exec(Path(isohash.__file__).with_suffix(".pyi").read_text(), names)
    assert {name: value for name, value in names.items() if not name.startswith("__")} == {
        name: getattr(isohash, name) for name in isohash.__all__
    }


def test_every_core_module_in_cython_is_compiled():
    for path in ROOT.glob("isohash/*/**/[a-z]*.py"):
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        source = path.read_text("utf-8")
        if find_spec(name).origin.endswith(tuple(EXTENSION_SUFFIXES)):
            assert import_module(name) and "from cython" in source, path
        elif "from cython" in source:
            joined = import_module(name.rpartition(".")[0] + "._joined").__pyx_capi__
            assert joined.keys() & re.findall(r"(?m)^def (\w+)", source), path


@pytest.mark.skipif("ASAN_OPTIONS" not in os.environ, reason="for the sanitize environment")
def test_the_sanitizers_and_the_checks_are_compiled_in():
    aligner = Aligner(Call(), *[isohash.Graph.from_edges([(0, 1)])._incidence] * 2, {}, False)
    with pytest.raises(AssertionError):
        aligner.search(0, 1)  # it has no mapping yet
    binary = Path(
        import_module("isohash._core.isomorphism.refinement._joined").__file__
    ).read_bytes()
    assert b"__asan_report" in binary and b"__ubsan_handle" in binary


def test_a_traceback_names_the_lines_of_the_checkout():
    ring = isohash.Graph.from_edges([(0, 1), (1, 2), (2, 0)])
    with pytest.raises(isohash.SearchTimeout) as caught:
        isohash.automorphisms(ring, timeout=0)
    frames = [frame for frame in extract_tb(caught.tb) if "_core" in frame.filename]
    lines = [(ROOT / f.filename).read_text("utf-8").splitlines()[f.lineno - 1] for f in frames]
    assert (
        "raise SearchTimeout" in lines[-1] and "_interrupt(" in lines[-3] and "poll(" in lines[-4]
    )


def test_the_build_refuses_output_that_its_patches_do_not_fit():
    pytest.importorskip("Cython"), pytest.importorskip("setuptools")
    from isohash import _build

    with pytest.raises(RuntimeError, match="list comprehensions"):
        _build._mended("if (__Pyx_ListComp_AppendAndDecref(a, b) < 0) goto bad;")
    with pytest.raises(RuntimeError, match="tracebacks"):
        _build._relocated("int main() {}", {})
