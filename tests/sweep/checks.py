"""The sweep's checks. Each makes a pair, calls one group of functions, and verifies the results."""

import io
from collections import Counter
from contextlib import suppress
from itertools import islice
from math import comb, inf

import igraph
import networkx as nx
import numpy as np
import pytest
from differential_edits import check_hint, some_hint
from differential_templates import posed, some_nodes, with_costs, with_wildcards
from networkx.algorithms import isomorphism as iso
from support import edits
from support.oracles import bliss_isomorphic, edge_multiset, is_mapping, orbits_of
from support.predicates import Judges
from support.specs import Spec
from support.templates import Template

import isohash
from sweep.pairs import Pair, networkx_pair, part_of

LONGEST = 0.15  # seconds, for a search that may never end
timeouts_pass = suppress(isohash.SearchTimeout)


def or_best(function, *arguments, **keywords):
    """The result, and whether the call ended by itself."""
    try:
        return function(*arguments, **keywords), True
    except isohash.SearchTimeout as error:
        return error.best, False


def is_partial_mapping(a, b, mapping, fixed=()):
    inside = all(0 <= v < a.n and 0 <= w < b.n for v, w in mapping.items())
    one_to_one = len(set(mapping.values())) == len(mapping)
    return inside and one_to_one and dict(fixed).items() <= mapping.items()


def is_embedding(pattern, host, mapping, induced):
    if len(mapping) != pattern.n or not is_partial_mapping(pattern, host, mapping):
        return False
    part = part_of(host, [mapping[v] for v in range(pattern.n)])
    ours, theirs = edge_multiset(pattern), edge_multiset(part)
    return part.labels == pattern.labels and (ours == theirs if induced else ours <= theirs)


def inverse(mapping):
    return {w: v for v, w in mapping.items()}


def check_mappings(rng):
    p = Pair(rng, copies=0.6)
    fixed = p.pins()
    a, b = p.a.pinned(fixed), p.b.pinned(fixed.values())
    wanted, keywords = bliss_isomorphic(a, b), {"fixed": fixed, "timeout": p.timeout(), **p.labels}
    with timeouts_pass:
        comparison = isohash.compare(p.g, p.h, **keywords)
        assert bool(comparison) == wanted == (comparison.reason is None) and str(comparison)
        assert isohash.are_isomorphic(p.g, p.h, **keywords) == wanted
        count = isohash.count_mappings(p.g, p.h, **keywords)
        listed = list(islice(isohash.all_mappings(p.g, p.h, **keywords), 3))
        assert len({tuple(m.values()) for m in listed}) == min(3, count) and bool(count) == wanted
        for mapping in filter(
            None, [comparison.mapping, isohash.find_mapping(p.g, p.h, **keywords), *listed]
        ):
            assert is_mapping(a, b, mapping)
        guess = listed[0] if listed else dict(enumerate(range(min(a.n, b.n))))
        is_right = a.n == b.n and is_mapping(p.a, p.b, guess)
        assert isohash.verify_mapping(p.g, p.h, guess, **p.labels) == is_right


def check_best_mapping(rng):
    p = Pair(rng, copies=0.9)
    cost = np.random.default_rng(rng.randrange(99)).integers(-5, 50, (p.a.n, p.b.n))
    with timeouts_pass:
        best = isohash.best_mapping(p.g, p.h, cost, timeout=p.timeout(LONGEST), **p.labels)
        assert is_mapping(p.a, p.b, best) if best else not bliss_isomorphic(p.a, p.b)
        for other in islice(isohash.all_mappings(p.g, p.h, **p.labels), 5):
            assert sum(map(cost.__getitem__, best.items())) <= sum(
                map(cost.__getitem__, other.items())
            )


def check_predicates(rng):
    p = networkx_pair(rng, copies=0.8)
    g, h = p.networkx()
    keywords = {"node_match": lambda x, y: abs(x["c"] - y["c"]) <= 1, "edge_label": "w"}
    search = rng.choice([isohash.find_mapping, isohash.find_subgraph])
    with timeouts_pass:
        if (mapping := search(g, h, timeout=p.timeout(LONGEST), **keywords)) is None:
            assert not bliss_isomorphic(p.a, p.b)
        else:
            labels = tuple(p.b.labels[mapping[v]] for v in range(p.a.n))
            assert all(abs(x - y) <= 1 for x, y in zip(p.a.labels, labels, strict=True))
            assert is_embedding(Spec(labels, p.a.edges), p.b, mapping, False)


