"""The shared pairs with proven edit distances and largest common subgraphs."""

import json

import networkx as nx

import isohash
from support.shared_data import DATA
from support.specs import scrambled_networkx

FOLDER = DATA / "near"
LABELS = {"node_label": "label", "edge_label": "label"}


def _graph(description):
    g = nx.Graph()
    g.add_nodes_from((v, {"label": label}) for v, label in enumerate(description["labels"]))
    g.add_edges_from((u, v, {"label": label}) for u, v, label in description["edges"])
    return g


def rows(name, rng):
    """Of ged, mcis or mces. `graphs` holds the two, freshly scrambled."""
    for row in map(json.loads, (FOLDER / f"{name}.jsonl").read_text().splitlines()):
        yield row | {"graphs": [scrambled_networkx(_graph(row[g]), rng) for g in ("g1", "g2")]}


def solve(name, row, **keywords):
    if name == "ged":
        return isohash.edit_distance(*row["graphs"], **LABELS, **keywords)
    flags = name == "mcis", row["connected"]
    return isohash.common_subgraph(*row["graphs"], *flags, **LABELS, **keywords)


def value_of(name, row, answer):
    """A common subgraph is checked as it is measured."""
    if name == "ged":
        return answer
    g, h = row["graphs"]
    ours, theirs = nx.relabel_nodes(g.subgraph(answer), answer), h.subgraph(answer.values())
    assert len(theirs) == len(answer) and dict(ours.nodes.data()) == dict(theirs.nodes.data())
    common = nx.create_empty_copy(ours)
    common.add_edges_from(e for *e, data in ours.edges.data() if theirs.get_edge_data(*e) == data)
    assert not row["connected"] or nx.is_connected(common)
    assert name == "mces" or ours.size() == common.size() == theirs.size()
    return common.size() if name == "mces" else len(common)
