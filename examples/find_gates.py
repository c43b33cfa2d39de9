"""Find the NAND gates in a netlist of transistors, and draw one. Needs matplotlib."""

import networkx as nx

import isohash


def netlist(transistors: list[tuple[str, str, str, str]]) -> nx.MultiGraph:
    """Each is a kind, and the nets at its source, gate and drain."""
    g = nx.MultiGraph()
    for i, (kind, source, gate, drain) in enumerate(transistors):
        g.add_node(f"T{i}", kind=kind)
        for net, pin in ((source, "channel"), (gate, "gate"), (drain, "channel")):
            g.add_node(net, kind="net")
            g.add_edge(f"T{i}", net, pin=pin)
    return g


def nand(a: str, b: str, out: str) -> list[tuple[str, str, str, str]]:
    pull_up = [("p", "vdd", a, out), ("p", "vdd", b, out)]
    return [*pull_up, ("n", out, a, f"{out}_inner"), ("n", f"{out}_inner", b, "gnd")]


# The second gate has both of its inputs on one net, and so works as an inverter.
chip = netlist([*nand("x", "y", "w"), *nand("w", "w", "z")])
cell = netlist(nand("A", "B", "Y"))
ports = {"A", "B", "Y", "vdd", "gnd"}
labels = {"node_label": "kind", "edge_label": "pin"}
matches = isohash.all_subgraphs(cell, chip, True, shared=ports, closed=set(cell) - ports, **labels)
by_output = {match["Y"]: match for match in matches}
for output, match in sorted(by_output.items()):
    print(f"{output} = NAND({match['A']}, {match['B']})")
isohash.draw(cell, chip, match=by_output["w"], **labels).savefig("nand.png")
