"""Counts in large networks, beside the recorded times of C++ programs; and two workers' gain."""

import csv
import gzip
import multiprocessing
import random
import resource
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
from support import shared_data
from support.libraries import as_igraph

import isohash
from benchmarks.measure import measure, print_header, print_row, shown, timed, times

TINY = "yeast_dense_16_19"
FOLDER = shared_data.DATA / "large"
FLOOR = 0.002  # a shorter time counts as this
LIMIT = 100_000
NAMED = {
    "triangle": nx.complete_graph(3),
    "diamond": nx.diamond_graph(),
    "house": nx.house_graph(),
    "5-path": nx.path_graph(5),
    **{f"{k}-cycle": nx.cycle_graph(k) for k in (4, 5)},
    **{f"{k}-clique": nx.complete_graph(k) for k in (4, 5, 8)},
}


def questions():
    return list(csv.DictReader((FOLDER / "ANSWERS.tsv").read_text().splitlines(), delimiter="\t"))


def network(name):
    return isohash.Graph.from_edges(np.loadtxt(FOLDER / name, int))


@cache
def labelled(name):
    text = (gzip.open if name.endswith(".gz") else open)(FOLDER / name, "rt")
    with text:
        rows = [line.split() for line in text]
    labels = [int(row[2]) for row in rows if row[:1] == ["v"]]
    edges = [(int(row[1]), int(row[2])) for row in rows if row[:1] == ["e"]]
    return isohash.Graph.from_edges(edges, n=len(labels), node_labels=labels)


def job_of(question):
    """And its answer. As for the peers, it loads a network, but not a labelled host."""
    task, pattern, host, answer = (question[key] for key in ("task", "pattern", "host", "answer"))
    if task == "motifs":
        return (
            lambda: [count for _, count in isohash.count_motifs(network(host), int(pattern))],
            [int(count) for count in answer.split(",")],
        )
    if task == "count distinct":
        return lambda: isohash.count_subgraphs(NAMED[pattern], network(host), True), int(answer)
    graphs = labelled(pattern), labelled(host)
    if task == "exists":
        return partial(isohash.is_subgraph, *graphs), True
    return partial(isohash.count_subgraphs, *graphs, limit=None if task == "count" else LIMIT), int(
        answer
    )


def calibration():
    g = as_igraph(shared_data.network("ca-GrQc")).simplify()
    return measure(lambda: g.motifs_randesu(4) and None, None, 20)


def published_rows(options):
    leads, ours = {"networks": [], "labelled queries": []}, 1 if options.tiny else calibration()
    print_header("task", "pattern", "host", "isohash", "peer", "its time", "lead")
    for question in questions():
        if options.only in f"{question['task']} {question['pattern']} {question['host']}":
            seconds = measure(*job_of(question), 3 * options.limit)
            theirs = float(question["peer_s"]) * ours / float(question["calibration_s"])
            lead = max(theirs, FLOOR) / max(min(seconds, 3 * options.limit), FLOOR)
            leads["networks" if ".edges" in question["host"] else "labelled queries"].append(lead)
            names = [Path(question[part]).name.split(".")[0] for part in ("pattern", "host")]
            print_row(
                question["task"],
                *names,
                shown(seconds),
                question["peer"],
                shown(theirs),
                times(lead),
            )
    for kind, own in leads.items():
        if own:
            mean, least = times(geometric_mean(own)), times(min(own))
            print(f"\nLead on {kind}: {mean} in the geometric mean, {least} at least.")


