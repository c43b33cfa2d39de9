"""Graphs from relations and from biadjacency matrices."""

import pickle
import random
from collections import defaultdict
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import programs, shared_data, structures, templates
from support.structures import Structure

import isohash
from isohash import Graph

DATA = Path(__file__).parents[1] / "data"
GATES = {"nand": [(["a", "b"], "x"), (["x", "x"], "y")], "probe": [{"x", "y"}, ["y", "x"]]}
PINNED = [
    (
        "c944c0a4b23d53cafe8be38169fc4146",
        "c1:5c34938cf172be927a675c18cfe88aa7a18eb28e77a34fc3e0acfa1795b0570a",
    ),
    (
        "80fb0c907c9a2382e31eddd77f4962e1",
        "c1:d53fc33630a1cf9ff1a928f6e28dd99535ca8e97c2404e2ebddd83ee3754e2cf",
    ),
]


def of_rows(*rows, **keywords):
    return Graph.from_relations({"R": rows}, **keywords)


def stored_graphs():
    matrix = Graph.from_biadjacency([[1, 0, 2.5], [0, 1, 1]], "pq", [None, 0, 0])
    return [Graph.from_relations(GATES, node_labels={"a": "in", "b": "in"}), matrix]


def test_shapes():
    rows = [1, 2], (1, 2), ([1, 2],), ([1], 2), (1, [2]), [1, 2, 2], (1, 2, [])
    assert len(isohash.classify(map(of_rows, rows))) == len(rows)
    assert len(isohash.classify(map(of_rows, ([1, 2], {3, 4}, frozenset("ab"))))) == 1
    assert isohash.are_isomorphic(of_rows(({1, 2}, 3)), of_rows(([2, 1], 3)))
    assert of_rows(((0, 0), (0, 1))).nodes == ((0, 0), (0, 1))
    pair = frozenset([1, 2])
    assert of_rows((pair, 3), nodes=[1, 2, 3]).relations == {"R": [([1, 2], 3)]}
    assert of_rows((pair, 3), nodes=[pair, 3]).relations == {"R": [(pair, 3)]}
    assert of_rows((1, 2), node_labels={3: "lone"}).nodes == (1, 2, 3)


def test_equal_rows_add_to_the_group_of_a_matrix_alone():
    assert isohash.automorphisms(of_rows(*[{0, 1}] * 30)).order == 2
    assert isohash.automorphisms(Graph.from_biadjacency(np.ones((3, 2)))).order == 12
    assert not isohash.are_isomorphic(
        *map(Graph.from_biadjacency, (np.zeros((1, 2)), np.zeros((2, 1))))
    )
    forms = np.eye(2, dtype=bool), np.eye(2), pd.DataFrame([[0, 1], [1, 0]], columns=["x", "y"])
    assert len({isohash.canonical_hash(Graph.from_biadjacency(form)) for form in forms}) == 1


def test_the_hashes_are_pinned():
    assert [(isohash.graph_hash(g), isohash.canonical_hash(g)) for g in stored_graphs()] == PINNED


def test_the_hashes_are_those_of_the_layouts_in_the_manual():
    rows, tag = nx.MultiDiGraph(), "isohash.helper"
    rows.add_node(0, label=(tag, ("row", "R", (2, None))))
    rows.add_node(1, label=(tag, ("row", "R", 1)))
    for u, v, role in [(0, "a", 0), (0, "a", 0), (0, "b", 1), (1, "b", 0), (0, 0, "copy")]:
        rows.add_edge(u, v, label=(tag, role))
    rows.add_edges_from([(1, 1)] * 2, label=(tag, "copy"))
    sides = nx.Graph([(0, 1, {"label": 5})])
    sides.add_nodes_from([(0, {"label": ("row", "p")}), (1, {"label": ("column", None)})])
    given = of_rows((["a", "a"], "b"), {"b"}, ["b"]), Graph.from_biadjacency([[5]], "p")
    for g, layout in zip(given, (rows, sides), strict=True):
        for function in (isohash.graph_hash, isohash.canonical_hash):
            assert function(g) == function(layout, node_label="label", edge_label="label")


def test_stored_ones_keep_opening(tmp_path):
    (path := tmp_path / "copy.sqlite").write_bytes((DATA / "relations-v1.sqlite").read_bytes())
    pickled, (rows, matrix) = (
        pickle.loads((DATA / "relations-v1.pickle").read_bytes()),
        stored_graphs(),
    )
    with isohash.Catalog(path) as catalog:
        assert catalog.find(rows)[0] == 0
        for kept in (catalog[0], pickled[0]):
            assert (kept.relations, kept.node_labels) == (rows.relations, rows.node_labels)
            assert isohash.are_isomorphic(kept, rows)
    assert isohash.are_isomorphic(pickled[1], matrix)


