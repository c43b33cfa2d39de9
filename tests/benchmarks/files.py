"""`read_graphs`, which works out a file's dialect, beside networkx's readers, which are told it."""

import json
import random
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx

import isohash
from benchmarks.measure import Table, measure_all

EDGES = 50_000


def write_json(g, path):
    path.write_text(json.dumps(nx.node_link_data(g)))


def read_json(path):
    return nx.node_link_graph(json.loads(path.read_text()))


def in_csv(function):
    return partial(function, delimiter=",")


FORMATS = [
    ("edge list", "txt", partial(nx.write_edgelist, data=False), nx.read_edgelist),
    ("CSV", "csv", in_csv(nx.write_weighted_edgelist), in_csv(nx.read_weighted_edgelist)),
    ("JSON", "json", write_json, read_json),
    ("GraphML", "graphml", nx.write_graphml, nx.read_graphml),
    ("GEXF", "gexf", nx.write_gexf, nx.read_gexf),
    ("GML", "gml", nx.write_gml, nx.read_gml),
]


def edge_count(read, path):
    return read(path).number_of_edges()


def read_with_isohash(path):
    return next(isohash.read_graphs(path))


def run(options):
    rng, table = random.Random(options.seed), Table("a file", ["networkx"], options.limit)
    g = nx.gnm_random_graph(EDGES // 5, EDGES, rng)
    nx.set_edge_attributes(g, {edge: round(rng.random(), 3) for edge in g.edges}, "weight")
    with tempfile.TemporaryDirectory() as folder:
        for name, extension, write, read in FORMATS:
            if options.only in name:
                write(g, path := Path(folder, f"graph.{extension}"))
                jobs = [partial(edge_count, reader, path) for reader in (read_with_isohash, read)]
                ours, *theirs = measure_all(jobs, EDGES, options.limit)
                table.add(name, ours, theirs)
