"""Imports point down the layers and form no cycle: `cimport`s and those in functions too."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "isohash"
LAYERS = [
    "__main__",
    "cli",
    "formats.reading",
    "formats.table_layouts",
    "formats.data_sets",
    "formats.foreign",
    "formats.text",
    "formats.xml",
    "formats.json",
    "formats.tabular",
    "formats.base",
    "formats.__init__",
    "drawing",
    "chemistry",
    "nx",
    "collection",
    "difference",
    "subgraph",
    "matching",
    "question",
    "predicates",
    "identity",
    "graph",
    "_core.collection.forms",
    "_core.collection.screen",
    "_core.collection.__init__",
    "_core.difference",
    "_core.motifs",
    "_core.homomorphisms",
    "_core.subgraph",
    "_core.digests",
    "_core.predicates",
    "_core.isomorphism.engine",
    "_core.isomorphism.search",
    "_core.isomorphism.reduction",
    "_core.isomorphism.group",
    "_core.isomorphism.hashing",
    "_core.isomorphism.refinement",
    "_core.isomorphism.__init__",
    "_core.graph",
    "_core.runtime",
]
# They may import the layers, but no layer may import them: the build, and old pickles' forwarders.
OUTSIDE = {"_build", "permutations", "_core.old_pickles"}


def module_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


def named_in(path):
    text, package = path.read_text("utf-8"), module_of(path).rpartition(".")[0]
    if path.suffix == ".pxd":
        yield from re.findall(r"(?m)^\s*(?:from|cimport) (\S+)", text)
        return
    for node in ast.walk(ast.parse(text.replace("cython.cimports.", ""))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


@pytest.fixture(scope="module")
def imports():
    paths = [path for suffix in ("py", "pxd") for path in PACKAGE.rglob(f"*.{suffix}")]
    found = {module_of(path): set() for path in paths}
    for path in paths:
        for name in named_in(path):
            if name.startswith("isohash.") and name != "isohash.__version__":
                module = name if name in found else name.rpartition(".")[0]
                assert module in found, f"{path} must import {name} from its own module"
                found[module_of(path)] |= {module} - {module_of(path)}
    return found


def depth(module):
    name = module.removeprefix("isohash.")
    if (
        name in OUTSIDE
        or name.rpartition(".")[0] in OUTSIDE
        or name in ("__init__", "_core.__init__")
    ):
        return -1
    (layer,) = [layer for layer in LAYERS if f"{name}.".startswith(f"{layer}.")]
    return LAYERS.index(layer)


def test_every_kind_of_import_is_seen(imports):
    assert (
        "isohash._core.isomorphism.search.isomorphism"
        in imports["isohash._core.isomorphism.engine"]
    )
    assert "isohash._core.runtime.types" in imports["isohash._core.isomorphism.refinement.trace"]
    assert "isohash.graph.export" in imports["isohash.identity.canonical"]


def test_imports_point_down(imports):
    pairs = [(user, used) for user in imports for used in imports[user]]
    assert [(user, used) for user, used in pairs if depth(used) < max(depth(user), 0)] == []


def test_imports_form_no_cycle(imports):
    assert set(TopologicalSorter(imports).static_order()) == set(imports)


def test_every_package_says_what_it_may_import():
    for path in PACKAGE.glob("*/**/__init__.py"):
        assert "import" in ast.get_docstring(ast.parse(path.read_text("utf-8"))), path


def test_one_module_reaches_into_networkx():
    users = [
        p
        for p in PACKAGE.rglob("*.py")
        if re.search(r"\._(adj|node|pred|succ)\b", p.read_text("utf-8"))
    ]
    assert [path.name for path in users] == ["networkx_dicts.py"]
