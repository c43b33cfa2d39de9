"""Each stage is switched off in turn, on the rows where it runs. The table has its worst row."""

import random
from functools import partial
from itertools import pairwise
from math import inf
from pathlib import Path

import networkx as nx
import numpy as np
from support import hosts, molecules, near_pairs, proven_pairs, revisions, shared_data
from support.specs import scrambled_networkx
from support.stages import SWITCHABLE

import isohash
from benchmarks import (
    diff,
    drop_in,
    easy_questions,
    everyday,
    growth,
    hard,
    large,
    subgraph,
    subgraph_collections,
    symmetry,
)
from benchmarks.measure import measure, print_header, print_row, shown, timed
from benchmarks.peers import with_isohash
from benchmarks.subgraph_peers import with_isohash_prepared
from isohash._core.runtime.tuning import trace, tune

TINY = "everyday: complete"
SLOWEST_ROW = 1.0  # seconds; a slower row is left out
LEAST_LIMIT, MOST_SLOWDOWN = 0.25, 4  # a row without a stage gets so long, or so many times its own


def each(function, arguments):
    return [function(*x) for x in arguments]


def pair_rows(rng, wanted):
    for name, make, isomorphic in everyday.workloads(rng):
        if wanted(name := f"everyday: {name}"):
            pairs = everyday.scrambled_pairs(make(), isomorphic, rng)
            labelled = "element" in pairs[0][0].nodes[0]
            yield name, partial(each, partial(with_isohash, labelled=labelled), pairs)
    for name, pairs in drop_in.workloads(rng) if wanted("drop_in: ") else ():
        yield f"drop_in: {name}", partial(each, isohash.is_isomorphic, pairs)
    for name, make, _ in [*hard.published_pairs(), *hard.other_pairs(rng)]:
        if wanted(name := f"hard: {name}"):
            yield name, partial(isohash.are_isomorphic, *(prepared(g, rng) for g in make()))


def prepared(g, rng):
    return isohash.Graph.from_networkx(scrambled_networkx(g, rng))


def graph_rows(rng, wanted):
    for name, make in [*symmetry.published_graphs(), *symmetry.other_graphs(rng)]:
        if wanted(name := f"symmetry: {name}"):
            g = prepared(make(), rng)
            yield f"{name}, group", lambda g=g: isohash.automorphisms(g).order
            yield f"{name}, form", partial(isohash.canonical_hash, g)
    if wanted(name := "collection: the graphs of up to 7 nodes"):
        yield name, partial(isohash.classify, [prepared(g, rng) for g in nx.graph_atlas_g()])


def pattern_rows(rng, wanted):
    for name, make in subgraph.rows(rng) if wanted("subgraph: ") else ():
        yield f"subgraph: {name}", partial(with_isohash_prepared, make()[0])
    for name, *graphs, induced in easy_questions.questions(rng) if wanted("easy: ") else ():
        yield f"easy: {name}", partial(isohash.is_subgraph, *graphs, induced=induced)
    for row in shared_data.subgraph_questions() + shared_data.subgraph_questions("BEHIND"):
        name = " in ".join(Path(row[part]).stem for part in ("pattern", "target"))
        if wanted(name := f"published: {name}{', induced' * (row['induced'] == 'yes')}"):
            yield f"{name}, {row.get('task', 'exists')}", subgraph_collections.job_of(row, rng)


def large_rows(rng, wanted):
    for row in large.questions() if wanted("large: ") else ():
        names = (Path(row[part]).name.split(".")[0] for part in ("pattern", "host"))
        yield f"large: {' in '.join(names)}, {row['task']}", large.job_of(row)[0]


