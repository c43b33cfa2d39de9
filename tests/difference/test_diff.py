import pickle
import random
from math import inf
from pathlib import Path

import differential_edits
import networkx as nx
import pytest
import rdflib
from rdkit import Chem
from support import near_pairs
from support.specs import scrambled_networkx

import isohash
from isohash import Edit
from isohash._core.runtime.options import Options
from isohash.difference.distance import DistanceSearch
from isohash.difference.problem import Problem
from isohash.question.question import Question

LABELS = {"node_label": "label", "edge_label": "label"}
mol = Chem.MolFromSmiles


@pytest.mark.parametrize("check", ["edits", "statement_edits", "molecule_edits"])
def test_against_brute_force(check):
    for seed in [*range(60 if check == "molecule_edits" else 400), 2150]:
        getattr(differential_edits, f"check_{check}")(random.Random(seed))


def circuits():
    g = nx.DiGraph()
    g.add_nodes_from([("a", {"label": "in"}), ("b", {"label": "and"}), ("c", {"label": "out"})])
    g.add_edges_from([("a", "b"), ("b", "c")], label=1)
    h = nx.relabel_nodes(g, str.upper)
    h.nodes["B"]["label"], h.edges["B", "C"]["label"] = "or", 2
    h.add_node("D", label="in")
    h.add_edge("D", "B", label=3)
    return g, h


def test_edits_are_in_the_caller_s_terms():
    found = isohash.diff(*circuits(), **LABELS)
    assert (found.cost, found.lower_bound, found.mapping) == (4, 4, {"a": "A", "b": "B", "c": "C"})
    assert found.edits[:2] == [
        Edit(action="relabel", part="node", old="b", new="B", old_label="and", new_label="or"),
        Edit(action="insert", part="node", new="D", new_label="in"),
    ]
    assert str(found).splitlines() == [
        "~ node 'b': 'and' => 'or'  ('B' in the second graph)",
        "+ node 'D': 'in'",
        "~ edge 'b' [and] -> 'c' [out]: 1 => 2  ('B' -> 'C' in the second graph)",
        "+ edge 'D' [in] -> 'B' [or]: 3",
        "4 edits, proven least",
    ]


@pytest.mark.parametrize("version", [None, 1, 2])
def test_pickles(version):
    found = isohash.diff(*circuits(), **LABELS, show=None if version == 1 else lambda x: 7)
    data = Path(__file__).parents[1] / "data" / f"diff-v{version}.pickle"
    loaded = pickle.loads(data.read_bytes() if version else pickle.dumps(found))
    assert (loaded.edits, loaded.mapping, str(loaded)) == (found.edits, found.mapping, str(found))
    assert loaded.sure == found.sure == {"a": "A", "c": "C"}


def test_a_long_diff_is_cut_short_and_says_what_is_proven():
    g, h = (nx.gnm_random_graph(300, 900, seed) for seed in (1, 2))
    found = isohash.diff(g, h, effort=0.03)
    *lines, more, last = str(found).splitlines()
    assert len(lines) == 40 and more == f"... and {len(found.edits) - 40:,} more"
    assert last.endswith(f"not proven least: the lower bound is {found.lower_bound}")
    assert isohash.diff(g, h, effort=0.03).edits == found.edits


def test_assert_isomorphic():
    g, h = circuits()
    assert isohash.assert_isomorphic(g, g, **LABELS) == {v: v for v in g}
    with pytest.raises(AssertionError, match=r"(?s)\+ node 'D'.*4 edits, proven least"):
        isohash.assert_isomorphic(g, h, **LABELS)


@pytest.mark.parametrize(
    ("first", "second", "line"),
    [
        ("C[C@H](N)O", "C[C@@H](N)O", "~ atom 1: CH, stereo inverted"),
        ("C[C@H](N)O", "CC(N)O", "~ atom 1: CH, stereo removed"),
        ("F/C=C/Cl", "F/C=C\\Cl", "~ bond 1 [CH] -- 2 [CH]: double, stereo inverted"),
        ("CC(=O)O", "CC(=O)[O-]", "~ atom 3: OH => O-"),
    ],
)
def test_one_edit_of_a_molecule(first, second, line):
    assert str(isohash.diff(mol(first), mol(second))) == f"{line}\n1 edit, proven least"


def test_one_centre_of_a_protein():
    rng = random.Random(0)
    protein = Chem.MolFromSequence("".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=300)))
    mutant = Chem.Mol(protein)
    centre = [atom for atom in mutant.GetAtoms() if atom.GetChiralTag()][150]
    centre.InvertChirality()
    order = rng.sample(range(mutant.GetNumAtoms()), mutant.GetNumAtoms())
    (edit,) = isohash.diff(protein, Chem.RenumberAtoms(mutant, order)).edits
    assert (edit.old, edit.stereo) == (centre.GetIdx(), "inverted")