def test_a_diff_of_matrices():
    g, h = (Graph.from_biadjacency(x, "p") for x in ([[1, 2]], [[1, 3, 0]]))
    assert str(isohash.diff(g, h)).splitlines()[:2] == [
        "+ node ('column', 2)",
        "~ edge ('row', 0) ['p'] -- ('column', 1): 2 => 3",
    ]
    assert isohash.are_isomorphic(g, g.to_networkx(), node_label="label", edge_label="label")


def test_a_catalog_s_matrices_keep_their_sides():
    catalog = isohash.Catalog()
    catalog.add_many(map(Graph.from_biadjacency, ([[1, 1]], [[1], [1]])))
    assert isohash.diff(*catalog, exact=True).cost == 4
    assert catalog.near(Graph.from_biadjacency([[1, 1]]), 4) == [(0, 0), (1, 4)]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Graph.from_relations([(1, 2)]), TypeError, "dict from names"),
        (lambda: Graph.from_relations({"R": {"e": [1, 2]}}), TypeError, r"values\(\)"),
        (lambda: Graph.from_relations({"R": np.eye(2)}), TypeError, "must be a tuple"),
        (lambda: Graph.from_relations({isohash.ANY: []}), TypeError, "wildcard"),
        (lambda: of_rows("ab"), TypeError, "'R' has the row 'ab'"),
        (lambda: of_rows([[1], [2]]), TypeError, "in the place of a node"),
        (lambda: of_rows((frozenset("a"), 1)), ValueError, "give nodes"),
        (lambda: of_rows((1, 2), nodes=[1]), ValueError, "'R' names 2"),
        (lambda: of_rows(nodes=[1, 1]), ValueError, "twice"),
        (lambda: of_rows(nodes=3), TypeError, "list of nodes"),
        (lambda: of_rows(nodes=[1], node_labels={2: 0}), ValueError, "node_labels names 2"),
        (lambda: of_rows((0,), node_labels=["a"]), TypeError, "dict by node"),
        (
            lambda: isohash.graph_hash(Graph.from_relations({len: [(1,)]})),
            TypeError,
            "relation's name",
        ),
        (
            lambda: isohash.are_isomorphic(of_rows((0, 1)), nx.DiGraph([(0, 1)])),
            ValueError,
            "has edges",
        ),
        (
            lambda: isohash.is_subgraph(of_rows([0]), of_rows([0], node_labels={0: 1})),
            ValueError,
            "none",
        ),
        (lambda: Graph.from_biadjacency([1, 2]), ValueError, "rectangular"),
        (lambda: Graph.from_biadjacency([["a"]]), TypeError, "numbers"),
        (lambda: Graph.from_biadjacency([[1, 2]], None, "a"), ValueError, "has 2 columns"),
        (
            lambda: isohash.diff(*(Graph.from_biadjacency([[1]], x) for x in (None, "a"))),
            ValueError,
            "row_labels",
        ),
    ],
)
def test_mistakes(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("to_networkx", Graph.to_networkx),
        ("canonical_graph", isohash.canonical_graph),
        ("count_motifs", lambda g: isohash.count_motifs(g, 2)),
        ("graphlet_degrees", lambda g: isohash.graphlet_degrees(g, 3)),
        ("common_core", lambda g: isohash.common_core([g, g])),
        ("edge_cost", lambda g: isohash.best_subgraph(g, g, edge_cost=lambda e, f: 1)),
        ("connected", lambda g: isohash.common_subgraph(g, g, connected=True)),
        ("insert_edge", lambda g: isohash.diff(g, g, costs={"insert_edge": len})),
        ("edge_label", lambda g: isohash.graph_hash(g, edge_label="w")),
    ],
)
def test_what_needs_edges_is_refused_by_name(name, call):
    with pytest.raises((ValueError, TypeError), match=name):
        call(Graph.from_relations(GATES))


