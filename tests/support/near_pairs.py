"""Large, nearly equal graphs with planted edits. Nodes and edges have the attribute `label`."""

import itertools
import random
from collections import Counter, defaultdict

import networkx as nx

from support.shared_data import DATA

GRQC = DATA / "networks" / "ca-GrQc.txt"


def _add(g, label):
    g.add_node(len(g), label=label)
    return len(g) - 1


def _labelled(g, rng, nodes="x", edges="-"):
    g = nx.convert_node_labels_to_integers(g)
    for _, data in g.nodes(data=True):
        data["label"] = rng.choice(nodes)
    for *_, data in g.edges(data=True):
        data["label"] = rng.choice(edges)
    return g


def _transistor(g, kind, gate, a, b):
    t = _add(g, kind)
    g.add_edge(t, gate, label="gate")
    g.add_edges_from([(t, a), (t, b)], label="sd")


def netlist(n, rng):
    """CMOS inverters, NANDs and NORs. The two supplies are hubs, labelled like any other net."""
    g = nx.Graph()
    vdd, gnd = _add(g, "net"), _add(g, "net")
    signals = [_add(g, "net") for _ in range(16)]
    while len(g) < n:
        inputs, out = rng.sample(signals[-60:], rng.choice([1, 2, 2, 3])), _add(g, "net")
        (wide, wide_rail), (stack, end) = rng.sample([("pmos", vdd), ("nmos", gnd)], 2)
        for i, net in enumerate(inputs):
            _transistor(g, wide, net, out, wide_rail)
            following = out if i == len(inputs) - 1 else _add(g, "net")
            _transistor(g, stack, net, end, following)
            end = following
        signals.append(out)
    return g


def sram(side, rng):
    """Six-transistor cells: rows, columns and each column's two halves can all be exchanged."""
    g = nx.Graph()
    vdd, gnd = _add(g, "net"), _add(g, "net")
    words = [_add(g, "net") for _ in range(side)]
    bits = [(_add(g, "net"), _add(g, "net")) for _ in range(side)]
    for word, pair in itertools.product(words, bits):
        q = _add(g, "net"), _add(g, "net")
        for i in (0, 1):
            _transistor(g, "pmos", q[1 - i], q[i], vdd)
            _transistor(g, "nmos", q[1 - i], q[i], gnd)
            _transistor(g, "nmos", word, q[i], pair[i])
    return g


# Side chains: elements; parents (0 is the alpha carbon); double-bonded atoms; a ring closure.
RESIDUES = {
    "G": ("", "", "", None),
    "A": ("C", "0", "", None),
    "S": ("CO", "01", "", None),
    "C": ("CS", "01", "", None),
    "V": ("CCC", "011", "", None),
    "T": ("COC", "011", "", None),
    "L": ("CCCC", "0122", "", None),
    "D": ("CCOO", "0122", "3", None),
    "N": ("CCON", "0122", "3", None),
    "M": ("CCSC", "0123", "", None),
    "K": ("CCCCN", "01234", "", None),
    "F": ("CCCCCCC", "0123456", "357", (2, 7)),
}


def peptide(n, rng, repeat=None):
    g, last = nx.Graph(), None
    for i in itertools.count():
        if len(g) >= n:
            return g
        elements, parents, double, ring = RESIDUES[
            repeat[i % len(repeat)] if repeat else rng.choice(list(RESIDUES))
        ]
        nitrogen, alpha, carbon, oxygen = (_add(g, e) for e in "NCCO")
        g.add_edges_from(
            [(nitrogen, alpha), (alpha, carbon)] + [(last, nitrogen)] * (last is not None),
            label="1",
        )
        g.add_edge(carbon, oxygen, label="2")
        atoms, last = [alpha], carbon
        for element, parent in zip(elements, parents, strict=False):
            atoms.append(_add(g, element))
            g.add_edge(
                atoms[int(parent)], atoms[-1], label="2" if str(len(atoms) - 1) in double else "1"
            )
        if ring:
            g.add_edge(atoms[ring[0]], atoms[ring[1]], label="1")
    return None


