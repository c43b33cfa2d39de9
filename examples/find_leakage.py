"""Find the graphs of a test set that the training set holds too, under other node names."""

import networkx as nx

import isohash

train = [nx.gnm_random_graph(8, 12, seed) for seed in range(300)]
test = [nx.gnm_random_graph(8, 12, seed) for seed in range(300, 320)]

with isohash.Catalog() as seen:
    first_position = [i for i, (_, new) in enumerate(seen.add_many(train)) if new]
    leaks = {i: found for i, g in enumerate(test) if (found := seen.find(g))}

print(f"{len(leaks)} of {len(test)} test graphs leak")
for i, (class_id, mapping) in leaks.items():
    print(f"test[{i}] is train[{first_position[class_id]}] by {mapping}")
