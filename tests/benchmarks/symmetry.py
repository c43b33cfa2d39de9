"""Groups and canonical forms of the hard graphs, beside Traces. Reading is left out for both."""

import random
import re
import subprocess
from decimal import Decimal
from functools import partial
from math import inf

import networkx as nx
import pynauty
from support import families, programs, shared_data
from support.specs import scrambled_networkx

import isohash
from benchmarks.measure import Table, measure, measure_all

TINY = "multipede, 1,000"


def published_graphs():
    """One graph of an isomorphic pair, and both of another."""
    for name, isomorphic in shared_data.hard_answers().items():
        yield name, lambda name=name: shared_data.hard_pair(name)[0]
        if not isomorphic:
            yield f"{name}, second", lambda name=name: shared_data.hard_pair(name)[1]


def other_graphs(rng):
    """Members of the hard families that are made afresh for each seed, and large sparse ones."""
    yield "CFI, 3,000", lambda: families.cfi(nx.random_regular_graph(3, 300, rng), False)
    yield "cyclic Latin square, 576", lambda: families.latin_square_graph(24, 0, rng)
    yield "switched Latin square, 400", lambda: families.latin_square_graph(20, 20, rng)
    yield "multipede, 1,000", lambda: families.multipede(100, rng)
    yield "switched Hadamard, 256", lambda: families.hadamard_graph(64, 12, rng)
    yield "rook's graph, 60 x 60", lambda: nx.line_graph(nx.complete_bipartite_graph(60, 60))
    yield "subdivided clique, 200", lambda: families.subdivided(nx.complete_graph(200))
    yield "cycle, 200,000", lambda: nx.cycle_graph(200_000)


def run_traces(g, canonical, limit, runs=1):
    """The CPU time that Traces reports, and the group's order; infinity and None if it is over."""
    rows = ";".join(" ".join(str(w) for w in g[v] if w > v) for v in range(len(g)))
    script = f"At -a -m {'+' if canonical else '-'}c n={len(g)} g {rows}.\nM={runs} x\n"
    try:
        report = subprocess.run(
            "dreadnaut", input=script, capture_output=True, text=True, timeout=limit + 1
        ).stdout
    except subprocess.TimeoutExpired:
        return inf, None
    seconds, order = (re.search(rf"{key} ?= ?([\d.e]+)", report)[1] for key in ("time", "grpsize"))
    if runs == 1 and float(seconds) < 0.2:  # it gives more digits for the mean of several runs
        return run_traces(g, canonical, limit, 2 + int(0.2 / (float(seconds) + 0.005)))
    return float(seconds), Decimal(order)


def time_group(graph, order, limit):
    def agrees():
        ours = isohash.automorphisms(graph).order
        return order is None or abs(ours / order - 1) < 1e-6

    return measure(agrees, True, limit)


def time_canonical(graph, order, limit):
    return measure(lambda: isohash.canonical_hash(graph)[:3], "c1:", limit)


def run_graphs(title, workloads, rng, options):
    graphs = {
        name: scrambled_networkx(make(), rng) for name, make in workloads if options.only in name
    }
    for task, timer in (("group", time_group), ("canonical form", time_canonical)):
        table = Table(f"{task}, {title}", ["Traces"], options.limit)
        for name, g in graphs.items():
            theirs, order = run_traces(g, timer is time_canonical, options.limit)
            table.add(name, timer(isohash.Graph.from_networkx(g), order, options.limit), [theirs])
        table.finish()


def run(options):
    rng = random.Random(options.seed)
    run_graphs("published graph", published_graphs(), rng, options)
    run_graphs("other graph", other_graphs(rng), rng, options)
    if options.only in "programs":
        run_programs(rng, options)
    if options.only in "subsets":
        run_subsets(scrambled_networkx(shared_data.fullerene(), rng), options)


def has_order(graph, order):
    return isohash.automorphisms(graph).order == order


def run_programs(rng, options):
    """bliss counts the exchanges of equal rows too, as the group of a matrix does."""
    rows = {}
    for answers in shared_data.symmetry_answers():
        program = programs.read(answers["file"], rng)
        graph, colours = program.for_bliss()
        whole, of_columns = int(answers["order with the rows"]), int(answers["answer"])
        jobs = [
            partial(has_order, program.as_relations(), of_columns),
            partial(has_order, program.as_matrix(), whole),
            lambda g=graph, c=colours, order=whole: g.count_automorphisms(color=c) == order,
        ]
        rows[answers["file"]] = measure_all(jobs, True, options.limit)
    for column, maker in enumerate(["from_relations", "from_biadjacency"]):
        table = Table(f"order, `{maker}`", ["bliss"], options.limit)
        for name, seconds in rows.items():
            table.add(name, seconds[column], seconds[2:])
        table.finish()


def sets_by_certificates(g, size):
    """Grown one vertex at a time, keeping one set for each certificate."""
    graph, sets = pynauty.Graph(len(g), adjacency_dict={v: list(g[v]) for v in g}), [set()]
    for _ in range(size):
        kept = {}
        for larger in (chosen | {v} for chosen in sets for v in g if v not in chosen):
            graph.set_vertex_coloring([larger])
            kept.setdefault(pynauty.certificate(graph), larger)
        sets = kept.values()
    return len(sets)


def run_subsets(cage, options):
    table = Table("orbits of sets of atoms in C60", ["pynauty"], options.limit)
    for size, count in ((3, 303), (4, 4190), (5, 45_718)):
        jobs = (
            lambda k=size: sum(1 for _ in isohash.automorphisms(cage).subsets(k)),
            lambda k=size: sets_by_certificates(cage, k),
        )
        ours, theirs = (measure(job, count, options.limit) for job in jobs)
        table.add(f"{count:,} of {size} atoms", ours, [theirs])
