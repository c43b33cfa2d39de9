"""The differential run's checks of the ways to count, and of work that is shared."""

from collections import Counter
from itertools import islice

import networkx as nx
from differential_subgraphs import listable_case
from support import edits, stages
from support.specs import Spec
from support.subgraphs import brute_force_embeddings, piece_of

import isohash
from isohash._core.runtime.tuning import tune

BY_ALGEBRA = {"work_unit": 0, "forced": ["homomorphisms"]}
SHARED = {"forced": ["work_sharing"]}
WAYS = [
    BY_ALGEBRA,
    BY_ALGEBRA | {"off": ["vector_instructions"]},
    stages.combined(SHARED, stages.AT_ONCE),
    stages.combined(SHARED, {"work_unit": 0, "forced": ["candidates", "domains"]}),
    stages.combined(SHARED, {"work_unit": 0, "off": ["candidates"]}),
    stages.combined(SHARED, stages.AT_ONCE, {"forced": ["single_rows", "short_cycles"]}),
    stages.SHORT_TURNS,
]


def denser_host(rng, n):
    """Plain, labelled, directed or with parallel edges and loops; some with hubs."""
    g = nx.gnm_random_graph(n, int(n * rng.uniform(1, 3.5)), rng)
    g.add_edges_from((0, v) for v in range(1, rng.choice([1, n])))
    nodes, labels, arrows = (
        rng.choice([1, 1, 2, 3]),
        rng.choice([1, 1, 2]),
        rng.choice([0, 0, 0.5, 1]),
    )
    links = [rng.sample(link, 2) for link in g.edges]
    if rng.random() < 0.25:
        links += rng.sample(links, len(links) // 2) + [(v, v) for v in rng.choices(range(n), k=n)]
    edges = tuple((u, v, rng.random() < arrows, rng.randrange(labels)) for u, v in links)
    return Spec(tuple(rng.randrange(nodes) for _ in g), edges)


def counted_case(rng):
    while rng.random() < 0.4:
        host, induced = denser_host(rng, rng.randint(7, 13)), rng.random() < 0.3
        pattern = piece_of(host, rng.choice([2, 3, 4, 5, 6] * 4 + [7]), rng)
        if len(wanted := list(islice(brute_force_embeddings(pattern, host, induced), 3000))) < 3000:
            return pattern, host, induced, wanted
    return listable_case(rng)


def check_counts(rng):
    pattern, host, induced, wanted = counted_case(rng)
    graphs, order = (
        (pattern.prepared(), host.prepared()),
        isohash.automorphisms(pattern.prepared()).order,
    )
    for way in WAYS:
        tune(**way)
        keywords = {"induced": induced, "workers": rng.choice([None] * 6 + [2, 8])}
        assert isohash.count_subgraphs(*graphs, **keywords) == len(wanted), way
        limit, distinct = rng.randint(1, 2 + 2 * len(wanted)), rng.random() < 0.3
        most = len(wanted) // order if distinct else len(wanted)
        assert isohash.count_subgraphs(*graphs, distinct, limit=limit, **keywords) == min(
            limit, most
        )


def check_motifs_by_algebra(rng):
    """Against their growth one by one, which other checks hold to brute force."""
    g, size = nx.gnp_random_graph(rng.randint(0, 16), rng.random(), rng), rng.randint(3, 6)
    answers = []
    for way in (BY_ALGEBRA, {"off": ["homomorphisms"]}):
        tune(**stages.combined(way, SHARED if size < 6 else {}))
        motifs = isohash.count_motifs(g, size, workers=rng.choice([None, 2]))
        counts = Counter({isohash.canonical_hash(motif): count for motif, count in motifs})
        answers.append((counts, isohash.graphlet_degrees(g, min(size, 5)).tolist()))
    assert answers[0] == answers[1]


def _subgraph_questions(rng):
    host = denser_host(rng, rng.randint(15, 40))
    pattern = piece_of(host, rng.randint(4, 9), rng)
    graphs = (pattern if rng.random() < 0.5 else pattern.near_miss(rng)).prepared(), host.prepared()
    keywords = {"induced": rng.random() < 0.3}
    if rng.random() < 0.4:
        keywords[rng.choice(["closed", "shared"])] = rng.sample(graphs[0].nodes, 2)
    costs = [[rng.randrange(-3, 9) for _ in range(host.n)] for _ in graphs[0].nodes]

    def least(workers):
        found = isohash.best_subgraph(
            *graphs, node_cost=lambda u, v: costs[u][v], workers=workers, **keywords
        )
        return found and sum(costs[u][v] for u, v in found.items())

    yield least
    yield lambda workers: isohash.is_subgraph(*graphs, workers=workers, **keywords)
    yield lambda workers: isohash.count_subgraphs(
        *graphs, limit=20_000, workers=workers, **keywords
    )


def _difference_questions(rng):
    specs = [denser_host(rng, rng.randint(6, 10)) for _ in range(2)]
    if rng.random() < 0.3:
        shapes = [nx.cycle_graph(9), nx.wheel_graph(8), nx.ladder_graph(5), nx.petersen_graph()]
        specs = [Spec.of(g).scrambled(rng) for g in rng.sample(shapes, 2)]
    graphs, costs = [spec.prepared() for spec in specs], rng.choice([None, {"insert_edge": 0.5}])
    induced, connected = rng.random() < 0.5, rng.random() < 0.5

    rings = rng.random() < 0.4 and list(map(edits.ring_links, specs))
    keywords = {"whole_rings": bool(rings), "cost": rng.choice([None, lambda v, w: v * w % 7 - 1])}

    def size(workers):
        found = isohash.common_subgraph(*graphs, induced, connected, workers=workers, **keywords)
        cost = keywords["cost"] and sum(map(keywords["cost"], found, found.values()))
        return edits.common_size(*specs, found, induced, connected, rings=rings), cost

    yield size
    yield lambda workers: isohash.edit_distance(*graphs, costs, workers=workers)


def check_workers(rng):
    """Past the sizes of brute force, the answers must be those of one worker."""
    late = {"off": ["short_edit_search", "annealing", "neighbourhoods", "smaller_in_larger"]}
    way = stages.combined(rng.choice(WAYS[2:6]), late, {"forced": ["tolls"] * rng.randrange(2)})
    for question in rng.choice([_subgraph_questions, _difference_questions])(rng):
        tune()
        wanted = question(None)
        tune(**way)
        assert [question(workers) for workers in (1, 2, 8)] == [wanted] * 3
