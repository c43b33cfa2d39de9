"""Tiny relations and matrices, and brute force on them. It shares no code with isohash."""

from collections import Counter
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

import isohash

SHAPES = [0, 1, 2, 2, 3, 3, (), (None,), (1,), (None, None), (None, None), (2, None)]
SHAPES += [(None, None, None), (2, 2), (0, None), (None, 3, None)]


def members(row):
    places = row if isinstance(row, tuple) else [list(row)]
    return [v for x in places for v in (x if isinstance(x, list) else [x])]


def moved(row, mapping):
    if not isinstance(row, tuple):
        return [mapping[v] for v in row]
    return tuple(moved(x, mapping) if isinstance(x, list) else mapping[x] for x in row)


def frozen(row):
    if not isinstance(row, tuple):
        return frozenset(Counter(row).items())
    return tuple(frozen(x) if isinstance(x, list) else x for x in row)


class Structure(NamedTuple):
    labels: dict  # by node
    rows: list  # pairs of a name and a row

    def prepared(self):
        relations = {}
        for name, row in self.rows:
            relations.setdefault(name, []).append(row)
        return isohash.Graph.from_relations(relations, list(self.labels), self.labels)

    def bag(self, mapping=None):
        """Of the rows among the mapping's nodes, as it moves them."""
        mapping = {v: v for v in self.labels} if mapping is None else mapping
        inside = (x for x in self.rows if all(v in mapping for v in members(x[1])))
        return Counter((name, frozen(moved(row, mapping))) for name, row in inside)

    def among(self, nodes):
        return self.bag({v: v for v in nodes})

    def degree(self, node):
        return sum(members(row).count(node) for _, row in self.rows)


def random_row(rng, shape, nodes):
    if isinstance(shape, tuple):
        return tuple(rng.choice(nodes) if x is None else random_row(rng, x, nodes) for x in shape)
    is_set = shape <= len(nodes) and rng.random() < 0.8
    return rng.sample(nodes, shape) if is_set else rng.choices(nodes, k=shape)


def random_structure(rng, n, most_rows=6):
    """Half are closed under a random permutation, so that they have symmetry."""
    nodes, rows = list(range(n)), []
    kinds = [(rng.choice("RRS"), rng.choice(SHAPES)) for _ in range(rng.randint(1, 2))]
    turn = dict(zip(nodes, rng.sample(nodes, n), strict=True))
    for name, shape in rng.choices(kinds, k=rng.randint(0, most_rows)):
        if n or not shape:
            rows += [(name, random_row(rng, shape, nodes))] * rng.choice([1, 1, 1, 2, 3])
    for _ in range(rng.choice([0, 3])):
        rows += [
            (name, moved(row, turn)) for name, row in rows if (name, moved(row, turn)) not in rows
        ]
    colours = rng.choice([[0], [0], [0, 0, 1], [None, "a"]])
    return Structure({v: rng.choice(colours) for v in nodes}, rows)


def reworded(row, rng):
    if isinstance(row, tuple):
        return tuple(rng.sample(x, len(x)) if isinstance(x, list) else x for x in row)
    return (
        set(row) if len(set(row)) == len(row) and rng.random() < 0.5 else rng.sample(row, len(row))
    )


def scrambled(structure, rng):
    """With other names, and all that has no order in another order."""
    labels, rows = structure
    names = dict(zip(labels, rng.sample(range(100, 200 + len(labels)), len(labels)), strict=True))
    rows = [(name, reworded(moved(row, names), rng)) for name, row in rng.sample(rows, len(rows))]
    return Structure({names[v]: labels[v] for v in rng.sample(list(labels), len(labels))}, rows)


def mutated(structure, rng):
    labels, rows = dict(structure.labels), list(structure.rows)
    if rows and labels and rng.random() < 0.8:
        name, row = rows.pop(rng.randrange(len(rows)))
        other = moved(row, {v: rng.choice([v, rng.choice(list(labels))]) for v in labels})
        rows += [(name, other)] * rng.choice([0, 1, 1, 1, 2])
    elif labels:
        labels[rng.choice(list(labels))] = 1
    return Structure(labels, rows)


def piece(structure, rng, most):
    """Some of its nodes, each maybe twice, with some of the rows among them."""
    nodes = rng.sample(list(structure.labels), rng.randint(0, min(most, len(structure.labels))))
    copies = {v: [v, v + 50][: rng.choice([1, 1, 2]) if len(nodes) < most else 1] for v in nodes}
    share, rows = rng.choice([0.5, 1]), []
    for name, row in structure.rows:
        if set(members(row)) <= set(nodes) and rng.random() < share:
            rows.append((name, moved(row, {v: rng.choice(copies[v]) for v in nodes})))
    return Structure({x: structure.labels[v] for v in nodes for x in copies[v]}, rows)


def embeddings(pattern, host, induced=False, closed=(), shared=()):
    fitting = (
        [w for w, x in host.labels.items() if label is isohash.ANY or label == x]
        for label in pattern.labels.values()
    )
    bag = host.bag()
    for image in product(*fitting):
        mapping = dict(zip(pattern.labels, image, strict=True))
        if any(image.count(w) > 1 and v not in shared for v, w in mapping.items()):
            continue
        ours = pattern.bag(mapping)
        if not (ours == host.among(image) if induced else ours <= bag):
            continue
        on = {v: [u for u in mapping if mapping[u] == mapping[v]] for v in closed}
        if all(host.degree(mapping[v]) == sum(map(pattern.degree, on[v])) for v in closed):
            yield mapping


def isomorphisms(a, b):
    return list(embeddings(a, b, True)) if len(a.labels) == len(b.labels) else []


def partial_mappings(a, b):
    for image in product([None, *b.labels], repeat=len(a.labels)):
        mapping = {v: w for v, w in zip(a.labels, image, strict=True) if w is not None}
        if len(set(mapping.values())) == len(mapping):
            yield mapping


def edit_cost(a, b, mapping, costs):
    kept = (a.bag(mapping) & b.bag()).total()
    counts = {
        "delete_node": len(a.labels) - len(mapping),
        "insert_node": len(b.labels) - len(mapping),
        "relabel_node": sum(a.labels[v] != b.labels[w] for v, w in mapping.items()),
        "delete_edge": len(a.rows) - kept,
        "insert_edge": len(b.rows) - kept,
    }
    return sum(count * costs.get(key, 1) for key, count in counts.items() if count)


def common_size(a, b, mapping, induced):
    """In nodes if induced, and else in rows. Rows without members stand in no one's way."""
    if any(a.labels[v] != b.labels[w] for v, w in mapping.items()):
        return -inf
    if not induced:
        return (a.bag(mapping) & b.bag()).total()
    ours, theirs = a.bag(mapping) - a.among([]), b.among(mapping.values()) - b.among([])
    return len(mapping) if ours == theirs else -inf


def random_matrix(rng):
    shape, entries = (rng.randint(0, 3), rng.randint(0, 3)), rng.choice([[0, 1], [0, 0, 1, 2]])
    return np.array(rng.choices(entries, k=shape[0] * shape[1]), int).reshape(shape)


def matrix_as_structure(matrix, row_labels, column_labels):
    """Its nodes are numbered as those of `from_biadjacency` are listed."""
    sides = [("row", x) for x in row_labels] + [("column", x) for x in column_labels]
    entries = zip(*matrix.nonzero(), strict=True)
    return Structure(
        dict(enumerate(sides)), [(matrix[i, j], (i, len(matrix) + j)) for i, j in entries]
    )
