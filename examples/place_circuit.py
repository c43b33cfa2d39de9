"""Place a ring of qubits where a device makes the fewest errors, and draw it. Needs matplotlib."""

import math
import random

import networkx as nx

import isohash

device, rng = nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7)), random.Random(1)
for calibration in (*device.nodes.values(), *device.edges.values()):
    calibration["cost"] = -math.log(1 - rng.uniform(0.001, 0.05))  # so that the costs add up

circuit = nx.cycle_graph(12)
layout = isohash.best_subgraph(circuit, device, node_cost="cost", edge_cost="cost")
assert layout is not None
print("qubits:", *sorted(layout.values()))
isohash.draw(circuit, device, match=layout).savefig("layout.png")
