"""Real revisions, and repeating structures with hubs."""

import json
import random
import subprocess
import sys

import networkx as nx
import pytest
from support import edits, revisions
from support.shared_data import needs_data
from support.specs import Spec

import isohash

# Each needs another technique, and is quick. With `-m slow`, all run under three scrambles.
QUICK = "gpio", "yeast-15", "school-80", "voles-80", "proteins-a", "arbiter-pins", "pll-widths"


def real_rows():
    for row in revisions.rows():
        if row["row"] in QUICK:
            yield pytest.param(row, 0, id=row["row"])
        for seed in range(1, 4):
            yield pytest.param(row, seed, id=f"{row['row']}-{seed}", marks=pytest.mark.slow)


@needs_data
@pytest.mark.unsanitized
@pytest.mark.parametrize(("row", "seed"), list(real_rows()))
def test_real_revisions(row, seed):
    pair, best = revisions.revision(row, seed), int(row["best known"])
    graphs, keywords = pair.graphs(), pair.keywords()
    accepts = {"accept_node": revisions.is_same_device} if "node_match" in keywords else {}
    cost_of = edits.mapping_costs(pair.a, pair.b, accepts)
    found = isohash.diff(*graphs, **keywords)
    assert found.lower_bound <= best and found.cost == cost_of(found.mapping) <= 1.05 * best
    assert accepts or edits.applied(pair.a, found) == edits.as_applied(pair.b)
    hinted = isohash.diff(*graphs, hint=pair.namesakes, **keywords)
    assert hinted.cost == cost_of(hinted.mapping) <= min(1.02 * best, cost_of(pair.namesakes))


@needs_data
@pytest.mark.unsanitized
def test_the_sure_pairs_of_two_call_graphs():
    pair = revisions.call_graphs(0)
    sure = isohash.diff(*pair.graphs(), **pair.keywords()).sure
    right = len(sure.items() & pair.namesakes.items())
    assert right >= 0.95 * len(sure) and right >= 0.7 * len(pair.namesakes)


@needs_data
def test_a_real_revision_from_files(tmp_path):
    a, b, _ = revisions.revision(next(r for r in revisions.rows() if r["row"] == "gpio"), 0)
    paths = [tmp_path / "old.graphml", tmp_path / "new.graphml"]
    for spec, path in zip((a, b), paths, strict=True):
        nx.write_graphml(spec.networkx(False), path)
    command = [sys.executable, "-P", "-m", "isohash", "diff", *paths, "--json", "--effort", "0.1"]
    done = subprocess.run([*command, "--node-label", "c", "--edge-label", "w"], capture_output=True)
    found = json.loads(done.stdout)
    mapping = {int(v): int(w) for v, w in found["mapping"]}
    assert done.returncode == 1
    assert found["cost"] == len(found["edits"]) == edits.mapping_costs(a, b, {})(mapping)
    assert (
        len(mapping) / 2
        < sum(pair in found["mapping"] for pair in found["sure"])
        == len(found["sure"])
    )


def memory_array(bits, columns):
    """Cells of six transistors, with a decoder for the rows and a switch for each two columns."""
    devices = []
    for row in range(2**bits):
        for bit in range(bits):
            devices.append(("p", ("word", row), ("address", bit, row >> bit & 1), "vdd"))
        for column in range(columns):
            for side in (0, 1):
                inner, other = (("cell", row, column, x) for x in (side, 1 - side))
                devices += [("n", inner, other, "gnd"), ("p", inner, other, "vdd")]
                devices.append(("n", inner, ("word", row), ("bit", column, side)))
    for column in range(columns):
        for side in (0, 1):
            devices.append(
                ("p", ("bit", column, side), ("select", column % 2), (column // 2, side))
            )
    nets = {}
    pins = [(i, x, j % 2) for i, (_, *ends) in enumerate(devices) for j, x in enumerate(ends)]
    edges = [(len(devices) + nets.setdefault(x, len(nets)), i, False, pin) for i, x, pin in pins]
    return Spec((*(device[0] for device in devices), *["net"] * len(nets)), tuple(edges))


@pytest.mark.parametrize("seed", range(6))
def test_three_moved_pins_in_a_memory_array(seed):
    rng, array = random.Random(seed), memory_array(4, 32)
    faulty = revisions.rewired(array, 3, rng).scrambled(rng)
    assert isohash.diff(array.prepared(), faulty.prepared()).cost <= 6


@pytest.mark.unsanitized
def test_a_network_too_large_for_one_soft_assignment():
    rng, g = random.Random(0), nx.powerlaw_cluster_graph(2500, 12, 0.3, seed=0)
    whole = Spec.of(g)
    part = Spec(whole.labels, tuple(rng.sample(whole.edges, len(whole.edges) * 4 // 5)))
    found = isohash.diff(whole.prepared(), part.scrambled(rng).prepared())
    assert found.cost <= 1.05 * (len(whole.edges) - len(part.edges))