def cliff_rows(rng, wanted):
    """Everyday questions that are in no other suite, each of which needs one stage."""
    board, cubic = nx.grid_2d_graph(8, 8), nx.random_regular_graph(3, 2000, rng)
    board.remove_nodes_from([(0, 0), (7, 7)])
    dominoes, host = easy_questions.copies(nx.path_graph(2), 31), nx.gnm_random_graph(60, 120, rng)
    piece = scrambled_networkx(hosts.connected_piece(host, 14, rng), rng)
    yield "cliff: 31 dominoes on a cut board", partial(isohash.is_subgraph, dominoes, board)
    yield (
        "cliff: a cubic graph in itself",
        partial(isohash.is_subgraph, cubic, prepared(cubic, rng)),
    )
    stars = nx.Graph([(0, 1), *((i % 2, i) for i in range(2, 14))])
    hubs = nx.barabasi_albert_graph(600, 4, rng)
    yield "cliff: count two joined stars of 6", partial(isohash.count_subgraphs, stars, hubs)
    yield "cliff: common to a graph and its piece", partial(common_edges, piece, host)
    compounds = [isohash.Graph(x, "element", "order") for x in molecules.nci_molecules(200)]
    cut_off = partial(isohash.common_subgraph, connected=True, at_least=12)
    yield (
        "cliff: a cut-off on common bonds",
        lambda: [*map(bool, each(cut_off, pairwise(compounds)))],
    )
    if wanted(name := "cliff: diff of unrelated trees"):
        pair = diff.unrelated(growth.tree, 50_000, np.random.default_rng(0))
        yield name, lambda: diff.diff_cost(pair, 50_000) > 0


def catalog_rows(rng, wanted):
    if wanted("catalog: "):
        catalog = isohash.Catalog()
        catalog.add_many(compounds := molecules.nci_molecules(2000))
        yield "catalog: ten groups", lambda: [[*catalog.search(x)] for x in subgraph.groups()]
        yield "catalog: near", partial(catalog.near, rng.choice(compounds), 2)


def cost_of(g, h, **labels):
    return isohash.diff(g, h, **labels).cost


def difference_rows(rng, wanted):
    """Those of `diff` are also judged by their costs."""
    rows = near_pairs.ROWS + near_pairs.FURTHER_ROWS
    for name, g, h, _ in near_pairs.planted(0, lambda name: wanted(f"diff: {name}"), rows):
        yield f"diff: {name}", partial(cost_of, g, h, **proven_pairs.LABELS)
    for row in revisions.rows():
        if wanted(name := f"diff: {row['row']}, real"):
            yield name, partial(cost_of, *(x.prepared() for x in revisions.revision(row, 0)[:2]))
    for task in ("ged", "mcis", "mces") if wanted("exact: ") else ():
        for row in proven_pairs.rows(task, rng):
            yield f"exact: {task} {row['name']}", partial(solved, task, row)
    for n in (14, 18) if wanted("exact: ") else ():
        pair = [nx.gnm_random_graph(n, 2 * n, rng) for _ in range(2)]
        yield f"exact: connected, random, {n}", partial(common_edges, *pair)


def solved(task, row):
    return proven_pairs.value_of(task, row, proven_pairs.solve(task, row))


def common_edges(g, h):
    mapping = isohash.common_subgraph(g, h, connected=True)
    return sum(h.has_edge(mapping[u], mapping[v]) for u, v in g.subgraph(mapping).edges)


def losses(name, job):
    """Each stage that the job runs, with the ratio of the loss without it and the two figures."""
    tune(traces=True)
    seconds, answer = timed(job, SLOWEST_ROW)
    ran = [stage for stage in trace() if stage in SWITCHABLE]
    tune()
    if seconds == inf:
        return
    limit = max(LEAST_LIMIT, MOST_SLOWDOWN * seconds)
    seconds = measure(job, answer, limit, 0.02)
    for stage in ran:
        tune(off=[stage])
        if name.startswith("diff: "):
            without, cost = timed(job, limit)
            if cost is not None and cost > answer:
                yield stage, cost / answer, f"{answer:,} edits", f"{cost:,} edits"
                continue
        else:
            without = measure(job, answer, limit, 0.02)
        shown_without = f"over {shown(limit)}" if without == inf else shown(without)
        yield stage, min(without, limit) / seconds, shown(seconds), shown_without
    tune()


def run(options):
    def wanted(name):
        return options.only in name or options.only.startswith(name)

    results = {}
    kinds = pair_rows, graph_rows, pattern_rows, large_rows, cliff_rows, catalog_rows
    for rows in (*kinds, difference_rows):
        for name, job in rows(random.Random(options.seed), wanted):
            for stage, *loss in losses(name, job) if options.only in name else ():
                results.setdefault(stage, []).append((*loss, name))
    print_header("stage", "rows", "twice as bad", "worst row", "with it", "without")
    for stage in (stage for stage in SWITCHABLE if stage in results):
        _, *figures, name = max(results[stage])
        hurt = sum(loss >= 2 for loss, *_ in results[stage])
        print_row(f"`{stage}`", len(results[stage]), hurt, name, *figures)
