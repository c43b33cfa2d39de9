"""Runs every snippet of the README and the manual, every docstring's example, and `examples/`."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import isohash

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE_OUTPUT = {
    "map_molecules.py": "12 mappings in all",
    "map_reaction.py": "2 edits, proven least",
    "dedupe_molecules.py": "CCO = OCC\nCOC\nc1ccccc1 = C1=CC=CC=C1\n",
    "screen_molecules.py": "aspirin: 2 acid or ester, 1 benzene ring",
    "symmetric_rmsd.py": "RMSD 0.00, least of 13,060,694,016 mappings",
    "find_gates.py": "w = NAND(x, y)\nz = NAND(w, w)",
    "place_circuit.py": "qubits: 4 5 6 11 12 13 19 20 26 27 33 34",
    "series_core.py": "core: CC(C)NCC(O)COc1ccccc1\npropranolol [",
    "find_leakage.py": "of 20 test graphs leak",
    "dedupe_with_dask.py": "5 classes",
}


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def python(*arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    assert result.returncode in (0, 1) and "Traceback" not in result.stderr, result.stderr
    return result.stdout + (result.stderr if "--stages" in arguments else "")


def command_output(command):
    return python("-m", *shlex.split(command))


def check_prompts(text, names):
    test = doctest.DocTestParser().get_doctest(text, names, "snippet", None, 0)
    assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
    names.update(test.globs)


def check_console(text, names):
    for command, wanted in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        output = command_output(command).expandtabs()
        assert doctest.OutputChecker().check_output(wanted, output, doctest.ELLIPSIS), output


def check_shell(text, names):
    """CI itself runs the commands that install and test."""
    for command in re.split(r"&&|\n", re.sub(r"\\\n|#.*", "", text).strip()):
        program = command.split()[0]
        assert program in ("pip", "pytest") or command_output(command).startswith("isomorphic\n")


CHECKS = {"pycon": check_prompts, "console": check_console, "sh": check_shell, "python": exec}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets(page):
    names = {}
    for language, text in re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", page.read_text("utf-8")):
        if language != "text":
            CHECKS[language](text, names)


def test_docstrings():
    public = {name: getattr(isohash, name) for name in isohash.__all__}
    methods = [getattr(isohash.Graph, name) for name in dir(isohash.Graph) if name[0] != "_"]
    for thing in [*public.values(), *methods]:
        check_prompts(thing.__doc__, {"nx": nx, **public})


TYPED_PROGRAM = """
from typing import assert_type

import networkx as nx
import numpy as np

import isohash


def use(g: "nx.Graph[int]", limit: float) -> None:
    isohash.canonical_hash("file.graphml")  # type: ignore[arg-type]
    isohash.are_isomorphic(g, [(0, 1)])  # type: ignore[arg-type]
    isohash.are_isomorphic(isohash.Graph(g), np.eye(3))
    assert_type(isohash.edit_distance(g, g) + 1, float)
    assert_type(isohash.edit_distance(g, g, limit=limit), float | None)
    isohash.draw(isohash.count_motifs(g, 3))
"""


def test_a_type_checker_tells_graphs_from_other_things(tmp_path, monkeypatch):
    """It is strict, so an ignore without an error is an error."""
    pytest.importorskip("mypy")
    monkeypatch.chdir(ROOT)
    options = "--cache-dir", tmp_path / "cache", "--follow-imports", "silent"
    (program := tmp_path / "program.py").write_text(TYPED_PROGRAM)
    assert python("-m", "mypy", *options, program).startswith("Success")


def test_the_reference_shows_every_public_name(tmp_path, monkeypatch):
    pytest.importorskip("mkdocstrings")
    monkeypatch.chdir(ROOT)
    python("-m", "mkdocs", "build", "-f", ".mkdocs.yml", "-d", tmp_path / "site")
    page = (tmp_path / "site" / "reference" / "index.html").read_text("utf-8")
    assert sorted(re.findall(r'<h3 id="isohash\.(\w+)"', page)) == isohash.__all__


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("examples/*.py")))
def test_examples(name):
    assert EXAMPLE_OUTPUT[name] in python(f"examples/{name}")
