"""The linear programs, formulas and designs of `../shared/data/symmetry`, scrambled."""

import gzip
import json
from collections import defaultdict
from statistics import mode
from typing import NamedTuple

import igraph
import scipy.sparse

import isohash
from support.shared_data import DATA


class Program(NamedTuple):
    entries: list  # a row, a column and a value each
    row_labels: list
    column_labels: list

    def as_matrix(self):
        rows, columns, values = zip(*self.entries, strict=True)
        shape = len(self.row_labels), len(self.column_labels)
        matrix = scipy.sparse.coo_array((values, (rows, columns)), shape)
        return isohash.Graph.from_biadjacency(matrix, self.row_labels, self.column_labels)

    def as_relations(self):
        """A row has a group of columns for each of its values, which are part of its name."""
        groups, relations = defaultdict(lambda: defaultdict(list)), defaultdict(list)
        for row, column, value in self.entries:
            groups[row][value].append(column)
        for row, by_value in groups.items():
            values = sorted(by_value)
            relations[self.row_labels[row], *values].append(tuple(map(by_value.get, values)))
        labels = dict(enumerate(self.column_labels))
        return isohash.Graph.from_relations(relations, list(labels), labels)

    def for_bliss(self):
        """The graph and its colours. An entry gets a vertex unless it has the commonest value."""
        labels = [("row", x) for x in self.row_labels] + [("column", x) for x in self.column_labels]
        usual, edges = mode(value for *_, value in self.entries), []
        for row, column, value in self.entries:
            ends = row, len(self.row_labels) + column
            edges += [ends] if value == usual else [(end, len(labels)) for end in ends]
            labels += [] if value == usual else [("entry", value)]
        numbers = {}
        return igraph.Graph(len(labels), edges), [
            numbers.setdefault(x, len(numbers)) for x in labels
        ]


def read(name, rng):
    data = json.loads(gzip.decompress((DATA / "symmetry" / f"{name}.json.gz").read_bytes()))
    labels, place = {"row": [], "column": []}, {}
    for v in rng.sample(range(len(data["nodes"])), len(data["nodes"])):
        (side, _), label = data["nodes"][v][:2]
        place[v] = side, len(labels[side])
        labels[side].append(tuple(label) if isinstance(label, list) else label)
    entries = []
    for u, v, value in rng.sample(data["edges"], len(data["edges"])):
        ends = dict([place[u], place[v]])
        entries.append((ends["row"], ends["column"], value))
    return Program(entries, labels["row"], labels["column"])
