"""The differential run's checks of relations and biadjacency matrices."""

import pickle
from collections import Counter
from math import inf

import scipy.sparse
from differential_groups import check_chain_of_operations
from support import structures
from support.structures import Structure, embeddings, isomorphisms, random_structure

import isohash


def as_set(mappings):
    found = [frozenset(mapping.items()) for mapping in mappings]
    assert len(set(found)) == len(found)
    return set(found)


def near_pair(rng, most):
    a = b = random_structure(rng, rng.randint(0, most))
    for _ in range(rng.choice([0, 1, 1, 2])):
        b = structures.mutated(b, rng)
    return a, structures.scrambled(b, rng)


def check_relations(rng):
    a, b = near_pair(rng, 5)
    g, h, wanted = a.prepared(), pickle.loads(pickle.dumps(b.prepared())), isomorphisms(a, b)
    assert as_set(isohash.all_mappings(g, h)) == as_set(wanted)
    assert isohash.count_mappings(g, h) == len(wanted)
    comparison = isohash.compare(g, h)
    assert comparison.mapping in wanted if wanted else "helper" not in comparison.reason
    assert (isohash.canonical_hash(g) == isohash.canonical_hash(h)) == bool(wanted)
    any_mapping = dict(zip(a.labels, rng.sample(list(b.labels), len(b.labels)), strict=True))
    assert isohash.verify_mapping(g, h, any_mapping) == (any_mapping in wanted)
    listed = [(name, row) for name, rows in h.relations.items() for row in rows]
    assert Structure(b.labels, listed).bag() == b.bag()
    if wanted:
        assert dict(zip(*map(isohash.canonical_order, (g, h)), strict=True)) in wanted
        assert isohash.graph_hash(g) == isohash.graph_hash(h)
        cost = {(v, w): rng.randint(0, 9) for v in a.labels for w in b.labels}
        best = isohash.best_mapping(g, h, lambda v, w: cost[v, w])
        assert best == min([best, *wanted], key=lambda m: sum(map(cost.get, m.items())))
        assert best in wanted


def check_groups_of_relations(rng):
    a = random_structure(rng, rng.randint(0, 5), 3)
    check_chain_of_operations(isohash.automorphisms(a.prepared()), isomorphisms(a, a), rng)


def pattern_and_host(rng):
    host = random_structure(rng, rng.randint(0, 5), 8)
    pattern = structures.piece(host, rng, 3)
    pattern = structures.mutated(pattern, rng) if rng.random() < 0.2 else pattern
    if rng.random() < 0.2:
        labels = {v: rng.choice([x, isohash.ANY]) for v, x in pattern.labels.items()}
        pattern = Structure(labels, pattern.rows)
    keywords = {"induced": rng.random() < 0.4}
    for role in ("closed", "shared"):
        share = rng.choice([0, 0, 0.5, 1])
        keywords[role] = [v for v in pattern.labels if rng.random() < share] or ()
    return pattern, structures.scrambled(host, rng), keywords


def occurrence_count(pattern, mappings, keywords):
    roles = {
        v: (x, v in keywords["closed"], v in keywords["shared"]) for v, x in pattern.labels.items()
    }
    group = isomorphisms(*[Structure(roles, pattern.rows)] * 2)
    return len({frozenset(tuple(m[a[v]] for v in roles) for a in group) for m in mappings})


def check_patterns_of_rows(rng):
    pattern, host, keywords = pattern_and_host(rng)
    p, h, wanted = pattern.prepared(), host.prepared(), list(embeddings(pattern, host, **keywords))
    assert as_set(isohash.all_subgraphs(p, h, **keywords)) == as_set(wanted)
    assert isohash.count_subgraphs(p, h, **keywords) == len(wanted)
    assert isohash.is_subgraph(p, h, **keywords) == bool(wanted)
    distinct = list(isohash.all_subgraphs(p, h, True, **keywords))
    count = occurrence_count(pattern, wanted, keywords)
    assert len(distinct) == occurrence_count(pattern, distinct, keywords) == count
    assert isohash.count_subgraphs(p, h, True, **keywords) == count
    cost = {(v, w): rng.randint(-3, 9) for v in pattern.labels for w in host.labels}
    best = isohash.best_subgraph(p, h, node_cost=lambda v, w: cost[v, w], **keywords)
    assert best in (wanted or [None])
    assert not wanted or best == min([best, *wanted], key=lambda m: sum(map(cost.get, m.items())))
    if p.nodes and h.nodes:
        v, w = rng.choice(p.nodes), rng.choice(h.nodes)
        found = isohash.find_subgraph(p, h, fixed={v: w}, **keywords)
        assert found in ([m for m in wanted if m[v] == w] or [None])


