"""Real PyTorch Geometric. `tox -e geometric` installs it."""

import subprocess
import sys

import networkx as nx
import pytest

import isohash

torch = pytest.importorskip("torch")
geometric = pytest.importorskip("torch_geometric")


def test_data_objects():
    data = geometric.datasets.KarateClub()[0]
    g = nx.karate_club_graph()
    assert isohash.are_isomorphic(data, g)
    assert isohash.count_subgraphs(nx.cycle_graph(3), data, True, induced=True) == 45
    assert isohash.automorphisms(data, node_label="x").order == 1
    by_function = isohash.canonical_hash(data, node_label=lambda node: node["y"])
    assert by_function == isohash.canonical_hash(data, node_label="y")
    prepared = isohash.Graph.from_edge_index(data.edge_index, node_labels=data.y)
    assert isohash.canonical_hash(prepared) == by_function
    assert isohash.are_isomorphic(data, data, node_match=lambda a, b: a["y"] == b["y"])
    data.x = data.x.bfloat16().requires_grad_()
    assert isohash.automorphisms(data, node_label="x").order == 1


def test_a_data_set_is_many_graphs():
    data_set = geometric.datasets.FakeDataset(6, avg_num_nodes=12, edge_dim=0)
    graphs = [geometric.utils.to_networkx(data, to_undirected=True) for data in data_set]
    assert isohash.classify([*data_set, *graphs]) == [[i, i + 6] for i in range(6)]
    assert len(isohash.classify(data_set)) == 6
    with pytest.raises(TypeError, match="not a data set"):
        isohash.canonical_hash(data_set)
    batch = geometric.data.Batch.from_data_list(list(data_set))
    assert isohash.are_isomorphic(batch, nx.disjoint_union_all(graphs))
    with pytest.raises(TypeError, match="HeteroData"):
        isohash.canonical_hash(geometric.datasets.FakeHeteroDataset(avg_num_nodes=5)[0])


def test_isohash_imports_no_torch():
    program = "import sys, isohash; isohash.Graph.from_edge_index([[0], [1]]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, check=True)
    assert b"torch" not in done.stdout
