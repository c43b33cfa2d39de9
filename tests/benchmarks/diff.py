"""`diff` on real revisions, with planted edits, on unrelated graphs, and as the graphs grow."""

from functools import partial
from statistics import geometric_mean

import numpy as np
from support import near_pairs, revisions

import isohash
from benchmarks import growth
from benchmarks.diff_baseline import baseline
from benchmarks.measure import measure, print_header, print_row, shown, timed, times

TINY = "netlist-1000-"
LABELS = {"node_label": "label", "edge_label": "label"}


def real_row(row, seed):
    pair, best = revisions.revision(row, seed), int(row["best known"])
    graphs, keywords = pair.graphs(), pair.keywords()
    (seconds, found), (hinted_seconds, hinted) = (
        timed(partial(isohash.diff, *graphs, hint=hint, **keywords))
        for hint in (None, pair.namesakes)
    )
    copying = timed(lambda: [g.copy() for g in graphs])[0]
    counts = (f"{x:,}" for x in (pair.a.n, best, found.cost, hinted.cost, found.lower_bound))
    print_row(row["row"], *counts, *map(shown, (seconds, hinted_seconds, copying)))
    return found.cost / best, hinted.cost / best


def real_table(options):
    costs = "best known", "isohash's edits", "with the hint", "lower bound"
    print_header("real revisions", "nodes", *costs, "isohash", "with the hint", "copying")
    rows = [row for row in revisions.rows() if options.only in row["row"]]
    if ratios := [real_row(row, options.seed) for row in rows]:
        plain, hinted = map(max, zip(*ratios, strict=True))
        print(f"\nThe worst row costs {plain:.3f} times the best known; hinted, {hinted:.3f}.")
    if revisions.rows() and options.only in "call graphs":
        pair = revisions.call_graphs(options.seed)
        found = isohash.diff(*pair.graphs(), **pair.keywords())
        print_header("call graphs", "precision", "recall")
        for name, pairs in (("`mapping`", found.mapping), ("`sure`", found.sure)):
            right = len(pairs.items() & pair.namesakes.items())
            print_row(name, f"{right / len(pairs):.3f}", f"{right / len(pair.namesakes):.3f}")


def planted_row(name, g, h, planted, limit):
    found = isohash.diff(g, h, **LABELS)
    assert found.lower_bound <= planted and found.cost == near_pairs.mapping_cost(
        g, h, found.mapping
    )
    ours = measure(lambda: isohash.diff(g, h, **LABELS).cost, found.cost, limit)
    copying = measure(lambda: len([g.copy(), h.copy()]), 2, limit)
    theirs, mapping = timed(partial(baseline, g, h), limit)
    edits = "n/a" if mapping is None else f"{near_pairs.mapping_cost(g, h, mapping):,}"
    lead = min(theirs, limit) / ours
    seconds = map(shown, (ours, copying, theirs))
    print_row(
        name,
        planted,
        found.cost,
        found.lower_bound,
        edits,
        *seconds,
        ">" * (not mapping) + times(lead),
    )
    return found.cost <= planted, lead


def planted_table(title, rows, options):
    costs = "planted", "isohash's edits", "lower bound", "baseline's edits"
    print_header(title, *costs, "isohash", "copying", "baseline", "lead")
    pairs = near_pairs.planted(options.seed, lambda name: options.only in name, rows)
    if results := [planted_row(*pair, options.limit) for pair in pairs]:
        reached, leads = zip(*results, strict=True)
        print(f"\n{sum(reached)} of {len(reached)} rows cost no more than planted. ", end="")
        print(f"Lead: {times(geometric_mean(leads))} in the geometric mean.")


def with_moved_edges(family, n, rng):
    """Five, which makes ten edits at most."""
    first, second = growth.scrambled_pair(family, n, rng)
    second[:5] = rng.integers(n, size=(5, 2))
    return first, second


def unrelated(family, n, rng):
    return [growth.scrambled_pair(family, n, rng)[0] for _ in range(2)]


def diff_cost(pair, n):
    return isohash.diff(*[isohash.Graph.from_edges(edges, n) for edges in pair]).cost


def growth_table(options):
    rng = np.random.default_rng(options.seed)
    print_header("nodes", "100,000", "1,000,000", "growth", "edits", "memory", "growth")
    rows = [(with_moved_edges, f) for f in (growth.random_graph, growth.tree, growth.grid)]
    for make, family in [*rows, (unrelated, growth.random_graph), (unrelated, growth.tree)]:
        name = f"{family.__name__}, {make.__name__}".replace("_", " ")
        if options.only not in name:
            continue
        pairs = {n: make(family, n, rng) for n in (100_000, 1_000_000)}
        (small, _), (large, cost) = (
            min(timed(partial(diff_cost, pair, n)) for _ in range(2)) for n, pair in pairs.items()
        )
        less, more = (growth.peak_memory(pair, n, diff_cost) for n, pair in pairs.items())
        cells = shown(small), shown(large), times(large / small), f"{cost:,}"
        print_row(name, *cells, f"{more / 1e6:,.0f} MB", times(more / less))


def run(options):
    real_table(options)
    planted_table("planted edits", near_pairs.ROWS, options)
    planted_table("further families", near_pairs.FURTHER_ROWS, options)
    growth_table(options)
