"""The differential run's checks of whole rings, costs, cut-offs and cores."""

from itertools import combinations
from math import ceil, inf
from operator import eq

import networkx as nx
import pytest
from differential_edits import judged_pair, small_pair, some_pins
from support import edits
from support.specs import Spec
from support.subgraphs import brute_force_embeddings

import isohash


def ringed(rng, n):
    """A tree with a few chords; seldom with directions, loops or parallel edges."""
    links = [(rng.randrange(v), v) for v in range(1, n) if rng.random() < 0.9]
    links += [rng.sample(range(n), 2) for _ in range(rng.randint(0, 3) * (n > 1))]
    links += [(0, 0)] * (rng.random() < 0.1)
    nodes, labels, arrows = (
        rng.choice([1, 1, 2]),
        rng.choice([1, 1, 2]),
        rng.choice([0] * 6 + [0.5]),
    )
    edges = tuple((u, v, rng.random() < arrows, rng.randrange(labels)) for u, v in links)
    return Spec(tuple(rng.randrange(nodes) for _ in range(n)), edges).scrambled(rng)


def posed_pair(rng):
    """Specs, graphs, their keywords, and the oracle's two tests of labels."""
    if rng.random() < 0.2:
        a, b, graphs, judges = judged_pair(rng, 4)
        return (
            a,
            b,
            graphs,
            judges.keywords,
            [judges.accepts.get(f"accept_{x}", eq) for x in ("node", "edge")],
        )
    a, b = (
        small_pair(rng, 5)
        if rng.random() < 0.3
        else (ringed(rng, rng.randint(3, n)) for n in (5, 6))
    )
    return a, b, [a.prepared(), b.prepared()], {}, [eq, eq]


def check_common_keywords(rng):
    a, b, graphs, keywords, accepts = posed_pair(rng)
    induced, connected, whole = (rng.random() < share for share in (0.35, 0.5, 0.6))
    rings, fixed = whole and (edits.ring_links(a), edits.ring_links(b)), some_pins(a, b, rng)
    values = rng.choice([None, [0, 1, 2], [-1.5, 0.25, 3], [0, 1, 2, 5, inf], range(-9, 0)])
    costs = [[rng.choice(values or [0]) for _ in range(b.n)] for _ in range(a.n)]

    def rank(mapping):
        cost = sum(costs[v][w] for v, w in mapping.items())
        size = (
            -inf
            if cost == inf
            else edits.common_size(a, b, mapping, induced, connected, *accepts, rings)
        )
        if values and not induced and size >= 0:
            ends = {
                w
                for place in edits.kept_edges(a, b, mapping, accepts[1], rings)[0]
                for w in place[:2]
            }
            size = size if ends | {*fixed.values()} == {*mapping.values()} else -inf
        return size, -cost

    best = max(map(rank, edits.partial_mappings(a.n, b.n, fixed)))
    keywords |= {"whole_rings": whole, "fixed": fixed, "workers": rng.choice([None] * 5 + [3])}
    if values:
        keywords["cost"] = rng.choice([costs, lambda v, w: costs[v][w]]) if a.n else lambda v, w: 0
    if best[0] < 0:
        with pytest.raises(ValueError, match="fixed"):
            isohash.common_subgraph(*graphs, induced, connected, **keywords)
        return
    for at_least in (0, rng.choice([best[0], best[0] + 1, rng.randint(1, 6)])):
        found = isohash.common_subgraph(*graphs, induced, connected, at_least=at_least, **keywords)
        assert (found is None) == (at_least > best[0])
        if found is not None:
            assert fixed.items() <= found.items() and len({*found.values()}) == len(found)
            assert rank(found) == best


def holdings(core, host, whole_rings):
    on_rings = edits.ring_links(host) if whole_rings else set()
    loose = {frozenset(edge[:2]) for edge in core.edges} - edits.ring_links(core)
    for image in brute_force_embeddings(core, host, False):
        if on_rings.isdisjoint(frozenset(image[v] for v in link) for link in loose):
            yield image


def connected_parts(spec, size):
    for edges in set(combinations(spec.edges, size)):
        if nx.is_connected(g := nx.Graph(edge[:2] for edge in edges)):
            number = {v: i for i, v in enumerate(g)}
            edges = tuple((number[u], number[v], d, w) for u, v, d, w in edges)
            yield Spec(tuple(spec.labels[v] for v in g), edges)


def check_found_core(found, specs, needed, whole_rings):
    graph = found.graph
    core = Spec(tuple(graph.node_labels), tuple(map(tuple, graph.edges)))
    assert sorted(map(sorted, found.edges)) == sorted(sorted(e[:2]) for e in core.edges)
    assert not found or nx.is_connected(nx.Graph(found.edges))
    assert {v for edge in found.edges for v in edge} == set(range(core.n))
    for spec, mapping in zip(specs, found.mappings, strict=True):
        images = holdings(core, spec, whole_rings)
        assert next(images, None) is None if mapping is None else tuple(mapping.values()) in images
    assert len(specs) - found.mappings.count(None) >= needed


def check_common_core(rng):
    specs = [ringed(rng, rng.randint(1, 7))]
    for _ in range(rng.randint(0, 4)):
        near = rng.choice(specs).near_miss(rng).scrambled(rng)
        specs.append(near if rng.random() < 0.6 else ringed(rng, rng.randint(2, 7)))
    share, whole = rng.choice([1, 1, 0.8, 0.5, 0.3]), rng.random() < 0.5
    found = isohash.common_core([spec.prepared() for spec in specs], share=share, whole_rings=whole)
    check_found_core(found, specs, needed := ceil(share * len(specs) - 1e-9), whole)
    for spec in specs:
        for size in range(
            len(found.edges) + 1, len(spec.edges) + 1 if whole else len(found.edges) + 2
        ):
            for part in connected_parts(spec, size):
                assert sum(next(holdings(part, x, whole), None) is not None for x in specs) < needed
