"""The public graphs in `../shared/data`, read without isohash."""

import csv
import gzip
import json
import struct
from pathlib import Path

import networkx as nx
import pytest

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
NETWORKS = {"as20graph": nx.Graph, "ca-GrQc": nx.Graph, "wiki-Vote": nx.DiGraph}


def graph6(name):
    return [nx.from_graph6_bytes(line) for line in (DATA / name).read_bytes().split()]


def hard_rows():
    lines = (DATA / "hard" / "ANSWERS.tsv").read_text().splitlines() if DATA.is_dir() else []
    return list(csv.DictReader(lines, delimiter="\t"))


def hard_answers():
    return {row["pair"]: row["isomorphic"] == "True" for row in hard_rows()}


def hard_pair(name):
    return [nx.from_sparse6_bytes(line) for line in (DATA / f"hard/{name}.s6").read_bytes().split()]


def network(name):
    rows = [line.split() for line in (DATA / f"networks/{name}.txt").read_text().splitlines()]
    return NETWORKS[name]([(int(row[0]), int(row[1])) for row in rows if row and row[0].isdigit()])


def mivia(name):
    words = iter(word for (word,) in struct.iter_unpack("<H", (DATA / "mivia" / name).read_bytes()))
    g = nx.empty_graph(next(words), nx.DiGraph)
    for v in range(len(g)):
        g.add_edges_from([(v, next(words)) for _ in range(next(words))])
    return g


def tu_graphs(name):
    def column(suffix):
        return (DATA / "tu" / name / f"{name}_{suffix}.txt").read_text().strip().splitlines()

    owners = [int(owner) - 1 for owner in column("graph_indicator")]
    graphs = [nx.Graph() for _ in range(max(owners) + 1)]
    for v, label in enumerate(column("node_labels")):
        graphs[owners[v]].add_node(v, label=int(label))
    for line in column("A"):
        u, v = (int(end) - 1 for end in line.split(","))
        graphs[owners[u]].add_edge(u, v)
    return graphs


def subgraph_questions(name="ANSWERS"):
    path = DATA / "subgraph" / f"{name}.tsv"
    return (
        list(csv.DictReader(path.read_text().splitlines(), delimiter="\t")) if DATA.is_dir() else []
    )


def subgraph_instance(name):
    """A LAD file, or a `t`/`v`/`e` file whose nodes get the attribute `label`."""
    rows = [line.split() for line in (DATA / "subgraph" / name).read_text().splitlines()]
    g = nx.Graph()
    if name.endswith(".lad"):
        g.add_nodes_from(range(int(rows[0][0])))
        g.add_edges_from((v, int(far)) for v, row in enumerate(rows[1:]) for far in row[1:])
    else:
        g.add_nodes_from((int(row[1]), {"label": int(row[2])}) for row in rows if row[:1] == ["v"])
        g.add_edges_from((int(row[1]), int(row[2])) for row in rows if row[:1] == ["e"])
    return g


def published_answer(question):
    return question["answer"] == "yes" if question["task"] == "exists" else int(question["answer"])


def fullerene():
    data = json.loads(gzip.decompress((DATA / "symmetry" / "c60.json.gz").read_bytes()))
    return nx.Graph(edge[:2] for edge in data["edges"])


def symmetry_answers():
    path = DATA / "symmetry" / "ANSWERS.tsv"
    lines = path.read_text().splitlines() if DATA.is_dir() else []
    return [row for row in csv.DictReader(lines, delimiter="\t") if row["file"] != "c60"]