def check_catalog_of_relations(rng):
    pattern, host, keywords = pattern_and_host(rng)
    every = [host, *(structures.mutated(host, rng) for _ in range(2)), Structure(host.labels, [])]
    catalog = isohash.Catalog()
    ids = [catalog.add(x.prepared())[0] for x in every]
    assert [i == ids[0] for i in ids] == [bool(isomorphisms(x, host)) for x in every]
    kept = dict(zip(ids, every, strict=True))
    holding = [i for i, x in kept.items() if any(True for _ in embeddings(pattern, x, **keywords))]
    assert list(catalog.search(pattern.prepared(), **keywords)) == sorted(holding)
    distances = [(i, isohash.edit_distance(host.prepared(), x.prepared())) for i, x in kept.items()]
    near = sorted((x for x in distances if x[1] <= 2), key=lambda x: x[::-1])
    assert catalog.near(host.prepared(), 2) == near


def unequal_pair(rng):
    a, b = near_pair(rng, 4)
    b = structures.piece(b, rng, 3) if rng.random() < 0.4 else b
    return rng.sample([a, b], 2)


def check_edits_of_rows(rng):
    a, b = unequal_pair(rng)
    keys = "delete_node", "insert_node", "relabel_node", "delete_edge", "insert_edge"
    costs = {key: rng.choice([0, 0.5, 2, 3]) for key in keys if rng.random() < 0.2}
    least = min(structures.edit_cost(a, b, m, costs) for m in structures.partial_mappings(a, b))
    g, h = a.prepared(), b.prepared()
    assert isohash.edit_distance(g, h, costs) == least
    assert isohash.edit_distance(g, h, costs, 2) == (least if least <= 2 else None)
    found = isohash.diff(g, h, costs=costs)
    assert found.lower_bound <= least <= found.cost == sum(edit.cost for edit in found.edits)
    assert found.cost == structures.edit_cost(a, b, found.mapping, costs)
    assert found.sure.items() <= found.mapping.items() and "helper" not in str(found)
    rows = [edit for edit in found.edits if edit.part == "row"]
    removed = Structure(a.labels, [(x.old_label, x.old) for x in rows if x.action == "delete"])
    added = Structure(b.labels, [(x.new_label, x.new) for x in rows if x.action == "insert"])
    assert a.bag(found.mapping) - removed.bag(found.mapping) + added.bag() == b.bag()


def check_common_rows(rng):
    (a, b), induced = unequal_pair(rng), rng.random() < 0.5
    most = max(structures.common_size(a, b, m, induced) for m in structures.partial_mappings(a, b))
    at_least = rng.choice([0, 0, most, most + 1])
    found = isohash.common_subgraph(a.prepared(), b.prepared(), induced, at_least=at_least)
    assert (
        found is None if at_least > most else structures.common_size(a, b, found, induced) == most
    )


def check_biadjacency(rng):
    first = structures.random_matrix(rng)
    shuffled = first[rng.sample(range(len(first)), len(first))][:, ::-1]
    second = rng.choice([shuffled, shuffled, first.T, structures.random_matrix(rng)])
    colours, graphs, sides = rng.choice(["a", "aab"]), [], []
    for matrix in (first, second):
        labels = [rng.choices(colours, k=count) for count in matrix.shape]
        sides.append(structures.matrix_as_structure(matrix, *labels))
        given = scipy.sparse.coo_array(matrix) if matrix.size and rng.random() < 0.5 else matrix
        graphs.append(isohash.Graph.from_biadjacency(given, *labels))
    g, h = graphs

    def named(mappings):
        return as_set({g.nodes[v]: h.nodes[w] for v, w in m.items()} for m in mappings)

    assert as_set(isohash.all_mappings(g, h)) == named(wanted := isomorphisms(*sides))
    assert (isohash.canonical_hash(g) == isohash.canonical_hash(h)) == bool(wanted)
    induced = rng.random() < 0.5
    assert as_set(isohash.all_subgraphs(g, h, induced=induced)) == named(
        embeddings(*sides, induced)
    )
    found = isohash.diff(g, h, exact=True)
    assert all(v[0] == w[0] for v, w in found.mapping.items())
    if len(g) <= 4:
        assert found.cost == min(
            matrix_edits(*sides, m) for m in structures.partial_mappings(*sides)
        )


def matrix_edits(a, b, mapping):
    """An entry that changes is one edit."""
    if any(a.labels[v][0] != b.labels[w][0] for v, w in mapping.items()):
        return inf
    ours, theirs = a.bag(mapping), b.bag()
    changed = Counter(ends for _, ends in ours - theirs) & Counter(
        ends for _, ends in theirs - ours
    )
    return structures.edit_cost(a, b, mapping, {}) - changed.total()
