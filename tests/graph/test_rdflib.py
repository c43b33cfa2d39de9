import random
from collections import Counter
from itertools import permutations

import pytest
from rdflib import XSD, BNode, Dataset, Graph, Literal
from rdflib.compare import isomorphic, to_canonical_graph, to_isomorphic
from rdflib.graph import ReadOnlyGraphAggregate
from support.libraries import EX, as_rdf, cycles_of_statements, random_statements

import isohash

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")
PINNED = [
    ("c1:72358ca0fe2ca289", "73fbf08dcfcdbe62"),
    ("c1:5abc880a7f8611bf", "22f4896e0a3686cf"),
    ("c1:abac4d87b6c78e45", "62bfa2e47365a204"),
]


def near_miss(statements, rng):
    changed, i, j = list(statements), rng.randrange(len(statements)), rng.randrange(len(statements))
    changed[i] = (*statements[i][:2], statements[j][2], *statements[i][3:])
    return changed if rng.random() < 0.6 else statements


def test_against_rdflib():
    seen = Counter()
    for seed in range(300):
        rng = random.Random(seed)
        statements = random_statements(rng, rng.randint(1, 6), rng.randint(1, 10))
        g, h = as_rdf(statements, rng), as_rdf(near_miss(statements, rng), rng)
        mapping, wanted = isohash.find_mapping(g, h), isomorphic(g, h)
        assert (
            (mapping is not None)
            == wanted
            == (isohash.canonical_hash(g) == isohash.canonical_hash(h))
        )
        assert not wanted or {(mapping[s], p, mapping[o]) for s, p, o in g} == set(h)
        seen[wanted] += 1
    assert min(seen.values()) > 50


def test_datasets_against_brute_force():
    for seed in range(150):
        rng = random.Random(seed)
        names = [0, 1, EX.g, EX.a, None]
        quads = [
            (*triple, rng.choice(names)) for triple in random_statements(rng, 4, rng.randint(1, 6))
        ]
        other = near_miss(quads, rng)
        used = sorted({term for quad in quads for term in quad if type(term) is int})
        wanted = sum(
            {tuple(image[used.index(t)] if type(t) is int else t for t in quad) for quad in quads}
            == set(other)
            for image in permutations(range(4), len(used))
        )
        assert (
            isohash.count_mappings(as_rdf(quads, rng, Dataset), as_rdf(other, rng, Dataset))
            == wanted
        )


def single(term):
    return Graph().add((BNode(), EX.p, term))


def test_only_blank_nodes_may_be_renamed():
    terms = [
        BNode(),
        EX.a,
        EX.b,
        Literal(str(EX.a)),
        Literal("1"),
        Literal("1", datatype=XSD.int),
        Literal("1", lang="en"),
    ]
    assert isohash.classify(map(single, [*terms, BNode()])) == [
        [0, 7],
        [1],
        [2],
        [3],
        [4],
        [5],
        [6],
    ]
    rng = random.Random(0)
    assert not isohash.are_isomorphic(
        *(as_rdf(cycles_of_statements(*n), rng) for n in ([6], [3, 3]))
    )
    assert isohash.are_isomorphic(single(EX.a), Dataset().add((BNode(), EX.p, EX.a)))
    assert isohash.are_isomorphic(single(EX.a), Dataset().add((BNode(), EX.p, EX.a, None)))
    assert not isohash.are_isomorphic(single(EX.a), Dataset().add((BNode(), EX.p, EX.a, EX.g)))


def test_a_catalog_keeps_the_terms(tmp_path):
    blank = BNode()
    stored = Dataset().add((blank, EX.p, Literal("chat", lang="fr"), BNode()))
    with isohash.Catalog(tmp_path / "c") as catalog:
        catalog.add(stored)
    with isohash.Catalog(tmp_path / "c") as catalog:
        assert catalog.find(stored)[1][blank] == blank
        assert Dataset().add((blank, EX.p, Literal("chat", lang="en"), BNode())) not in catalog


def pinned_graphs():
    named = Dataset().add((BNode(), EX.p, Literal("chat", lang="fr"), EX.g))
    return single(Literal(1)), named, Dataset().add((EX.a, EX.p, BNode(), BNode()))


def test_stored_hashes_are_pinned():
    assert [
        (isohash.canonical_hash(g)[:19], isohash.graph_hash(g)[:16]) for g in pinned_graphs()
    ] == PINNED


def test_subclasses_are_read_through_their_own_methods():
    class Filtered(Graph):
        def triples(self, pattern):
            return (triple for triple in super().triples(pattern) if triple[1] == EX.p)

    g, h = single(EX.a), single(EX.b)
    assert not isohash.are_isomorphic(to_canonical_graph(g), to_canonical_graph(h))
    for same in (to_canonical_graph(g), to_isomorphic(g), ReadOnlyGraphAggregate([g, g])):
        assert isohash.are_isomorphic(same, g)
    assert isohash.are_isomorphic(ReadOnlyGraphAggregate([g, h]), g + h)
    assert isohash.are_isomorphic(Filtered().add((BNode(), EX.p, EX.a)).add((EX.a, EX.q, EX.b)), g)