def skewed_edges(count, seed):
    """By Chung and Lu's model, with a tenth as many nodes and a power law of exponent 2.4."""
    rng, n = np.random.default_rng(seed), count // 10
    weights = np.arange(10, n + 10) ** (-1 / 1.4)
    ends = rng.permutation(n)[rng.choice(n, (count + count // 20, 2), p=weights / weights.sum())]
    ends.sort()
    codes = rng.permutation(np.unique((ends[:, 0] * n + ends[:, 1])[ends[:, 0] != ends[:, 1]]))
    return np.stack(divmod(codes[:count], n), axis=1)


def in_a_fresh_process(name, path):
    """The count, its seconds, and the bytes that the peak grew by."""
    edges, pattern = np.load(path), NAMED[name]
    isohash.count_subgraphs(pattern, pattern)  # so that the modules are loaded
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    seconds, count = timed(
        lambda: isohash.count_subgraphs(pattern, isohash.Graph.from_edges(edges), True)
    )
    return count, seconds, 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)


def generated_networks(options):
    print_header("edges", "pattern", "count", "time", "memory")
    context = multiprocessing.get_context("forkserver")
    with TemporaryDirectory() as folder, context.Pool(1, maxtasksperchild=1) as pool:
        for size in (1_000_000, 10_000_000):
            np.save(path := f"{folder}/edges.npy", skewed_edges(size, options.seed))
            for name in ("triangle", "4-clique", "4-cycle"):
                count, seconds, memory = pool.apply(in_a_fresh_process, (name, path))
                print_row(f"{size:,}", name, f"{count:,}", shown(seconds), f"{memory / 1e6:.0f} MB")


def hard_questions(rng):
    def random_graph(n, density):
        return nx.gnp_random_graph(n, density, rng)

    def size_of(g, h, induced=False, **keywords):
        image = isohash.common_subgraph(g, h, induced, **keywords)
        kept = sum(h.has_edge(image[u], image[v]) for u, v in g.subgraph(image).edges)
        return len(image) if induced else kept

    def least_cost(pattern, host, workers):
        image = isohash.best_subgraph(pattern, host, edge_cost="cost", workers=workers)
        return sum(host[image[u]][image[v]]["cost"] for u, v in pattern.edges)

    grid = nx.grid_2d_graph(12, 12)
    nx.set_edge_attributes(grid, {edge: rng.randrange(100) for edge in grid.edges}, "cost")
    find, count, votes = isohash.is_subgraph, isohash.count_subgraphs, network("wiki-Vote.edges.gz")
    yield (
        "find: no 14-clique in a random graph",
        partial(find, nx.complete_graph(14), random_graph(330, 0.5)),
    )
    yield "find: no random pattern", partial(find, random_graph(20, 0.6), random_graph(95, 0.4))
    yield (
        "find: no induced random pattern",
        partial(find, random_graph(18, 0.5), random_graph(90, 0.5), induced=True),
    )
    yield (
        "find: a query in WordNet",
        partial(find, labelled("queries/wordnet_dense_20_20.graph"), labelled("wordnet.graph.gz")),
    )
    yield "count: 5-cycles in wiki-Vote", partial(count, nx.cycle_graph(5), votes)
    yield "count: 8-cliques in wiki-Vote", partial(count, nx.complete_graph(8), votes)
    yield (
        "count: Petersen graphs in a random graph",
        partial(count, nx.petersen_graph(), random_graph(90, 0.2)),
    )
    yield (
        "count: paths of 14 in a grid",
        partial(count, nx.path_graph(14), nx.grid_2d_graph(20, 20)),
    )
    yield (
        "count: paths of 13 with shared ends",
        partial(count, nx.path_graph(13), grid, shared=[0, 12]),
    )
    yield "best_subgraph: a ring of 36 in a grid", partial(least_cost, nx.cycle_graph(36), grid)
    yield (
        "edit_distance: random, 19 nodes",
        partial(isohash.edit_distance, random_graph(19, 0.3), random_graph(19, 0.3)),
    )
    yield (
        "common_subgraph: induced, 29 nodes",
        partial(size_of, random_graph(29, 0.4), random_graph(29, 0.4), induced=True),
    )
    yield (
        "common_subgraph: edges, 21 nodes",
        partial(size_of, random_graph(21, 0.2), random_graph(21, 0.2)),
    )
    yield (
        "common_subgraph: connected, two cubic graphs",
        partial(size_of, *(nx.random_regular_graph(3, 18, rng) for _ in "ab"), connected=True),
    )


def two_workers(options):
    print_header("one hard question", "1 worker", "2 workers", "gain")
    for name, job in hard_questions(random.Random(options.seed)):
        if options.only in f"workers {name}":
            answer = timed(partial(job, workers=8), options.limit)[1]
            one, two = (measure(partial(job, workers=k), answer, options.limit) for k in (1, 2))
            print_row(name, shown(one), shown(two), times(one / two))


def run(options):
    published_rows(options)
    if options.only in "generated":
        generated_networks(options)
    if not options.tiny:
        two_workers(options)