def check_canonical_forms(rng):
    p = Pair(rng, copies=0.6)
    keywords, same = {"timeout": p.timeout(), **p.labels}, bliss_isomorphic(p.a, p.b)
    with timeouts_pass:
        assert len({isohash.canonical_hash(g, **keywords) for g in (p.g, p.h)}) == 2 - same
        orders = [isohash.canonical_order(g, **keywords) for g in (p.g, p.h)]
        assert not same or is_mapping(p.a, p.b, dict(zip(*orders, strict=True)))
        forms = (isohash.canonical_graph(spec.prepared()) for spec in (p.a, p.b))
        assert len({repr((g.nodes.data(), g.edges.data())) for g in forms}) == 2 - same


def check_group_and_hashes(rng):
    p = Pair(rng, copies=1)
    depth, keywords = rng.choice([None, 1, 2, 4]), {"timeout": p.timeout(1), **p.labels}
    with timeouts_pass:
        group = isohash.automorphisms(p.g, **keywords)
        assert group.order == isohash.automorphisms(p.h, **keywords).order
        assert group.orbits == orbits_of(p.a.n, group.generators)
        for moves in rng.sample(group.generators, min(3, len(group.generators))):
            assert is_mapping(p.a, p.a, [moves.get(v, v) for v in range(p.a.n)]) and moves in group
            chosen = rng.sample(range(p.a.n), p.a.n // 3)
            moved = [moves.get(v, v) for v in chosen]
            assert group.canonical_subset(chosen) == group.canonical_subset(moved)
        for orbit in group.orbits[:1]:
            part = group.restricted_to(orbit)
            assert part.order == len(orbit) * part.stabilizer(orbit[:1]).order
            assert len(list(part.subsets(1))) == 1
        codes = isohash.vertex_hashes(p.g, depth, **keywords)
        assert all(len({codes[v] for v in orbit}) == 1 for orbit in group.orbits)
        sizes = sorted(map(len, isohash.vertex_classes(p.h, depth, **keywords)))
        assert sizes == sorted(Counter(codes.values()).values())
        assert len({isohash.graph_hash(g, depth, **keywords) for g in (p.g, p.h)}) == 1


def planted(host, size, induced, rng):
    """A part of the host that is mostly connected, and where it lies."""
    around = igraph.Graph(host.n, [edge[:2] for edge in host.edges])
    walk = rng.choice([around.bfs, around.dfs])
    kept = list(dict.fromkeys(v for _ in range(3) for v in walk(rng.randrange(host.n), "all")[0]))
    part, share = part_of(host, kept[:size]), 1 if induced else rng.choice([1, 0.8])
    return Spec(part.labels, tuple(edge for edge in part.edges if rng.random() < share)), kept


def check_subgraphs(rng):
    p, induced, fixed = Pair(rng), rng.random() < 0.4, {}
    if is_planted := rng.random() < 0.7:
        pattern, places = planted(p.b, rng.choice([3, 6, 12, 40, p.b.n]), induced, rng)
        p.take(pattern, p.b)
        fixed = {v: places[v] for v in p.pins()}
    elif rng.random() < 0.7:
        p.take(planted(p.a, rng.choice([4, 8, 20]), induced, rng)[0], p.b)
    keywords = {"induced": induced, "fixed": fixed, "timeout": p.timeout(LONGEST), **p.labels}
    with timeouts_pass:
        found, distinct = isohash.find_subgraph(p.g, p.h, **keywords), rng.random() < 0.5
        assert isohash.is_subgraph(p.g, p.h, **keywords) == (found is not None) >= is_planted
        listed = list(islice(isohash.all_subgraphs(p.g, p.h, distinct, **keywords), 10))
        assert len({tuple(m.values()) for m in listed}) == len(listed) >= (found is not None)
        for mapping in listed[-3:] + [found] * bool(listed):
            assert is_embedding(p.a, p.b, mapping, induced) and fixed.items() <= mapping.items()
        keywords |= {"workers": rng.choice([None, 2]), "limit": rng.choice([None, 10, 10**6])}
        assert min(10, isohash.count_subgraphs(p.g, p.h, distinct, **keywords)) == len(listed)


def check_templates(rng):
    p = Pair(rng)
    pattern, image = planted(p.a, rng.choice([3, 8, 20]), False, rng)[:2]
    blurred, everyone = with_wildcards(pattern, rng), set(range(pattern.n))
    template = Template(blurred, p.a, set(), some_nodes(pattern, rng, [0, 0.5, 1]))
    ends = (Counter(v for edge in x.edges for v in edge[:2]) for x in (pattern, p.a))
    closed = {u for ours, theirs in [ends] for u in everyone if ours[u] == theirs[image[u]]}
    template = template._replace(closed=closed & some_nodes(pattern, rng, [0, 0.5, 1]))
    graphs, keywords = posed(template, p.kind.directed)
    keywords["timeout"] = p.timeout(LONGEST)
    with timeouts_pass:
        listed = list(islice(isohash.all_subgraphs(*graphs, rng.random() < 0.5, **keywords), 5))
        assert all(template.cost(mapping) is not None for mapping in listed)
        assert listed or template.cost(image) is None
        assert isohash.count_subgraphs(*graphs, **keywords) >= len(listed)
    template, costs = with_costs(template, graphs, rng)
    best, ended = or_best(isohash.best_subgraph, *graphs, **costs, **keywords)
    cost = inf if best is None else template.cost(best)
    known = template.cost(image) if ended else None
    assert cost is not None and (known is None or cost <= known + 1e-9)


def check_motifs(rng):
    p, size = Pair(rng), rng.choice([3, 3, 4, 5])
    plain = igraph.Graph(p.a.n, [edge[:2] for edge in p.a.edges]).simplify()
    triples = sum(comb(d, 2) for d in plain.degree()) - 2 * len(plain.list_triangles())
    keywords = {"timeout": p.timeout(LONGEST), "workers": rng.choice([None, 2])}
    with timeouts_pass:
        degrees = isohash.graphlet_degrees(plain, size, **keywords)
        assert list(degrees[:, 0]) == plain.degree() and degrees[:, 1:4].sum() == 3 * triples
        total = sum(count for _, count in isohash.count_motifs(p.g, size, **keywords, **p.labels))
        assert size * total == degrees[:, {3: 1, 4: 4, 5: 15}[size] :].sum()


def check_script(p, found, costs, fixed):
    assert is_partial_mapping(p.a, p.b, found.mapping, fixed) and str(found)
    assert found.lower_bound <= found.cost == pytest.approx(sum(e.cost for e in found.edits))
    assert found.cost == pytest.approx(edits.mapping_costs(p.a, p.b, costs)(found.mapping))
    assert edits.applied(p.a, found) == edits.as_applied(p.b)


def some_effort(p):
    """Mostly little, since far pairs would each take their two seconds."""
    return p.rng.choice([0.001, 0.003, 0.01, 0.03]) if p.rng.random() < 0.98 else 0.3


def check_diff(rng):
    p, exact = Pair(rng), rng.random() < 0.15
    costs, fixed, timeout = p.costs(), p.pins(), p.timeout(LONGEST if exact else None)
    keywords = {"hint": some_hint(p.a, p.b, rng), "effort": some_effort(p), **p.labels}
    keywords["show"] = rng.choice([None, p.labels.get("node_label")])
    found, ended = or_best(
        isohash.diff, p.g, p.h, exact, costs, fixed=fixed, timeout=timeout, **keywords
    )
    if found is not None:
        check_script(p, found, costs, fixed)
    if ended:
        check_hint(found, edits.mapping_costs(p.a, p.b, costs), keywords["hint"], fixed)
        assert bool(found) != bliss_isomorphic(p.a.pinned(fixed), p.b.pinned(fixed.values()))
        assert not exact or found.lower_bound == found.cost


def check_differences_under_predicates(rng):
    p = networkx_pair(rng, 0.1, largest=400)
    graphs, judges, fixed = p.networkx(), Judges(rng, p.kind.multi), p.pins()
    for g in graphs:
        nx.set_node_attributes(g, {v: v for v in g}, "name")
    (costs, of_oracle), kind = judges.costs(p.costs()), (rng.random() < 0.5, rng.random() < 0.5)
    keywords = {"hint": some_hint(p.a, p.b, rng), "effort": some_effort(p), **judges.keywords}
    found, ended = or_best(
        isohash.diff, *graphs, False, costs, fixed=fixed, timeout=p.timeout(5), **keywords
    )
    cost_of = edits.mapping_costs(p.a, p.b, of_oracle)
    if found is not None:
        assert is_partial_mapping(p.a, p.b, found.mapping, fixed) and str(found)
        assert found.lower_bound <= found.cost == pytest.approx(cost_of(found.mapping))
    if ended:
        check_hint(found, cost_of, keywords["hint"], fixed)
    keywords = {"timeout": p.timeout(LONGEST), **judges.keywords}
    part, _ = or_best(isohash.common_subgraph, *graphs, *kind, **keywords)
    assert edits.common_size(p.a, p.b, part or {}, *kind, **judges.accepts) >= 0


def check_assertion(rng):
    p = Pair(rng, copies=0.3)
    try:
        mapping = isohash.assert_isomorphic(p.g, p.h, timeout=p.timeout(LONGEST), **p.labels)
    except isohash.SearchTimeout:
        return
    except AssertionError as error:
        assert "not isomorphic" in str(error) and not bliss_isomorphic(p.a, p.b)
    else:
        assert is_mapping(p.a, p.b, mapping)


def check_edit_distance(rng):
    p = Pair(rng, largest=400)
    costs, limit = p.costs(), rng.choice([None, 2, 10])
    keywords = {"fixed": p.pins(), **p.labels}
    near = isohash.diff(p.g, p.h, False, costs, effort=0.01, **keywords)
    keywords["timeout"] = p.timeout(LONGEST)
    distance, ended = or_best(isohash.edit_distance, p.g, p.h, costs, limit, **keywords)
    if distance is None:
        assert not ended or near.cost > limit
    else:
        assert near.lower_bound - 1e-6 <= distance <= (near.cost + 1e-6 if ended else inf)


def check_common_subgraph(rng):
    p, kind = Pair(rng), (rng.random() < 0.5, rng.random() < 0.5)
    fixed = dict(islice(p.pins().items(), 1))
    fixed = fixed if edits.common_size(p.a, p.b, fixed, *kind) >= 0 else {}
    keywords = {"fixed": fixed, "timeout": p.timeout(LONGEST), **p.labels}
    found, ended = or_best(isohash.common_subgraph, p.g, p.h, *kind, **keywords)
    if found is not None:
        assert is_partial_mapping(p.a, p.b, found, fixed)
        assert (size := edits.common_size(p.a, p.b, found, *kind)) >= 0
    if ended:
        keywords["fixed"] = inverse(fixed)
        back, ended = or_best(isohash.common_subgraph, p.h, p.g, *kind, **keywords)
        other = edits.common_size(p.b, p.a, back or {}, *kind)
        assert other == size if ended else other <= size


def check_common_keywords(rng):
    p, kind = Pair(rng, largest=400), (rng.random() < 0.4, rng.random() < 0.6)
    rings = rng.random() < 0.6 and (edits.ring_links(p.a), edits.ring_links(p.b))
    costs = np.random.default_rng(rng.getrandbits(32)).random((p.a.n, p.b.n)) - 0.2
    costs[costs > rng.choice([0.6, 1])] = inf
    at_least = rng.choice([0, 0, 5, min(p.a.n, p.b.n) // 2])
    keywords = {"whole_rings": bool(rings), "at_least": at_least, "workers": rng.choice([None, 2])}
    keywords |= {"timeout": p.timeout(LONGEST), **p.labels}
    sizes = []
    for cost in (None, lambda v, w: costs[v, w]):
        found, ended = or_best(isohash.common_subgraph, p.g, p.h, *kind, cost=cost, **keywords)
        size = -1 if found is None else edits.common_size(p.a, p.b, found, *kind, rings=rings)
        assert found is None or (is_partial_mapping(p.a, p.b, found) and size >= at_least)
        assert not (cost and found) or costs[[*found], [*found.values()]].sum() < inf
        sizes += [size] * ended
    assert len(sizes) < 2 or (sizes[0] >= sizes[1] if inf in costs else sizes[0] == sizes[1])


def check_common_core(rng):
    p, whole = Pair(rng, largest=400), rng.random() < 0.5
    specs = [p.a, p.b, part_of(p.a, rng.sample(range(p.a.n), p.a.n * 3 // 4))]
    keywords = {"share": rng.choice([0.6, 1]), "whole_rings": whole, "timeout": p.timeout(LONGEST)}
    core, _ = or_best(isohash.common_core, [spec.prepared() for spec in specs], **keywords)
    if core is not None:
        pattern = Spec(tuple(core.graph.node_labels), tuple(map(tuple, core.graph.edges)))
        held = [(x, at) for x, at in zip(specs, core.mappings, strict=True) if at is not None]
        assert len(held) >= 3 * keywords["share"] and (
            not core or nx.is_connected(nx.Graph(core.edges))
        )
        loose = set(map(frozenset, core.edges)) - edits.ring_links(pattern) if whole else set()
        for spec, at in held:
            assert is_embedding(pattern, spec, at, False)
            assert not {frozenset(map(at.get, link)) for link in loose} & edits.ring_links(spec)


def check_collections(rng):
    p = Pair(rng, copies=0.5)
    graphs, same = [p.g, p.h, p.g], bliss_isomorphic(p.a, p.b)
    keywords = {"workers": rng.choice([None, 2]), "timeout": p.timeout(), **p.labels}
    with timeouts_pass:
        assert isohash.classify(graphs, **keywords) == ([[0, 1, 2]] if same else [[0, 2], [1]])
        assert list(isohash.unique(graphs, **keywords)) == graphs[: 2 - same]


def check_catalog(rng):
    p, catalog = Pair(rng, copies=0.3), isohash.Catalog()
    g, h, same = p.a.prepared(), p.b.prepared(), bliss_isomorphic(p.a, p.b)
    assert catalog.add_many([g, h]) == [(0, True), (1 - same, not same)]
    assert is_mapping(p.b, p.a if same else p.b, catalog.find(h)[1])
    pattern, timeout = (
        planted(p.a, rng.choice([3, 8, 30]), True, rng)[0].prepared(),
        p.timeout(LONGEST),
    )
    with timeouts_pass:
        holders = list(catalog.search(pattern, True, timeout=timeout))
        also = not same and isohash.is_subgraph(pattern, h, induced=True, timeout=timeout)
        assert holders == [0, 1][: 1 + also]
        near = dict(catalog.near(g, 3, timeout=timeout))
        assert near[0] == 0 and near.get(1 - same) == isohash.edit_distance(
            g, h, limit=3, timeout=timeout
        )


def check_networkx_s_isomorphisms(rng):
    p = networkx_pair(rng, copies=0.6)
    g, h = p.networkx()
    a, b = (Spec(x.labels, tuple((*e[:3], 0) for e in x.edges)) for x in (p.a, p.b))
    same, match = bliss_isomorphic(a, b), iso.categorical_node_match("c", None)
    matchers = [
        [isohash.GraphMatcher, isohash.DiGraphMatcher],
        [isohash.MultiGraphMatcher, isohash.MultiDiGraphMatcher],
    ]
    assert isohash.is_isomorphic(g, h, match) == isohash.vf2pp_is_isomorphic(g, h, "c") == same
    with isohash.patch_networkx():
        assert nx.is_isomorphic(g, h, match) == same
    for mapping in (
        isohash.vf2pp_isomorphism(g, h, "c"),
        next(isohash.vf2pp_all_isomorphisms(g, h, "c"), None),
        next(matchers[p.kind.multi][p.kind.directed](g, h, match).isomorphisms_iter(), None),
    ):
        assert is_mapping(a, b, mapping) if same else mapping is None


def check_networkx_s_subgraphs(rng):
    """They have no time limit, so the patterns are small."""
    p = networkx_pair(rng, copies=0)
    host = Spec(p.b.labels, tuple((*e[:3], 0) for e in p.b.edges))
    p.take(planted(host, rng.randint(2, 5), True, rng)[0], host)
    small, large = p.networkx()
    assert isohash.vf2pp_subgraph_is_isomorphic(large, small, "c")
    assert isohash.vf2pp_is_monomorphic(large, small, "c")
    ismags = isohash.ISMAGS(large, small, iso.categorical_node_match("c", None))
    for induced, mapping in (
        (True, isohash.vf2pp_subgraph_isomorphism(large, small, "c")),
        (True, next(isohash.vf2pp_all_subgraph_isomorphisms(large, small, "c"))),
        (True, next(ismags.find_isomorphisms())),
        (False, isohash.vf2pp_monomorphism(large, small, "c")),
        (False, next(isohash.vf2pp_all_monomorphisms(large, small, "c"))),
    ):
        assert is_embedding(p.a, host, inverse(mapping), induced)
    p.take(p.kind.dressed(nx.complete_graph(4), rng), host)
    pattern = Spec((0,) * 4, tuple((*e[:3], 0) for e in p.a.edges))
    common = inverse(next(isohash.ISMAGS(large, p.networkx()[0]).largest_common_subgraph(), {}))
    assert edits.common_size(pattern, Spec((0,) * host.n, host.edges), common, True, False) >= 0


def check_networkx_s_edit_distance(rng):
    p = networkx_pair(rng, copies=0.1, largest=600)
    g, h = p.networkx()
    matches = iso.categorical_node_match("c", None), iso.categorical_edge_match("w", None)
    least = abs(p.a.n - p.b.n) + abs(len(p.a.edges) - len(p.b.edges))
    most = p.a.n + p.b.n + len(p.a.edges) + len(p.b.edges)
    cost = isohash.graph_edit_distance(g, h, *matches, timeout=p.timeout(LONGEST))
    assert cost is None or least <= cost <= most
    nodes, edges, cost = next(isohash.optimize_edit_paths(g, h, *matches))
    assert least <= cost == next(isohash.optimize_graph_edit_distance(g, h, *matches)) <= most
    assert edits.path_cost(g, h, nodes, edges, *matches) == cost
    assert isohash.optimal_edit_paths(g, h, *matches, upper_bound=least - 1) == ([], None)


def check_ways_in(rng):
    p = networkx_pair(rng, copies=0)
    g, file = p.networkx()[0], io.BytesIO()
    nx.write_graphml(g, file, named_key_ids=True)
    (read,) = isohash.read_graphs(io.BytesIO(file.getvalue()))
    labels = {"node_label": "c", "edge_label": "w" if p.a.edges else None}
    ends, weights = [e[:2] for e in p.a.edges], [e[3] for e in p.a.edges] or None
    prepared = isohash.Graph.from_edges(ends, p.a.n, p.kind.directed, p.a.labels, weights)
    assert isohash.are_isomorphic(isohash.Graph.from_networkx(read, **labels), prepared)
    counts = nx.to_scipy_sparse_array(g, weight=None, format=rng.choice(["coo", "csc"]))
    matrices = (
        isohash.Graph.from_adjacency(x, p.kind.directed) for x in (counts, counts.toarray().T.T)
    )
    assert isohash.are_isomorphic(*matrices)


def check_picture(rng):
    from matplotlib import pyplot  # slow to import, and seldom needed

    p = Pair(rng, largest=100)
    found = isohash.diff(p.g, p.h, effort=0.01, **p.labels)
    assert bool(isohash.draw(found).axes) == bool(found)
    pyplot.close("all")


CHECKS = {
    check_diff: 30,
    check_templates: 10,
    check_differences_under_predicates: 8,
    check_common_subgraph: 12,
    check_common_keywords: 10,
    check_common_core: 4,
    check_subgraphs: 14,
    check_mappings: 8,
    check_canonical_forms: 4,
    check_group_and_hashes: 4,
    check_edit_distance: 4,
    check_assertion: 2,
    check_best_mapping: 3,
    check_predicates: 3,
    check_motifs: 2,
    check_collections: 2,
    check_catalog: 4,
    check_networkx_s_isomorphisms: 2,
    check_networkx_s_subgraphs: 2,
    check_networkx_s_edit_distance: 3,
    check_ways_in: 1,
    check_picture: 0.1,
}
