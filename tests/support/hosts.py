"""Hosts and patterns from hardware and chemistry."""

import networkx as nx

FUNCTIONAL_GROUPS = [
    "C(=O)O",
    "C(=O)N",
    "c1ccccc1",
    "N(=O)O",
    "S(=O)=O",
    "C#N",
    "COC",
    "c1ccncc1",
    "C(Cl)Cl",
    "C1CCCCC1",
]
# Each transistor's type, gate, source and drain; `x` is a net inside the gate.
GATES = {
    "inverter": ["p a vdd out", "n a gnd out"],
    "nand": ["p a vdd out", "p b vdd out", "n a x out", "n b gnd x"],
    "nor": ["n a gnd out", "n b gnd out", "p a x out", "p b vdd x"],
}


def subdivided(g):
    result = nx.Graph()
    for u, v in g.edges():
        nx.add_path(result, [("node", u), ("edge", u, v), ("node", v)])
    return nx.convert_node_labels_to_integers(result)


def heavy_hex_chip():
    return subdivided(nx.hexagonal_lattice_graph(5, 5))


def connected_piece(g, size, rng):
    kept = [rng.choice(list(g))]
    while len(kept) < size:
        kept.append(rng.choice([far for v in kept for far in g[v] if far not in kept]))
    return nx.Graph(g.subgraph(kept))


def add_gate(g, kind, name, a, b):
    """Transistors and nets are nodes. The power nets are labelled as any other."""
    nets = {"a": a, "b": b, "vdd": "vdd", "gnd": "gnd", "out": ("out", name), "x": ("x", name)}
    for i, transistor in enumerate(GATES[kind]):
        channel, *pins = transistor.split()
        g.add_node((name, i), label=channel)
        for pin, net in zip(("gate", "channel", "channel"), pins, strict=True):
            g.add_node(nets[net], label="net")
            g.add_edge((name, i), nets[net], pin=pin)
    return g


def netlist(gates, rng):
    """And the number of its NAND gates."""
    g, signals = nx.Graph(), [("in", i) for i in range(20)]
    kinds = rng.choices(list(GATES), k=gates)
    for name, kind in enumerate(kinds):
        add_gate(g, kind, name, *rng.sample(signals, 2))
        signals.append(("out", name))
    return g, kinds.count("nand")
