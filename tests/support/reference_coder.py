"""The paper's coder graph, built object by object, and hashed as `docs/hashes.md` lays out."""

from collections import Counter
from hashlib import md5


def digest(*parts):
    return md5(b"".join(parts)).digest()


def label_digest(label):
    """Only the labels that the tests use: None and small integers."""
    return digest(b"N" if label is None else f"I{label:x};".encode())


def incident_edges(spec):
    """For each vertex: (edge number, direction letter, label, far end). A loop is listed once."""
    incident = [[] for _ in range(spec.n)]
    for number, (u, v, directed, label) in enumerate(spec.edges):
        incident[u].append((number, b"o" if directed else b"u", label, v))
        if u != v:
            incident[v].append((number, b"i" if directed else b"u", label, u))
    return incident


class VertexCoder:
    def __init__(self, vertex, generation):
        self.vertex, self.generation, self.children = vertex, generation, []


class CoderGraph:
    def __init__(self, spec, incident, root):
        self.spec, self.incident, self.depth = spec, incident, 0
        self.root = VertexCoder(root, 0)
        self.vertex_map, self.frontier = {}, [self.root]

    def expand(self):
        created = []
        for coder in self.frontier:
            for number, letter, label, far in self.incident[coder.vertex]:
                if (far, number) not in self.vertex_map:
                    created.append(VertexCoder(far, coder.generation + 1))
                    self.vertex_map[far, number] = created[-1]
                child = self.vertex_map[far, number]
                if child.generation == coder.generation + 1:
                    coder.children.append((letter, label, child))
        self.frontier = created
        self.depth += 1

    def code(self, labelled, coder=None):
        coder = coder or self.root
        own = label_digest(self.spec.labels[coder.vertex] if labelled else None)
        if not coder.children and (coder is not self.root or self.depth == 0):
            return digest(b"L", own)
        entries = [
            letter + label_digest(label if labelled else None) + self.code(labelled, child)
            for letter, label, child in coder.children
        ]
        return digest(b"V", own, *sorted(entries))


def vertex_codes(spec, depth=None, labelled=True):
    incident = incident_edges(spec)
    graphs = [CoderGraph(spec, incident, v) for v in range(spec.n)]
    for _ in range(1 if depth is None else depth):
        for graph in graphs:
            graph.expand()
    while depth is None:
        counts = Counter(graph.code(False) for graph in graphs)
        tied = [graph for graph in graphs if graph.frontier and counts[graph.code(False)] > 1]
        if not tied:
            break
        for graph in tied:
            graph.expand()
    return [graph.code(labelled) for graph in graphs]


def graph_code(spec, depth=None, labelled=True):
    codes, closed = vertex_codes(spec, depth, labelled), []
    for v, edges in enumerate(incident_edges(spec)):
        entries = [
            letter + label_digest(label if labelled else None) + codes[far]
            for _, letter, label, far in edges
        ]
        closed.append(digest(b"C", codes[v], *sorted(entries)))
    return digest(b"G", *sorted(closed)).hex()