def build_graph(n, rng):
    """Headers and sources make objects, libraries and programs. A few headers are everywhere."""
    g = nx.DiGraph()
    headers, libraries = [_add(g, "header") for _ in range(n // 10)], []
    while len(g) < n:
        library, local = _add(g, "library"), rng.sample(headers, 4)
        for _ in range(rng.randint(2, 15)):
            source, obj = _add(g, "source"), _add(g, "object")
            g.add_edges_from([(source, obj), (obj, library)], label="input")
            popular = headers[int(rng.paretovariate(1) - 1) % len(headers)]
            g.add_edges_from(
                [(h, obj) for h in [popular, *rng.sample(local, rng.randint(0, 3))]],
                label="include",
            )
        libraries.append(library)
        if len(libraries) > 3 and rng.random() < 0.3:
            program = _add(g, "program")
            g.add_edges_from([(x, program) for x in rng.sample(libraries, 3)], label="link")
    return g


def multigraph(n, rng):
    g = nx.MultiGraph(nx.gnm_random_graph(n, 3 * n // 2, rng))
    g.add_edges_from(
        rng.choices(list(g.edges()), k=n) + [(v, v) for v in rng.sample(range(n), n // 50)]
    )
    return _labelled(g, rng, "ab", "RCL")


def grqc(_, rng):
    rows = (line.split() for line in GRQC.read_text().splitlines() if line[:1].isdigit())
    return _labelled(nx.Graph((int(u), int(v)) for u, v in rows), rng)


def _plain(make, nodes="x", edges="-"):
    return lambda n, rng: _labelled(make(n, rng), rng, nodes, edges)


def _sparse(n, rng):
    return nx.gnm_random_graph(n, 2 * n, rng)


def _tree(n, rng):
    return nx.from_prufer_sequence([rng.randrange(n) for _ in range(n - 2)])


def _grid(side, rng):
    return nx.grid_2d_graph(side, side)


def mixture(count, rng):
    """Many copies of a few dozen small molecules."""
    kinds = [peptide(rng.randint(4, 24), rng) for _ in range(40)]
    return nx.disjoint_union_all(rng.choices(kinds, k=count))


def with_twins(n, rng):
    """Each node of a scale-free network becomes a few twins, adjacent or not."""
    base, g = nx.barabasi_albert_graph(n, 2, rng), nx.Graph()
    copies = {v: [(v, i) for i in range(rng.choice([1, 1, 2, 3, 5]))] for v in base}
    for u, v in base.edges:
        g.add_edges_from(itertools.product(copies[u], copies[v]))
    for twins in copies.values():
        g.add_edges_from(itertools.combinations(twins, 2) if rng.random() < 0.5 else ())
    return g


def multiplier(bits, rng):
    """An array multiplier of AND, XOR and OR gates."""
    g = nx.DiGraph()

    def gate(kind, *inputs):
        v = _add(g, kind)
        g.add_edges_from([(u, v) for u in inputs], label="wire")
        return v

    a, b = ([gate("input") for _ in range(bits)] for _ in range(2))
    sums = [gate("and", x, b[0]) for x in a]
    for y in b[1:]:
        carry, shifted, sums = gate("zero"), sums[1:] + [gate("zero")] * (len(sums) == bits), []
        for x, before in zip(a, shifted, strict=True):
            term = gate("and", x, y)
            half = gate("xor", term, before)
            sums.append(gate("xor", half, carry))
            carry = gate("or", gate("and", term, before), gate("and", half, carry))
        sums.append(carry)
    return g


def _regular(degree):
    return _plain(lambda n, rng: nx.random_regular_graph(degree, n, rng))


FURTHER_ROWS = [
    ("torus", _plain(lambda n, rng: nx.grid_2d_graph(n, n + 7, periodic=True)), [(70, 10)]),
    ("hexagonal", _plain(lambda n, rng: nx.hexagonal_lattice_graph(n, n)), [(60, 12)]),
    ("triangular", _plain(lambda n, rng: nx.triangular_lattice_graph(n, 2 * n)), [(80, 12)]),
    ("cubic-lattice", _plain(lambda n, rng: nx.grid_graph([n, n, n])), [(20, 12)]),
    ("hypercube", _plain(lambda n, rng: nx.hypercube_graph(n)), [(11, 8)]),
    ("ladder", _plain(lambda n, rng: nx.circular_ladder_graph(n)), [(2000, 6)]),
    ("rook", _plain(lambda n, rng: nx.cartesian_product(*[nx.complete_graph(n)] * 2)), [(20, 8)]),
    ("4-regular", _regular(4), [(10_000, 10)]),
    ("8-regular", _regular(8), [(5000, 10)]),
    ("dense", _plain(lambda n, rng: nx.gnp_random_graph(n, 0.3, rng)), [(400, 10)]),
    (
        "small-world",
        _plain(lambda n, rng: nx.watts_strogatz_graph(n, 6, 0.02, rng)),
        [(10_000, 12)],
    ),
    ("scale-free", _plain(lambda n, rng: nx.barabasi_albert_graph(n, 2, rng)), [(30_000, 20)]),
    ("twins", _plain(with_twins), [(4000, 20)]),
    ("mixture", mixture, [(2000, 20)]),
    ("multiplier", multiplier, [(30, 3), (90, 12)]),
]
ROWS = [  # family, generator, [(size, unit edits), ...]
    ("netlist", netlist, [(1000, 3), (10_000, 10), (100_000, 20)]),
    ("sram", sram, [(12, 4), (36, 12)]),
    ("peptide", peptide, [(1000, 1), (10_000, 10), (100_000, 20)]),
    ("peptide-repeat", lambda n, rng: peptide(n, rng, "GAS"), [(5000, 8)]),
    ("sparse-plain", _plain(_sparse), [(1000, 5), (20_000, 20)]),
    ("sparse-labelled", _plain(_sparse, "abcd", "-="), [(100_000, 20)]),
    (
        "cubic-plain",
        _plain(lambda n, rng: nx.random_regular_graph(3, n, rng)),
        [(1000, 2), (10_000, 10)],
    ),
    ("tree-plain", _plain(_tree), [(1000, 5), (30_000, 15)]),
    ("tree-labelled", _plain(_tree, "abcd"), [(10_000, 10)]),
    ("tree-binary", _plain(lambda depth, rng: nx.balanced_tree(2, depth)), [(11, 6)]),
    ("grid-plain", _plain(_grid), [(32, 3), (100, 12)]),
    ("grid-labelled", _plain(_grid, "aaab"), [(100, 20)]),
    ("ca-GrQc", grqc, [(0, 1), (0, 20)]),
    ("build", build_graph, [(1000, 4), (30_000, 20)]),
    ("multigraph", multigraph, [(1000, 5), (10_000, 15)]),
]


def _plant(g, budget, rng):
    """A copy of g after exactly `budget` unit edits. New nodes get negative names."""
    h, nodes = g.copy(), list(g)
    edges = list(g.edges(keys=True) if g.is_multigraph() else g.edges)
    node_labels = sorted({x for _, x in g.nodes(data="label")})
    edge_labels = sorted({x for *_, x in g.edges(data="label")})
    while budget:
        kind = rng.choice(
            ["node label", "edge label", "cut", "join", "rewire", "drop node", "new node"]
        )
        u, v, e = rng.choice(nodes), rng.choice(nodes), rng.choice(edges)
        if u == v or u not in h or v not in h or not h.has_edge(*e):
            continue
        if kind == "node label" and len(node_labels) > 1:
            h.nodes[u]["label"] = rng.choice([x for x in node_labels if x != h.nodes[u]["label"]])
        elif kind == "edge label" and len(edge_labels) > 1:
            h.edges[e]["label"] = rng.choice([x for x in edge_labels if x != h.edges[e]["label"]])
        elif kind == "cut":
            h.remove_edge(*e)
        elif kind == "join" and (h.is_multigraph() or not h.has_edge(u, v)):
            h.add_edge(
                *(e[:2] if h.is_multigraph() and rng.random() < 0.5 else (u, v)),
                label=rng.choice(edge_labels),
            )
        elif kind == "rewire" and budget >= 2:
            keep, old = rng.sample(e[:2], 2) if not h.is_directed() else e[:2]
            if v == keep or h.has_edge(keep, v) or h.nodes[v]["label"] != h.nodes[old]["label"]:
                continue
            h.add_edge(keep, v, label=h.edges[e]["label"])
            h.remove_edge(*e)
            budget -= 1
        elif kind == "drop node" and h.degree(u) < budget and not h.has_edge(u, u):
            budget -= h.degree(u)
            h.remove_node(u)
        elif kind == "new node" and budget >= 2:
            h.add_node(-budget, label=rng.choice(node_labels))
            h.add_edge(u, -budget, label=rng.choice(edge_labels))
            budget -= 1
        else:
            continue
        budget -= 1
    return h


def _shuffled(g, rng):
    name = dict(zip(g, rng.sample(range(len(g)), len(g)), strict=False))
    nodes = [(name[v], {"label": x}) for v, x in g.nodes(data="label")]
    edges = [(name[u], name[v], {"label": x}) for u, v, x in g.edges(data="label")]
    rng.shuffle(nodes)
    rng.shuffle(edges)
    h = type(g)()
    h.add_nodes_from(nodes)
    h.add_edges_from(edges)
    return h, name


def planted(seed, wanted=lambda name: True, rows=ROWS):
    """Each row's name, two graphs, and the planted cost, which is an upper bound on the least."""
    for family, make, sizes in rows:
        for size, edits in sizes:
            name = f"{family}-{size}-e{edits}" if size else f"{family}-e{edits}"
            if not wanted(name) or (make is grqc and not GRQC.exists()):
                continue
            rng = random.Random(f"{seed} {name}")
            g = make(size, rng)
            (g1, name1), (g2, name2) = _shuffled(g, rng), _shuffled(_plant(g, edits, rng), rng)
            mapping = {name1[v]: name2[v] for v in g if v in name2}
            yield name, g1, g2, mapping_cost(g1, g2, mapping)


def _bag_distance(a, b):
    return 0 if a == b else max(len(a), len(b)) - sum((Counter(a) & Counter(b)).values())


def mapping_cost(g1, g2, mapping):
    """The cost of the cheapest edits that keep the nodes of `mapping`, and no others."""
    assert len(set(mapping.values())) == len(mapping), "not one-to-one"
    cost = len(g1) + len(g2) - 2 * len(mapping)
    cost += sum(g1.nodes[u]["label"] != g2.nodes[v]["label"] for u, v in mapping.items())
    ends = tuple if g1.is_directed() else frozenset
    bags1, bags2 = defaultdict(list), defaultdict(list)
    for u, v, x in g1.edges(data="label"):
        if u in mapping and v in mapping:
            bags1[ends((mapping[u], mapping[v]))].append(x)
        else:
            cost += 1
    for u, v, x in g2.edges(data="label"):
        bags2[ends((u, v))].append(x)
    return cost + sum(
        _bag_distance(bags1.get(k, []), bags2.get(k, [])) for k in bags1.keys() | bags2.keys()
    )
