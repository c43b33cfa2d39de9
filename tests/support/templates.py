"""Patterns with wildcards, roles and costs: by brute force, and from real files."""

import csv
import gzip
import json
from collections import Counter, defaultdict
from itertools import permutations, product
from math import inf
from typing import NamedTuple

import networkx as nx

import isohash
from support.oracles import brute_force_mappings
from support.shared_data import DATA
from support.specs import Spec

FOLDER = DATA / "patterns"
ANYTHING = frozenset(range(-1, 10_000))  # in a `Spec`, a wildcard is the set of what it matches


def is_matched(wanted, label):
    return label in wanted if type(wanted) is frozenset else wanted == label


def as_label(wanted):
    if type(wanted) is not frozenset:
        return wanted
    return isohash.ANY if wanted is ANYTHING else isohash.AnyOf(*wanted)


def _place(u, v, directed):
    return (u, v, directed) if directed or u <= v else (v, u, directed)


class Template(NamedTuple):
    """`node_cost` takes two nodes. `edge_cost` takes two pairs of ends and a place in the host."""

    pattern: Spec
    host: Spec
    closed: set
    shared: set
    induced: bool = False
    fixed: dict = {}  # noqa: RUF012
    node_cost: object = lambda u, v: 0
    edge_cost: object = lambda ours, theirs, at: 0

    def for_isohash(self):
        pattern = self.pattern
        edges = tuple((*edge[:3], as_label(edge[3])) for edge in pattern.edges)
        return Spec(tuple(map(as_label, pattern.labels)), edges)

    def cost(self, image):
        """None if it is no mapping, and infinity if its costs forbid it."""
        pattern, host, on = self.pattern, self.host, defaultdict(set)
        for u in range(pattern.n):
            on[image[u]].add(u)
        if not all(is_matched(x, host.labels[image[u]]) for u, x in enumerate(pattern.labels)):
            return None
        if any(len(us) > 1 and not us <= self.shared for us in on.values()):
            return None
        if any(image[u] != v for u, v in self.fixed.items()) or not self._leaves_no_edge(image, on):
            return None
        edges = self._edges_cost(image)
        nodes = sum(self.node_cost(u, image[u]) for u in range(pattern.n))
        return None if edges is None else nodes + edges

    def _leaves_no_edge(self, image, on):
        ends = Counter(image[u] for edge in self.pattern.edges for u in edge[:2])
        theirs = Counter(v for edge in self.host.edges for v in edge[:2])
        inside = sum(edge[0] in on and edge[1] in on for edge in self.host.edges)
        if self.induced and inside != len(self.pattern.edges):
            return False
        return all(ends[image[u]] == theirs[image[u]] for u in self.closed)

    def _edges_cost(self, image):
        wanted, offered, total = defaultdict(list), defaultdict(list), 0
        for u, v, directed, label in self.pattern.edges:
            wanted[_place(image[u], image[v], directed)].append(
                (*_place(u, v, directed)[:2], label)
            )
        for at, (v, w, directed, label) in enumerate(self.host.edges):
            offered[_place(v, w, directed)].append((at, label))
        for place, edges in wanted.items():
            ways = (
                list(zip(edges, x, strict=True)) for x in permutations(offered[place], len(edges))
            )
            costs = [
                sum(self.edge_cost((u, v), (image[u], image[v]), at) for (u, v, _), (at, _) in way)
                for way in ways
                if all(is_matched(edge[2], label) for edge, (_, label) in way)
            ]
            if not costs:
                return None
            total += min(costs)
        return total

    def all_costs(self):
        """By image."""
        images = product(range(self.host.n), repeat=self.pattern.n)
        return {image: cost for image in images if (cost := self.cost(image)) is not None}

    def least_cost(self):
        return min(self.all_costs().values(), default=inf)

    def symmetries(self):
        number = defaultdict(lambda: len(number))
        roles = (
            (u in self.closed, u in self.shared, u in self.fixed and u + 1)
            for u in range(self.pattern.n)
        )
        labels = tuple(number[x] for x in zip(self.pattern.labels, roles, strict=True))
        marked = Spec(labels, tuple((*edge[:3], number[edge[3]]) for edge in self.pattern.edges))
        return list(brute_force_mappings(marked, marked))


def occurrence(image, symmetries):
    return min(tuple(image[u] for u in moved) for moved in symmetries)


def rows(question):
    lines = (FOLDER / "ANSWERS.tsv").read_text().splitlines() if FOLDER.is_dir() else []
    return [row for row in csv.DictReader(lines, delimiter="\t") if row["question"] == question]


def _attributes(label, *others):
    if type(label) is dict:
        label = isohash.ANY if label["any of"] is None else isohash.AnyOf(*label["any of"])
    return dict(*others, label=label)


def read(name, rng):
    """A scrambled networkx graph, whose nodes are their places in the file."""
    data = json.loads(gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes()))
    g = ((nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph))[data["multigraph"]][
        data["directed"]
    ]()
    nodes = [
        (v, _attributes(*rest) | {"name": name}) for v, (name, *rest) in enumerate(data["nodes"])
    ]
    edges = [(u, v, _attributes(*rest)) for u, v, *rest in data["edges"]]
    g.add_nodes_from(rng.sample(nodes, len(nodes)))
    g.add_edges_from(rng.sample(edges, len(edges)))
    return g


def roles(pattern):
    return {
        x: [v for v, data in pattern.nodes.items() if data.get(x)] for x in ("closed", "shared")
    }


def layout_keywords(circuit, device):
    """A coupler is paid for once for each gate on it."""

    def by_gates(ours, theirs):
        return circuit.edges[ours]["gates"] * device.edges[theirs]["cost"]

    is_even = all(gates == 1 for *_, gates in circuit.edges(data="gates"))
    return {"node_cost": "cost", "edge_cost": "cost" if is_even else by_gates}


def layout_cost(circuit, device, layout):
    couplers = (x * device[layout[u]][layout[v]]["cost"] for u, v, x in circuit.edges(data="gates"))
    assert len(set(layout.values())) == len(circuit)
    return sum(couplers) + sum(device.nodes[v]["cost"] for v in layout.values())
