"""A plain description of a graph of any kind, and changes to it."""

from dataclasses import dataclass, replace

import networkx as nx

import isohash


@dataclass(frozen=True)
class Spec:
    labels: tuple  # one for each vertex
    edges: tuple  # (u, v, directed, label)

    @property
    def n(self):
        return len(self.labels)

    @staticmethod
    def of(g):
        number = {node: i for i, node in enumerate(g)}
        edges = tuple((number[u], number[v], g.is_directed(), 0) for u, v in g.edges())
        return Spec((0,) * len(g), edges)

    def prepared(self):
        return isohash.Graph.from_edges(
            [edge[:2] for edge in self.edges],
            self.n,
            [edge[2] for edge in self.edges],
            self.labels,
            [edge[3] for edge in self.edges],
        )

    def directions(self):
        return {edge[2] for edge in self.edges}

    def networkx(self, directed, multi=True):
        """With the attributes `c` and `w`. Every edge must have the given direction."""
        classes = (nx.MultiGraph, nx.MultiDiGraph) if multi else (nx.Graph, nx.DiGraph)
        g = classes[directed]()
        g.add_nodes_from((v, {"c": label}) for v, label in enumerate(self.labels))
        g.add_edges_from((u, v, {"w": label}) for u, v, _, label in self.edges)
        return g

    def scrambled(self, rng):
        image = rng.sample(range(self.n), self.n)
        labels = [None] * self.n
        for v, label in enumerate(self.labels):
            labels[image[v]] = label
        edges = [
            (image[u], image[v], d, w) if d or rng.random() < 0.5 else (image[v], image[u], d, w)
            for u, v, d, w in self.edges
        ]
        rng.shuffle(edges)
        return Spec(tuple(labels), tuple(edges))

    def pinned(self, vertices):
        marks = {v: i for i, v in enumerate(vertices)}
        return replace(self, labels=tuple((c, marks.get(v)) for v, c in enumerate(self.labels)))

    def near_miss(self, rng):
        """One edge swap, one reversed edge or one moved label."""
        labels, edges = list(self.labels), [list(edge) for edge in self.edges]
        change = rng.randrange(6)
        if change == 0 and labels:
            i, j = rng.randrange(self.n), rng.randrange(self.n)
            labels[i], labels[j] = labels[j], labels[i]
        elif edges:
            a, b = rng.choice(edges), rng.choice(edges)
            if change == 1:
                a[0], a[1] = a[1], a[0]
            else:
                field = 3 if change == 2 else 1
                a[field], b[field] = b[field], a[field]
        return Spec(tuple(labels), tuple(map(tuple, edges)))


def scrambled_networkx(g, rng):
    """A copy on the nodes 0 to n - 1, with names, node order and edge order all shuffled."""
    name = dict(zip(g, rng.sample(range(len(g)), len(g)), strict=True))
    nodes, edges = list(g.nodes(data=True)), list(g.edges(data=True))
    rng.shuffle(nodes)
    rng.shuffle(edges)
    result = type(g)()
    result.add_nodes_from((name[v], data) for v, data in nodes)
    result.add_edges_from((name[u], name[v], data) for u, v, data in edges)
    return result