def test_statements_name_a_matched_blank_node_alike():
    text = "@prefix : <urn:x:> . :a :knows [ :name 'Bo'; :pet :%s ] ."
    g, h = (rdflib.Graph().parse(data=text % pet, format="turtle") for pet in ("cat", "dog"))
    blank = g.value(rdflib.URIRef("urn:x:a"), rdflib.URIRef("urn:x:knows")).n3()
    assert str(isohash.diff(g, h)).splitlines() == [
        f"- {blank} <urn:x:pet> <urn:x:cat> .",
        f"+ {blank} <urn:x:pet> <urn:x:dog> .",
        "2 edits, proven least",
    ]


@pytest.mark.parametrize(
    ("costs", "kind", "words"),
    [
        ([1], TypeError, "must be a dict"),
        ({"insert": 1}, ValueError, "its keys are delete_node"),
        ({"insert_edge": -1}, ValueError, "zero or more"),
        ({"insert_edge": float("nan")}, ValueError, "zero or more"),
        ({"insert_edge": "1"}, TypeError, "must be a number"),
        ({"insert_edge": 10**400}, ValueError, "too large"),
        (
            {"insert_node": lambda label: None},
            TypeError,
            r"costs\['insert_node'\]\('\w+'\) must be",
        ),
    ],
)
def test_bad_costs(costs, kind, words):
    with pytest.raises(kind, match=words):
        isohash.diff(*circuits(), costs=costs, **LABELS)


@pytest.mark.parametrize("cost", [2, lambda label: 2])
def test_many_parallel_edges_need_no_table_of_their_pairs(cost):
    g, h = (isohash.Graph.from_edges([(0, 1)] * count) for count in (200_000, 200_001))
    assert isohash.diff(g, h, costs={"insert_edge": cost}).cost == 2


def test_a_label_that_both_bundles_have_may_be_a_step_between_others():
    g, h = (nx.MultiGraph([(0, 1, {"w": w}) for w in [end] + [5] * 500]) for end in (0, 10))
    costs = {"relabel_edge": lambda a, b: (a - b) ** 2, "insert_edge": inf}
    found = isohash.diff(g, h, costs=costs, edge_label="w")
    assert sorted((edit.old_label, edit.new_label) for edit in found.edits) == [(0, 5), (5, 10)]


@pytest.mark.parametrize(
    ("make", "shown"),
    [
        (
            lambda x: (
                f"the same long beginning of a label, {x}, and the same long ending of a label"
            ),
            "...ng of a label, {}, and the same long ending of a label'",
        ),
        (lambda x: [*range(50), x], "...6, 47, 48, 49, {}]"),
    ],
)
def test_long_labels_are_shown_where_they_differ(make, shown):
    g, h = (nx.Graph([(0, 1, {"w": make(x)})]) for x in (123, 456))
    line = str(isohash.diff(g, h, edge_label="w", fixed={0: 0})).splitlines()[0]
    assert line == f"~ edge 0 -- 1: {shown.format(123)} => {shown.format(456)}"


def test_long_names_are_shown_whole():
    name = "a" * 50 + "b" + "c" * 50
    assert str(isohash.diff(nx.Graph(), nx.empty_graph([name]))).startswith(f"+ node '{name}'\n")


def test_forbidden_edits():
    found = isohash.diff(*circuits(), costs={"insert_node": inf}, **LABELS)
    assert found.cost == found.lower_bound == inf


def small_rows():
    rows = near_pairs.ROWS + near_pairs.FURTHER_ROWS
    return [(f, make, sizes[:1]) for f, make, sizes in rows if sizes[0][0] <= 1000]


@pytest.mark.unsanitized
def test_planted_edits_are_found():
    misses = []
    for name, g, h, planted in near_pairs.planted(0, rows=small_rows()):
        found = isohash.diff(g, h, **LABELS)
        assert found.lower_bound <= planted and found.cost <= 3 * planted, name
        assert found.cost == near_pairs.mapping_cost(g, h, found.mapping)
        misses += [name] * (found.cost > planted)
    assert len(misses) <= 2, misses


def test_a_graph_that_is_renumbered_for_the_cache():
    rng = random.Random(0)
    g = nx.random_labeled_tree(40_000, seed=1)
    nx.set_node_attributes(g, {v: rng.randrange(9) for v in g}, "label")
    g.nodes[7]["label"] = "pinned"
    h = g.copy()
    h.nodes[9]["label"] = "changed"
    h.add_edge(100, 100)
    h = scrambled_networkx(h, rng)
    pin = next(v for v, label in h.nodes(data="label") if label == "pinned")
    found = isohash.diff(g, h, node_label="label", fixed={7: pin})
    assert [edit.old for edit in found.edits] == [9, None] and found.mapping[7] == pin
    assert found.edits[1].new == (found.mapping[100],) * 2


@pytest.mark.unsanitized
def test_the_work_on_unrelated_graphs_is_linear():
    def work(n):
        pair = Question(
            *(nx.gnm_random_graph(n, 2 * n, seed) for seed in (1, 2)), Options(effort=0.1)
        ).read()
        DistanceSearch(Problem(pair)).run()
        return pair.call.work() / n

    assert work(60_000) < work(6000)
