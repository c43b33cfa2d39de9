"""What users stored with each release. `python tests/support/stored.py FOLDER` writes it, once."""

import json
import pickle
import sys
from pathlib import Path

import networkx as nx

import isohash

LABELS = {"node_label": "c", "edge_label": ["w"]}
SMILES = ["Cc1ccccc1", "C[C@H](N)C(=O)O", "F/C=C/F", "[13CH3][O-]", "OC(=O)c1ccccc1", "N->[Pt]"]
TURTLE = ['[] <urn:p> "a"@en, 1, <urn:o> .', "_:a <urn:p> _:b . _:b <urn:q> _:a ."]


def networkx_graphs():
    mixed = nx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", "b"), ("b", "c")])
    graphs = [nx.petersen_graph(), nx.balanced_tree(2, 3), nx.grid_2d_graph(3, 4), mixed]
    for g in graphs:
        nx.set_node_attributes(g, {v: i % 2 for i, v in enumerate(g)}, "c")
        nx.set_edge_attributes(g, 1.5, "w")
    return graphs


def library_graphs():
    from rdflib import Graph
    from rdkit.Chem import MolFromSmiles

    return [*map(MolFromSmiles, SMILES), *(Graph().parse(data=t, format="turtle") for t in TURTLE)]


def collections(with_libraries):
    """A name, the graphs and their labels."""
    yield "plain", networkx_graphs(), {}
    yield "labelled", networkx_graphs(), LABELS
    if with_libraries:
        yield "libraries", library_graphs(), {}


def hashes(g, labels):
    vertex_hashes = sorted(isohash.vertex_hashes(g, 2, **labels).values())
    return [isohash.canonical_hash(g, **labels), isohash.graph_hash(g, **labels), vertex_hashes[0]]


def write(folder):
    folder.mkdir()
    for name, graphs, labels in collections(hasattr(isohash, "best_mapping")):
        with isohash.Catalog(folder / f"{name}.sqlite", **labels) as catalog:
            catalog.add_many(graphs + graphs[:1])
        prepared = [isohash.Graph.from_networkx(g, **labels) for g in graphs]
        objects = prepared, list(map(isohash.automorphisms, prepared))
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(objects, 4))
        (folder / f"{name}.json").write_text(json.dumps([hashes(g, labels) for g in graphs]))


if __name__ == "__main__":
    write(Path(sys.argv[1]))
