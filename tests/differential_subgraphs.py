"""The differential run's checks of a pattern in a host."""

from itertools import islice

import igraph
import networkx as nx
from networkx.algorithms import isomorphism as iso
from support.predicates import PREDICATES, mapping_set, on_edges, on_nodes
from support.specs import Spec
from support.subgraphs import brute_force_embeddings, occurrence, piece_of, random_case

import isohash

MOST_MAPPINGS = 400


def listable_case(rng, most=7):
    while True:
        (pattern, host), induced = random_case(rng, most), rng.random() < 0.4
        wanted = list(islice(brute_force_embeddings(pattern, host, induced), MOST_MAPPINGS + 1))
        if len(wanted) <= MOST_MAPPINGS:
            return pattern, host, induced, wanted


def some_pins(pattern, host, wanted, rng):
    if rng.random() < 0.75 or not pattern.n:
        return {}
    guide = (
        rng.choice(wanted)
        if wanted and rng.random() < 0.8
        else rng.sample(range(host.n), pattern.n)
    )
    return {u: guide[u] for u in rng.sample(range(pattern.n), min(pattern.n, rng.randint(1, 2)))}


def check_functions(graphs, pattern, wanted, **keywords):
    """All four, where `pattern` has the labels that `distinct` must respect."""

    def images(distinct):
        return [tuple(m.values()) for m in isohash.all_subgraphs(*graphs, distinct, **keywords)]

    assert sorted(images(False)) == sorted(wanted)
    assert isohash.is_subgraph(*graphs, **keywords) == bool(wanted)
    mapping = isohash.find_subgraph(*graphs, **keywords)
    assert not wanted if mapping is None else tuple(mapping.values()) in wanted
    assert isohash.count_subgraphs(*graphs, **keywords) == len(wanted)
    limit = len(wanted) * 5 % 7
    assert isohash.count_subgraphs(*graphs, limit=limit, **keywords) == min(limit, len(wanted))
    occurrences, distinct = {occurrence(pattern, image) for image in wanted}, images(True)
    assert set(distinct) <= set(wanted)
    assert {occurrence(pattern, image) for image in distinct} == occurrences
    assert len(distinct) == len(occurrences) == isohash.count_subgraphs(*graphs, True, **keywords)
    limit = max(0, len(occurrences) + 1 - len(wanted) % 3)
    assert isohash.count_subgraphs(*graphs, True, limit=limit, **keywords) == min(
        limit, len(distinct)
    )
    return len(occurrences)


def check_subgraphs(rng):
    pattern, host, induced, wanted = listable_case(rng)
    fixed = some_pins(pattern, host, wanted, rng)
    wanted = [image for image in wanted if all(image[u] == v for u, v in fixed.items())]
    graphs, labels = [pattern.prepared(), host.prepared()], {}
    directions = pattern.directions() | host.directions()
    if len(directions) < 2 and rng.random() < 0.3:
        graphs = [spec.networkx(True in directions) for spec in (pattern, host)]
        labels = {"node_label": "c", "edge_label": "w"}
    keywords = {"induced": induced, "fixed": fixed or None, **labels}
    distinct = check_functions(graphs, pattern, wanted, **keywords)
    assert distinct * isohash.automorphisms(pattern.pinned(fixed).prepared()).order == len(wanted)


def with_random_values(spec, directed, multi, rng):
    g = spec.networkx(directed, multi)
    for name, items in (("c", g.nodes(data=True)), ("w", g.edges(data=True))):
        most = rng.choice([1, 2, 4])
        for *_, data in items:
            data[name] = rng.randrange(most)
    return g


def check_subgraph_predicates(rng):
    pattern, host, induced, _ = listable_case(rng, 5)
    directed, multi = rng.random() < 0.4, rng.random() < 0.4
    small, large = (with_random_values(spec, directed, multi, rng) for spec in (pattern, host))
    names = rng.sample([rng.choice([*PREDICATES]), rng.choice([None, *PREDICATES])], 2)
    predicates = on_nodes(names[0]), on_edges(names[1], multi)
    name = "Multi" * multi + "Di" * directed + "GraphMatcher"
    method = "subgraph_isomorphisms_iter" if induced else "subgraph_monomorphisms_iter"
    ours, theirs = (
        list(islice(getattr(getattr(home, name)(large, small, *predicates), method)(), 5000))
        for home in (isohash, iso)
    )
    assert len(ours) == len(theirs)
    if len(theirs) > MOST_MAPPINGS:
        return
    assert mapping_set(ours) == mapping_set(theirs)
    wanted = [tuple(sorted(mapping, key=mapping.get)) for mapping in theirs]
    fixed = some_pins(pattern, host, wanted, rng)
    wanted = [image for image in wanted if all(image[u] == v for u, v in fixed.items())]
    node_match, edge_match = (p and (lambda a, b, p=p: p(b, a)) for p in predicates)
    keywords = {"node_match": node_match, "edge_match": edge_match, "fixed": fixed}
    check_functions((small, large), Spec.of(small), wanted, induced=induced, **keywords)


def check_larger_host(rng):
    """Sets of several words, distances, and counts by parts; against igraph's LAD."""
    n, labels, induced = rng.randint(70, 200), rng.choice([1, 2, 4]), rng.random() < 0.3
    g = nx.gnm_random_graph(n, int(n * rng.uniform(1, 1.2 + 0.4 * labels)), rng)
    if rng.random() < 0.3:
        g = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, n // 8))
    host = Spec(tuple(rng.randrange(labels) for _ in g), Spec.of(g).edges)
    while True:
        pattern = piece_of(host, rng.randint(3, 4 + 2 * labels), rng)
        small = igraph.Graph(pattern.n, [edge[:2] for edge in pattern.edges])
        if small.is_connected():
            break
    large = igraph.Graph(host.n, list(g.edges))
    domains = [[v for v in g if host.labels[v] == label] for label in pattern.labels]
    wanted = set(map(tuple, large.get_subisomorphisms_lad(small, domains, induced)))
    graphs = pattern.prepared(), host.prepared()
    assert isohash.count_subgraphs(*graphs, induced=induced) == len(wanted)
    assert isohash.is_subgraph(*graphs, induced=induced) == bool(wanted)
    distinct = [tuple(m.values()) for m in isohash.all_subgraphs(*graphs, True, induced=induced)]
    assert set(distinct) <= wanted and len(set(distinct)) == len(distinct)
    assert len(distinct) * isohash.automorphisms(graphs[0]).order == len(wanted)
