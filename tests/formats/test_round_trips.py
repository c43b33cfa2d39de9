"""Graphs written by networkx, igraph, scipy, numpy and pandas come back, or are refused."""

import json
import random
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io
from support.libraries import as_igraph

import isohash

AWKWARD = [
    "a,b",
    "a;b",
    "a b",
    'a"b',
    "a'b",
    "#a",
    "a#b",
    "007",
    "7",
    "1.5",
    "é",
    "日本",
    "a|b",
    "%a",
]


def by_igraph(format):
    def write(g, path):
        result = as_igraph(g)
        result.vs["name"] = list(map(str, g))
        result.write(str(path), format)

    return write


def edges_by_pandas(**options):
    return lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, **options)


def matrix_by_pandas(**options):
    return lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, **options)


def by_pydot(g, path):
    path.write_text(nx.nx_pydot.to_pydot(g).to_string(), "utf-8")


def by_json(g, path):
    path.write_text(json.dumps(nx.node_link_data(g, edges="edges")))


# An extension, a writer, and what it keeps: Direction, Lone nodes, Parallel edges, Weights.
# Q marks a writer that quotes or leaves out names; the others can only write single words.
WRITERS = {
    "networkx graphml": (".graphml", nx.write_graphml, "DLPWQ"),
    "networkx gexf": (".gexf", nx.write_gexf, "DLPWQ"),
    "networkx gml": (".gml", nx.write_gml, "DLPWQ"),
    "networkx json": (".json", by_json, "DLPWQ"),
    "networkx pajek": (".net", nx.write_pajek, "DLPW"),
    "networkx dot": (".dot", by_pydot, "DLPW"),
    "networkx adjlist": (".adjlist", nx.write_adjlist, "LP"),
    "networkx edgelist": (".txt", nx.write_edgelist, "PW"),
    "networkx weighted": (".edges", nx.write_weighted_edgelist, "PW"),
    "igraph graphml": (".graphml", by_igraph("graphml"), "DLPWQ"),
    "igraph gml": (".gml", by_igraph("gml"), "DLPWQ"),
    "igraph pajek": (".net", by_igraph("pajek"), "DLPWQ"),
    "igraph dot": (".dot", by_igraph("dot"), "DLPWQ"),
    "igraph edgelist": (".txt", by_igraph("edgelist"), "PQ"),
    "igraph ncol": (".ncol", by_igraph("ncol"), "PW"),
    "scipy sparse": (
        ".mtx",
        lambda g, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)),
        "LWQ",
    ),
    "scipy dense": (".mtx", lambda g, path: scipy.io.mmwrite(path, nx.to_numpy_array(g)), "LWQ"),
    "numpy text": (".txt", lambda g, path: np.savetxt(path, nx.to_numpy_array(g)), "LWQ"),
    "numpy binary": (".npy", lambda g, path: np.save(path, nx.to_numpy_array(g)), "LWQ"),
    "pandas edges": (".csv", edges_by_pandas(), "PWQ"),
    "pandas edges, tabs": (".tsv", edges_by_pandas(sep="\t", index=False), "PWQ"),
    "pandas matrix": (".csv", matrix_by_pandas(), "LWQ"),
    "pandas matrix, no index": (".csv", matrix_by_pandas(index=False), "LWQ"),
}


def random_graph(rng, keeps, names):
    directed, multi = rng.random() < 0.5, "P" in keeps and rng.random() < 0.3
    g = ((nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph))[multi][directed]()
    g.add_nodes_from(names)
    loops = rng.random() < 0.3
    for _ in range(rng.randint(2, 2 * len(names))):
        u, v = rng.choices(names, k=2) if loops else rng.sample(names, 2)
        g.add_edge(u, v, weight=rng.choice([2, 3, 0.5]))
    if "L" not in keeps:
        g.remove_nodes_from(list(nx.isolates(g)))
    return g


@pytest.mark.unsanitized
@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("kind", ["numbers", "words", "awkward"])
def test_round_trip(name, kind, tmp_path, seeds=range(20)):
    extension, write, keeps = WRITERS[name]
    # No reader can undo a writer that leaves a space, a quote or a comment sign bare.
    awkward = (
        AWKWARD if "Q" in keeps else [x for x in AWKWARD if not {*x} & {*" \"'%"} and x[0] != "#"]
    )
    if name == "igraph ncol":  # which writes nothing else
        awkward = [x for x in awkward if x.isascii()]
    for seed in seeds:
        rng = random.Random(seed)
        n = rng.randint(4, min(9, len(awkward)))
        names = {"numbers": range(n), "words": [f"n{v}" for v in range(n)]}.get(kind) or rng.sample(
            awkward, n
        )
        g, path = random_graph(rng, keeps, list(names)), tmp_path / f"graph{extension}"
        with warnings.catch_warnings(action="ignore"):
            write(g, path)
            try:
                (h,) = isohash.read_graphs(path, directed=None if "D" in keeps else g.is_directed())
            except ValueError as error:
                assert kind == "awkward" and "line" in str(error), (seed, error, path.read_text())
                continue
        label = "weight" if "W" in keeps else None
        assert isohash.are_isomorphic(g, h, edge_label=label), (seed, path.read_text())