def test_results_name_only_the_nodes():
    g, nodes = Graph.from_relations(GATES), set("abxy")
    assert set(isohash.vertex_hashes(g)) == set(isohash.canonical_order(g)) == nodes
    assert (
        isohash.vertex_classes(g) == isohash.automorphisms(g).orbits == [["a", "b"], ["x"], ["y"]]
    )
    assert set(isohash.assert_isomorphic(g, Graph(g))) == nodes and g.edges == ()
    other = Graph.from_relations(GATES | {"probe": [{"x", "y"}]})
    assert isohash.compare(g, other).reason.startswith(
        "rows of 'probe' with 2 unordered members: 2"
    )
    assert str(isohash.diff(g, other)) == "- row ['x', 'y']: 'probe'\n1 edit, proven least"
    assert pickle.loads(pickle.dumps(isohash.diff(g, other))).edits[0].old_label == "probe"


@pytest.mark.unsanitized
def test_pictures_show_the_rows():
    g, other = Graph.from_relations(GATES), Graph.from_relations(GATES | {"probe": [[]]})
    gate = Graph.from_relations({"nand": [([1, 2], 3)]})
    figures = [isohash.draw(*x) for x in ([g], [g, g], [g, other], [isohash.diff(other, g)])]
    figures.append(isohash.draw(gate, g, match=isohash.find_subgraph(gate, g)))
    for figure in figures:
        texts = " ".join(text.get_text() for axes in figure.axes for text in axes.texts)
        assert "probe" in texts and "helper" not in texts
    with pytest.raises(ValueError, match="each row"):
        isohash.draw(gate, g, match={1: "a", 2: "x", 3: "y"})


@pytest.mark.parametrize("seed", range(12))
def test_middle_and_unequal_sizes(seed):
    rng = random.Random(seed)
    a = b = structures.random_structure(rng, rng.choice([15, 40, 150]), rng.choice([30, 200]))
    for _ in range(3):
        b = structures.mutated(b, rng)
    part = structures.piece(a, rng, len(a.labels))
    for other in (structures.scrambled(b, rng), part, structures.random_structure(rng, 25, 40)):
        found = isohash.diff(a.prepared(), other.prepared(), effort=0.1)
        assert found.lower_bound <= found.cost == structures.edit_cost(a, other, found.mapping, {})
    host = structures.scrambled(a, rng)
    assert a.bag(isohash.find_mapping(a.prepared(), host.prepared())) == host.bag()
    pattern = Structure(
        {v: a.labels[v] for _, row in a.rows[:3] for v in structures.members(row)}, a.rows[:3]
    )
    for shared in ((), pattern.labels):
        assert (
            pattern.bag(isohash.find_subgraph(pattern.prepared(), host.prepared(), shared=shared))
            <= host.bag()
        )


def test_the_exact_search_follows_the_rows():
    rng = random.Random(1)
    rows = [("R", list(x)) for x in rng.sample(list(combinations(range(30), 3)), 47)]
    a, b = (Structure(dict.fromkeys(range(30)), x) for x in (rows[2:], rows[:-2]))
    assert isohash.edit_distance(a.prepared(), structures.scrambled(b, rng).prepared()) == 4


@shared_data.needs_data
@pytest.mark.parametrize("answers", shared_data.symmetry_answers(), ids=lambda row: row["file"])
def test_published_orders(answers):
    program = programs.read(answers["file"], random.Random(1))
    whole, of_rows = map(isohash.automorphisms, (program.as_matrix(), program.as_relations()))
    columns = whole.restricted_to(("column", j) for j in range(len(program.column_labels)))
    assert whole.order == int(answers["order with the rows"])
    for group in (columns, of_rows):
        assert (group.order, len(group.orbits)) == (
            int(answers["answer"]),
            int(answers["orbits of columns"]),
        )


def transistors_as_rows(netlist):
    relations = defaultdict(list)
    for device, kind in netlist.nodes(data="label"):
        nets = defaultdict(list)
        for _, net, pin in netlist.edges(device, data="label") if kind != "net" else ():
            nets[pin].append(net)
        relations[kind] += [(nets["SD"], *nets["G"], *nets["B"])] if nets else []
    return Graph.from_relations(relations)


@shared_data.needs_data
def test_cells_among_transistors_that_are_rows():
    rng = random.Random(0)
    chip = transistors_as_rows(templates.read("housekeeping", rng))
    for row in (x for x in templates.rows("distinct occurrences") if x["host"] == "housekeeping"):
        cell = transistors_as_rows(netlist := templates.read(row["pattern"], rng))
        roles = {role: set(x) & set(cell.nodes) for role, x in templates.roles(netlist).items()}
        assert isohash.count_subgraphs(cell, chip, True, **roles) == int(row["answer"])
